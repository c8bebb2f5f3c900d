#include "emit/self_test.h"

#include "emit/template.h"
#include "sim/stepper.h"
#include "support/random.h"

#include <string.h>

enum {
    /* With the code, these leave room on a part with 16 KB of flash and 2 KB of RAM. */
    RECORD_BUDGET = 5000,
    STATE_BUDGET = 1400,

    MOST_NODES = 6,
    MOST_ROUNDS = 100, /* without a change of input */
    EARLY_ROUNDS = 4,  /* before the first change, which so meets messages in flight */
    PHASES = 3,
    LONE_INPUTS = 48,
    OUTPUT_BYTES = 4,
    BYTES_PER_LINE = 18
};

typedef struct {
    const char *name;
    uint32_t node_count;
    uint32_t link_count;
    Link links[7];
} Shape;

static const Shape SHAPES[] = {
    {"a lone node", 1, 0, {{0, 0}}},
    {"a pair", 2, 1, {{0, 1}}},
    {"a line", 4, 3, {{0, 1}, {2, 3}, {1, 2}}},
    {"a star", 5, 4, {{2, 0}, {2, 1}, {2, 3}, {2, 4}}},
    {"a ring with a chord", 6, 7, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}, {1, 4}}},
};

typedef struct {
    const Program *program;
    const Names *names;
    Machine *machine;
    Random random;

    GString *script;
    GByteArray *record; /* its last byte is the gap that is still growing */
    uint32_t compared;

    Stepper *stepper;
    uint8_t *messages; /* of the round before, by slot */
    uint8_t outputs[MOST_NODES][OUTPUT_BYTES];
} Recorder;

static void record_bytes(Recorder *recorder, const uint8_t *bytes, uint8_t *before, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint8_t *gap = &recorder->record->data[recorder->record->len - 1];
        if (bytes[i] == before[i] && *gap < UINT8_MAX) {
            ++*gap;
        } else {
            g_byte_array_append(recorder->record, (const uint8_t[]){bytes[i], 0}, 2);
        }
        before[i] = bytes[i];
        recorder->compared++;
    }
}

static void record_output(Recorder *recorder, uint32_t node) {
    const int32_t output =
        machine_output_in_c(recorder->machine, stepper_node(recorder->stepper, node));
    uint8_t bytes[OUTPUT_BYTES];
    freqc_store(bytes, OUTPUT_BYTES, (uint32_t)output);
    record_bytes(recorder, bytes, recorder->outputs[node], OUTPUT_BYTES);
}

static void record_round(Recorder *recorder) {
    const Network *network = recorder->stepper->network;
    const size_t bytes = recorder->machine->message_bytes;
    for (uint32_t node = 0; node < network->node_count; node++) {
        const size_t start = network->first_slot[node] * bytes;
        record_bytes(recorder, recorder->stepper->outbox + start, recorder->messages + start,
                     network_degree(network, node) * bytes);
        record_output(recorder, node);
    }
}

/* Until the network rests, or the record has this length. A census engine may ask for a restart,
 * which ends the network's part of the script. */
static void run_rounds(Recorder *recorder, uint32_t most_rounds, size_t record_length) {
    uint32_t rounds = 0;
    bool busy = true;
    while (busy && rounds < most_rounds && recorder->record->len < record_length) {
        busy = stepper_round(recorder->stepper);
        if (recorder->stepper->status == FREQC_OK) {
            record_round(recorder);
            rounds++;
        }
    }
    if (rounds > 0) {
        g_string_append_printf(recorder->script, "    ROUNDS(%u),\n", rounds);
    }
}

static void append_input(Recorder *recorder, uint32_t index) {
    append_input_constant(recorder->script, recorder->names, recorder->program->model, index);
}

static void change_input(Recorder *recorder, uint32_t node, uint32_t index) {
    if (recorder->stepper->status == FREQC_OK) {
        stepper_set_input(recorder->stepper, node, index);
        g_string_append_printf(recorder->script, "    INPUT(%u, ", node);
        append_input(recorder, index);
        g_string_append(recorder->script, "),\n");
    }
}

static uint32_t draw_input(Recorder *recorder) {
    return random_below(&recorder->random, recorder->program->model->input.size);
}

static void start_network(Recorder *recorder, const Network *network) {
    uint32_t inputs[MOST_NODES];
    for (uint32_t node = 0; node < network->node_count; node++) {
        inputs[node] = draw_input(recorder);
    }
    stepper_start(recorder->stepper, inputs);
    memset(recorder->outputs, 0, sizeof recorder->outputs);
    for (uint32_t node = 0; node < network->node_count; node++) {
        g_string_append(recorder->script, "    NODE(");
        append_input(recorder, inputs[node]);
        g_string_append_printf(recorder->script, ", %u),", network_degree(network, node));
        for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
             slot++) {
            g_string_append_printf(recorder->script, " %u,", network->facing[slot]);
        }
        g_string_append_c(recorder->script, '\n');
        record_output(recorder, node);
    }
}

/* A lone node walks far into its table for a few bytes of record. It gets every input if there are
 * few, and otherwise those at the ends, those at which a byte carries, and random ones. */
