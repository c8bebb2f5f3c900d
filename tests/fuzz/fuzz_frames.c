/* Any bytes as frames, as a stream and as messages, for a pair of nodes on each engine. Frames may
 * be given a sound check and likely numbers, so that they get through. A refused message must
 * change nothing, and whatever came, the refresh must bring both nodes to the right output. */
#include "fuzz/fuzz.h"
#include "support/link_pair.h"
#include "support/specs.h"

#include <string.h>

enum {
    MOST_ACTIONS = 200,
    HEALING_MS = 3500
};

static const struct {
    const char *text;
    LowerOptions options;
} PROGRAMS[] = {
    {VOTE_SPEC, {0}},
    {VOTE_SPEC, {.engine = ENGINE_PAPER}},
    {VOTE_SPEC, {.engine = ENGINE_CENSUS, .max_nodes = 200}},
    {"input 0..40 output = median", {.charge_bits = 8}},
    {"input 0..1000 output = floor(mean(x))", {0}},
    {"input 0..30 output = floor(mean(x))", {.engine = ENGINE_PAPER}},
    {"input 0..200 output = min", {0}},
    {"input 0..9 output { a, b, c } a when mean(x) > 5; b when any(x == 9); c otherwise", {0}},
    {"input { a, b, c } output = frequencies", {.engine = ENGINE_CENSUS}},
};

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    const Machine *machine;
    LinkPair *pair;
    uint32_t inputs[2];
    freqc_stream_decoder decoder;
    uint8_t *decoded;
} Script;

static uint8_t next_byte(Script *script) {
    return script->at < script->end ? *script->at++ : 0;
}

static uint8_t *next_bytes(Script *script, size_t length) {
    uint8_t *bytes = g_malloc0(MAX(length, 1));
    for (size_t i = 0; i < length; i++) {
        bytes[i] = next_byte(script);
    }
    return bytes;
}

static void send_noise(Script *script, uint32_t node) {
    const size_t length = next_byte(script) % 32;
    g_autofree uint8_t *frame = next_bytes(script, length);
    freqc_link_receive(script->pair->links[node], length % 3, frame, length);
    for (size_t i = 0; i < length; i++) {
        const size_t decoded_length =
            freqc_stream_decode(&script->decoder, frame[i], script->pair->now, script->decoded,
                                FREQC_FRAME_BYTES(script->machine->message_bytes));
        freqc_link_receive(script->pair->links[node], 0, script->decoded, decoded_length);
    }
}

static void send_forgery(Script *script, uint32_t node) {
    const size_t message_bytes = script->machine->message_bytes;
    const uint8_t head = (next_byte(script) % FREQC_FRAME_VERSION) | FREQC_FRAME_VERSION;
    const bool has_body = (head & FREQC_FRAME_KIND) == FREQC_FRAME_MESSAGE;
    const size_t length = FREQC_FRAME_BYTES(message_bytes) - (has_body ? 0 : message_bytes);
    freqc_link *link = script->pair->links[node];
    g_autofree uint8_t *frame = next_bytes(script, length);
    frame[FREQC_FRAME_HEAD] = head;
    frame[FREQC_FRAME_NUMBER] += link->ports[0].got;
    frame[FREQC_FRAME_ACK] += link->ports[0].sent;
    link_pair_seal(script->pair, frame, length);
    freqc_link_receive(link, 0, frame, length);
}

static void send_messages(Script *script, uint32_t node) {
    const Machine *machine = script->machine;
    const size_t degree = next_byte(script) % 4;
    const size_t bytes = degree * machine->message_bytes;
    g_autofree uint8_t *state = g_malloc0(machine->node_bytes);
    g_autofree uint8_t *out = g_malloc0(MAX(bytes, 1));
    machine->init(machine, state, script->inputs[node], degree);
    for (uint32_t rounds = next_byte(script) % 8; rounds > 0; rounds--) {
        g_autofree uint8_t *in = next_bytes(script, bytes);
        g_autofree uint8_t *before = g_memdup2(state, machine->node_bytes);
        g_autofree uint8_t *out_before = g_memdup2(out, MAX(bytes, 1));
        if (machine->step(machine, state, in, out) != FREQC_OK) {
            g_assert_cmpmem(state, machine->node_bytes, before, machine->node_bytes);
            g_assert_cmpmem(out, bytes, out_before, bytes);
        }
        machine->output(machine, state);
    }
}

static void act(Script *script) {
    LinkPair *pair = script->pair;
    const uint8_t choice = next_byte(script);
    const uint32_t node = choice % 2;
    switch (choice / 2 % 8) {
    case 0:
        send_noise(script, node);
        break;
    case 1:
        send_messages(script, node);
        break;
    case 2:
        script->inputs[node] = next_byte(script) % script->machine->program->model->input.size;
        freqc_link_set_input(pair->links[node], (int32_t)script->inputs[node]);
        break;
    case 3:
        link_pair_boot(pair, node, script->inputs[node]);
        break;
    case 4:
        pair->lost[node] = !pair->lost[node];
        break;
    case 5:
        link_pair_run(pair, choice / 16 * 4U);
        break;
    default:
        send_forgery(script, node);
    }
}

static void check_healing(Script *script) {
    const Machine *machine = script->machine;
    LinkPair *pair = script->pair;
    pair->lost[0] = pair->lost[1] = false;
    link_pair_run(pair, HEALING_MS);
    /* Not in the midst of a refresh. */
    link_pair_run(pair, pair->links[0]->unrefreshed_ms < 100 ? 100 : 0);
    g_auto(Counts) counts = counts_from_inputs(script->inputs, 2);
    for (uint32_t node = 0; node < 2; node++) {
        g_assert_cmpint(machine->output(machine, linked_node_state(pair->links[node])), ==,
                        machine->expected(machine, &counts));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Lowered lowered[G_N_ELEMENTS(PROGRAMS)];
    Script script = {data, data + size, .inputs = {0, 2}};
    const uint8_t choice = next_byte(&script);
    const size_t index = choice / 2U % G_N_ELEMENTS(PROGRAMS);
    if (lowered[index].program == NULL) {
        lowered[index] = lower_text(PROGRAMS[index].text, PROGRAMS[index].options);
    }
    const freqc_link_timing timing = {.retry_ms = 8,
                                      .lifetime_ms = 10,
                                      .heartbeat_ms = choice % 2 * 100,
                                      .refresh_s = 1,
                                      .misses = 3};
    g_autoptr(Machine) machine = machine_new(lowered[index].program);
    g_autoptr(LinkPair) pair = link_pair_new(machine, timing, script.inputs[0], script.inputs[1]);
    g_autofree uint8_t *decoded = g_malloc(FREQC_FRAME_BYTES(machine->message_bytes));
    script.machine = machine;
    script.pair = pair;
    script.decoded = decoded;
    link_pair_run(pair, 2U * timing.lifetime_ms);
    for (uint32_t left = MOST_ACTIONS; left > 0 && script.at < script.end; left--) {
        act(&script);
    }
    check_healing(&script);
    return 0;
}
