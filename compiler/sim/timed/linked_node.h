/* A machine's node under the runtime's link layer, as generated code sets it up. */
#ifndef SIM_TIMED_LINKED_NODE_H
#define SIM_TIMED_LINKED_NODE_H

#include "freqc_link.h"
#include "sim/machine.h"

/* Serves any number of nodes in one thread. Inputs are indices. */
typedef struct {
    freqc_link_engine calls;
    const Machine *machine;
    uint8_t *before;
    uint64_t starts; /* of a computation, at any node */
    uint64_t rounds;
} LinkedEngine;

/* With `lock_step`, no link rests, whatever the program allows. */
LinkedEngine *linked_engine_new(const Machine *machine, bool lock_step);
void linked_engine_free(LinkedEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LinkedEngine, linked_engine_free)

/* One block holds the link, the machine's node and the ports. It is a multiple of 8 bytes. */
size_t linked_node_bytes(const LinkedEngine *engine, size_t port_count);

/* Gives the status of freqc_link_init. */
int32_t linked_node_boot(freqc_link *block, LinkedEngine *engine, size_t port_count,
                         const freqc_link_timing *timing, uint32_t input, uint32_t now_ms);

/* The machine's node. */
const void *linked_node_state(const freqc_link *link);

/* Whether the node has no round to run, and shows its node's output. */
bool linked_node_idle(const freqc_link *link);

/* Whether two ports that face each other are connected, with no message still to cross. */
bool linked_ports_level(const freqc_link_port *one, const freqc_link_port *other);

#endif
