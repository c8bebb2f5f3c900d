/* Runs a machine on a network in lock-step rounds. A round is a function of a node's bytes and the
 * messages at its ports, so only nodes for which one of those has changed are stepped. */
#ifndef SIM_STEPPER_H
#define SIM_STEPPER_H

#include "sim/machine.h"
#include "sim/network.h"

typedef struct {
    const Machine *machine;
    const Network *network;
    uint8_t *nodes;
    uint8_t *inbox;  /* by slot: what its node reads in the next round */
    uint8_t *outbox; /* by slot: what its node last wrote */

    uint64_t round;
    uint64_t quiet;    /* the last round with a change */
    uint64_t messages; /* that carried a transfer, or differed from the port's last */
    int32_t status;    /* the first failure of a node */
    uint32_t failed_node;

    uint32_t *changed; /* the nodes whose bytes the last round changed */
    uint32_t changed_count;

    uint64_t *due;  /* a bit for each node that the next round steps */
    uint32_t *news; /* slots whose message has yet to be delivered */
    uint32_t news_count;
    uint8_t *old_node;
    uint8_t *written;
} Stepper;

Stepper *stepper_new(const Machine *machine, const Network *network);
void stepper_free(Stepper *stepper);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Stepper, stepper_free)

/* Goes to round 0. False if a node fails. */
bool stepper_start(Stepper *stepper, const uint32_t *inputs);

void stepper_set_input(Stepper *stepper, uint32_t node, uint32_t input);

/* Runs one round. False if nothing will change any more, or a node has failed. */
bool stepper_round(Stepper *stepper);

static inline void *stepper_node(const Stepper *stepper, uint32_t node) {
    return stepper->nodes + node * stepper->machine->node_bytes;
}

#endif
