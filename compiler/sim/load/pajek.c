/* Pajek, through igraph. A first pass takes the vertices and leaves igraph the links alone, since
 * it stops at the attributes that networkx adds and does not check every vertex number. */
#include "sim/load/decimal.h"
#include "sim/load/headings.h"
#include "sim/load/igraph_file.h"
#include "sim/load/names.h"
#include "sim/load/size_limits.h"

#include <math.h>
#include <string.h>

typedef enum {
    SECTION_NONE,
    SECTION_VERTICES,
    SECTION_PAIRS,
    SECTION_LISTS,
    SECTION_MATRIX,
    SECTION_AFTER, /* the partitions and vectors of a project file */
} Section;

typedef struct {
    const NetworkFile *file;
    GString *text;
    Section section;
    uint32_t vertices;
    uint32_t first_mode; /* of a two-mode network; else 0 */
    uint32_t matrix_rows;
    bool arcs;
    bool directed;
} Pass;

static bool start_vertices(Pass *pass, const Row *row) {
    if (!name_as_number(row_field(row, 1).text, &pass->vertices) || pass->vertices == 0 ||
        (row->count > 2 && (!name_as_number(row->fields[2].text, &pass->first_mode) ||
                            pass->first_mode >= pass->vertices))) {
        return file_fault(pass->file, row->span, "expected the number of vertices, from 1 up");
    }
    if (pass->vertices > MOST_NODES) {
        return file_too_large(pass->file, row->span);
    }
    g_string_append_printf(pass->text, "*Vertices %u", pass->vertices);
    if (pass->first_mode > 0) {
        g_string_append_printf(pass->text, " %u", pass->first_mode);
    }
    g_string_append_c(pass->text, '\n');
    pass->section = SECTION_VERTICES;
    return true;
}

static uint32_t matrix_height(const Pass *pass) {
    return pass->first_mode > 0 ? pass->first_mode : pass->vertices;
}

static bool end_section(const Pass *pass, Span span) {
    return pass->section != SECTION_MATRIX || pass->matrix_rows == matrix_height(pass) ||
           file_fault(pass->file, span, "the matrix has %u rows, not %u", pass->matrix_rows,
                      matrix_height(pass));
}

static bool start_section(Pass *pass, const Row *row) {
    g_autofree char *name = g_ascii_strdown(row->fields[0].text, -1);
    const bool vertices = strcmp(name, "*vertices") == 0;
    if (strcmp(name, "*network") == 0 || (vertices && pass->section != SECTION_AFTER)) {
        if (pass->section != SECTION_NONE) {
            return file_fault(pass->file, row->span,
                              "this is a second network; keep one in a file");
        }
        return !vertices || start_vertices(pass, row);
    }
    if (!end_section(pass, row->span)) {
        return false;
    }
    static const char *const PROJECT[] = {"*vertices",  "*partition",   "*vector", "*cluster",
                                          "*hierarchy", "*permutation", NULL};
    static const char *const LINKS[] = {"*arcs",      "*edges",  "*arcslist",
                                        "*edgeslist", "*matrix", NULL};
    if (pass->section == SECTION_NONE ||
        !(g_strv_contains(PROJECT, name) || g_strv_contains(LINKS, name))) {
        return file_fault(pass->file, row->fields[0].span, "expected %s",
                          pass->section == SECTION_NONE ? "*Vertices" : "*Edges or *Arcs");
    }
    pass->section = g_strv_contains(PROJECT, name)   ? SECTION_AFTER
                    : name[1] == 'm'                 ? SECTION_MATRIX
                    : g_str_has_suffix(name, "list") ? SECTION_LISTS
                                                     : SECTION_PAIRS;
    pass->arcs = name[1] == 'a' || (name[1] == 'm' && pass->first_mode == 0);
    pass->matrix_rows = 0;
    if (pass->section != SECTION_AFTER) {
        g_string_append(pass->text, pass->section == SECTION_MATRIX ? "*Matrix\n" : "*Arcs\n");
    }
    return true;
}

static bool read_vertex_number(const Pass *pass, Field field, uint32_t *number) {
    return (name_as_number(field.text, number) && *number >= 1 && *number <= pass->vertices) ||
           file_fault(pass->file, field.span, "expected a vertex from 1 to %u", pass->vertices);
}

static void set_text(GPtrArray **texts, uint32_t count, uint32_t node, const char *text) {
    while (*texts == NULL || (*texts)->len < count) {
        add_text(texts, "");
    }
    g_free((*texts)->pdata[node]);
    (*texts)->pdata[node] = g_strdup(text);
}

