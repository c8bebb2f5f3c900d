/* A shortcut for tables of one row on the default engine: votes and thresholds, which are what
 * large networks mostly run. The row is read once, and with its shape a constant the engine
 * compiles to what it does in generated C. */
#ifndef SIM_ONE_ROW_H
#define SIM_ONE_ROW_H

#include "sim/machine.h"

typedef struct {
    int32_t *weights;   /* by input */
    int32_t outputs[3]; /* by verdict */
} OneRow;

typedef struct {
    freqc_node head;
    freqc_cancel_narrow_lane narrow;
} OneRowNode;

enum {
    ONE_ROW_MESSAGE_BYTES = 3
};

static const freqc_cancel_shape ONE_ROW_SHAPE = {INT16_MAX, ONE_ROW_MESSAGE_BYTES - 1, false};

/* For messages that are known to be sound. */
FREQC_INLINE void one_row_step(const OneRow *row, OneRowNode *node, const uint8_t *in,
                               uint8_t *out) {
    freqc_ports ports = {in, NULL, ONE_ROW_MESSAGE_BYTES, 0, node->head.degree};
    ports.out = out;
    freqc_cancel_step(&ONE_ROW_SHAPE, &node->narrow.lane, row->weights[node->head.index], &ports);
    node->head.output = row->outputs[freqc_cancel_verdict(&node->narrow.lane)];
}

/* A cancel node that has sent no charge would only repeat itself, until a new message brings it a
 * charge or a higher level, or perhaps room for a charge that it holds back. */
FREQC_INLINE bool one_row_is_stirred(const OneRowNode *node, const uint8_t *message) {
    const uint8_t ahead = (uint8_t)(message[0] - node->narrow.lane.level) & FREQC_CANCEL_LEVEL;
    return ((message[0] != 0) & ((uint8_t)(ahead - 1) < FREQC_CANCEL_LEVEL / 2)) |
           (node->narrow.charge != 0) | (freqc_cancel_carried(&ONE_ROW_SHAPE, message) != 0);
}

/* The row, if the machine takes this shortcut; otherwise NULL. */
const OneRow *machine_one_row(const Machine *machine);

#endif
