/* Edge lists and link-quality tables. */
#include "sim/load/headings.h"
#include "sim/load/layout.h"
#include "sim/load/names.h"
#include "sim/load/quality.h"
#include "sim/load/separator.h"
#include "sim/load/size_limits.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_COMPARED_NAME = 200
};

typedef struct {
    const NetworkFile *file;
    Table *table;
    uint32_t ends[2];
    bool ends_assumed; /* neither the header nor a flag says that these are links */
    uint32_t quality;
    uint32_t doubtful; /* numbers under a heading that may or may not mean quality */
    Span last_row;
} LinkTable;

static bool is_arrow(const char *text) {
    return text[0] != '\0' && text[strspn(text, "-<>=:")] == '\0';
}

/* As in `7 a b` or `a knows b`, where the first two columns are not the ends. */
static bool holds_nodes_too(const Table *table, const uint32_t ends[2], uint32_t column) {
    g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t i = 2 * table->body; i < 2 * table->sample->len; i++) {
        g_hash_table_add(nodes, (char *)row_field(table_row(table, i / 2), ends[i % 2]).text);
    }
    for (uint32_t i = table->body; i < table->sample->len; i++) {
        const char *text = row_field(table_row(table, i), column).text;
        if (text[0] != '\0' && !is_number(text) && g_hash_table_contains(nodes, text)) {
            return true;
        }
    }
    return false;
}

static bool choose_ends(LinkTable *links) {
    const Table *table = links->table;
    const FileOptions *options = links->file->options;
    const Row *first = table_row(table, table->body);
    if (options->ends != NULL) {
        return table_column(table, "--ends", options->ends[0], &links->ends[0]) &&
               table_column(table, "--ends", options->ends[1], &links->ends[1]) &&
               (links->ends[0] != links->ends[1] ||
                file_fault(links->file, NO_SPAN, "--ends names one column twice"));
    }
    if (table->header != NULL && find_end_columns(table->header, first, links->ends)) {
        return true;
    }
    links->ends[0] = table->first_column;
    links->ends[1] = links->ends[0] + 1 + is_arrow(row_field(first, links->ends[0] + 1).text);
    if (options->format == FORMAT_LINKS) {
        return true;
    }
    links->ends_assumed = !options->has_floor && options->quality == NULL;
    const uint32_t next = links->ends[1] + 1;
    const Row *header = table->header;
    if (header != NULL
            ? header->count <= next || heading_of(header->fields[next].text) == HEADING_QUALITY
            : table->width <= next + 2 && !holds_nodes_too(table, links->ends, next)) {
        return true;
    }
    return file_fault(links->file, header != NULL ? header->span : first->span,
                      "cannot tell which columns are a link's ends; name or number them with "
                      "--ends A,B, or give --range if these are positions");
}

static bool holds_qualities(const Table *table, uint32_t column) {
    double quality = 0;
    for (uint32_t i = table->body; i < table->sample->len; i++) {
        const char *text = row_field(table_row(table, i), column).text;
        if (starts_dictionary(text) || parse_quality(text, &quality)) {
            return true;
        }
    }
    return false;
}

static bool choose_quality(LinkTable *links) {
    const Table *table = links->table;
    const FileOptions *options = links->file->options;
    const uint32_t next = MAX(links->ends[0], links->ends[1]) + 1;
    const bool dictionaries =
        starts_dictionary(row_field(table_row(table, table->body), next).text);
    links->quality = links->doubtful = NO_COLUMN;
    if (options->ignore_quality) {
        return true;
    }
    if (options->quality != NULL && !dictionaries) {
        return table_column(table, "--quality", options->quality, &links->quality);
    }
    const Row *header = dictionaries ? NULL : table->header;
    for (uint32_t column = 0; header != NULL && column < header->count; column++) {
        if (heading_of(header->fields[column].text) != HEADING_QUALITY ||
            !holds_qualities(table, column)) {
            continue;
        }
        if (links->quality != NO_COLUMN) {
            return file_fault(links->file, header->span,
                              "both '%s' and '%s' could be the links' quality; pick one with "
                              "--quality NAME, or pass --quality none",
                              header->fields[links->quality].text, header->fields[column].text);
        }
        links->quality = column;
    }
    if (links->quality == NO_COLUMN &&
        (holds_qualities(table, next) ||
         (header == NULL && table->ragged && table->width <= next))) {
        const bool sure = header == NULL || (options->has_floor && header->count == 3);
        *(sure ? &links->quality : &links->doubtful) = next;
    }
    return true;
}

