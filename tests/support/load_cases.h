/* Tables of files, each with what must come of loading it. */
#ifndef SUPPORT_LOAD_CASES_H
#define SUPPORT_LOAD_CASES_H

#include "support/loading.h"

typedef struct {
    const char *file;
    const char *flags;
    const char *result;  /* as describe_ports or describe_inputs gives it; NULL for a refusal */
    const char *message; /* a part of the messages; NULL if there must be none */
} LoadCase;

/* Each prints the cases that go wrong, and returns how many did. */

/* The files are networks, and the results their ports. */
int count_wrong_networks(const LoadCase *cases, size_t count);

/* The results are inputs. The files hold them for that network; or, if it is NULL, are networks. */
int count_wrong_inputs(const Domain *domain, const char *network, const LoadCase *cases,
                       size_t count);

#define assert_networks(cases) assert_int_equal(count_wrong_networks(cases, G_N_ELEMENTS(cases)), 0)
#define assert_inputs(domain, network, cases)                                                      \
    assert_int_equal(count_wrong_inputs(domain, network, cases, G_N_ELEMENTS(cases)), 0)

#endif
