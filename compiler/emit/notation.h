/* Writes tests in the spec's own terms. The text is plain ASCII with no slash, quote or backslash,
 * so it is safe in C comments and in DOT. */
#ifndef EMIT_NOTATION_H
#define EMIT_NOTATION_H

#include "lower/table.h"

/* The test's sum, with fractions cleared: `3*p(yes) - p(no)`. */
void append_test_sum(GString *text, const Domain *input, const Test *test);

/* What the row asks of that sum: `2*mean(x) - 91 >= 0`. */
void append_row_inequality(GString *text, const Domain *input, const TableRow *row);

/* How the sum compares with 0 where the row goes on as it does for this verdict: `<=`. NULL if an
 * earlier verdict goes the same way. */
const char *relation_leading_on(const TableRow *row, freqc_verdict verdict);

/* The weight of each input, as far as a line has room: `no: -1; blank: 0; yes: 1`. Each is
 * multiplier * form - shift. */
void append_weights(GString *text, const Domain *input, const Form *form, int64_t multiplier,
                    int64_t shift);

/* The name by which sums call a stored form: `f3`. */
void append_form_name(GString *text, const Basis *basis);

#endif
