/* A census's packed sums and formulas, read with the runtime's own functions. */
#ifndef VERIFY_CENSUS_CHECK_H
#define VERIFY_CENSUS_CHECK_H

#include "lower/program.h"
#include "verify/reading.h"

/* Why some network of up to `max_nodes` would not fit the sums, or why they are not the counts that
 * frequencies need; or NULL. For the caller to free. */
char *census_sums_fault(const Program *program);

/* As read_row, for a formula that must be linear and fit its bytes. */
Form *read_census_row(const Program *program, Walk *walk, uint32_t row, char **fault);

/* Compares the output for one bag with the evaluator's, on all small vectors of counts and on
 * seeded ones of up to `max_nodes`. Returns how many it tried; `wrong` gets the first that fails,
 * and `gives` the output there. */
uint64_t census_try_counts(const Program *program, Counts *wrong, int32_t *gives);

#endif
