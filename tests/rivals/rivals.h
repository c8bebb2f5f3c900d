/* Two other ways to hold a vote among anonymous nodes, as baselines for the engines. Each is in the
 * style of a published algorithm, and is not its authors' code.
 *
 * Both take a connected network and each node's vote, -1, 0 or 1. They return the round from which
 * every node holds the sign of the sum for good, or RIVAL_UNDECIDED if `max_rounds` did not show
 * it. */
#ifndef RIVALS_RIVALS_H
#define RIVALS_RIVALS_H

#include "sim/network.h"

#define RIVAL_UNDECIDED UINT64_MAX

/* Four-state consensus, after Bénézit, Thiran and Vetterli. It is given a random maximal matching
 * for free in each round, and cannot decide a tie. */
uint64_t gossip_rounds(const Network *network, const int8_t *votes, uint64_t seed,
                       uint64_t max_rounds);

/* Mass summation, after Rikos and Hadjicostis. Its memory grows with the network. */
uint64_t mass_rounds(const Network *network, const int8_t *votes, uint64_t max_rounds);

static inline int32_t sign_of(int64_t number) {
    return (number > 0) - (number < 0);
}

static inline int32_t winning_sign(const Network *network, const int8_t *votes) {
    int64_t sum = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        sum += votes[node];
    }
    return sign_of(sum);
}

#endif
