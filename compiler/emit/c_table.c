/* Every number is read back from the packed bytes, so that the C holds what the simulator runs. */
#include "emit/c_table.h"

#include "emit/notation.h"

#include <string.h>

enum {
    ENTRIES_PER_LINE = 8
};

static const char *const KIND_NAMES[FREQC_FORM_KINDS] = {
    "FREQC_FORM_INDEX", "FREQC_FORM_STEP",   "FREQC_FORM_POINT",
    "FREQC_FORM_LIST",  "FREQC_FORM_PIECES",
};

typedef struct {
    const freqc_column *column;
    bool is_kind;
    char parameter[16]; /* of the ROW macro */
    const char *member; /* of freqc_table, or of one of its terms */
    int32_t term;
} Column;

typedef struct {
    Column at[7 + 3 * FREQC_MAX_TERMS];
    uint32_t count;
} Columns;

/* `term` is -1 for a column of no term. */
static void add_column(Columns *columns, const freqc_column *source, const char *name, int32_t term,
                       bool numbered) {
    Column *column = &columns->at[columns->count++];
    *column = (Column){
        .column = source, .is_kind = strcmp(name, "kind") == 0, .member = name, .term = term};
    g_snprintf(column->parameter, sizeof column->parameter, numbered ? "%s%d" : "%s", name, term);
}

static Columns columns_of(const freqc_table *packed) {
    Columns columns = {0};
    add_column(&columns, &packed->lane, "lane", -1, false);
    for (int32_t i = 0; i < packed->term_count; i++) {
        add_column(&columns, &packed->terms[i].kind, "kind", i, packed->term_count > 1);
        add_column(&columns, &packed->terms[i].argument, "argument", i, packed->term_count > 1);
        add_column(&columns, &packed->terms[i].scale, "scale", i, packed->term_count > 1);
    }
    add_column(&columns, &packed->bias, "bias", -1, false);
    add_column(&columns, &packed->threshold, "threshold", -1, false);
    add_column(&columns, &packed->formula, "formula", -1, false);
    add_column(&columns, &packed->divisor, "divisor", -1, false);
    add_column(&columns, &packed->top, "top", -1, false);
    add_column(&columns, &packed->width, "width", -1, false);
    return columns;
}

static void append_cell(GString *text, const Column *column, uint32_t cell) {
    if (column->is_kind) {
        g_string_append(text, KIND_NAMES[cell]);
    } else {
        g_string_append_printf(text, "%d", freqc_signed(cell));
    }
}

static void emit_pieces(GString *text, const Table *table, const StoredForm *stored) {
    const freqc_table *packed = &table->program.table;
    const uint8_t *at = packed->forms + stored->offset;
    const uint32_t last_piece = freqc_load(at, packed->index_bytes);
    g_string_append_printf(text, "    FREQC_BYTES_%u(%u),\n", packed->index_bytes, last_piece);
    at += packed->index_bytes;
    for (uint32_t piece = 0; piece <= last_piece; piece++) {
        const uint8_t *line = at + packed->index_bytes;
        g_string_append_printf(text, "    PIECE(%u, %u, %u),\n",
                               freqc_load(at, packed->index_bytes),
                               freqc_load(line, packed->entry_bytes),
                               freqc_load(line + packed->entry_bytes, packed->entry_bytes));
        at = line + 2 * (size_t)packed->entry_bytes;
    }
}

static void emit_list(GString *text, const Table *table, const StoredForm *stored) {
    const freqc_table *packed = &table->program.table;
    const uint32_t size = table->model->input.size;
    for (uint32_t index = 0; index < size; index++) {
        const uint8_t *entry = packed->forms + stored->offset + (size_t)index * packed->entry_bytes;
        g_string_append(text, index % ENTRIES_PER_LINE == 0 ? "    " : " ");
        g_string_append_printf(text, "E(%u),", freqc_load(entry, packed->entry_bytes));
        if ((index + 1) % ENTRIES_PER_LINE == 0 || index + 1 == size) {
            g_string_append_c(text, '\n');
        }
    }
}

