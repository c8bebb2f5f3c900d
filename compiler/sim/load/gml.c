/* GML, through igraph. A first pass gives igraph the graph in the dialect that it reads in full:
 * by itself it drops `graphics [ x 1 y 2 ]`, refuses ids that are names, and rounds decimals. */
#include "sim/load/igraph_file.h"
#include "sim/load/quality.h"

#include <string.h>

/* Holds a node's id as written, while `id` holds a number. */
static const char NAME_KEY[] = "node_id_";

typedef enum {
    IN_FILE,
    IN_GRAPH,
    IN_NODE,
    IN_EDGE,
    IN_NODE_GRAPHICS,
    IN_OTHER,
} Place;

enum {
    KNOWN_DEPTH = 4
};

typedef struct {
    const NetworkFile *file;
    uint32_t offset;
    GString *text;
    Place places[KNOWN_DEPTH];
    uint32_t depth;
    GHashTable *numbers; /* by id */
    GHashTable *keys;
    uint32_t graphs;
    uint32_t elements;
    bool has_id;
} Pass;

static Place place(const Pass *pass) {
    return pass->depth < KNOWN_DEPTH ? pass->places[pass->depth] : IN_OTHER;
}

/* A bracket, a string or a word; empty at the end of the file. Passes the line ends on. */
static Span next_token(Pass *pass) {
    const char *const text = pass->file->source->text;
    const char *at = text + pass->offset;
    for (; g_ascii_isspace(*at) || *at == '#'; at += *at == '#' ? strcspn(at, "\n") : 1) {
        if (*at == '\n') {
            g_string_append_c(pass->text, '\n');
        }
    }
    const char *end = *at == '"' ? strchr(at + 1, '"') : NULL;
    end = end != NULL                   ? end + 1
          : strchr("[]\"", *at) != NULL ? at + (*at != '\0')
                                        : at + strcspn(at, " \t\n\f\v[]\"");
    for (const char *inside = at; inside < end; inside++) {
        if (*inside == '\n') {
            g_string_append_c(pass->text, '\n');
        }
    }
    pass->offset = (uint32_t)(end - text);
    return (Span){(uint32_t)(at - text), pass->offset};
}

static char *token_text(const Pass *pass, Span token) {
    return g_strndup(pass->file->source->text + token.begin, token.end - token.begin);
}

static bool open_list(Pass *pass, const char *key, Span span) {
    const Place outer = place(pass);
    Place inner = IN_OTHER;
    if (outer == IN_FILE && strcmp(key, "graph") == 0) {
        inner = IN_GRAPH;
    } else if (outer == IN_GRAPH && (strcmp(key, "node") == 0 || strcmp(key, "edge") == 0)) {
        inner = key[0] == 'n' ? IN_NODE : IN_EDGE;
        pass->elements++;
        pass->has_id = false;
    } else if (outer == IN_NODE && strcmp(key, "graphics") == 0) {
        inner = IN_NODE_GRAPHICS;
    }
    if (inner <= IN_EDGE) {
        g_string_append_printf(pass->text, "%s [ ", key);
    }
    if (++pass->depth < KNOWN_DEPTH) {
        pass->places[pass->depth] = inner;
    }
    return inner != IN_GRAPH || ++pass->graphs == 1 ||
           file_fault(pass->file, span, "this is a second graph; keep one graph in a file");
}

static bool close_list(Pass *pass, Span span) {
    if (pass->depth == 0 || (place(pass) == IN_NODE && !pass->has_id)) {
        return file_fault(pass->file, span,
                          pass->depth == 0 ? "this bracket closes nothing" : "this node has no id");
    }
    g_string_append(pass->text, place(pass) <= IN_EDGE ? "] " : "");
    pass->depth--;
    return true;
}

static void append_node_number(Pass *pass, const char *key, const char *id) {
    uint32_t number = GPOINTER_TO_UINT(g_hash_table_lookup(pass->numbers, id));
    if (number == 0) {
        number = g_hash_table_size(pass->numbers) + 1;
        g_hash_table_insert(pass->numbers, g_strdup(id), GUINT_TO_POINTER(number));
    }
    g_string_append_printf(pass->text, "%s %u ", key, number);
}

static void append_attribute(Pass *pass, const char *prefix, const char *key, const char *value) {
    g_string_append_printf(pass->text, "%s%s \"%s\" ", prefix, key, value);
    if (!g_hash_table_contains(pass->keys, key)) {
        g_hash_table_add(pass->keys, g_strdup(key));
    }
}

static void append_pair(Pass *pass, const char *key, char *value) {
    if (value[0] == '"') {
        value[strlen(value) - 1] = '\0';
        g_strdelimit(++value, "\n", ' ');
    }
    const Place where = place(pass);
    if (where == IN_GRAPH && strcmp(key, "directed") == 0) {
        g_string_append_printf(pass->text, "directed %d ", strcmp(value, "0") != 0);
    } else if (where == IN_NODE && strcmp(key, "id") == 0) {
        pass->has_id = true;
        append_node_number(pass, key, value);
        append_attribute(pass, "", NAME_KEY, value);
    } else if (where == IN_EDGE && (strcmp(key, "source") == 0 || strcmp(key, "target") == 0)) {
        append_node_number(pass, key, value);
    } else if (where == IN_NODE || (where == IN_EDGE && wants_quality(pass->file->options))) {
        append_attribute(pass, "", key, value);
    } else if (where == IN_NODE_GRAPHICS && (strcmp(key, "x") == 0 || strcmp(key, "y") == 0)) {
        append_attribute(pass, "graphics_", key, value);
    }
}

static bool is_key(const char *word) {
    const char *at = word;
    while (g_ascii_isalnum(*at) || *at == '_') {
        at++;
    }
    return *at == '\0' && !g_ascii_isdigit(word[0]);
}

static bool pass_pair(Pass *pass, const char *key, Span key_span) {
    if (!is_key(key)) {
        return file_fault(pass->file, key_span,
                          "expected a key of letters, digits and underscores");
    }
    const Span span = next_token(pass);
    g_autofree char *value = token_text(pass, span);
    if (strcmp(value, "[") == 0) {
        return open_list(pass, key, key_span);
    }
    if (strcmp(value, "\"") == 0) {
        return file_fault(pass->file, span, "this quote is never closed");
    }
    if (value[0] == '\0' || value[0] == ']') {
        return file_fault(pass->file, key_span, "this key has no value");
    }
    append_pair(pass, key, value);
    return true;
}

bool read_gml(const NetworkFile *file) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Pass pass = {.file = file, .text = text, .numbers = numbers, .keys = keys};
    for (Span span; span = next_token(&pass), span.end > span.begin;) {
        g_autofree char *word = token_text(&pass, span);
        if (!(word[0] == ']' ? close_list(&pass, span) : pass_pair(&pass, word, span))) {
            return false;
        }
    }
    if (pass.depth > 0) {
        return file_fault(file, NO_SPAN, "the file ends before its closing bracket");
    }
    return attributes_fit(file, g_hash_table_size(keys), pass.elements) &&
           read_through_igraph(file, text, igraph_read_graph_gml, NAME_KEY);
}
