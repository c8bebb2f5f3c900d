#include "sim/load/igraph_session.h"

#include "sim/network.h"

#include <setjmp.h>

static GMutex lock;
static IgraphSession current;
static jmp_buf escape;

static void keep_error(const char *reason, const char *file, int line, igraph_error_t code) {
    if (reason[0] != '\0') {
        g_ptr_array_add(current.errors, g_strdup(reason));
    }
    igraph_error_handler_ignore(reason, file, line, code); /* frees what the failed call held */
}

G_GNUC_NORETURN static void escape_fatal(const char *reason, const char *file, int line) {
    keep_error(reason, file, line, IGRAPH_FAILURE);
    longjmp(escape, 1);
}

IgraphSession *session_begin(void) {
    g_mutex_lock(&lock);
    current.errors = g_ptr_array_new_with_free_func(g_free);
    igraph_set_error_handler(keep_error);
    igraph_set_warning_handler(igraph_warning_handler_ignore);
    igraph_set_attribute_table(&igraph_cattribute_table);
    return &current;
}

void session_end(IgraphSession *session) {
    g_ptr_array_unref(session->errors);
    g_mutex_unlock(&lock);
}

bool session_read(IgraphReader reader, igraph_t *graph, FILE *stream) {
    igraph_fatal_handler_t *const usual = igraph_set_fatal_handler(escape_fatal);
    volatile bool read = false;
    if (setjmp(escape) == 0) {
        read = reader(graph, stream) == IGRAPH_SUCCESS;
    }
    igraph_set_fatal_handler(usual);
    return read;
}

void append_igraph_links(const igraph_t *graph, GArray *links) {
    const igraph_integer_t count = igraph_ecount(graph);
    for (igraph_integer_t edge = 0; edge < count; edge++) {
        const Link link = {(uint32_t)IGRAPH_FROM(graph, edge), (uint32_t)IGRAPH_TO(graph, edge)};
        g_array_append_val(links, link);
    }
}
