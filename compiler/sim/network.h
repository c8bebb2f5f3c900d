/* An undirected network with numbered ports. */
#ifndef SIM_NETWORK_H
#define SIM_NETWORK_H

#include "support/random.h"

#include <glib.h>
#include <stdint.h>

typedef struct {
    uint32_t a;
    uint32_t b;
} Link;

/* A slot is one port of one node. Node v has the slots from first_slot[v] up to first_slot[v + 1],
 * in port order. */
typedef struct {
    uint32_t node_count;
    uint32_t link_count;
    uint32_t *first_slot;
    uint32_t *neighbour; /* by slot: the node at the other end */
    uint32_t *facing;    /* by slot: the slot at the other end */
    char **names;        /* by node, ending with NULL; or NULL, for nodes numbered from 0 */
    double *positions;   /* x and y by node, NaN where unknown; or NULL */
} Network;

/* Ports follow the order of the links, which hold no self-loop and no repeat. */
Network *network_new(uint32_t node_count, const Link *links, uint32_t link_count);
void network_free(Network *network);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Network, network_free)

static inline uint32_t network_degree(const Network *network, uint32_t node) {
    return network->first_slot[node + 1] - network->first_slot[node];
}

void network_append_name(const Network *network, uint32_t node, GString *text);

/* Numbers the connected parts in the order of their first nodes, writes each node's part to
 * `part_of`, and returns how many there are. */
uint32_t network_parts(const Network *network, uint32_t *part_of);

/* Exchanges the links at two slots of one node. */
void network_swap_ports(Network *network, uint32_t slot, uint32_t other);

void network_shuffle_ports(Network *network, Random *random);

#endif
