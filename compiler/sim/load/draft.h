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
    bool geographic;     /* the positions are longitude and latitude */
    bool directed;
    GArray *qualities;    /* of double, by link, NaN where unknown; or NULL */
    GPtrArray *labels;    /* by node; or NULL */
    GPtrArray *attribute; /* by node, the text that --attribute asks for; or NULL */
    GString *dropped;     /* for the note */
} Draft;

Draft draft_new(const char *origin);
void draft_clear(Draft *draft);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

/* The node of that name, which is added if it is new. */
uint32_t draft_node(Draft *draft, const char *name);

/* Gives a draft with no names that many nodes, named from 1 up. */
void draft_number_from_one(Draft *draft, uint32_t count);

void draft_place(Draft *draft, uint32_t node, double x, double y);
void draft_add_quality(Draft *draft, double quality);

/* Appends a copy to an array of texts, which is made if it is NULL. */
void add_text(GPtrArray **texts, const char *text);

/* By link, the first link that joins the same two nodes in either direction. To be freed. */
uint32_t *draft_first_listings(const Draft *draft);

/* Adds, say, `3 links of quality 0` to the note on what was dropped. */
void draft_count_dropped(Draft *draft, uint32_t count, const char *noun, const char *rest);

/* If every name is a whole number, puts the nodes in the order of those numbers. For a draft with
 * only names and links. */
void draft_sort_numbered_nodes(Draft *draft);

/* Moves the draft into a network, with a note on what was dropped. Labels and attribute stay. */
Network *draft_finish(Draft *draft, Diagnostics *diagnostics);

#endif
