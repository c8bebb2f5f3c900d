#include "sim/load/network_file.h"

#include "sim/load/quality.h"
#include "sim/load/size_limits.h"

#include <string.h>

enum {
    SNIFFED_BYTES = 1 << 16
};

#define DOT_GAP "(?:\\s++|/\\*(?s:.*?)\\*/|(?://|#).*+)*+"

/* In the order in which they are tried. A table is what remains. */
static const struct {
    const char *name;
    bool (*read)(const NetworkFile *file);
    uint32_t most_bytes;
    const char *signature;
} FORMATS[] = {
    [FORMAT_UNKNOWN] = {NULL, read_network_table, MOST_FILE_BYTES, NULL},
    [FORMAT_LINKS] = {"links", read_network_table, MOST_FILE_BYTES, NULL},
    [FORMAT_POSITIONS] = {"positions", read_network_table, MOST_FILE_BYTES, NULL},
    [FORMAT_GRAPHML] = {"graphml", read_graphml, MOST_MARKUP_BYTES,
                        "\\s*+(?=<)(?s:.*?)<(?:\\w++:)?graphml[\\s>]"},
    [FORMAT_GML] = {"gml", read_gml, MOST_MARKUP_BYTES,
                    "(?:\\s++|#.*+|(?!graph\\b)[a-z]\\w*+\\s++(?:\"[^\"]*+\"|[-+.\\d]++))*+"
                    "graph\\s*+\\["},
    [FORMAT_PAJEK] = {"pajek", read_pajek, MOST_MARKUP_BYTES,
                      "(?:\\s++|[%#].*+)*+\\*(?:vertices|network)\\b"},
    [FORMAT_DOT] = {"dot", read_dot, MOST_MARKUP_BYTES,
                    DOT_GAP "(?:strict\\b" DOT_GAP ")?(?:di)?graph\\b" DOT_GAP
                            "(?:\"(?:\\\\.|[^\"])*+\"|[^\\s{\"]*+)" DOT_GAP "\\{"},
    [FORMAT_GRAPH6] = {"graph6", read_graph6, MOST_FILE_BYTES,
                       "\\s*+(?:>>\\w++<<|(?:[:&]?[?-~]++[ \\t]*+(?:\\n\\s*+|\\z))++\\z)"},
    [FORMAT_MATRIX_MARKET] = {"matrix-market", read_matrix_market, MOST_FILE_BYTES,
                              "\\s*+%%?MatrixMarket"},
};

Format format_named(const char *name) {
    for (size_t format = FORMAT_LINKS; format < G_N_ELEMENTS(FORMATS); format++) {
        if (g_ascii_strcasecmp(name, FORMATS[format].name) == 0) {
            return (Format)format;
        }
    }
    return FORMAT_UNKNOWN;
}

void append_format_names(GString *text) {
    for (size_t format = FORMAT_LINKS; format < G_N_ELEMENTS(FORMATS); format++) {
        g_string_append_printf(text, "%s%s", format > FORMAT_LINKS ? ", " : "",
                               FORMATS[format].name);
    }
}

static bool starts_like(const Source *source, const char *signature) {
    g_autoptr(GRegex) regex =
        g_regex_new(signature, G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_ANCHORED, 0, NULL);
    g_autoptr(GError) too_intricate = NULL;
    return g_regex_match_full(regex, source->text, MIN(source->length, SNIFFED_BYTES), 0, 0, NULL,
                              &too_intricate);
}

/* `a|b` is a link, though graph6 has all its characters. */
static bool is_barred_list(const char *text) {
    text += strspn(text, " \t\n");
    return text[0] != '>' && text[strcspn(text, "|\n")] == '|' && !starts_with_graph6(text);
}

static Format format_of(const Source *source) {
    for (size_t format = FORMAT_GRAPHML; format < G_N_ELEMENTS(FORMATS); format++) {
        if (starts_like(source, FORMATS[format].signature) &&
            (format != FORMAT_GRAPH6 || !is_barred_list(source->text))) {
            return (Format)format;
        }
    }
    return FORMAT_UNKNOWN;
}

/* Formats that would otherwise pass for a table of strange names. */
static const char *foreign_format(const Source *source) {
    static const char *const SIGNATURES[][2] = {
        {"XML, but not GraphML", "\\s*+<(?:[?!]|gexf|html|svg)"},
        {"JSON", "\\s*+(?:\\{\\s*+[\"}]|\\[\\s*+[\\[{\"\\d])"},
        {"a list in brackets", "\\s*+\\[?\\(\\s*+['\"]?\\w++['\"]?\\s*+,"},
        {"in the DIMACS format", "(?:\\s++|c\\b.*+)*+p\\s++[a-z]++\\s++\\d++\\s++\\d"},
        {"in UCINET's DL format", "\\s*+dl[\\s,]++n\\w?\\s*+="},
        {"in the GDF format", "\\s*+nodedef>"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNATURES); i++) {
        if (starts_like(source, SIGNATURES[i][1])) {
            return SIGNATURES[i][0];
        }
    }
    return NULL;
}

bool file_fault(const NetworkFile *file, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (span.end > 0) {
        report_error(file->diagnostics, file->source, span, "%s", message);
    } else {
        report_error(file->diagnostics, NULL, NO_SPAN, "%s: %s", file->source->name, message);
    }
    return false;
}

bool file_too_large(const NetworkFile *file, Span span) {
    return file_fault(file, span, "the network is past the limit of %d nodes and %d links",
                      MOST_NODES, MOST_LINKS);
}

Span line_span(const Source *source, uint64_t line) {
    const char *at = source->text;
    for (; line > 1 && (at = strchr(at, '\n')) != NULL; line--) {
        at++;
    }
    if (at == NULL || line == 0) {
        return NO_SPAN;
    }
    const uint32_t begin = (uint32_t)(at - source->text);
    return (Span){begin, begin + (uint32_t)strcspn(at, "\n")};
}

static bool suits_format(const NetworkFile *file, Format format) {
    const FileOptions *options = file->options;
    const char *flag = options->range > 0                  ? "--range"
                       : options->ends != NULL             ? "--ends"
                       : options->header != HEADER_UNKNOWN ? "--header"
                                                           : NULL;
    if (format >= FORMAT_GRAPHML && flag != NULL) {
        return file_fault(file, NO_SPAN, "%s is for tables, and this file's format is %s", flag,
                          FORMATS[format].name);
    }
    const char *foreign = format == FORMAT_UNKNOWN ? foreign_format(file->source) : NULL;
    if (foreign != NULL) {
        return file_fault(file, NO_SPAN, "this is %s; export it as GraphML, GML or an edge list",
                          foreign);
    }
    return file->source->length <= FORMATS[format].most_bytes ||
           file_fault(file, NO_SPAN, "this is past the limit of %u MiB for the format %s",
                      FORMATS[format].most_bytes >> 20,
                      format == FORMAT_UNKNOWN ? "of a table" : FORMATS[format].name);
}

bool network_file_read(const NetworkFile *file) {
    const Format format =
        file->options->format != FORMAT_UNKNOWN ? file->options->format : format_of(file->source);
    if (!suits_format(file, format) || !FORMATS[format].read(file)) {
        return false;
    }
    const Draft *draft = file->draft;
    if (draft->node_count == 0) {
        return file_fault(file, NO_SPAN, "the network has no nodes");
    }
    if (draft->node_count > MOST_NODES || draft->links->len > MOST_LINKS) {
        return file_too_large(file, NO_SPAN);
    }
    return apply_quality(file);
}
