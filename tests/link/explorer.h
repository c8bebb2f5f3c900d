/* Explores every state that the link layer's own code can reach on a small network, over every
 * order of deliveries, timers and faults within a budget. */
#ifndef LINK_EXPLORER_H
#define LINK_EXPLORER_H

#include "link/protocol.h"
#include "sim/machine.h"

enum {
    EXPLORED_NODES = 3,
    UNLIMITED = UINT8_MAX
};

typedef enum {
    LOSSES,
    DUPLICATES,
    EARLY_RETRIES, /* while frames are still in flight */
    LATE_POLLS,    /* a frame is received, and the poll comes only after the node's next */
    REBOOTS,
    LINK_CHANGES,   /* a link is cut or mended, and each end finds out in its own time */
    FALSE_TIMEOUTS, /* one end gives up a link that works */
    INPUT_CHANGES,
    SLOW_FRAMES, /* a lifetime ends while frames are in flight */
    DETOURS,     /* from the order of an `orderly` experiment */
    FAULT_KINDS
} FaultKind;

typedef struct {
    const char *name;
    uint32_t node_count; /* a line */
    bool ring;           /* with its ends joined */
    bool last_link_cut;  /* at first */
    bool cold;           /* start from booting, and not from rest */
    bool lock_step;
    bool orderly;     /* frames arrive in one fixed order, where all orders are too many */
    uint8_t capacity; /* of a link, each way: 1 to 3 frames. More are lost. */
    uint8_t budget[FAULT_KINDS];
} Experiment;

typedef struct {
    uint32_t state_count;
    const char *failure; /* or NULL */
} Finding;

/* The machine runs the vote. The inputs tie, so that one lost or doubled charge shows. It fails if
 * a state from which nothing more happens is not at rest with the right outputs; if some state
 * cannot get to such an end without a further fault; if the engine refuses a message; or if rounds
 * and restarts can go on for ever. */
Finding explore(const Protocol *protocol, const Machine *machine, const Experiment *experiment);

#endif
