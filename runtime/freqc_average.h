/* Interval averaging, with no spec. Every node comes to know the average of the nodes' current
 * values: exactly where it is a whole number, and otherwise the two whole numbers around it. With
 * bounded memory and no bound on the network, nothing finer can be known.
 *
 *     freqc_average level;
 *     freqc_average_init(&level, 100, reading, degree);
 *     freqc_average_step(&level, in, out);         once a round
 *     freqc_average_set(&level, reading);          at any time
 *     freqc_average_interval(&level);
 */
#ifndef FREQC_AVERAGE_H
#define FREQC_AVERAGE_H

#include "freqc_paper.h"

/* The size of a message, for values in 0..top. */
#define FREQC_AVERAGE_MESSAGE_BYTES(top) FREQC_PAPER_MESSAGE_BYTES(top)

/* The caller owns it, and leaves its fields alone. */
typedef struct {
    freqc_paper_lane lane;
    uint32_t top;
    uint32_t value;
    freqc_port degree;
} freqc_average;

/* One round. `in` holds what the neighbours wrote in the round before (zeros at first), and `out`
 * gets this node's messages: each is degree * FREQC_AVERAGE_MESSAGE_BYTES(top) bytes, port by
 * port. They must not overlap, and each message must arrive exactly once. */
static inline int freqc_average_step(freqc_average *average, const uint8_t *in, uint8_t *out) {
    freqc_ports ports = {in, NULL, freqc_paper_bytes(average->top), 0, average->degree};
    const int status = freqc_paper_check(&average->lane, average->top, &ports);
    if (status == FREQC_OK) {
        ports.out = out;
        freqc_paper_step(&average->lane, average->top, (int32_t)average->value, &ports);
    }
    return status;
}

/* Values lie in 0..top, and `top`, at most FREQC_PAPER_MAX_TOP, is the same on all nodes. */
static inline int freqc_average_init(freqc_average *average, uint32_t top, uint32_t value,
                                     size_t degree) {
    if (value > top || top > FREQC_PAPER_MAX_TOP) {
        return FREQC_BAD_INPUT;
    }
    if (degree > FREQC_MAX_DEGREE) {
        return FREQC_BAD_DEGREE;
    }
    const freqc_tracker_lane highest = {value + 1, value + 1, FREQC_SELF};
    const freqc_tracker_lane lowest = {top + 1 - value, top + 1 - value, FREQC_SELF};
    average->lane.highest = highest;
    average->lane.lowest = lowest;
    average->lane.pebbles = (int32_t)value;
    average->lane.applied = (int32_t)value;
    average->lane.asker = FREQC_SELF;
    average->lane.awaited = FREQC_SELF;
    average->top = top;
    average->value = value;
    average->degree = (freqc_port)degree;
    return FREQC_OK;
}

/* Takes effect from the next round. Fails with FREQC_BAD_INPUT on a value above the top. */
static inline int freqc_average_set(freqc_average *average, uint32_t value) {
    if (value > average->top) {
        return FREQC_BAD_INPUT;
    }
    average->value = value;
    return FREQC_OK;
}

/* Twice the average rounded down, plus 1 if it is not a whole number: 14 for 7, 15 for (7,8). */
static inline uint32_t freqc_average_interval(const freqc_average *average) {
    const int64_t twice = (int64_t)freqc_paper_highest(&average->lane) +
                          freqc_paper_lowest(&average->lane, average->top);
    const uint32_t most = 2 * average->top;
    return twice < 0 ? 0 : twice > most ? most : (uint32_t)twice;
}

/* Quantized consensus: in the end the nodes' pebbles sum to their values, and differ by at most
 * one. */
static inline int32_t freqc_average_pebbles(const freqc_average *average) {
    return average->lane.pebbles;
}

#endif
