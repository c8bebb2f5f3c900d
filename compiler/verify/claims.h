/* Says, as a linear condition, that a spec's output is not a given one. It works from the model and
 * the definitions of the value outputs, and shares nothing with lower/. */
#ifndef VERIFY_CLAIMS_H
#define VERIFY_CLAIMS_H

#include "model/model.h"

typedef struct {
    const Condition *condition;
    GPtrArray *blocks;
    GPtrArray *forms;
} Claim;

/* For linear rules, ranks, quantiles, floor, ceil and interval. */
Claim claim_output_differs(const Model *model, int32_t code);

void claim_clear(Claim *claim);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Claim, claim_clear)

#endif
