#include "sim/load/input_file.h"

#include "sim/load/headings.h"
#include "sim/load/names.h"
#include "sim/load/table.h"

#include <string.h>

typedef struct {
    const InputQuery *query;
    Table *table;
    const NodeLookup *by_name;
    const NodeLookup *by_label; /* or NULL */
    const NodeLookup *lookup;   /* the one of those that the file uses */
    uint32_t key;
    uint32_t value;
} InputFile;

static bool is_node(const InputFile *file, const char *text) {
    uint32_t node = 0;
    return node_lookup_find(file->by_name, text, &node) ||
           (file->by_label != NULL && node_lookup_find(file->by_label, text, &node));
}

static bool could_be_value(const InputFile *file, const char *text) {
    uint32_t index = NO_INPUT;
    g_autofree char *fault = value_read(file->query->values, text, &index);
    return fault == NULL ? index != NO_INPUT
                         : value_reader_takes_numbers(file->query->values) && is_number(text);
}

static bool heads_nodes(const char *text) {
    const Heading heading = heading_of(text);
    return heading == HEADING_NODE || heading == HEADING_LABEL;
}

static bool looks_like_data(const InputFile *file, const Row *row) {
    for (uint32_t i = 0; i < row->count; i++) {
        if (is_node(file, row->fields[i].text) ||
            (i > 0 && could_be_value(file, row->fields[i].text))) {
            return true;
        }
    }
    return false;
}

static bool has_known_heading(const InputFile *file, const Row *row) {
    const char *first = row_field(row, file->table->first_column).text;
    const char *wanted = file->query->column;
    uint32_t column = 0;
    if (row->count < 2 || is_node(file, first) ||
        (file->table->rows.separator == ' ' && row->count > file->table->width)) {
        return false;
    }
    if (heads_nodes(first)) {
        return true;
    }
    return !looks_like_data(file, row) &&
           (column_headed(row, HEADING_NODE) != NO_COLUMN ||
            (wanted != NULL && find_heading(row, wanted, &column) > 0));
}

/* A row that names a node is never a header, so this needs no flag and cannot lose a node. */
static void find_header(InputFile *file) {
    Table *table = file->table;
    const uint32_t most = MIN(table->sample->len, MOST_TITLE_ROWS);
    for (uint32_t i = 0; i < most; i++) {
        const Row *row = table_row(table, i);
        if (is_node(file, row_field(row, table->first_column).text)) {
            break;
        }
        if (has_known_heading(file, row)) {
            table->header = row;
            table->body = i + 1;
        }
    }
    if (table->header != NULL) {
        return;
    }
    while (table->body < most && !looks_like_data(file, table_row(table, table->body))) {
        table->body++;
    }
    if (table->body == most) { /* nothing fits: let the errors show why */
        table->body = 1;
    }
    const Row *above = table->body > 0 ? table_row(table, table->body - 1) : table->comment;
    if (above != NULL && (table->body > 0 || has_known_heading(file, above)) &&
        (table->rows.separator == ' ' ? above->count == table->width : above->count >= 2)) {
        table->header = above;
    }
}

static uint32_t count_distinct_nodes(const InputFile *file, uint32_t column) {
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t i = file->table->body; i < file->table->sample->len; i++) {
        const char *text = row_field(table_row(file->table, i), column).text;
        if (is_node(file, text)) {
            g_hash_table_add(seen, (char *)text);
        }
    }
    return g_hash_table_size(seen);
}

/* The column with a heading like `node` that holds nodes, or else the one that holds most. */
static void choose_key(InputFile *file) {
    const Row *header = file->table->header;
    file->key = file->table->first_column + (file->value == file->table->first_column);
    uint64_t best = 0;
    for (uint32_t column = 0; header != NULL && column < header->count; column++) {
        const char *heading = header->fields[column].text;
        const uint64_t nodes = column != file->value ? count_distinct_nodes(file, column) : 0;
        const uint64_t score = (uint64_t)(nodes > 0 && heads_nodes(heading)) << 32 | nodes << 2 |
                               (uint64_t)(heading_of(heading) == HEADING_NODE) << 1 |
                               (heading[0] != '\0');
        if (column != file->value && score > best) {
            best = score;
            file->key = column;
        }
    }
}

/* Whether the column has anything in it; or, if `strictly`, anything like one of the inputs. */
static bool is_candidate(const InputFile *file, uint32_t column, bool strictly) {
    const bool numbers = value_reader_takes_numbers(file->query->values);
    for (uint32_t i = file->table->body; i < file->table->sample->len; i++) {
        const char *text = row_field(table_row(file->table, i), column).text;
        if (text[0] != '\0' && (!strictly || could_be_value(file, text) ||
                                (numbers && strpbrk(text, "0123456789") != NULL))) {
            return column != file->key;
        }
    }
    return false;
}

static uint32_t list_candidates(InputFile *file, bool strictly, GString *list) {
    const Table *table = file->table;
    uint32_t count = 0;
    g_string_truncate(list, 0);
    const uint32_t width = table->header != NULL ? table->header->written : table->width;
    for (uint32_t column = 0; column < width; column++) {
        const bool row_numbers = /* pandas writes them first, under no heading */
            column == 0 && table->header != NULL && table->header->fields[0].text[0] == '\0';
        if (!row_numbers && is_candidate(file, column, strictly)) {
            g_string_append(list, count++ > 0 ? ", " : "");
            table_append_column(table, column, list);
            file->value = column;
        }
    }
    return count;
}

