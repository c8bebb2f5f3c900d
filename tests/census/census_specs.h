/* Specs that the census's tests share. */
#ifndef CENSUS_CENSUS_SPECS_H
#define CENSUS_CENSUS_SPECS_H

#include "support/specs.h"

#define FREQUENCIES_SPEC "input { a, b, c } output = frequencies"
#define PRODUCT_SPEC                                                                               \
    "input { a, b, c } output { below, at, above }\n"                                              \
    "below when p(a) * p(b) < 1/9; at when p(a) * p(b) == 1/9; above otherwise"
#define SPREAD_SPEC                                                                                \
    "input -3..12 output { calm, odd, spread }\n"                                                  \
    "spread when stddev(x) > 2.5 and p(x < 0) * p(x > 5) <= 1/8\n"                                 \
    "odd when abs(mean(x) - 1) / p(3)^2 > 4 or any(7); calm otherwise"

/* `max_nodes` is 0 for the default. */
static inline LowerOptions census_for(uint32_t max_nodes) {
    return (LowerOptions){.engine = ENGINE_CENSUS, .max_nodes = max_nodes};
}

#endif
