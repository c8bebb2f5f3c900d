/* Proves that the packed table of an approximated spec keeps the bound that freqc states for it.
 * With the search this shares only the polytopes and the interval arithmetic. */
#ifndef VERIFY_APPROXIMATE_BOUNDS_H
#define VERIFY_APPROXIMATE_BOUNDS_H

#include "verify/approximate/leaves.h"
#include "verify/verification.h"

/* `paths` counts the cells. A witness is small, but need not be the smallest. */
Proof prove_bound(const Program *program);

/* The first part of `freqc verify`, for an approximated spec. */
Verdict verify_bound(GString *text, const Program *program, const char *replay);

void audit_values(Audit *audit, const GPtrArray *leaves);
void audit_doubt(Audit *audit, const GPtrArray *leaves);

#endif
