#include "emit/explanation.h"

#include "emit/formulas.h"
#include "emit/notation.h"
#include "support/plural.h"

static void explain_costs(GString *text, const Program *program) {
    const Table *table = program->table;
    const freqc_program *code = &table->program;
    g_string_append_printf(text, "engine   %s", engine_name(program->options.engine));
    if (code->lane_count == code->tracker_count) {
        g_string_append(text, code->lane_count > 0 ? ", of which this spec needs only trackers"
                                                   : ", which a constant output does not need");
    } else if (code->engine == FREQC_ENGINE_PAPER) {
        g_string_append_printf(text, ", with 0 to %u pebbles a node", code->paper_top);
    } else {
        g_string_append_printf(text, ", with %d-bit charges", 8 * code->cancel.charge_bytes);
    }
    g_string_append_printf(text,
                           "\nlanes    %zu\n"
                           "RAM      %zu bytes a node at any degree (less on 8-bit parts)\n"
                           "message  %zu byte%s a port each round\n"
                           "table    %zu bytes, in %u row%s\n",
                           code->lane_count, code->node_bytes, code->message_bytes,
                           plural(code->message_bytes), table_size(table), table->row_count,
                           plural(table->row_count));
}

static void explain_lanes(GString *text, const Table *table) {
    const freqc_program *code = &table->program;
    g_autofree uint32_t *row_counts = g_new0(uint32_t, code->lane_count);
    for (uint32_t row = 0; row < table->row_count; row++) {
        row_counts[table->rows[row].lane]++;
    }
    g_string_append(text, "\nLanes\n");
    for (size_t lane = 0; lane < code->lane_count; lane++) {
        const size_t bytes = freqc_lane_message_bytes(code, lane);
        g_string_append_printf(text, "  lane %zu, %zu byte%s of the message: ", lane, bytes,
                               plural(bytes));
        if (freqc_tracks_input(code)) {
            g_string_append_printf(text, "tracks the %s input\n",
                                   code->engine == FREQC_ENGINE_MAX ? "greatest" : "least");
        } else if (lane < code->tracker_count) {
            g_string_append_printf(text, "tracks whether any node has weight in row %zu\n", lane);
        } else if (lane >= code->fixed_count) {
            g_string_append_printf(text,
                                   "runs whichever of its %u row%s the earlier lanes lead to\n",
                                   row_counts[lane], plural(row_counts[lane]));
        } else if (code->engine == FREQC_ENGINE_PAPER) {
            g_string_append_printf(text, "averages the weights of row %zu, for %u row%s\n", lane,
                                   row_counts[lane], plural(row_counts[lane]));
        } else {
            g_string_append_printf(text, "finds the sign of the sum in row %zu\n", lane);
        }
    }
}

static void append_target(GString *text, const Model *model, Target target) {
    if (target_is_output(target)) {
        g_string_append(text, "output ");
        model_append_output(model, target_output(target), text);
    } else {
        g_string_append_printf(text, "row %ld", target);
    }
}

static void explain_row(GString *text, const Table *table, uint32_t number) {
    const TableRow *row = &table->rows[number];
    const Test *test = row->test;
    const bool census = table->program.engine == FREQC_ENGINE_CENSUS;
    g_string_append_printf(text, "  row %u, %s %u: ", number, census ? "formula" : "lane",
                           census ? row->formula : row->lane);
    append_row_inequality(text, &table->model->input, row);
    if (test->family->weights != NULL) {
        g_string_append(text, "\n      weights  ");
        append_weights(text, &table->model->input, test->family->weights, test->denominator,
                       test->numerator);
    }
    if (census && test->family->weights != NULL) {
        g_string_append_printf(text, "\n      threshold %ld, divisor %ld", test->numerator,
                               test->denominator);
    }
    for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE; verdict++) {
        const char *relation = relation_leading_on(row, verdict);
        if (relation != NULL) {
            g_string_append_printf(text, "\n      sum %2s 0  ", relation);
            append_target(text, table->model, row->next[verdict]);
        }
    }
    g_string_append_c(text, '\n');
}

static void explain_rows(GString *text, const Table *table) {
    g_string_append_printf(
        text, "\nTests\n  %s. Start at row %ld.\n",
        table->program.engine == FREQC_ENGINE_CENSUS
            ? "Each node finds a test's sign from its formula"
            : "Each node gives its input's weight, and a lane finds the sign of their sum",
        table->start);
    for (uint32_t row = 0; row < table->row_count; row++) {
        explain_row(text, table, row);
    }
}

static void explain_stored_forms(GString *text, const Table *table) {
    for (uint32_t i = 0; i < table->stored_forms->len; i++) {
        const Basis *basis = &g_array_index(table->stored_forms, StoredForm, i).basis;
        g_string_append(text, i == 0 ? "\nStored forms\n  " : "  ");
        append_form_name(text, basis);
        g_string_append(text, " = ");
        append_weights(text, &table->model->input, basis->stored, 1, 0);
        g_string_append_c(text, '\n');
    }
}

void emit_explanation(GString *text, const Program *program) {
    const Table *table = program->table;
    const Census *census = program->census;
    (census != NULL ? explain_census : explain_costs)(text, program);
    if (program->approximation != NULL) {
        g_string_append(text, "bound    ");
        approximation_describe(program->approximation, program->model, "\n         ", text);
        g_string_append_c(text, '\n');
    }
    if (table->row_count == 0 && !freqc_tracks_input(&table->program) &&
        program->model->output_kind != OUTPUT_FREQUENCIES) {
        g_string_append(text, "\nEvery network gives ");
        append_target(text, table->model, table->start);
        g_string_append(text, ".\n");
        return;
    }
    if (census == NULL) {
        explain_lanes(text, table);
    }
    if (table->row_count > 0) {
        explain_rows(text, table);
    }
    explain_stored_forms(text, census != NULL ? census->sums : table);
}
