#include "sim/load/igraph_file.h"

#include "sim/load/attributes.h"
#include "sim/load/igraph_session.h"
#include "sim/load/size_limits.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ATTRIBUTE_CELLS = 50000000
};

typedef struct {
    const igraph_t *graph;
    bool of_links;
    GHashTable *types; /* by name */
} Elements;

bool attributes_fit(const NetworkFile *file, uint64_t attributes, uint64_t elements) {
    return (attributes <= MOST_COLUMNS && attributes * elements <= MOST_ATTRIBUTE_CELLS) ||
           file_fault(file, NO_SPAN,
                      "this is past the limit of %d attributes, or of %d for their number times "
                      "that of the nodes and links",
                      MOST_COLUMNS, MOST_ATTRIBUTE_CELLS);
}

static void fetch(const void *data, const char *name, uint32_t element, GString *text) {
    const Elements *elements = data;
    const igraph_t *graph = elements->graph;
    const int type = GPOINTER_TO_INT(g_hash_table_lookup(elements->types, name));
    g_string_truncate(text, 0);
    if (type == IGRAPH_ATTRIBUTE_STRING) {
        g_string_append(text,
                        elements->of_links ? EAS(graph, name, element) : VAS(graph, name, element));
    } else if (type == IGRAPH_ATTRIBUTE_NUMERIC) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        const double value =
            elements->of_links ? EAN(graph, name, element) : VAN(graph, name, element);
        g_string_append(text, isnan(value) ? "" : g_ascii_dtostr(digits, sizeof digits, value));
    }
}

/* Of two attributes with one name, igraph can fetch only the first. */
static Attributes describe(Elements *elements, const igraph_strvector_t *names,
                           const igraph_vector_int_t *types) {
    Attributes attributes = {g_ptr_array_new(), fetch, elements};
    elements->types = g_hash_table_new(g_str_hash, g_str_equal);
    for (igraph_integer_t i = 0; i < igraph_strvector_size(names); i++) {
        char *name = (char *)igraph_strvector_get(names, i);
        g_ptr_array_add(attributes.names, name);
        if (!g_hash_table_contains(elements->types, name)) {
            g_hash_table_insert(elements->types, name, GINT_TO_POINTER(VECTOR(*types)[i]));
        }
    }
    return attributes;
}

/* The nodes' attributes, or with no key the links'. */
static bool take_attributes(const NetworkFile *file, const igraph_t *graph, const char *key) {
    const bool of_links = key == NULL;
    igraph_strvector_t names;
    igraph_vector_int_t types;
    if (igraph_strvector_init(&names, 0) != IGRAPH_SUCCESS ||
        igraph_vector_int_init(&types, 0) != IGRAPH_SUCCESS ||
        igraph_cattribute_list(graph, NULL, NULL, of_links ? NULL : &names,
                               of_links ? NULL : &types, of_links ? &names : NULL,
                               of_links ? &types : NULL) != IGRAPH_SUCCESS) {
        return file_fault(file, NO_SPAN, "there is not enough memory for the attributes");
    }
    Elements elements = {graph, of_links, NULL};
    const Attributes attributes = describe(&elements, &names, &types);
    const bool taken = of_links ? take_link_attributes(file, &attributes)
                                : take_node_attributes(file, &attributes, key);
    g_ptr_array_unref(attributes.names);
    g_hash_table_unref(elements.types);
    igraph_vector_int_destroy(&types);
    igraph_strvector_destroy(&names);
    return taken;
}

static bool report_refusal(const NetworkFile *file, const IgraphSession *session) {
    g_autofree char *reason =
        g_strdup(session->errors->len > 0 ? session->errors->pdata[0] : "it cannot be read");
    const char *line = strstr(g_strchomp(reason), "line ");
    const Span span =
        line != NULL ? line_span(file->source, g_ascii_strtoull(line + 5, NULL, 10)) : NO_SPAN;
    return file_fault(file, span, "%.300s", reason);
}

bool read_through_igraph(const NetworkFile *file, GString *text, IgraphReader reader,
                         const char *key) {
    g_string_append_c(text, '\n');
    FILE *stream = fmemopen(text->str, text->len, "r");
    if (stream == NULL) {
        return file_fault(file, NO_SPAN, "there is not enough memory to read it");
    }
    g_autoptr(IgraphSession) session = session_begin();
    igraph_t graph;
    const bool read = session_read(reader, &graph, stream);
    fclose(stream);
    if (!read) {
        return report_refusal(file, session);
    }
    Draft *draft = file->draft;
    draft->node_count = (uint32_t)igraph_vcount(&graph);
    draft->directed = igraph_is_directed(&graph);
    append_igraph_links(&graph, draft->links);
    const bool taken =
        (key == NULL || take_attributes(file, &graph, key)) && take_attributes(file, &graph, NULL);
    igraph_destroy(&graph);
    return taken;
}