/* The value under a key of a dictionary such as {'weight': 4}, or NULL. */
static char *dictionary_value(const char *dictionary, const char *key) {
    const size_t length = strlen(key);
    for (const char *at = dictionary; (at = strpbrk(at, "'\"")) != NULL; at++) {
        if (strncmp(at + 1, key, length) == 0 && at[length + 1] == *at && at[length + 2] == ':') {
            const char *value = at + length + 3;
            const size_t wrapper = strcspn(value, "(,}"); /* as in np.float64(0.5) */
            value += value[wrapper] == '(' ? wrapper + 1 : 0;
            return g_strstrip(g_strndup(value, strcspn(value, "),}")));
        }
    }
    return NULL;
}

static bool read_quality(LinkTable *links, Field field, double *quality) {
    g_autofree char *value = NULL;
    if (starts_dictionary(field.text)) {
        const char *key = links->file->options->quality;
        value = dictionary_value(field.text, key != NULL ? key : "weight");
        field.text = value != NULL ? value : "";
    }
    *quality = NAN;
    if (is_missing(field.text) ||
        (g_str_has_suffix(field.text, "%") && parse_quality(field.text, quality))) {
        return true;
    }
    Decimal number;
    if (!table_number(links->table, field, "this link's quality", &number)) {
        return false;
    }
    *quality = decimal_value(&number);
    return true;
}

/* What tools write for a gap would become one node, linked to many. NA may well be a name. */
static bool is_gap(const char *name) {
    return name[0] == '\0' || is_arrow(name) || starts_spreadsheet_error(name) ||
           starts_dictionary(name) || strcmp(name, "NaN") == 0 || strcmp(name, "nan") == 0 ||
           g_ascii_strcasecmp(name, "n/a") == 0;
}

static bool read_end(LinkTable *links, const Row *row, int end, uint32_t *node) {
    const Field field = row_field(row, links->ends[end]);
    if (is_gap(field.text)) {
        return file_fault(links->file, row->span, "a link needs two ends, and column %u has none",
                          links->ends[end] + 1);
    }
    if (links->ends_assumed && is_fraction(field.text)) {
        return file_fault(links->file, field.span,
                          "%s looks like a coordinate, not a node; give --range METRES for "
                          "positions, or --graph-format links",
                          field.text);
    }
    Decimal storage;
    *node = draft_node(links->file->draft, plain_name(field.text, &storage));
    return true;
}

static bool read_link(LinkTable *links, const Row *row) {
    Draft *draft = links->file->draft;
    Link link;
    double quality = NAN;
    if (!read_end(links, row, 0, &link.a) || !read_end(links, row, 1, &link.b)) {
        return false;
    }
    const Field doubtful = row_field(row, links->doubtful);
    if (doubtful.text[0] != '\0' && parse_quality(doubtful.text, &quality) && quality == 0) {
        const char *name = row_field(links->table->header, links->doubtful).text;
        return file_fault(links->file, doubtful.span,
                          "does a '%s' of 0 mean no link? If so pass --quality %u, and if not "
                          "--quality none",
                          name, links->doubtful + 1);
    }
    if (links->quality != NO_COLUMN) {
        if (!read_quality(links, row_field(row, links->quality), &quality)) {
            return false;
        }
        draft_add_quality(draft, quality);
    }
    g_array_append_val(draft->links, link);
    links->last_row = row->span;
    return (draft->node_count <= MOST_NODES && draft->links->len <= MOST_LINKS) ||
           file_too_large(links->file, row->span);
}

/* What the links other than one say about their nodes. */
typedef struct {
    uint32_t nodes;
    uint32_t numbered;
    uint32_t highest;
    bool touch[2]; /* whether they reach the ends of the one */
} Others;

static Others survey_others(const Draft *draft, uint32_t apart) {
    const Link *links = (const Link *)draft->links->data;
    g_autofree bool *reached = g_new0(bool, draft->node_count);
    for (uint32_t i = 0; i < draft->links->len; i++) {
        if (i != apart) {
            reached[links[i].a] = reached[links[i].b] = true;
        }
    }
    Others others = {.touch = {reached[links[apart].a], reached[links[apart].b]}};
    for (uint32_t node = 0, number = 0; node < draft->node_count; node++) {
        others.nodes += reached[node];
        if (reached[node] && name_as_number(draft->names->pdata[node], &number)) {
            others.numbered++;
            others.highest = MAX(others.highest, number);
        }
    }
    return others;
}

