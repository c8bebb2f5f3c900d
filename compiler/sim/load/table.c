#include "sim/load/table.h"

#include "sim/load/headings.h"
#include "sim/load/names.h"
#include "sim/load/separator.h"

#include <string.h>

enum {
    SAMPLED_ROWS = 200
};

const Row *table_row(const Table *table, uint32_t index) {
    return index < table->sample->len ? table->sample->pdata[index] : NULL;
}

/* Later rows win a tie, as a title comes first. */
static void measure(Table *table) {
    uint32_t best = 0;
    table->width = 1;
    table->first_column = NO_COLUMN;
    for (uint32_t i = 0; i < table->sample->len; i++) {
        const Row *row = table_row(table, i);
        if (row->count < 2) {
            continue;
        }
        uint32_t alike = 0;
        for (uint32_t other = 0; other < table->sample->len; other++) {
            alike += table_row(table, other)->count == row->count;
        }
        if (alike >= best) {
            best = alike;
            table->width = row->count;
        }
        uint32_t first = 0;
        while (row->fields[first].text[0] == '\0') {
            first++;
        }
        table->first_column = MIN(table->first_column, first);
    }
    table->first_column = best > 0 ? table->first_column : 0;
}

static Row *split_comment(const Table *table) {
    if (table->rows.last_comment == 0) {
        return NULL;
    }
    g_auto(Rows) rows = rows_open(table->source, table->rows.separator, NULL);
    rows.offset = table->rows.last_comment;
    rows.offset += (uint32_t)strspn(table->source->text + rows.offset, "#% \t");
    const uint32_t begin = rows.offset;
    const Row *row = rows_next(&rows);
    return row != NULL && row->span.begin == begin ? row_copy(row) : NULL;
}

bool table_open(Table *table, const Source *source, Diagnostics *diagnostics) {
    *table = (Table){.source = source,
                     .diagnostics = diagnostics,
                     .rows = rows_open(source, '\0', diagnostics),
                     .sample = g_ptr_array_new_with_free_func(g_free)};
    for (const Row *row; table->sample->len < SAMPLED_ROWS && (row = rows_next(&table->rows));) {
        if (table->sample->len == 0) {
            table->comment = split_comment(table);
        }
        g_ptr_array_add(table->sample, row_copy(row));
    }
    if (!table->rows.failed && table->sample->len == 0) {
        report_error(diagnostics, NULL, NO_SPAN, "%s is empty%s", source->name,
                     table->rows.last_comment > 0 ? " but for comments" : "");
        return false;
    }
    measure(table);
    return !table->rows.failed;
}

void table_clear(Table *table) {
    rows_clear(&table->rows);
    g_clear_pointer(&table->sample, g_ptr_array_unref);
    g_clear_pointer(&table->comment, g_free);
}

Rows table_scan(const Table *table, uint32_t index) {
    Rows rows = rows_open(table->source, table->rows.separator, NULL);
    const Row *row = table_row(table, index);
    rows.offset = row != NULL ? row->span.begin : table_row(table, index - 1)->span.end;
    return rows;
}

bool table_start(Table *table) {
    if (table_row(table, table->body) == NULL) {
        report_error(table->diagnostics, table->source, table_row(table, table->body - 1)->span,
                     "no rows follow this %s", table->header != NULL ? "header" : "title");
        return false;
    }
    const bool header_row = table->header != NULL && table->header != table->comment;
    const uint32_t titles = table->body - header_row;
    if (titles > 0) {
        const Row *last = table_row(table, titles - 1);
        report_note(table->diagnostics, NULL, NO_SPAN, "%s: skipped a title, up to line %u",
                    table->source->name, source_position(table->source, last->span.begin).line);
    }
    const char separator = table->rows.separator;
    rows_clear(&table->rows);
    table->rows = rows_open(table->source, separator, table->diagnostics);
    if (table->body > 0) {
        table->rows.offset = table_row(table, table->body - 1)->span.end;
    } else if (table->header != NULL) {
        table->rows.offset = table->header->span.end;
    }
    return true;
}

static bool same_fields(const Row *one, const Row *other) {
    for (uint32_t i = 0; i < one->count && one->count == other->count; i++) {
        if (strcmp(one->fields[i].text, other->fields[i].text) != 0) {
            return false;
        }
    }
    return one->count == other->count;
}