static bool choose_value(InputFile *file) {
    const Table *table = file->table;
    const Span shown =
        (table->header != NULL ? table->header : table_row(table, table->body))->span;
    g_autoptr(GString) all = g_string_new(NULL);
    g_autoptr(GString) fitting = g_string_new(NULL);
    const uint32_t count = list_candidates(file, false, all);
    if (count == 0) {
        report_error(table->diagnostics, table->source, shown,
                     "each row needs a node and its value");
        return false;
    }
    if (count > 1 && list_candidates(file, true, fitting) != 1) {
        report_error(table->diagnostics, table->source, shown,
                     "several columns could hold the inputs; pick one with --column: %s", all->str);
        return false;
    }
    if (count > 1) {
        report_note(table->diagnostics, NULL, NO_SPAN, "%s: read the inputs from column %s",
                    table->source->name, fitting->str);
    }
    return true;
}

/* Nodes of GML, GraphML and Pajek have an id and a label, and both may be numbers. */
static bool choose_lookup(InputFile *file) {
    const Table *table = file->table;
    file->lookup = file->by_name;
    if (file->by_label == NULL) {
        return true;
    }
    uint32_t names = 0;
    uint32_t labels = 0;
    Span differing = NO_SPAN;
    g_auto(Rows) rows = table_scan(table, table->body);
    for (const Row *row; (row = rows_next(&rows)) != NULL;) {
        const Field key = row_field(row, file->key);
        uint32_t nodes[2];
        const bool named = node_lookup_find(file->by_name, key.text, &nodes[0]);
        const bool labelled = node_lookup_find(file->by_label, key.text, &nodes[1]);
        names += named;
        labels += labelled;
        if (named && labelled && nodes[0] != nodes[1] && differing.end == 0) {
            differing = key.span;
        }
    }
    const char *heading = table->header != NULL ? row_field(table->header, file->key).text : "";
    const bool says_label = heading_of(heading) == HEADING_LABEL;
    const bool told = differing.end > 0 && (says_label || same_folded(heading, "id"));
    if (told ? says_label : labels > names) {
        file->lookup = file->by_label;
    }
    if (!told && differing.end > 0 && labels == names) {
        report_error(table->diagnostics, table->source, differing,
                     "this is one node's id and another's label; head the column 'id' or 'label'");
        return false;
    }
    return true;
}

static bool read_value(InputFile *file, Field field, uint32_t *index) {
    Decimal number;
    if (value_reader_takes_numbers(file->query->values) && is_number(field.text) &&
        !table_number(file->table, field, "this reading", &number)) {
        return false;
    }
    g_autofree char *fault = value_read(file->query->values, field.text, index);
    if (fault != NULL) {
        report_error(file->table->diagnostics, file->table->source, field.span, "%s", fault);
    }
    return fault == NULL;
}

static void report_conflict(const InputFile *file, Field key, uint32_t node) {
    const Table *table = file->table;
    report_error(table->diagnostics, table->source, key.span,
                 "node '%.80s' has another input already", key.text);
    g_auto(Rows) rows = table_scan(table, table->body);
    uint32_t other = 0;
    for (const Row *row; (row = rows_next(&rows)) != NULL;) {
        if (node_lookup_find(file->lookup, row_field(row, file->key).text, &other) &&
            other == node && !is_missing(row_field(row, file->value).text)) {
            report_note(table->diagnostics, table->source, row->span, "it is given here");
            return;
        }
    }
}

static void report_unknown(const InputFile *file, const Row *row) {
    const Table *table = file->table;
    const Field key = row_field(row, file->key);
    if (key.text[0] == '\0') {
        report_error(table->diagnostics, table->source, row->span,
                     "this row has no node in column %u", file->key + 1);
        return;
    }
    g_autoptr(GString) example = g_string_new(NULL);
    network_append_name(file->query->network, 0, example);
    report_error(table->diagnostics, table->source, key.span,
                 "the network has no node '%.80s' (its first is '%.80s'); --drop-missing leaves "
                 "out such rows",
                 key.text, example->str);
}

static bool read_rows(InputFile *file, uint32_t *inputs) {
    Table *table = file->table;
    uint32_t unknown = 0;
    for (const Row *row; (row = table_next(table)) != NULL;) {
        const Field key = row_field(row, file->key);
        uint32_t node = 0;
        uint32_t index = NO_INPUT;
        if (!node_lookup_find(file->lookup, key.text, &node)) {
            if (!file->query->drop_unknown) {
                report_unknown(file, row);
                return false;
            }
            unknown++;
        } else if (!read_value(file, row_field(row, file->value), &index)) {
            return false;
        } else if (inputs[node] == NO_INPUT) {
            inputs[node] = index;
        } else if (index != NO_INPUT && index != inputs[node]) {
            report_conflict(file, key, node);
            return false;
        }
    }
    if (unknown > 0) {
        report_note(table->diagnostics, NULL, NO_SPAN,
                    "%s: left out %u row%s for nodes that the network lacks", table->source->name,
                    unknown, unknown == 1 ? "" : "s");
    }
    return table_finish(table);
}

bool input_file_read(const Source *source, const InputQuery *query, uint32_t *inputs,
                     Diagnostics *diagnostics) {
    g_auto(Table) table = {0};
    if (!table_open(&table, source, diagnostics)) {
        return false;
    }
    g_autoptr(NodeLookup) by_name = node_lookup_new(query->network);
    g_autoptr(NodeLookup) by_label =
        query->labels != NULL
            ? node_lookup_from_names((char **)query->labels->pdata, query->labels->len)
            : NULL;
    InputFile file = {query, &table, by_name, by_label, by_name, NO_COLUMN, NO_COLUMN};
    find_header(&file);
    if (!table_start(&table) ||
        (query->column != NULL && !table_column(&table, "--column", query->column, &file.value))) {
        return false;
    }
    choose_key(&file);
    return (query->column != NULL || choose_value(&file)) && choose_lookup(&file) &&
           read_rows(&file, inputs);
}
