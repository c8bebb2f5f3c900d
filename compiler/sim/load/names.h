/* Finds nodes by the names that files give them. */
#ifndef SIM_LOAD_NAMES_H
#define SIM_LOAD_NAMES_H

#include "sim/network.h"

#include <stdbool.h>

typedef struct NodeLookup NodeLookup;

/* Borrows the network's names, so the network must outlive it. */
NodeLookup *node_lookup_new(const Network *network);

/* Borrows other names for the nodes. An empty name, or one that several share, finds none. */
NodeLookup *node_lookup_from_names(char *const *names, uint32_t count);

void node_lookup_free(NodeLookup *lookup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NodeLookup, node_lookup_free)

/* Takes a name as network_append_name writes it, or a number as a spreadsheet does: `12.0`. */
bool node_lookup_find(const NodeLookup *lookup, const char *name, uint32_t *node);

/* Reads a whole number in its one plain spelling: no sign, padding or leading zero. */
bool name_as_number(const char *name, uint32_t *number);

#endif
