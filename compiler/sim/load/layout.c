#include "sim/load/layout.h"

#include "sim/load/headings.h"
#include "sim/load/separator.h"

#include <string.h>

/* Whether a name from these two columns of the row comes again in them further down. Headings and
 * titles do not, and nodes mostly do. */
static bool recurs(const Table *table, uint32_t index, uint32_t one, uint32_t other) {
    const char *first = row_field(table_row(table, index), one).text;
    const char *second = row_field(table_row(table, index), other).text;
    g_auto(Rows) rows = table_scan(table, index + 1);
    for (const Row *row; (row = rows_next(&rows)) != NULL;) {
        const char *cells[] = {row_field(row, one).text, row_field(row, other).text};
        if (strcmp(cells[0], first) == 0 && strcmp(cells[1], second) == 0) {
            continue;
        }
        for (int i = 0; i < 2; i++) {
            if (cells[i][0] != '\0' &&
                (strcmp(cells[i], first) == 0 || strcmp(cells[i], second) == 0)) {
                return true;
            }
        }
    }
    return false;
}

static bool starts_with_nodes(const Table *table, uint32_t index) {
    return recurs(table, index, table->first_column, table->first_column + 1);
}

static uint32_t count_numbers(const Row *row) {
    uint32_t numbers = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        numbers += is_number(row->fields[i].text);
    }
    return numbers;
}

bool find_axes(const Row *header, Axes *axes) {
    const uint32_t z = column_headed(header, HEADING_Z);
    const uint32_t height = z != NO_COLUMN ? z : column_headed(header, HEADING_HEIGHT);
    *axes =
        (Axes){{column_headed(header, HEADING_X), column_headed(header, HEADING_Y), height}, false};
    if (axes->along[0] == NO_COLUMN || axes->along[1] == NO_COLUMN) {
        *axes = (Axes){{column_headed(header, HEADING_LONGITUDE),
                        column_headed(header, HEADING_LATITUDE), height},
                       true};
    }
    return axes->along[0] != NO_COLUMN && axes->along[1] != NO_COLUMN;
}

/* Whether the row names the columns that matter, and if so which two. */
static bool names_columns(const NetworkFile *file, const Table *table, const Row *row,
                          const Row *below, uint32_t columns[2]) {
    if (table->rows.separator == ' ' && row->count > table->width) {
        return false; /* a sentence */
    }
    char **ends = file->options->ends;
    if (ends != NULL && !is_number(ends[0]) && find_heading(row, ends[0], &columns[0]) > 0 &&
        find_heading(row, ends[1], &columns[1]) > 0) {
        return true;
    }
    if (find_end_columns(row, below, columns)) {
        return true;
    }
    Axes axes;
    if (!find_axes(row, &axes)) {
        return false;
    }
    memcpy(columns, axes.along, 2 * sizeof *columns);
    return below == NULL || count_numbers(below) > 0 || file->options->range > 0;
}

static bool is_title(const Table *table, uint32_t index) {
    const Row *row = table_row(table, index);
    return row->count != table->width && count_numbers(row) < row->count &&
           !starts_dictionary(row->fields[row->count - 1].text) &&
           (row->count == 1 || !is_number(row->fields[0].text)) && !starts_with_nodes(table, index);
}

static bool find_named_header(const NetworkFile *file, Table *table) {
    uint32_t columns[2];
    for (uint32_t i = 0; i < MIN(table->sample->len, MOST_TITLE_ROWS); i++) {
        const Row *row = table_row(table, i);
        if (names_columns(file, table, row, table_row(table, i + 1), columns) &&
            !recurs(table, i, columns[0], columns[1])) {
            table->header = row;
            table->body = i + 1;
            return true;
        }
        if (row->count >= table->width &&
            (count_numbers(row) == row->count || starts_with_nodes(table, i))) {
            break; /* the links have begun */
        }
    }
    const Row *comment = table->comment;
    if (comment != NULL && comment->count == table->width &&
        names_columns(file, table, comment, table_row(table, 0), columns) &&
        file->options->header != HEADER_PRESENT) {
        table->header = comment;
    }
    return table->header != NULL;
}

