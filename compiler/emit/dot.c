#include "emit/explanation.h"

#include "emit/formulas.h"
#include "emit/notation.h"

static void append_target(GString *text, Target target) {
    if (target_is_output(target)) {
        g_string_append_printf(text, "\"output %d\"", target_output(target));
    } else {
        g_string_append_printf(text, "row%ld", target);
    }
}

static void emit_output(GString *text, const Model *model, Target target, GHashTable *drawn) {
    if (target_is_output(target) && g_hash_table_add(drawn, GSIZE_TO_POINTER((gsize)target))) {
        g_string_append(text, "    ");
        append_target(text, target);
        g_string_append(text, " [shape=ellipse, label=\"");
        model_append_output(model, target_output(target), text);
        g_string_append(text, "\"];\n");
    }
}

static void emit_row(GString *text, const Table *table, uint32_t number, GHashTable *drawn) {
    const TableRow *row = &table->rows[number];
    g_string_append_printf(text, "    row%u [label=\"", number);
    append_test_sum(text, &table->model->input, row->test);
    const bool census = table->program.engine == FREQC_ENGINE_CENSUS;
    g_string_append_printf(text, "\\n%s %u\"];\n", census ? "formula" : "lane",
                           census ? row->formula : row->lane);
    for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE; verdict++) {
        const char *relation = relation_leading_on(row, verdict);
        if (relation != NULL) {
            emit_output(text, table->model, row->next[verdict], drawn);
            g_string_append_printf(text, "    row%u -> ", number);
            append_target(text, row->next[verdict]);
            g_string_append_printf(text, " [label=\" %s 0\"];\n", relation);
        }
    }
}

void emit_dot(GString *text, const Program *program) {
    const Table *table = program->table;
    g_autoptr(GHashTable) drawn = g_hash_table_new(NULL, NULL);
    g_string_append(text, "digraph spec {\n    node [shape=box];\n");
    if (program->census != NULL) {
        draw_census(text, program);
    }
    if (program->model->output_kind == OUTPUT_FREQUENCIES) {
        g_string_append(text, "    frequencies [shape=ellipse];\n    census -> frequencies;\n");
    } else if (freqc_tracks_input(&table->program)) {
        g_string_append_printf(text, "    tracker [label=\"%s(x)\\nlane 0\"];\n",
                               table->program.engine == FREQC_ENGINE_MAX ? "max" : "min");
    } else {
        emit_output(text, table->model, table->start, drawn);
    }
    for (uint32_t row = 0; row < table->row_count; row++) {
        emit_row(text, table, row, drawn);
    }
    g_string_append(text, "}\n");
}
