#include "sim/table_machine.h"

#include "model/evaluate.h"
#include "sim/one_row.h"

#include <string.h>

typedef struct {
    Machine machine;
    const freqc_program *code;
    OneRow row;
} TableMachine;

static const freqc_program *code_of(const Machine *machine) {
    return ((const TableMachine *)machine)->code;
}

static int32_t input_of(const Machine *machine, uint32_t index) {
    return freqc_signed((uint32_t)code_of(machine)->first_input + index);
}

static int32_t run_round(const Machine *machine, void *node, freqc_port degree, const uint8_t *in,
                         uint8_t *out) {
    return freqc_node_round(code_of(machine), node, degree, in, out);
}

static int32_t init(const Machine *machine, void *node, uint32_t input, size_t degree) {
    const int32_t status =
        freqc_node_clear(code_of(machine), node, input_of(machine, input), degree);
    return status != FREQC_OK ? status : run_round(machine, node, 0, NULL, NULL);
}

static int32_t set_input(const Machine *machine, void *node, uint32_t input) {
    return freqc_node_set_input(code_of(machine), node, input_of(machine, input));
}

static int32_t step(const Machine *machine, void *node, const uint8_t *in, uint8_t *out) {
    return run_round(machine, node, ((const freqc_node *)node)->degree, in, out);
}

static int32_t step_one_row(const Machine *machine, void *state, const uint8_t *in, uint8_t *out) {
    OneRowNode *node = state;
    const freqc_ports ports = {in, NULL, ONE_ROW_MESSAGE_BYTES, 0, node->head.degree};
    const int32_t status = freqc_cancel_check(&ONE_ROW_SHAPE, &node->narrow.lane, &ports);
    if (status == FREQC_OK) {
        one_row_step(&((const TableMachine *)machine)->row, node, in, out);
    }
    return status;
}

static int32_t init_one_row(const Machine *machine, void *state, uint32_t input, size_t degree) {
    if (input > code_of(machine)->last_index || degree > FREQC_MAX_DEGREE) {
        return init(machine, state, input, degree);
    }
    OneRowNode *node = memset(state, 0, sizeof *node);
    node->head.index = input;
    const int32_t status = step_one_row(machine, node, NULL, NULL);
    node->head.degree = (freqc_port)degree;
    return status;
}

const OneRow *machine_one_row(const Machine *machine) {
    return machine->step == step_one_row ? &((const TableMachine *)machine)->row : NULL;
}

static void read_one_row(TableMachine *self) {
    const freqc_table *table = &self->code->table;
    self->row.weights = g_new(int32_t, (size_t)self->code->last_index + 1);
    for (uint32_t index = 0; index <= self->code->last_index; index++) {
        self->row.weights[index] = freqc_table_weight(table, 0, index);
    }
    for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE; verdict++) {
        self->row.outputs[verdict] =
            freqc_table_output(table, freqc_table_successor(table, 0, verdict));
    }
    self->machine.init = init_one_row;
    self->machine.step = step_one_row;
}

static int64_t output(G_GNUC_UNUSED const Machine *machine, const void *node) {
    return ((const freqc_node *)node)->output;
}

static void append_output(const Machine *machine, int64_t code, GString *text) {
    model_append_output(machine->program->model, code, text);
}

static int64_t expected(const Machine *machine, const Counts *counts) {
    if (machine->program->approximation != NULL) {
        return table_evaluate(machine->program->table, counts);
    }
    g_auto(Evaluation) evaluation = evaluate(machine->program->model, counts);
    return evaluation.code;
}

static bool carries_transfer(const Machine *machine, const uint8_t *message) {
    return freqc_node_carries_transfer(code_of(machine), message);
}

static LaneView view_lane(const Machine *machine, const void *node, size_t lane) {
    const freqc_program *code = code_of(machine);
    const void *state = (const uint8_t *)node + freqc_lane_offset(code, lane);
    if (freqc_lane_is_tracker(code, lane)) {
        return (LaneView){0, ((const freqc_tracker_lane *)state)->pointer - 1};
    }
    if (code->engine == FREQC_ENGINE_PAPER) {
        const freqc_paper_lane *paper = state;
        return (LaneView){paper->pebbles, paper->highest.pointer - 1};
    }
    return (LaneView){code->cancel.wide ? ((const freqc_cancel_wide_lane *)state)->charge
                                        : ((const freqc_cancel_narrow_lane *)state)->charge,
                      ((const freqc_cancel_lane *)state)->pointer - 1};
}

static void destroy(Machine *machine) {
    g_free(((TableMachine *)machine)->row.weights);
    g_free(machine);
}

Machine *table_machine_new(const Program *program) {
    const freqc_program *code = &program->table->program;
    TableMachine *self = g_new0(TableMachine, 1);
    self->code = code;
    self->machine = (Machine){
        .program = program,
        .node_bytes = (code->node_bytes + 7) / 8 * 8,
        .message_bytes = code->message_bytes,
        .lane_count = code->lane_count,
        .init = init,
        .set_input = set_input,
        .step = step,
        .output = output,
        .append_output = append_output,
        .expected = expected,
        .carries_transfer = carries_transfer,
        .view_lane = view_lane,
        .destroy = destroy,
    };
    if (code->table.row_count == 1 && code->tracker_count == 0 &&
        code->cancel.capacity == ONE_ROW_SHAPE.capacity && !code->cancel.wide) {
        read_one_row(self);
    }
    return &self->machine;
}
