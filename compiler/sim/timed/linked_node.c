#include "sim/timed/linked_node.h"

#include "freqc_link_state.h"

#include <string.h>

static size_t aligned(size_t bytes) {
    return (bytes + 7) / 8 * 8;
}

static LinkedEngine *engine_of(const freqc_link *link) {
    return (LinkedEngine *)link->engine;
}

static void *node_of(freqc_link *link) {
    return (uint8_t *)link + aligned(sizeof *link);
}

const void *linked_node_state(const freqc_link *link) {
    return (const uint8_t *)link + aligned(sizeof *link);
}

static int init(freqc_link *link, int32_t input, size_t degree) {
    LinkedEngine *engine = engine_of(link);
    engine->starts++;
    return engine->machine->init(engine->machine, node_of(link), (uint32_t)input, degree);
}

static int set_input(freqc_link *link, int32_t input) {
    const Machine *machine = engine_of(link)->machine;
    return machine->set_input(machine, node_of(link), (uint32_t)input);
}

static int step(freqc_link *link, const uint8_t *in, uint8_t *out) {
    LinkedEngine *engine = engine_of(link);
    const Machine *machine = engine->machine;
    engine->rounds++;
    memcpy(engine->before, node_of(link), machine->node_bytes);
    const int32_t status = machine->step(machine, node_of(link), in, out);
    return status != FREQC_OK ? status
                              : memcmp(engine->before, node_of(link), machine->node_bytes) != 0;
}

static int32_t output(const freqc_link *link) {
    const Machine *machine = engine_of(link)->machine;
    return freqc_signed((uint32_t)machine->output(machine, linked_node_state(link)));
}

static bool repeatable(const freqc_link *link, const uint8_t *message) {
    const Machine *machine = engine_of(link)->machine;
    return !machine->carries_transfer(machine, message);
}

LinkedEngine *linked_engine_new(const Machine *machine, bool lock_step) {
    const bool rests = !lock_step && program_lets_links_rest(machine->program);
    LinkedEngine *engine = g_new(LinkedEngine, 1);
    *engine = (LinkedEngine){
        .calls = {.fingerprint = machine->program->fingerprint,
                  .message_bytes = machine->message_bytes,
                  .init = init,
                  .set_input = set_input,
                  .step = step,
                  .output = output,
                  .repeatable = rests ? repeatable : NULL},
        .machine = machine,
        .before = g_malloc(machine->node_bytes),
    };
    return engine;
}

void linked_engine_free(LinkedEngine *engine) {
    if (engine != NULL) {
        g_free(engine->before);
        g_free(engine);
    }
}

size_t linked_node_bytes(const LinkedEngine *engine, size_t port_count) {
    return aligned(sizeof(freqc_link)) + engine->machine->node_bytes +
           aligned(port_count * FREQC_PORT_BYTES(engine->calls.message_bytes));
}

int32_t linked_node_boot(freqc_link *block, LinkedEngine *engine, size_t port_count,
                         const freqc_link_timing *timing, uint32_t input, uint32_t now_ms) {
    return freqc_link_init(block, &engine->calls,
                           (uint8_t *)node_of(block) + engine->machine->node_bytes, port_count,
                           timing, (int32_t)input, now_ms);
}

bool linked_node_idle(const freqc_link *link) {
    return link->phase == FREQC_IDLE && freqc_link_output(link) == output(link);
}

static bool has_all(const freqc_link_port *port, const freqc_link_port *sender) {
    return port->state == FREQC_PORT_READY && port->got == sender->sent &&
           (port->inbox & FREQC_HAS_NEXT) == 0;
}

bool linked_ports_level(const freqc_link_port *one, const freqc_link_port *other) {
    return has_all(one, other) && has_all(other, one);
}
