/* Chooses the sums that a census carries: few and narrow ones, from which the mean of every family
 * that the spec needs follows. */
#ifndef LOWER_CENSUS_SUMS_H
#define LOWER_CENSUS_SUMS_H

#include "lower/polynomial.h"
#include "lower/table.h"

enum {
    CENSUS_MAX_SUMS = 4096
};

typedef struct {
    GPtrArray *families;      /* whose weights are summed */
    const Polynomial **means; /* by family id, for those needed; variable i is the mean of sum i */
} SumChoice;

/* For the table's rows, or for all frequencies where those are the output. Reports to the diagram
 * if more than CENSUS_MAX_SUMS are needed. */
SumChoice choose_sums(const Table *table, Ring *ring, uint32_t max_nodes);

void sum_choice_clear(SumChoice *choice);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SumChoice, sum_choice_clear)

/* The bytes of a sum of `max_nodes` weights in 0..top. */
uint8_t sum_width(uint64_t top, uint32_t max_nodes);

#endif
