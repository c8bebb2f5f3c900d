/* DOT, through Graphviz's gv2gml. What that writes is not always valid GML, as it may leave the
 * quotes in a name and the spaces in a key. But it keeps to one key a line, so it is read so. */
#include "sim/load/attributes.h"
#include "sim/load/names.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

static bool report_complaint(const NetworkFile *file, char *complaint, const char *path) {
    g_autoptr(GString) message = g_string_new_len(complaint, (gssize)strcspn(complaint, "\n"));
    g_autofree char *prefix = g_strconcat(path, ": ", NULL);
    g_string_replace(message, prefix, "", 0);
    g_string_replace(message, path, file->source->name, 0);
    g_string_replace(message, "Error: ", "", 1);
    g_string_replace(message, "Warning: ", "", 1);
    const char *line = strstr(message->str, "line ");
    const Span span =
        line != NULL ? line_span(file->source, g_ascii_strtoull(line + 5, NULL, 10)) : NO_SPAN;
    return file_fault(file, span, "Graphviz: %.300s", message->len > 0 ? message->str : "failed");
}

/* gv2gml exits with 0 after a syntax error, and only warns when it splits a name like 1a in two. So
 * anything on its standard error counts as a fault. */
static bool convert(const NetworkFile *file, char **output) {
    g_autoptr(GError) error = NULL;
    g_autofree char *path = NULL;
    const int descriptor = g_file_open_tmp("freqc-XXXXXX.dot", &path, &error);
    if (descriptor < 0) {
        return file_fault(file, NO_SPAN, "cannot make a copy for Graphviz: %s", error->message);
    }
    close(descriptor);
    char program[] = "gv2gml";
    char *arguments[] = {program, path, NULL};
    g_autofree char *complaint = NULL;
    int status = 0;
    /* Leaving descriptors open lets GLib spawn without copying this process. */
    const GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN;
    const bool ran =
        g_file_set_contents_full(path, file->source->text, file->source->length,
                                 G_FILE_SET_CONTENTS_NONE, 0600, &error) &&
        g_spawn_sync(NULL, arguments, NULL, flags, NULL, NULL, output, &complaint, &status, &error);
    g_unlink(path);
    if (!ran) {
        return file_fault(file, NO_SPAN, "DOT is read by gv2gml, from the package graphviz: %s",
                          error->message);
    }
    return (status == 0 && complaint[0] == '\0') || report_complaint(file, complaint, path);
}

/* The nodes or the links. Each maps its keys to their values, all pointing into the output. */
typedef struct {
    GPtrArray *elements;
    GHashTable *keys;
    Attributes attributes;
} Elements;

static void fetch(const void *data, const char *name, uint32_t element, GString *text) {
    const char *value = g_hash_table_lookup(((const GPtrArray *)data)->pdata[element], name);
    g_string_assign(text, value != NULL ? value : "");
}

static Elements elements_new(void) {
    GPtrArray *elements = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    return (Elements){elements, g_hash_table_new(g_str_hash, g_str_equal),
                      (Attributes){g_ptr_array_new(), fetch, elements}};
}

static void elements_clear(Elements *elements) {
    g_ptr_array_unref(elements->elements);
    g_hash_table_unref(elements->keys);
    g_ptr_array_unref(elements->attributes.names);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Elements, elements_clear)

/* gv2gml's own `id`, `name`, `source` and `target` come before any of the user's. */
static void add_pair(Elements *elements, const char *key, char *value) {
    GHashTable *element = elements->elements->pdata[elements->elements->len - 1];
    if (!g_hash_table_contains(element, key)) {
        g_hash_table_insert(element, (char *)key, value);
    }
    if (g_hash_table_add(elements->keys, (char *)key)) {
        g_ptr_array_add(elements->attributes.names, (char *)key);
    }
}

/* Cuts off the next line, which goes on to the end of a string that it leaves open. */
static char *cut_line(char **rest) {
    char *line = *rest;
    char *end = line + strcspn(line, "\n");
    const char *quote = memchr(line, '"', (size_t)(end - line));
    while (quote != NULL && *end != '\0' && (end - 1 == quote || end[-1] != '"')) {
        end += 1 + strcspn(end + 1, "\n");
    }
    *rest = end + (*end != '\0');
    *end = '\0';
    return line;
}

static char *cut_value(char *pair) {
    char *quoted = strstr(pair, " \"");
    char *space = quoted != NULL ? quoted : strrchr(pair, ' ');
    if (space == NULL) {
        return NULL;
    }
    if (quoted != NULL) {
        pair[strlen(pair) - 1] = '\0';
    }
    *space = '\0';
    return space + 1 + (quoted != NULL && space[1] != '\0');
}

/* Returns the number of graphs. */
static uint32_t read_lines(char *output, Elements *nodes, Elements *links, bool *directed) {
    uint32_t graphs = 0;
    Elements *current = NULL;
    while (*output != '\0') {
        char *line = cut_line(&output);
        const size_t indent = strspn(line, " ");
        graphs += strcmp(line, "graph [") == 0;
        *directed = *directed || strcmp(line, "  directed 1") == 0;
        if (indent <= 2) {
            current = strcmp(line, "  node [") == 0   ? nodes
                      : strcmp(line, "  edge [") == 0 ? links
                                                      : NULL;
            if (current != NULL) {
                g_ptr_array_add(current->elements, g_hash_table_new(g_str_hash, g_str_equal));
            }
            continue;
        }
        const char *key = line + indent;
        char *value =
            current != NULL && !g_str_has_suffix(line, "[") ? cut_value(line + indent) : NULL;
        if (value != NULL && indent == 4) {
            add_pair(current, key, value);
        } else if (value != NULL && (strcmp(key, "x") == 0 || strcmp(key, "y") == 0)) {
            add_pair(current, key[0] == 'x' ? "pos x" : "pos y", value);
        }
    }
    return graphs;
}

static bool read_end(GHashTable *link, const char *key, uint32_t node_count, uint32_t *node) {
    const char *number = g_hash_table_lookup(link, key);
    return number != NULL && name_as_number(number, node) && *node < node_count;
}

bool read_dot(const NetworkFile *file) {
    g_autofree char *output = NULL;
    if (!convert(file, &output) || output == NULL) {
        return false;
    }
    Draft *draft = file->draft;
    g_auto(Elements) nodes = elements_new();
    g_auto(Elements) links = elements_new();
    if (read_lines(output, &nodes, &links, &draft->directed) > 1) {
        return file_fault(file, NO_SPAN, "there are several graphs; keep one in a file");
    }
    draft->node_count = nodes.elements->len;
    for (uint32_t i = 0; i < links.elements->len; i++) {
        Link link;
        if (!read_end(links.elements->pdata[i], "source", draft->node_count, &link.a) ||
            !read_end(links.elements->pdata[i], "target", draft->node_count, &link.b)) {
            return file_fault(file, NO_SPAN, "gv2gml wrote a link that joins no nodes");
        }
        g_array_append_val(draft->links, link);
    }
    return take_node_attributes(file, &nodes.attributes, "name") &&
           take_link_attributes(file, &links.attributes);
}