/* Why the first row might be a header and not a link, or NULL. */
static const char *doubt_first_link(const Draft *draft) {
    const Link link = g_array_index(draft->links, Link, 0);
    const Others others = survey_others(draft, 0);
    uint32_t numbers[2];
    const bool numbered[] = {name_as_number(draft->names->pdata[link.a], &numbers[0]),
                             name_as_number(draft->names->pdata[link.b], &numbers[1])};
    const bool all_numbered = others.numbered == others.nodes;
    if (numbered[0] && numbered[1] && all_numbered) {
        const bool sizes = numbers[1] == draft->links->len - 1 && numbers[0] >= others.nodes &&
                           numbers[0] >= others.highest;
        return sizes ? "it also gives the numbers of nodes and links" : NULL;
    }
    if (!others.touch[0] && !others.touch[1]) {
        return "its names are in no other row";
    }
    return all_numbered ? "all other nodes are numbers" : NULL;
}

/* With positions, nearly every row starts with a new name. */
static bool could_be_positions(const LinkTable *links) {
    const Table *table = links->table;
    const Draft *draft = links->file->draft;
    if (!links->ends_assumed || links->ends[1] != links->ends[0] + 1 ||
        (table->header != NULL && links->quality != NO_COLUMN) ||
        !table_is_numeric(table, links->ends[1], table->body) ||
        !table_is_numeric(table, links->ends[1] + 1, table->body)) {
        return false;
    }
    g_autofree bool *seen = g_new0(bool, draft->node_count);
    uint32_t repeats = 0;
    for (uint32_t i = 0; i < draft->links->len; i++) {
        const uint32_t node = g_array_index(draft->links, Link, i).a;
        repeats += seen[node];
        seen[node] = true;
    }
    return repeats <= draft->links->len / 10;
}

static bool ends_with_total(const Draft *draft) {
    const uint32_t last = draft->links->len - 1;
    const char *name = draft->names->pdata[g_array_index(draft->links, Link, last).a];
    return last > 0 && names_total(name) && !survey_others(draft, last).touch[0];
}

static bool rule_out_misreadings(const LinkTable *links) {
    const NetworkFile *file = links->file;
    const Span first = table_row(links->table, links->table->body)->span;
    if (could_be_positions(links)) {
        return file_fault(file, first,
                          "these rows could be positions (node, x, y) or weighted links; give "
                          "--range METRES for positions, or --graph-format links");
    }
    if (ends_with_total(file->draft)) {
        return file_fault(file, links->last_row, "this is a total, not a link; remove the row");
    }
    const bool open = links->table->header == NULL && file->options->header == HEADER_UNKNOWN;
    const char *doubt = open && file->draft->links->len > 1 ? doubt_first_link(file->draft) : NULL;
    return doubt == NULL ||
           file_fault(file, first,
                      "this row could be a link or a header, as %s; say which with --header no or "
                      "--header yes",
                      doubt);
}

/* The name in lower case and plain letters, without a closing full stop. */
static char *loose_spelling(const char *name) {
    g_autofree char *plain =
        g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    char *loose = plain != NULL ? g_utf8_casefold(plain, -1) : g_ascii_strdown(name, -1);
    if (g_str_has_suffix(loose, ".")) {
        loose[strlen(loose) - 1] = '\0';
    }
    return loose;
}

/* Where links are all that names the nodes, a slip of the keys makes a new one. */
static void note_twin_spellings(const NetworkFile *file) {
    const Draft *draft = file->draft;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t node = 0; node < draft->node_count; node++) {
        const char *name = draft->names->pdata[node];
        g_autofree char *loose =
            strlen(name) <= LONGEST_COMPARED_NAME ? loose_spelling(name) : NULL;
        if (loose == NULL || strcmp(loose, name) == 0) {
            continue;
        }
        const char *twin =
            g_hash_table_contains(draft->by_name, loose) ? loose : g_hash_table_lookup(seen, loose);
        if (twin != NULL) {
            report_note(file->diagnostics, NULL, NO_SPAN,
                        "%s: '%s' and '%s' are two nodes, though spelled nearly alike",
                        draft->origin, twin, name);
            return;
        }
        g_hash_table_insert(seen, g_steal_pointer(&loose), (char *)name);
    }
}

bool read_link_table(const NetworkFile *file, Table *table) {
    LinkTable links = {.file = file, .table = table};
    table->ragged = file->options->format == FORMAT_LINKS || file->options->ends != NULL;
    table->advice = ". Adjacency lists are not read; if each row starts with one link, pass "
                    "--graph-format links";
    if (!choose_ends(&links) || !choose_quality(&links)) {
        return false;
    }
    for (const Row *row; (row = table_next(table)) != NULL;) {
        if (!read_link(&links, row)) {
            return false;
        }
    }
    if (!table_finish(table) || (file->draft->links->len > 0 && !rule_out_misreadings(&links))) {
        return false;
    }
    note_twin_spellings(file);
    draft_sort_numbered_nodes(file->draft);
    return true;
}
