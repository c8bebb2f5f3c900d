/* Decides nonlinear comparisons exactly, by the signs of polynomials in the families' means. Sums,
 * products, ratios, powers, `abs` and `sqrt` all come down to those. */
#ifndef LOWER_SIGNS_H
#define LOWER_SIGNS_H

#include "lower/diagram.h"
#include "lower/polynomial.h"
#include "model/model.h"

/* As lower_rules, but nonlinear comparisons become tests of polynomial families, whose polynomials
 * stay in the ring. It fails on pi, `exp` and `log`. */
Target lower_rules_exactly(Diagram *diagram, const Model *model, Ring *ring);

/* Reports that the ring is exhausted. */
void fail_ring_exhausted(Diagram *diagram, Span span);

#endif
