/* igraph keeps its state in globals, and by default prints and aborts on an error. Within a
 * session one thread has it alone, errors are returned, and their messages are kept. */
#ifndef SIM_LOAD_IGRAPH_SESSION_H
#define SIM_LOAD_IGRAPH_SESSION_H

#include <glib.h>
#include <igraph.h>
#include <stdbool.h>

typedef struct {
    GPtrArray *errors; /* of strings, the innermost cause first */
} IgraphSession;

IgraphSession *session_begin(void);
void session_end(IgraphSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IgraphSession, session_end)

typedef igraph_error_t (*IgraphReader)(igraph_t *graph, FILE *stream);

/* Runs a reader, and survives even its failed assertions. */
bool session_read(IgraphReader reader, igraph_t *graph, FILE *stream);

/* Appends the graph's edges to an array of Link. */
void append_igraph_links(const igraph_t *graph, GArray *links);

#endif
