/* The small cases that `freqc verify` runs: graphs, port numberings and classes of inputs. */
#ifndef VERIFY_CASES_H
#define VERIFY_CASES_H

#include "lower/program.h"
#include "sim/network.h"

enum {
    MOST_VERIFIED_NODES = 7 /* as far as the atlas of graphs goes */
};

/* Every connected graph of up to that many nodes once, by nodes and then by links: an array of
 * Networks, each with its ports in the order of their neighbours. */
GPtrArray *small_connected_networks(uint32_t most_nodes);

double numbering_count(const Network *network);

/* Goes through all numberings from that first one. False on coming back to it. */
bool next_numbering(Network *network);

/* An array of uint32_t: one input of each class that the program can tell apart. */
GArray *input_classes(const Program *program);

#endif
