#include "support/random.h"

uint64_t random_next(Random *random) {
    random->state += UINT64_C(0x9e3779b97f4a7c15);
    uint64_t mixed = random->state;
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ (mixed >> 31);
}

uint32_t random_below(Random *random, uint32_t bound) {
    /* The bias of the remainder is under 2^-32. */
    return (uint32_t)(random_next(random) % bound);
}

double random_unit(Random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

bool random_chance(Random *random, double probability) {
    return random_unit(random) < probability;
}

void random_shuffle(Random *random, uint32_t *items, uint32_t count) {
    for (uint32_t left = count; left > 1; left--) {
        const uint32_t chosen = random_below(random, left);
        const uint32_t item = items[chosen];
        items[chosen] = items[left - 1];
        items[left - 1] = item;
    }
}