const Row *table_next(Table *table) {
    const Row *row = rows_next(&table->rows);
    while (row != NULL && table->header != NULL && !is_number(row->fields[0].text) &&
           same_fields(row, table->header)) {
        row = rows_next(&table->rows); /* files joined end to end repeat their header */
    }
    const uint32_t most = table->header != NULL ? table->header->written
                          : table->ragged       ? UINT32_MAX
                                                : table->width;
    if (row == NULL || row->count <= most ||
        (most == 2 && starts_dictionary(row->fields[2].text))) {
        return row;
    }
    report_error(table->diagnostics, table->source, row->fields[most].span,
                 "this row has %u fields, but %s %u; put quotes around a field that holds a %s%s",
                 row->count, table->header != NULL ? "the header has" : "most rows have", most,
                 table->rows.separator == ' '   ? "space"
                 : table->rows.separator == ',' ? "comma"
                                                : "separator",
                 table->header == NULL && table->advice != NULL ? table->advice : "");
    table->rows.failed = true;
    return NULL;
}

bool table_finish(Table *table) {
    const uint32_t count = table->rows.row_like_comments;
    if (!table->rows.failed && count > 0) {
        report_note(table->diagnostics, NULL, NO_SPAN,
                    "%s: skipped %u comment%s that could be data; quote a name that starts with "
                    "# or %%",
                    table->source->name, count, count == 1 ? "" : "s");
    }
    return !table->rows.failed;
}

void table_append_column(const Table *table, uint32_t column, GString *text) {
    if (table->header != NULL && row_field(table->header, column).text[0] != '\0') {
        g_string_append_printf(text, "'%.60s'", row_field(table->header, column).text);
    } else {
        g_string_append_printf(text, "%u", column + 1);
    }
}

bool table_column(const Table *table, const char *flag, const char *name, uint32_t *column) {
    const Row *header = table->header;
    const uint32_t matches = header != NULL ? find_heading(header, name, column) : 0;
    if (matches == 1) {
        return true;
    }
    const uint32_t width = header != NULL ? header->count : table->width;
    if (matches == 0 && name_as_number(name, column) && *column >= 1 && *column <= width) {
        --*column;
        return true;
    }
    const Row *shown = header != NULL ? header : table_row(table, table->body);
    if (matches > 1) {
        report_error(table->diagnostics, table->source, shown->span,
                     "%s: %u columns are named '%s'; give the number of one", flag, matches, name);
    } else {
        report_error(table->diagnostics, table->source, shown->span,
                     "%s: there is no column '%s'; give %sa number from 1 to %u", flag, name,
                     header != NULL ? "a name from this header, or " : "", width);
    }
    return false;
}

bool table_is_numeric(const Table *table, uint32_t column, uint32_t index) {
    bool numeric = false;
    for (const Row *row; (row = table_row(table, index)) != NULL; index++) {
        const char *text = row_field(row, column).text;
        if (is_number(text)) {
            numeric = true;
        } else if (!is_missing(text)) {
            return false;
        }
    }
    return numeric;
}

static void scan_marks(Table *table) {
    table->marks.scanned = true;
    if (table->rows.separator != ',' && strchr(table->source->text, ',') == NULL) {
        return;
    }
    g_auto(Rows) rows = table_scan(table, table->body);
    for (const Row *row; (row = rows_next(&rows)) != NULL;) {
        for (uint32_t i = 0; i < row->count; i++) {
            Decimal number;
            if (decimal_parse(row->fields[i].text, &number) && !number.maybe_grouped) {
                table->marks.point = table->marks.point || number.mark == '.';
                table->marks.comma = table->marks.comma || number.mark == ',';
            }
        }
    }
}

/* Whether the rest of the file shows that the mark in a number like 1,234 is a decimal one. */
static bool mark_is_decimal(Table *table, char mark) {
    if (!table->marks.scanned) {
        scan_marks(table);
    }
    if (mark == '.') {
        return !table->marks.comma;
    }
    return !table->marks.point && (table->marks.comma || table->rows.separator == ';');
}

bool table_number(Table *table, Field field, const char *what, Decimal *number) {
    if (!decimal_parse(field.text, number)) {
        report_error(table->diagnostics, table->source, field.span,
                     field.text[0] == '\0' ? "%s is missing" : "%s is not a plain number", what);
        return false;
    }
    if (number->maybe_grouped && !mark_is_decimal(table, number->mark)) {
        report_error(table->diagnostics, table->source, field.span,
                     "the '%c' in %s could mark decimals or thousands; save the file with one "
                     "decimal mark and no thousands separators",
                     number->mark, field.text);
        return false;
    }
    return true;
}
