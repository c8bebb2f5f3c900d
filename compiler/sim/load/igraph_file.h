/* What the formats that igraph reads have in common. */
#ifndef SIM_LOAD_IGRAPH_FILE_H
#define SIM_LOAD_IGRAPH_FILE_H

#include "sim/load/igraph_session.h"
#include "sim/load/network_file.h"

/* Has igraph read the text, whose lines match the file's. Fills the draft with the graph, the
 * links' qualities and, given the `key` that names the nodes, what their attributes say. */
bool read_through_igraph(const NetworkFile *file, GString *text, IgraphReader reader,
                         const char *key);

/* igraph gives every node and link room for every attribute, so a small file can ask for a lot. */
bool attributes_fit(const NetworkFile *file, uint64_t attributes, uint64_t elements);

#endif
