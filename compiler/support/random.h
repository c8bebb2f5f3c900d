/* Seeded random numbers (SplitMix64): the same sequence on every platform and library version,
 * so that a seed always names the same run. */
#ifndef SUPPORT_RANDOM_H
#define SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state; /* the seed, at first */
} Random;

uint64_t random_next(Random *random);

/* Uniform in 0..bound-1. The bound must be positive. */
uint32_t random_below(Random *random, uint32_t bound);

/* Uniform in [0, 1). */
double random_unit(Random *random);

bool random_chance(Random *random, double probability);

void random_shuffle(Random *random, uint32_t *items, uint32_t count);

#endif
