#include "sim/load/igraph_session.h"

#include "sim/network.h"

enum {
    MOST_KEPT_MESSAGES = 64
};

static GMutex lock;
static IgraphSession current;

static void keep(GPtrArray *messages, const char *reason) {
    if (reason[0] != '\0' && messages->len < MOST_KEPT_MESSAGES) {
        g_ptr_array_add(messages, g_strdup(reason));
    }
}

static void keep_error(const char *reason, const char *file, int line, igraph_error_t code) {
    keep(current.errors, reason);
    igraph_error_handler_ignore(reason, file, line, code); /* frees what the failed call held */
}

static void keep_warning(const char *reason, const char *file G_GNUC_UNUSED,
                         int line G_GNUC_UNUSED) {
    keep(current.warnings, reason);
}

IgraphSession *session_begin(void) {
    g_mutex_lock(&lock);
    current.errors = g_ptr_array_new_with_free_func(g_free);
    current.warnings = g_ptr_array_new_with_free_func(g_free);
    igraph_set_error_handler(keep_error);
    igraph_set_warning_handler(keep_warning);
    igraph_set_attribute_table(&igraph_cattribute_table);
    return &current;
}

void session_end(IgraphSession *session) {
    g_ptr_array_unref(session->errors);
    g_ptr_array_unref(session->warnings);
    g_mutex_unlock(&lock);
}

void append_igraph_links(const igraph_t *graph, GArray *links) {
    const igraph_integer_t count = igraph_ecount(graph);
    for (igraph_integer_t edge = 0; edge < count; edge++) {
        const Link link = {(uint32_t)IGRAPH_FROM(graph, edge), (uint32_t)IGRAPH_TO(graph, edge)};
        g_array_append_val(links, link);
    }
}