/* A number, a label, up to three coordinates, a shape, and then pairs of key and value. */
static bool read_vertex(Pass *pass, const Row *row) {
    Draft *draft = pass->file->draft;
    uint32_t number = 0;
    if (!read_vertex_number(pass, row->fields[0], &number)) {
        return false;
    }
    draft->node_count = pass->vertices;
    set_text(&draft->labels, pass->vertices, number - 1, row_field(row, 1).text);
    Decimal x;
    Decimal y;
    if (decimal_parse(row_field(row, 2).text, &x) && decimal_parse(row_field(row, 3).text, &y)) {
        draft_place(draft, number - 1, decimal_value(&x), decimal_value(&y));
    }
    const char *wanted = pass->file->options->attribute;
    if (wanted != NULL && same_folded(wanted, "label")) {
        set_text(&draft->attribute, pass->vertices, number - 1, row_field(row, 1).text);
    }
    for (uint32_t end = row->count; wanted != NULL && end >= 4; end -= 2) {
        if (same_folded(wanted, row->fields[end - 2].text)) {
            set_text(&draft->attribute, pass->vertices, number - 1, row->fields[end - 1].text);
        }
    }
    return true;
}

static bool pass_weight(Pass *pass, Field field) {
    Decimal weight;
    if (!decimal_parse(field.text, &weight) || !isfinite(decimal_value(&weight))) {
        return file_fault(pass->file, field.span, "expected a number");
    }
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(pass->text, "%s ",
                           g_ascii_dtostr(digits, sizeof digits, decimal_value(&weight)));
    return true;
}

static bool pass_matrix_row(Pass *pass, const Row *row) {
    const uint32_t width = pass->vertices - pass->first_mode;
    if (row->count != width || ++pass->matrix_rows > matrix_height(pass)) {
        return file_fault(pass->file, row->span, "the matrix must have %u rows of %u numbers",
                          matrix_height(pass), width);
    }
    for (uint32_t i = 0; i < width; i++) {
        if (!pass_weight(pass, row->fields[i])) {
            return false;
        }
    }
    g_string_append_c(pass->text, '\n');
    return true;
}

static bool pass_pair(Pass *pass, Field from, Field to, Field weight) {
    Link link;
    if (!read_vertex_number(pass, from, &link.a) || !read_vertex_number(pass, to, &link.b)) {
        return false;
    }
    g_string_append_printf(pass->text, "%u %u ", link.a, link.b);
    const bool passed = pass_weight(pass, is_number(weight.text) ? weight : (Field){"1", NO_SPAN});
    g_string_append_c(pass->text, '\n');
    return passed;
}

/* Lists become pairs, as igraph fails on links without weights after links with them. */
static bool pass_links(Pass *pass, const Row *row) {
    pass->directed = pass->directed || pass->arcs;
    if (pass->section == SECTION_MATRIX) {
        return pass_matrix_row(pass, row);
    }
    if (pass->section == SECTION_PAIRS) {
        return pass_pair(pass, row->fields[0], row_field(row, 1), row_field(row, 2));
    }
    for (uint32_t i = 1; i < row->count; i++) {
        if (!pass_pair(pass, row->fields[0], row->fields[i], (Field){"", NO_SPAN})) {
            return false;
        }
    }
    return true;
}

static bool pass_row(Pass *pass, const Row *row) {
    if (row->fields[0].text[0] == '*') {
        return start_section(pass, row);
    }
    switch (pass->section) {
    case SECTION_NONE:
        return file_fault(pass->file, row->span, "expected *Vertices");
    case SECTION_VERTICES:
        return read_vertex(pass, row);
    case SECTION_AFTER:
        return true;
    default:
        return pass_links(pass, row);
    }
}

bool read_pajek(const NetworkFile *file) {
    g_autoptr(GString) text = g_string_new(NULL);
    Pass pass = {.file = file, .text = text};
    g_auto(Rows) rows = rows_open(file->source, ' ', file->diagnostics);
    for (const Row *row; (row = rows_next(&rows)) != NULL;) {
        if (!pass_row(&pass, row)) {
            return false;
        }
    }
    if (rows.failed || !end_section(&pass, NO_SPAN)) {
        return false;
    }
    if (pass.section == SECTION_NONE) {
        return file_fault(file, NO_SPAN, "there is no *Vertices line");
    }
    if (file->options->attribute != NULL && file->draft->attribute == NULL) {
        return file_fault(file, NO_SPAN, "--attribute: no vertex has a '%s'",
                          file->options->attribute);
    }
    if (!read_through_igraph(file, text, igraph_read_graph_pajek, NULL)) {
        return false;
    }
    draft_number_from_one(file->draft, pass.vertices);
    file->draft->directed = pass.directed;
    return true;
}
