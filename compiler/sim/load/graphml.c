/* GraphML, through igraph. */
#include "sim/load/igraph_file.h"

#include <string.h>

static const char NAMESPACE[] = "http://graphml.graphdrawing.org/xmlns";

typedef struct {
    uint64_t graphs;
    uint64_t keys;
    uint64_t elements;
} Census;

/* Whether a tag of that name starts here, with or without a namespace prefix. */
static bool is_tag(const char *at, const char *name) {
    const size_t length = strcspn(++at, " \t\n/><");
    const char *colon = memchr(at, ':', length);
    const char *local = colon != NULL ? colon + 1 : at;
    return (size_t)(at + length - local) == strlen(name) && strncmp(local, name, strlen(name)) == 0;
}

/* Past a comment or a CDATA section, or else past one character. */
static const char *skip_markup(const char *at) {
    const char *closing = strncmp(at, "<!--", 4) == 0        ? "-->"
                          : strncmp(at, "<![CDATA[", 9) == 0 ? "]]>"
                                                             : NULL;
    const char *end = closing != NULL ? strstr(at, closing) : at + 1;
    return end != NULL ? end : at + strlen(at);
}

/* Replaces the value of an XML attribute in a tag, where it is `old` or that is NULL. */
static char *with_value(const char *tag, const char *name, const char *old, const char *new) {
    g_autofree char *pattern =
        g_strdup_printf("\\s%s\\s*+=\\s*+([\"'])\\K%s(?=\\1)", name, old != NULL ? old : "\\w*+");
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    char *changed = g_regex_replace_literal(regex, tag, -1, 0, new, 0, NULL);
    return changed != NULL ? changed : g_strdup(tag);
}

/* Every attribute becomes a string. igraph would round decimals to doubles, and read a missing
 * boolean as false. It also lets an attribute named `id` hide the nodes' own. */
static void append_key(GString *text, const char *tag) {
    g_autofree char *typed = with_value(tag, "attr\\.type", NULL, "string");
    g_autofree char *named = with_value(typed, "attr\\.name", "id", "id attribute");
    g_string_append(text, named);
}

static void append_root(GString *text, const char *tag) {
    g_string_append(text, tag);
    if (strstr(tag, NAMESPACE) == NULL && strstr(tag, "xmlns=") == NULL) {
        g_string_append_printf(text, " xmlns=\"%s\"", NAMESPACE);
    }
}

static const char *unsupported(const char *at, Census *census) {
    census->keys += is_tag(at, "key");
    census->elements += is_tag(at, "node") || is_tag(at, "edge");
    if (is_tag(at, "graph") && ++census->graphs > 1) {
        return "this is a second graph; keep one graph in a file, with no groups nested in it";
    }
    if (is_tag(at, "hyperedge")) {
        return "a link has two ends, so hyperedges are not read";
    }
    return strncmp(at, "<!ENTITY", 8) == 0 ? "declared entities are not read" : NULL;
}

/* The text is UTF-8 by now, whatever its XML declaration says. */
static const char *skip_declaration(const char *start, GString *text) {
    const char *first = start + strspn(start, " \t\n");
    const char *end = strncmp(first, "<?xml", 5) == 0 ? strstr(first, "?>") : NULL;
    for (; end != NULL && start < end + 2; start++) {
        g_string_append_c(text, *start == '\n' ? '\n' : ' ');
    }
    return start;
}

static igraph_error_t read_first_graph(igraph_t *graph, FILE *stream) {
    return igraph_read_graph_graphml(graph, stream, 0);
}

bool read_graphml(const NetworkFile *file) {
    g_autoptr(GString) text = g_string_sized_new(file->source->length);
    const char *copied = skip_declaration(file->source->text, text);
    Census census = {0};
    for (const char *at = copied; (at = strchr(at, '<')) != NULL; at = skip_markup(at)) {
        const char *fault = unsupported(at, &census);
        if (fault != NULL) {
            const uint32_t begin = (uint32_t)(at - file->source->text);
            return file_fault(file, (Span){begin, begin + 1}, "%s", fault);
        }
        if (!attributes_fit(file, census.keys, census.elements)) {
            return false;
        }
        if (at >= copied && (is_tag(at, "key") || is_tag(at, "graphml"))) {
            g_autofree char *tag = g_strndup(at, 1 + strcspn(at + 1, "<>"));
            g_string_append_len(text, copied, at - copied);
            (is_tag(at, "key") ? append_key : append_root)(text, tag);
            copied = at + strlen(tag);
        }
    }
    if (census.graphs == 0) {
        return file_fault(file, NO_SPAN, "there is no <graph> element");
    }
    return read_through_igraph(file, g_string_append(text, copied), read_first_graph, "id");
}
