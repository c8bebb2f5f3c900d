/* A mass is a count of nodes and the sum of their votes. A node adds up the masses that reach it.
 * If the total is at least the greatest that it has seen, it takes its output from that and sends
 * it on, by each of its ports in turn. In the end equal masses tour the whole network. */
#include "rivals/rivals.h"

#include <stdbool.h>

typedef struct {
    int32_t count;
    int32_t sum;
} Mass;

typedef struct {
    Mass held;
    Mass greatest;
    uint32_t next_port;
} MassNode;

typedef struct {
    Mass mass;
    uint32_t node; /* that it reaches next */
} Flight;

typedef struct {
    const Network *network;
    int32_t winner;
    MassNode *nodes;
    Flight *flights;
    uint32_t flight_count;
    uint32_t wrong_count;
} Tour;

static bool is_less(Mass a, Mass b) {
    return a.count != b.count ? a.count < b.count : a.sum < b.sum;
}

static bool is_wrong(const Tour *tour, Mass mass) {
    return sign_of(mass.sum) != tour->winner;
}

static void send_on(Tour *tour, uint32_t index) {
    const Network *network = tour->network;
    MassNode *node = &tour->nodes[index];
    tour->wrong_count += is_wrong(tour, node->held) - is_wrong(tour, node->greatest);
    node->greatest = node->held;
    node->held = (Mass){0, 0};
    const uint32_t neighbour = network->neighbour[network->first_slot[index] + node->next_port];
    node->next_port = (node->next_port + 1) % network_degree(network, index);
    tour->flights[tour->flight_count++] = (Flight){node->greatest, neighbour};
}

static void tour_round(Tour *tour) {
    const uint32_t landed = tour->flight_count;
    for (uint32_t i = 0; i < landed; i++) {
        Mass *held = &tour->nodes[tour->flights[i].node].held;
        held->count += tour->flights[i].mass.count;
        held->sum += tour->flights[i].mass.sum;
    }
    /* New flights overwrite only those that have been read. */
    tour->flight_count = 0;
    for (uint32_t i = 0; i < landed; i++) {
        const uint32_t index = tour->flights[i].node;
        const MassNode *node = &tour->nodes[index];
        if (node->held.count != 0 && !is_less(node->held, node->greatest)) {
            send_on(tour, index);
        }
    }
}

/* When every mass is on the right side, so is every total that they can form. */
static bool is_right_for_good(const Tour *tour) {
    bool right = tour->wrong_count == 0;
    for (uint32_t i = 0; right && i < tour->flight_count; i++) {
        right = !is_wrong(tour, tour->flights[i].mass);
    }
    for (uint32_t node = 0; right && node < tour->network->node_count; node++) {
        const Mass held = tour->nodes[node].held;
        right = held.sum == 0 || !is_wrong(tour, held);
    }
    return right;
}

uint64_t mass_rounds(const Network *network, const int8_t *votes, uint64_t max_rounds) {
    if (network->node_count == 1) {
        return 0;
    }
    g_autofree MassNode *nodes = g_new(MassNode, network->node_count);
    g_autofree Flight *flights = g_new(Flight, network->node_count);
    Tour tour = {network, winning_sign(network, votes), nodes, flights, 0, 0};
    for (uint32_t node = 0; node < network->node_count; node++) {
        const Mass own = {1, votes[node]};
        nodes[node] = (MassNode){own, own, 0};
        tour.wrong_count += is_wrong(&tour, own);
        send_on(&tour, node);
    }
    uint64_t right_from = 0;
    for (uint64_t round = 0; round <= max_rounds; round++) {
        if (is_right_for_good(&tour)) {
            return right_from;
        }
        if (tour.wrong_count != 0) {
            right_from = round + 1;
        }
        tour_round(&tour);
    }
    return RIVAL_UNDECIDED;
}
