/* Maximum and minimum tracking (Hendrickx, Olshevsky and Tsitsiklis). Every node comes to hold the
 * largest, or least, of the nodes' current values, however those have changed. From a cold start
 * that takes at most 2 * diameter rounds. It needs no spec:
 *
 *     freqc_tracker hottest;
 *     freqc_max_init(&hottest, 1023, reading, degree);
 *     freqc_tracker_step(&hottest, in, out);       once a round
 *     freqc_tracker_set(&hottest, reading);        at any time
 *     freqc_tracker_estimate(&hottest);
 */
#ifndef FREQC_TRACKER_H
#define FREQC_TRACKER_H

#include "freqc_base.h"

/* ---- The rules, which the engines build on ---- */

/* A node says its estimate plus 1, or this. */
#define FREQC_RESTART 0

typedef struct {
    uint32_t value; /* the node's own, in the round before */
    uint32_t estimate;
    freqc_port pointer; /* where the estimate came from */
} freqc_tracker_lane;

/* What the rules need to know of one round's words. Start from all zeros. */
typedef struct {
    uint32_t greatest;
    freqc_port speaker; /* points to the lowest port that said it */
    bool pointer_restarted;
} freqc_tracker_news;

FREQC_INLINE void freqc_tracker_hear(const freqc_tracker_lane *lane, freqc_tracker_news *news,
                                     freqc_port port, uint32_t word) {
    if (word > news->greatest) {
        news->greatest = word;
        news->speaker = (freqc_port)(port + 1);
    }
    if (word == FREQC_RESTART && port + 1 == lane->pointer) {
        news->pointer_restarted = true;
    }
}

/* Returns the word for all neighbours. A node that takes up an estimate says restart first: that
 * halves the speed of estimates, so that restarts catch up with stale ones. */
FREQC_INLINE uint32_t freqc_tracker_update(freqc_tracker_lane *lane, const freqc_tracker_news *news,
                                           uint32_t value) {
    if (value == lane->value) {
        if (news->greatest > lane->estimate + 1) {
            lane->estimate = news->greatest - 1;
            lane->pointer = news->speaker;
            return FREQC_RESTART;
        }
        if (!news->pointer_restarted) {
            return lane->estimate + 1;
        }
    }
    lane->value = value;
    lane->estimate = value;
    lane->pointer = FREQC_SELF;
    return FREQC_RESTART;
}

/* The size of a message, for values in 0..top. */
#define FREQC_TRACKER_MESSAGE_BYTES(top)                                                           \
    ((uint32_t)(top) < 0xFF ? 1 : (uint32_t)(top) < 0xFFFF ? 2 : (uint32_t)(top) < 0xFFFFFF ? 3 : 4)

FREQC_INLINE uint8_t freqc_tracker_bytes(uint32_t top) {
    return (uint8_t)FREQC_TRACKER_MESSAGE_BYTES(top);
}

FREQC_INLINE int freqc_tracker_lane_check(uint32_t top, const freqc_ports *ports) {
    for (freqc_port port = 0; port < ports->degree; port++) {
        if (freqc_load(freqc_received(ports, port), freqc_tracker_bytes(top)) > top + 1) {
            return FREQC_BAD_MESSAGE;
        }
    }
    return FREQC_OK;
}

FREQC_INLINE void freqc_tracker_lane_step(freqc_tracker_lane *lane, uint32_t top, uint32_t value,
                                          const freqc_ports *ports) {
    const uint8_t bytes = freqc_tracker_bytes(top);
    freqc_tracker_news news = {0, FREQC_SELF, false};
    for (freqc_port port = 0; port < ports->degree; port++) {
        freqc_tracker_hear(lane, &news, port, freqc_load(freqc_received(ports, port), bytes));
    }
    const uint32_t word = freqc_tracker_update(lane, &news, value);
    for (freqc_port port = 0; port < ports->degree; port++) {
        freqc_store(freqc_to_send(ports, port), bytes, word);
    }
}

/* ---- A tracker on its own ---- */

/* The caller owns it, and leaves its fields alone. */
typedef struct {
    freqc_tracker_lane lane;
    uint32_t top;
    uint32_t value;
    freqc_port degree;
    bool mirrored; /* the minimum is the maximum of top - value */
} freqc_tracker;

/* Takes effect in the next round. Fails with FREQC_BAD_INPUT on a value above the top. */
static inline int freqc_tracker_set(freqc_tracker *tracker, uint32_t value) {
    if (value > tracker->top) {
        return FREQC_BAD_INPUT;
    }
    tracker->value = tracker->mirrored ? tracker->top - value : value;
    return FREQC_OK;
}

/* Values lie in 0..top, and `top`, below UINT32_MAX, is the same on all nodes. */
static inline int freqc_max_init(freqc_tracker *tracker, uint32_t top, uint32_t value,
                                 size_t degree) {
    if (value > top || top == UINT32_MAX) {
        return FREQC_BAD_INPUT;
    }
    if (degree > FREQC_MAX_DEGREE) {
        return FREQC_BAD_DEGREE;
    }
    tracker->lane.value = value;
    tracker->lane.estimate = value;
    tracker->lane.pointer = FREQC_SELF;
    tracker->top = top;
    tracker->value = value;
    tracker->degree = (freqc_port)degree;
    tracker->mirrored = false;
    return FREQC_OK;
}

static inline int freqc_min_init(freqc_tracker *tracker, uint32_t top, uint32_t value,
                                 size_t degree) {
    /* A value above the top wraps round to one that is above it too. */
    const int status = freqc_max_init(tracker, top, top - value, degree);
    if (status == FREQC_OK) {
        tracker->mirrored = true;
    }
    return status;
}

/* One round. `in` holds what the neighbours wrote in the round before (zeros at first), and `out`
 * gets this node's messages: each is degree * FREQC_TRACKER_MESSAGE_BYTES(top) bytes, port by
 * port. They must not overlap. */
static inline int freqc_tracker_step(freqc_tracker *tracker, const uint8_t *in, uint8_t *out) {
    freqc_ports ports = {in, NULL, freqc_tracker_bytes(tracker->top), 0, tracker->degree};
    const int status = freqc_tracker_lane_check(tracker->top, &ports);
    if (status == FREQC_OK) {
        ports.out = out;
        freqc_tracker_lane_step(&tracker->lane, tracker->top, tracker->value, &ports);
    }
    return status;
}

static inline uint32_t freqc_tracker_estimate(const freqc_tracker *tracker) {
    return tracker->mirrored ? tracker->top - tracker->lane.estimate : tracker->lane.estimate;
}

/* The port that leads towards a node with that value, or -1 if this node is one. */
static inline int freqc_tracker_direction(const freqc_tracker *tracker) {
    return (int)tracker->lane.pointer - 1;
}

#endif
