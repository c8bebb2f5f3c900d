#include "lower/approximate/thin_cases.h"

#include "model/evaluate.h"

enum {
    MOST_VALUES_TRIED = 4096
};

static void warn_of_lost_outputs(const Table *table, Diagnostics *diagnostics) {
    const Model *model = table->model;
    g_autofree bool *dealt_with = g_new0(bool, model->output_count);
    if (target_is_output(table->start)) {
        dealt_with[target_output(table->start)] = true;
    }
    for (uint32_t number = 0; number < table->row_count; number++) {
        const TableRow *row = &table->rows[number];
        for (size_t i = 0; i < G_N_ELEMENTS(row->next); i++) {
            if (target_is_output(row->next[i])) {
                dealt_with[target_output(row->next[i])] = true;
            }
        }
    }
    for (const Rule *rule = model->rules; rule < model->rules + model->rule_count; rule++) {
        if (!dealt_with[rule->output]) {
            dealt_with[rule->output] = true;
            report_warning(
                diagnostics, "unused-output", model->source, rule->span,
                "the approximated table never gives `%s`, whose cases, if any, are within "
                "the share that may be wrong; allow less, or use --engine census",
                model->output_names[rule->output]);
        }
    }
}

static void warn_of_wrong_unanimity(const Table *table, Diagnostics *diagnostics) {
    const Model *model = table->model;
    const uint32_t stride = (model->input.size - 1) / MOST_VALUES_TRIED + 1;
    for (uint32_t index = 0; index < model->input.size; index += stride) {
        const Counts counts = {&(Tally){index, 1}, 1};
        g_auto(Evaluation) truth = evaluate(model, &counts);
        const int32_t given = table_evaluate(table, &counts);
        if (given != truth.code) {
            g_autoptr(GString) value = g_string_new(NULL);
            domain_append_value(&model->input, index, value);
            report_warning(
                diagnostics, "wrong-when-unanimous", model->source, model->tolerance_span,
                "where every node holds %s, the approximated table gives `%s` and the spec `%s`; "
                "allow less, or use --engine census",
                value->str, model->output_names[given], truth.text);
            return;
        }
    }
}

void warn_of_thin_cases(const Table *table, Diagnostics *diagnostics) {
    warn_of_lost_outputs(table, diagnostics);
    warn_of_wrong_unanimity(table, diagnostics);
}