static void emit_forms(GString *text, const Table *table, const Names *names) {
    const freqc_table *packed = &table->program.table;
    const bool pieces = (packed->form_kinds >> FREQC_FORM_PIECES & 1) != 0;
    g_string_append_printf(text, "#define E(entry) FREQC_BYTES_%u(entry)\n", packed->entry_bytes);
    if (pieces) {
        g_string_append_printf(
            text,
            "#define PIECE(last, intercept, slope) FREQC_BYTES_%u(last), E(intercept), E(slope)\n",
            packed->index_bytes);
    }
    append_named(text, names, "\nstatic const uint8_t $_forms[] FREQC_FLASH = {\n");
    for (uint32_t i = 0; i < table->stored_forms->len; i++) {
        const StoredForm *stored = &g_array_index(table->stored_forms, StoredForm, i);
        g_string_append_printf(text, "    /* %u: ", stored->offset);
        append_form_name(text, &stored->basis);
        g_string_append(text, " = ");
        append_weights(text, &table->model->input, stored->basis.stored, 1, 0);
        g_string_append(text, " */\n");
        (stored->basis.kind == FREQC_FORM_PIECES ? emit_pieces : emit_list)(text, table, stored);
    }
    g_string_append_printf(text, "};\n\n#undef E\n%s\n", pieces ? "#undef PIECE\n" : "");
}

/* The name of the successor column that starts with this verdict; NULL if an earlier one holds it,
 * or the rows lead nowhere. */
static const char *successor_name(const freqc_table *packed, freqc_verdict verdict) {
    if (packed->successor_bytes == 0) {
        return NULL;
    }
    const bool low = packed->zero_offset == packed->negative_offset;
    const bool high = packed->zero_offset == packed->positive_offset;
    if (verdict == FREQC_NEGATIVE) {
        return low ? "not_positive" : "negative";
    }
    if (verdict == FREQC_ZERO) {
        return low ? NULL : high ? "not_negative" : "zero";
    }
    return high ? NULL : "positive";
}

static void emit_row_macros(GString *text, const freqc_table *packed, const Columns *columns) {
    g_autoptr(GString) head = g_string_new(NULL);
    g_autoptr(GString) body = g_string_new(NULL);
    for (const Column *column = columns->at; column < columns->at + columns->count; column++) {
        const int64_t base = freqc_signed(column->column->base);
        if (column->column->bytes == 0) {
            continue;
        }
        g_string_append_printf(head, ", %s", column->parameter);
        g_string_append_printf(body, ", \\\n    FREQC_BYTES_%u(", column->column->bytes);
        if (base == 0) {
            g_string_append_printf(body, "%s)", column->parameter);
        } else {
            g_string_append_printf(body, "(uint32_t)(%s) %c %ldU)", column->parameter,
                                   base < 0 ? '+' : '-', ABS(base));
        }
    }
    for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE; verdict++) {
        const char *name = successor_name(packed, verdict);
        if (name != NULL) {
            g_string_append_printf(head, ", %s", name);
            g_string_append_printf(body, ", \\\n    FREQC_BYTES_%u(%s)", packed->successor_bytes,
                                   name);
        }
    }
    if (packed->successor_bytes == 0) {
        g_string_append_printf(text, "#define ROW(%s)%s\n\n", head->str + 2, body->str + 1);
        return;
    }
    const int64_t shift = (int64_t)packed->row_count - freqc_signed(packed->first_output);
    g_string_append_printf(text,
                           "/* A row leads to another, by its number, or to an output. */\n"
                           "#define ROW(%s)%s\n"
                           "#define OUT(output) ((uint32_t)(output) %c %ldU)\n\n",
                           head->str + 2, body->str + 1, shift < 0 ? '-' : '+', ABS(shift));
}

