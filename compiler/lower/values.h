/* Turns value outputs into rows. */
#ifndef LOWER_VALUES_H
#define LOWER_VALUES_H

#include "lower/diagram.h"
#include "model/model.h"

Target lower_quantile(Diagram *diagram, const Model *model);

/* For floor, ceil and interval. */
Target lower_rounding(Diagram *diagram, const Model *model);

Target lower_rank(Diagram *diagram, const Model *model);

static inline Target target_of_value(const Domain *domain, uint32_t index) {
    return target_of_output((int32_t)((int64_t)domain->first + index));
}

#endif
