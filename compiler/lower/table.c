#include "lower/table.h"

#include "lower/lanes.h"
#include "lower/pack.h"

#include <stdalign.h>

static freqc_engine runtime_engine(const Model *model, const LowerOptions *options) {
    if (model->output_kind == OUTPUT_MAX || model->output_kind == OUTPUT_MIN) {
        return model->output_kind == OUTPUT_MAX ? FREQC_ENGINE_MAX : FREQC_ENGINE_MIN;
    }
    return options->engine == ENGINE_PAPER ? FREQC_ENGINE_PAPER : FREQC_ENGINE_CANCEL;
}

static int64_t heaviest_weight(const Table *table) {
    const bool paper = table->program.engine == FREQC_ENGINE_PAPER;
    int64_t heaviest = 0;
    for (const TableRow *row = table->rows; row < table->rows + table->row_count; row++) {
        const Test *test = row->test;
        const int64_t span = row->multiplier * (int64_t)test->family->top;
        heaviest = MAX(heaviest, paper ? span : MAX(span - test->numerator, test->numerator));
    }
    return heaviest;
}

/* A capacity near the weights is slow, so by default it leaves them at least 8 bits. */
static freqc_cancel_shape cancel_shape(int64_t heaviest, const LowerOptions *options) {
    const uint32_t bits = options->charge_bits != 0 ? options->charge_bits
                          : heaviest > INT8_MAX     ? 32
                                                    : 16;
    const uint32_t most = UINT32_MAX >> (33 - bits);
    return (freqc_cancel_shape){
        .capacity = options->capacity != 0 ? MIN(options->capacity, most) : most,
        .charge_bytes = (uint8_t)(bits / 8),
        .wide = bits == 32 || heaviest > INT16_MAX,
    };
}

static size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

/* As this host's C compiler lays out the generated struct. */
static void lay_out_node(freqc_program *program) {
    const size_t engine_lanes = program->lane_count - program->tracker_count;
    const bool wide = engine_lanes > 0 && program->cancel.wide;
    program->trackers_offset = sizeof(freqc_node);
    program->lanes_offset =
        round_up(program->trackers_offset + program->tracker_count * sizeof(freqc_tracker_lane),
                 wide ? alignof(freqc_cancel_wide_lane) : alignof(freqc_node));
    program->node_bytes = program->lanes_offset + engine_lanes * freqc_engine_lane_bytes(program);
    for (size_t lane = 0; lane < program->lane_count; lane++) {
        program->message_bytes += freqc_lane_message_bytes(program, lane);
    }
    program->message_bytes = MAX(program->message_bytes, 1);
}

Table *table_empty(const Model *model, Diagram *diagram) {
    Table *table = g_new0(Table, 1);
    table->model = model;
    table->diagram = diagram;
    table->stored_forms = g_array_new(FALSE, FALSE, sizeof(StoredForm));
    table->form_bytes = g_byte_array_new();
    table->row_bytes = g_byte_array_new();
    table->program.first_input = model->input.first;
    table->program.last_index = model->input.size - 1;
    return table;
}

Table *table_new(const Model *model, Diagram *diagram, const LowerOptions *options) {
    g_autoptr(Table) table = table_empty(model, diagram);
    freqc_program *program = &table->program;
    program->engine = runtime_engine(model, options);
    if (!diagram->failed) {
        assign_lanes(table);
    }
    if (diagram->failed) {
        return NULL;
    }
    pack_table(table);
    if (freqc_tracks_input(program)) {
        program->lane_count = program->tracker_count = program->fixed_count = 1;
    } else if (program->engine == FREQC_ENGINE_PAPER) {
        program->paper_top = (uint32_t)heaviest_weight(table);
    } else {
        program->cancel = cancel_shape(heaviest_weight(table), options);
    }
    lay_out_node(program);
    return g_steal_pointer(&table);
}

void table_free(Table *table) {
    if (table == NULL) {
        return;
    }
    diagram_free(table->diagram);
    g_free(table->rows);
    g_array_unref(table->stored_forms);
    g_byte_array_unref(table->form_bytes);
    g_byte_array_unref(table->row_bytes);
    g_free(table);
}

size_t table_size(const Table *table) {
    return (size_t)table->row_bytes->len + table->form_bytes->len;
}

static freqc_verdict exact_verdict(const freqc_table *packed, uint32_t row, const Counts *counts) {
    SCOPED_INTEGER(sum);
    SCOPED_INTEGER(weight);
    for (const Tally *tally = counts->tallies; tally < counts->tallies + counts->length; tally++) {
        mpz_set_si(weight, (int64_t)freqc_table_weight(packed, row, tally->index) -
                               freqc_table_threshold(packed, row));
        mpz_addmul_ui(sum, weight, tally->count);
    }
    return (freqc_verdict)(FREQC_ZERO + mpz_sgn(sum));
}

int32_t table_evaluate(const Table *table, const Counts *counts) {
    const freqc_program *program = &table->program;
    if (freqc_tracks_input(program)) {
        const uint32_t end = program->engine == FREQC_ENGINE_MAX ? counts->length - 1 : 0;
        return freqc_signed((uint32_t)program->first_input + counts->tallies[end].index);
    }
    const freqc_table *packed = &program->table;
    uint32_t reached = packed->start;
    while (reached < packed->row_count) {
        reached = freqc_table_successor(packed, reached, exact_verdict(packed, reached, counts));
    }
    return freqc_table_output(packed, reached);
}
