/* A node holds a strong or a weak opinion. Matched neighbours swap opinions; as they do, opposite
 * strong ones both turn weak, and a strong one converts a weak one. */
#include "rivals/rivals.h"

#include "support/random.h"

#include <string.h>

typedef struct {
    bool strong;
    bool yes;
} Opinion;

typedef struct {
    const Network *network;
    Opinion *opinions;
    uint32_t yes_count;
    uint32_t *order;
    bool *matched;
    Random random;
} Gossip;

static Opinion pass(Opinion sent, Opinion met) {
    if (met.strong && sent.yes != met.yes) {
        return (Opinion){.strong = false, .yes = sent.strong ? sent.yes : met.yes};
    }
    return sent;
}

static void meet(Gossip *gossip, uint32_t a, uint32_t b) {
    const Opinion to_a = pass(gossip->opinions[b], gossip->opinions[a]);
    const Opinion to_b = pass(gossip->opinions[a], gossip->opinions[b]);
    gossip->yes_count += to_a.yes + to_b.yes - gossip->opinions[a].yes - gossip->opinions[b].yes;
    gossip->opinions[a] = to_a;
    gossip->opinions[b] = to_b;
    gossip->matched[a] = true;
    gossip->matched[b] = true;
}

/* Takes the first free neighbour, counting from a random port. */
static void find_partner(Gossip *gossip, uint32_t node) {
    const Network *network = gossip->network;
    const uint32_t degree = network_degree(network, node);
    uint32_t port = degree > 1 ? random_below(&gossip->random, degree) : 0;
    for (uint32_t tried = 0; tried < degree; tried++) {
        const uint32_t neighbour = network->neighbour[network->first_slot[node] + port];
        if (!gossip->matched[neighbour]) {
            meet(gossip, node, neighbour);
            return;
        }
        port = port + 1 == degree ? 0 : port + 1;
    }
}

static void gossip_round(Gossip *gossip) {
    const uint32_t node_count = gossip->network->node_count;
    memset(gossip->matched, 0, node_count * sizeof(bool));
    random_shuffle(&gossip->random, gossip->order, node_count);
    for (uint32_t i = 0; i < node_count; i++) {
        if (!gossip->matched[gossip->order[i]]) {
            find_partner(gossip, gossip->order[i]);
        }
    }
}

uint64_t gossip_rounds(const Network *network, const int8_t *votes, uint64_t seed,
                       uint64_t max_rounds) {
    const uint32_t node_count = network->node_count;
    const int32_t winner = winning_sign(network, votes);
    if (winner == 0) {
        return RIVAL_UNDECIDED;
    }
    g_autofree Opinion *opinions = g_new(Opinion, node_count);
    g_autofree uint32_t *order = g_new(uint32_t, node_count);
    g_autofree bool *matched = g_new(bool, node_count);
    Gossip gossip = {network, opinions, 0, order, matched, {seed}};
    for (uint32_t node = 0; node < node_count; node++) {
        opinions[node] = (Opinion){.strong = votes[node] != 0, .yes = votes[node] > 0};
        gossip.yes_count += opinions[node].yes;
        order[node] = node;
    }
    /* Once all agree, no meeting changes an opinion's side. */
    for (uint64_t round = 0; round <= max_rounds; round++) {
        if (gossip.yes_count == (winner > 0 ? node_count : 0)) {
            return round;
        }
        gossip_round(&gossip);
    }
    return RIVAL_UNDECIDED;
}
