/* Networks for tests. */
#ifndef SUPPORT_GRAPHS_H
#define SUPPORT_GRAPHS_H

#include "sim/network.h"

/* Every connected graph of this many nodes, once, from nauty's geng: an array of Networks. */
GPtrArray *connected_graphs(uint32_t node_count);

/* A connected graph, anything from a line to a dense one, with its ports in random order. */
Network *random_network(Random *random, uint32_t node_count);

#endif
