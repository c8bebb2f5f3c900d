/* Reads a form of small integer weights as runs of equal weights. */
#ifndef LOWER_RUNS_H
#define LOWER_RUNS_H

#include "model/form.h"

typedef struct {
    uint32_t first;
    uint32_t length;
    int64_t weight;
} WeightRun;

/* Writes the first runs, at most `capacity`. Returns their number, or capacity + 1 if there are
 * more. */
uint32_t weight_runs(const Form *form, WeightRun *runs, uint32_t capacity);

static inline int64_t whole_number(mpq_srcptr number) {
    return mpz_get_si(mpq_numref(number));
}

#endif