/* Words, none of them a node, with at least one above a column of numbers. */
static bool heads_numbers(const Table *table, uint32_t index) {
    const Row *row = table_row(table, index);
    if (row == NULL || count_numbers(row) > 0) {
        return false;
    }
    for (uint32_t column = 0; column < row->count; column++) {
        if (!is_missing(row->fields[column].text) && table_is_numeric(table, column, index + 1)) {
            return !starts_with_nodes(table, index);
        }
    }
    return false;
}

static void find_header(const NetworkFile *file, Table *table) {
    const HeaderChoice choice = file->options->header;
    if (choice != HEADER_ABSENT && find_named_header(file, table)) {
        return;
    }
    while (table->body + 1 < MIN(table->sample->len, MOST_TITLE_ROWS) &&
           is_title(table, table->body) &&
           (choice == HEADER_UNKNOWN || table_row(table, table->body)->count == 1 ||
            table->rows.separator == ' ')) {
        table->body++;
    }
    if (choice == HEADER_PRESENT ||
        (choice == HEADER_UNKNOWN && heads_numbers(table, table->body))) {
        table->header = table_row(table, table->body++);
    }
    if (choice == HEADER_UNKNOWN && table->header != NULL) {
        report_note(file->diagnostics, NULL, NO_SPAN, "%s: read line %u as a header",
                    file->source->name,
                    source_position(file->source, table->header->span.begin).line);
    }
}

/* Numbers in a square, with 0 or 1 all down the diagonal. */
static bool is_square_matrix(const Table *table) {
    const uint32_t rows = table->sample->len - table->body;
    if (table->width < 3 || (rows != table->width && table->width < table->sample->len)) {
        return false;
    }
    const char *corner = table_row(table, table->body)->fields[0].text;
    for (uint32_t i = 0; i < rows; i++) {
        const Row *row = table_row(table, table->body + i);
        if (count_numbers(row) != table->width || strcmp(row_field(row, i).text, corner) != 0) {
            return false;
        }
    }
    return rows >= 3;
}

static Format kind_of_table(const NetworkFile *file, const Table *table) {
    const FileOptions *options = file->options;
    uint32_t ends[2];
    Axes axes;
    if (options->format != FORMAT_UNKNOWN) {
        return options->format;
    }
    if (options->ends != NULL) {
        return FORMAT_LINKS;
    }
    const Row *header = table->header;
    if (header != NULL && find_axes(header, &axes) && options->range > 0) {
        return FORMAT_POSITIONS;
    }
    if (header != NULL && find_end_columns(header, table_row(table, table->body), ends)) {
        return FORMAT_LINKS;
    }
    return options->range > 0 || (header != NULL && find_axes(header, &axes)) ? FORMAT_POSITIONS
                                                                              : FORMAT_LINKS;
}

bool read_network_table(const NetworkFile *file) {
    g_auto(Table) table = {0};
    if (!table_open(&table, file->source, file->diagnostics)) {
        return false;
    }
    find_header(file, &table);
    if (!table_start(&table)) {
        return false;
    }
    const Row *first = table_row(&table, table.body);
    if (table.header != NULL && heads_numbers(&table, table.body) &&
        table.sample->len > table.body + 2) {
        return file_fault(file, first->span,
                          "this row has words where the rows below have numbers; if it is a second "
                          "header or a row of units, remove it");
    }
    if (kind_of_table(file, &table) == FORMAT_POSITIONS) {
        return read_position_table(file, &table);
    }
    if (file->options->range > 0) {
        return file_fault(file, NO_SPAN, "--range is for positions, and this file lists links");
    }
    if (table.header == NULL && file->options->format == FORMAT_UNKNOWN &&
        is_square_matrix(&table)) {
        return file_fault(file, first->span,
                          "this looks like an adjacency matrix; save it as Matrix Market or an "
                          "edge list, or pass --graph-format links if each row is a link");
    }
    return read_link_table(file, &table);
}
