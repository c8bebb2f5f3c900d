/* What depends on the network's size. A ring, and a ring that repeats its inputs k times, look the
 * same to every node in every round, so only what is alike for counts and their multiples can be
 * computed. */
#ifndef MODEL_IMPOSSIBLE_H
#define MODEL_IMPOSSIBLE_H

#include "model/quantity.h"

/* For a linear term: if whether its sign is in `signs` follows from the sign of its form alone,
 * rewrites `signs` to apply to the form. */
bool drop_margin(Builder *builder, Scaled scaled, SignSet *signs);

/* Reports that `left RELATION right`, or with no `right` the output term `left`, depends on the
 * size. `gap` is the difference of the two sides. */
void report_impossible(Builder *builder, const Expr *left, const Expr *right, Quantity gap);

#endif