static void sweep_inputs(Recorder *recorder) {
    const uint32_t size = recorder->program->model->input.size;
    const uint32_t edges[] = {0,   1,   size - 2, size - 1, 127,   128,   255,
                              256, 257, 32767,    32768,    65535, 65536, 65537};
    for (uint32_t i = 0; i < MIN(size, LONE_INPUTS); i++) {
        const bool at_edge = i < G_N_ELEMENTS(edges) && edges[i] < size;
        change_input(recorder, 0,
                     size <= LONE_INPUTS ? i
                     : at_edge           ? edges[i]
                                         : draw_input(recorder));
        run_rounds(recorder, MOST_ROUNDS, SIZE_MAX);
    }
}

/* Random inputs, and then the two extremes, which pile up the largest charges. */
static void stir_inputs(Recorder *recorder, uint32_t node_count, size_t budget) {
    const size_t start = recorder->record->len;
    const uint32_t last = recorder->program->model->input.size - 1;
    run_rounds(recorder, EARLY_ROUNDS, SIZE_MAX);
    for (uint32_t phase = 0; phase < PHASES; phase++) {
        for (uint32_t node = 0; node < (phase == 0 ? 1 : node_count); node++) {
            const bool extreme = phase == 1 || node > 0;
            change_input(recorder, node, !extreme ? draw_input(recorder) : phase == 1 ? last : 0);
        }
        run_rounds(recorder, MOST_ROUNDS, start + budget * (phase + 1) / PHASES);
    }
}

static void record_network(Recorder *recorder, const Shape *shape, size_t budget) {
    g_autoptr(Network) network = network_new(shape->node_count, shape->links, shape->link_count);
    g_autoptr(Stepper) stepper = stepper_new(recorder->machine, network);
    g_autofree uint8_t *messages =
        g_malloc0_n(2 * (size_t)shape->link_count + 1, recorder->machine->message_bytes);
    recorder->stepper = stepper;
    recorder->messages = messages;
    g_string_append_printf(recorder->script, "    NETWORK, /* %td: %s */\n", shape - SHAPES + 1,
                           shape->name);
    start_network(recorder, network);
    if (shape->node_count == 1) {
        sweep_inputs(recorder);
    } else {
        stir_inputs(recorder, shape->node_count, budget);
    }
    g_string_append_c(recorder->script, '\n');
}

/* A pair is run whatever it takes, unless the program is made for one node only. */
static const Shape *largest_shape(const Machine *machine) {
    const LowerOptions *options = &machine->program->options;
    const uint32_t most =
        options->engine == ENGINE_CENSUS ? options_max_nodes(options) : MOST_NODES;
    const Shape *shape = &SHAPES[G_N_ELEMENTS(SHAPES) - 1];
    for (; shape > SHAPES; shape--) {
        const size_t state_bytes = shape->node_count * machine->node_bytes +
                                   4 * (size_t)shape->link_count * machine->message_bytes;
        if ((state_bytes <= STATE_BUDGET || shape->node_count == 2) && shape->node_count <= most) {
            break;
        }
    }
    return shape;
}

static void emit_header(GString *text, const Recorder *recorder, const Shape *largest) {
    append_template(text, recorder->names, "self_test.h.in");
    fill_field(text, "fingerprint", "0x%08XUL", recorder->program->fingerprint);
    fill_field(text, "nodes", "%u", largest->node_count);
    fill_field(text, "slots", "%u", MAX(2 * largest->link_count, 1));
    fill_field(text, "compared", "%u", recorder->compared);
}

static void emit_source(GString *text, const Recorder *recorder) {
    const GByteArray *record = recorder->record;
    g_autoptr(GString) rows = g_string_new(NULL);
    for (uint32_t i = 0; i < record->len; i++) {
        const bool ends_line = (i + 1) % BYTES_PER_LINE == 0 || i + 1 == record->len;
        g_string_append_printf(rows, "%s%3u,%s", i % BYTES_PER_LINE == 0 ? "    " : " ",
                               record->data[i], ends_line ? "\n" : "");
    }
    append_template(text, recorder->names, "self_test.c.in");
    fill_field(text, "script", "%s", recorder->script->str);
    fill_field(text, "record", "%s", rows->str);
    fill_field(text, "compared", "%u", recorder->compared);
}

void emit_self_test(Bundle *bundle, const Program *program, const Names *names) {
    g_autoptr(Machine) machine = machine_new(program);
    g_autoptr(GString) script = g_string_new(NULL);
    g_autoptr(GByteArray) record = g_byte_array_append(g_byte_array_new(), &(uint8_t){0}, 1);
    Recorder recorder = {
        .program = program, .names = names, .machine = machine, .script = script, .record = record};
    const Shape *largest = largest_shape(machine);
    for (const Shape *shape = SHAPES; shape <= largest; shape++) {
        const size_t left = RECORD_BUDGET - MIN(record->len, RECORD_BUDGET);
        record_network(&recorder, shape, left / (size_t)(largest - shape + 1));
    }
    emit_header(bundle_add(bundle, "%s_self_test.h", names->prefix), &recorder, largest);
    emit_source(bundle_add(bundle, "%s_self_test.c", names->prefix), &recorder);
}
