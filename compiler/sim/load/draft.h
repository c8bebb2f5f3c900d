/* A network as a file lists it, before self-loops and repeats are dropped. */
#ifndef SIM_LOAD_DRAFT_H
#define SIM_LOAD_DRAFT_H

#include "front/diagnostics.h"
#include "sim/network.h"

typedef struct {
    char *origin; /* the file's name, for notes */
    uint32_t node_count;
    GArray *links;       /* of Link */
    GPtrArray *names;    /* by node; or NULL, for nodes numbered from 0 */
    GHashTable *by_name; /* to the node plus 1 */
    double *positions;   /* as in a Network */
    bool directed;
} Draft;

Draft draft_new(const char *origin);
void draft_clear(Draft *draft);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

/* The node of that name, which is added if it is new. */
uint32_t draft_node(Draft *draft, const char *name);

/* If every name is a whole number, puts the nodes in the order of those numbers. For a draft with
 * only names and links. */
void draft_sort_numbered_nodes(Draft *draft);

/* Moves the draft into a network, with a note on what was dropped. */
Network *draft_finish(Draft *draft, Diagnostics *diagnostics);

#endif
