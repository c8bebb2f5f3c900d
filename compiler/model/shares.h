/* Suggests a comparison of frequencies in place of one of counts. */
#ifndef MODEL_SHARES_H
#define MODEL_SHARES_H

#include "front/syntax.h"

/* The text of `left RELATION right` with both sides divided by a network of `size` nodes, such as
 * `p(a) >= 10%`; NULL where that is not simple. */
char *rewrite_as_shares(const Source *source, const Expr *left, const Expr *right, uint64_t size);

#endif