static void emit_row(GString *text, const Table *table, const Names *names, const Columns *columns,
                     uint32_t row) {
    const freqc_table *packed = &table->program.table;
    if (table->lists_sums) {
        g_string_append_printf(text, "    /* s%u, whose mean is ", row);
        append_test_sum(text, &table->model->input, table->rows[row].test);
    } else {
        g_string_append_printf(text, "    /* %u: ", row);
        append_row_inequality(text, &table->model->input, &table->rows[row]);
    }
    if (packed->row_bytes == 0) {
        g_string_append(text, " */\n");
        return;
    }
    g_string_append(text, " */\n    ROW(");
    for (const Column *column = columns->at; column < columns->at + columns->count; column++) {
        if (column->column->bytes > 0) {
            append_cell(text, column, freqc_table_cell(packed, column->column, row));
            g_string_append(text, ", ");
        }
    }
    for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE; verdict++) {
        if (successor_name(packed, verdict) == NULL) {
            continue;
        }
        const uint32_t next = freqc_table_successor(packed, row, verdict);
        if (next < packed->row_count) {
            g_string_append_printf(text, "%u, ", next);
        } else {
            g_string_append(text, "OUT(");
            append_output_constant(text, names, table->model, freqc_table_output(packed, next));
            g_string_append(text, "), ");
        }
    }
    g_string_truncate(text, text->len - 2);
    g_string_append(text, "),\n");
}

static const char *rows_name(const Table *table) {
    return table->lists_sums ? "sums" : "rows";
}

static void emit_rows(GString *text, const Table *table, const Names *names,
                      const Columns *columns) {
    const bool varies = table->program.table.row_bytes > 0;
    if (varies) {
        emit_row_macros(text, &table->program.table, columns);
    }
    append_named(text, names, "static const uint8_t $_%s[] FREQC_FLASH = {\n", rows_name(table));
    for (uint32_t row = 0; row < table->row_count; row++) {
        emit_row(text, table, names, columns, row);
    }
    g_string_append(text, !varies             ? "    0, /* no column varies */\n};\n\n"
                          : table->lists_sums ? "};\n\n#undef ROW\n\n"
                                              : "};\n\n#undef ROW\n#undef OUT\n\n");
}

static void emit_column_layout(GString *text, const Column *column) {
    const freqc_column *layout = column->column;
    g_string_append_printf(text, "        %s.%s = {.base = %s", column->term >= 0 ? "    " : "",
                           column->member, freqc_signed(layout->base) < 0 ? "(uint32_t)" : "");
    append_cell(text, column, layout->base);
    if (layout->bytes > 0) {
        g_string_append_printf(text, ", .offset = %u, .bytes = %u", layout->offset, layout->bytes);
    }
    g_string_append(text, "},\n");
}

/* A term gets braces of its own, as older compilers warn of `.terms[0].kind = `. */
static void emit_column_layouts(GString *text, const Columns *columns) {
    for (const Column *column = columns->at; column < columns->at + columns->count; column++) {
        if (column->is_kind) {
            g_string_append_printf(text, "        .terms[%d] = {\n", column->term);
        }
        if (column->column->bytes > 0 || column->column->base != 0 || column->is_kind) {
            emit_column_layout(text, column);
        }
        if (column->term >= 0 && column[1].term != column->term) {
            g_string_append(text, "        },\n");
        }
    }
}

void emit_table_members(GString *text, const Table *table, const Names *names) {
    const freqc_table *packed = &table->program.table;
    const Columns columns = columns_of(packed);
    append_named(text, names,
                 "        .rows = $_%s,\n"
                 "        .row_count = %u,\n"
                 "        .row_bytes = %u,\n"
                 "        .start = %u,\n",
                 rows_name(table), packed->row_count, packed->row_bytes, packed->start);
    if (table->form_bytes->len > 0) {
        append_named(text, names,
                     "        .forms = $_forms,\n"
                     "        .index_bytes = %u,\n"
                     "        .entry_bytes = %u,\n",
                     packed->index_bytes, packed->entry_bytes);
    }
    const char *separator = "        .form_kinds = ";
    for (uint32_t kind = 0; kind < FREQC_FORM_KINDS; kind++) {
        if ((packed->form_kinds >> kind & 1) != 0) {
            g_string_append_printf(text, "%s1 << %s", separator, KIND_NAMES[kind]);
            separator = " | ";
        }
    }
    if (packed->term_count > 0) {
        g_string_append_printf(text, ",\n        .term_count = %u,\n", packed->term_count);
    }
    emit_column_layouts(text, &columns);
    if (table->lists_sums) {
        return;
    }
    g_string_append_printf(text,
                           "        .successor_bytes = %u,\n"
                           "        .negative_offset = %u,\n"
                           "        .zero_offset = %u,\n"
                           "        .positive_offset = %u,\n",
                           packed->successor_bytes, packed->negative_offset, packed->zero_offset,
                           packed->positive_offset);
}

static void emit_engine(GString *text, const freqc_program *program, const Names *names) {
    static const char *const ENGINES[] = {"CANCEL", "PAPER", "MAX", "MIN", "CENSUS"};
    g_string_append_printf(text, "    .engine = FREQC_ENGINE_%s,\n", ENGINES[program->engine]);
    if (program->lane_count == program->tracker_count) {
        return;
    }
    if (program->engine == FREQC_ENGINE_PAPER) {
        g_string_append_printf(text, "    .paper_top = %u,\n", program->paper_top);
    } else if (program->engine == FREQC_ENGINE_CANCEL) {
        g_string_append_printf(text,
                               "    .cancel = {.capacity = %u, .charge_bytes = %u, .wide = %s},\n",
                               program->cancel.capacity, program->cancel.charge_bytes,
                               program->cancel.wide ? "true" : "false");
    }
    append_named(text, names, "    .lanes_offset = offsetof($_node, lanes),\n");
}

static void emit_program(GString *text, const Table *table, const Names *names) {
    const freqc_program *program = &table->program;
    append_named(text, names, "static const freqc_program $_program = {\n");
    emit_engine(text, program, names);
    if (program->tracker_count > 0) {
        append_named(text, names, "    .trackers_offset = offsetof($_node, trackers),\n");
    }
    append_named(text, names,
                 "    .node_bytes = sizeof($_node),\n"
                 "    .message_bytes = @_MESSAGE_BYTES,\n"
                 "    .lane_count = %zu,\n"
                 "    .tracker_count = %zu,\n"
                 "    .fixed_count = %zu,\n"
                 "    .first_input = ",
                 program->lane_count, program->tracker_count, program->fixed_count);
    append_input_constant(text, names, table->model, 0);
    g_string_append_printf(text, ",\n    .last_index = %u,\n", program->last_index);
    if (!freqc_tracks_input(program)) {
        g_string_append(text, "    .table = {\n");
        if (table->row_count > 0) {
            emit_table_members(text, table, names);
        }
        const int32_t first_output = freqc_signed(program->table.first_output);
        g_string_append_printf(text, "        .first_output = %s",
                               first_output < 0 ? "(uint32_t)" : "");
        append_output_constant(text, names, table->model, first_output);
        g_string_append(text, ",\n    },\n");
    }
    g_string_append(text, "};\n");
}

void emit_table_arrays(GString *text, const Table *table, const Names *names) {
    const Columns columns = columns_of(&table->program.table);
    if (table_size(table) > INT16_MAX) {
        append_named(text, names,
                     "#if SIZE_MAX / 2 < %zu\n"
                     "#error \"the tables of $ take %zu bytes, too many for this processor\"\n"
                     "#endif\n\n",
                     table_size(table), table_size(table));
    }
    if (table->form_bytes->len > 0) {
        emit_forms(text, table, names);
    }
    if (table->row_count > 0) {
        emit_rows(text, table, names, &columns);
    }
}

void emit_table(GString *text, const Table *table, const Names *names) {
    emit_table_arrays(text, table, names);
    emit_program(text, table, names);
}
