/* The `paper` engine: the interval averaging of Hendrickx, Olshevsky and Tsitsiklis.
 *
 * A node holds pebbles, and tracks the largest and the least pile. A node that is two or more short
 * of the largest sends a request along the tracker's pointers, and the first node on the way that
 * can spare pebbles sends half the difference back. In the end piles differ by at most one.
 *
 * Weights lie in 0..top. While a changed weight is being moved in, a pile may hold one pebble less
 * or more than that; a *level* is a pile plus 1, and so is never negative. */
#ifndef FREQC_PAPER_H
#define FREQC_PAPER_H

#include "freqc_tracker.h"

#define FREQC_PAPER_MAX_TOP (INT32_MAX - 3)

/* A message is these four fields. Each holds a number plus 1, or 0 for nothing. */
enum {
    FREQC_PAPER_HIGHEST, /* the trackers' words */
    FREQC_PAPER_LOWEST,
    FREQC_PAPER_REQUEST, /* the level of the node that asks */
    FREQC_PAPER_ANSWER   /* the pebbles granted */
};

#define FREQC_PAPER_MESSAGE_BYTES(top)                                                             \
    ((uint32_t)(top) + 3 <= 0xF        ? 2                                                         \
     : (uint32_t)(top) + 3 <= 0xFF     ? 4                                                         \
     : (uint32_t)(top) + 3 <= 0xFFFF   ? 8                                                         \
     : (uint32_t)(top) + 3 <= 0xFFFFFF ? 12                                                        \
                                       : 16)

/* All zeros is a lane with no pebbles. */
typedef struct {
    freqc_tracker_lane highest; /* of the levels */
    freqc_tracker_lane lowest;  /* of the levels, mirrored */
    int32_t pebbles;
    int32_t applied;    /* how much of the weight has been moved into the pile */
    freqc_port asker;   /* whose request is open */
    freqc_port awaited; /* who owes the answer; FREQC_SELF while the node is free */
} freqc_paper_lane;

FREQC_INLINE uint8_t freqc_paper_bytes(uint32_t top) {
    return (uint8_t)FREQC_PAPER_MESSAGE_BYTES(top);
}

FREQC_INLINE uint32_t freqc_paper_get(uint32_t top, const uint8_t *message, uint8_t field) {
    const uint8_t bytes = freqc_paper_bytes(top) / 4;
    if (bytes == 0) {
        return (uint32_t)(message[field / 2] >> (field % 2 * 4)) & 0xF;
    }
    return freqc_load(message + (size_t)field * bytes, bytes);
}

FREQC_INLINE void freqc_paper_put(uint32_t top, uint8_t *message, uint8_t field, uint32_t word) {
    const uint8_t bytes = freqc_paper_bytes(top) / 4;
    if (bytes != 0) {
        freqc_store(message + (size_t)field * bytes, bytes, word);
    } else if (field % 2 == 0) {
        message[field / 2] = (uint8_t)((message[field / 2] & 0xF0U) | word);
    } else {
        message[field / 2] = (uint8_t)((message[field / 2] & 0x0FU) | word << 4);
    }
}

FREQC_INLINE uint32_t freqc_paper_level(const freqc_paper_lane *lane) {
    return (uint32_t)(lane->pebbles + 1);
}

FREQC_INLINE int freqc_paper_check(const freqc_paper_lane *lane, uint32_t top,
                                   const freqc_ports *ports) {
    const uint32_t room = top + 2 - (lane->asker == FREQC_SELF ? freqc_paper_level(lane) : 0);
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t *message = freqc_received(ports, port);
        const uint32_t most_answer = port + 1 == lane->awaited ? room + 1 : 0;
        if (freqc_paper_get(top, message, FREQC_PAPER_HIGHEST) > top + 3 ||
            freqc_paper_get(top, message, FREQC_PAPER_LOWEST) > top + 3 ||
            freqc_paper_get(top, message, FREQC_PAPER_REQUEST) > top + 3 ||
            freqc_paper_get(top, message, FREQC_PAPER_ANSWER) > most_answer) {
            return FREQC_BAD_MESSAGE;
        }
    }
    return FREQC_OK;
}

/* Moves a changed weight into the pile as far as there is room. The rest stays owed. */
FREQC_INLINE void freqc_paper_apply(freqc_paper_lane *lane, uint32_t top, int32_t weight) {
    const int32_t most = (int32_t)top + 1 - lane->pebbles;
    const int32_t least = -1 - lane->pebbles;
    const int32_t owed = weight - lane->applied;
    const int32_t moved = owed > most ? most : owed < least ? least : owed;
    lane->pebbles += moved;
    lane->applied += moved;
}

/* The least request of a round, from the lowest port that sent it. */
typedef struct {
    uint32_t level;
    freqc_port asker; /* FREQC_SELF if none came */
} freqc_paper_request;

/* Runs both trackers, and writes messages that deny every request. */
FREQC_INLINE freqc_paper_request freqc_paper_track(freqc_paper_lane *lane, uint32_t top,
                                                   const freqc_ports *ports) {
    const uint32_t level = freqc_paper_level(lane);
    freqc_tracker_news high = {0, FREQC_SELF, false};
    freqc_tracker_news low = {0, FREQC_SELF, false};
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t *message = freqc_received(ports, port);
        freqc_tracker_hear(&lane->highest, &high, port,
                           freqc_paper_get(top, message, FREQC_PAPER_HIGHEST));
        freqc_tracker_hear(&lane->lowest, &low, port,
                           freqc_paper_get(top, message, FREQC_PAPER_LOWEST));
    }
    const uint32_t highest = freqc_tracker_update(&lane->highest, &high, level);
    const uint32_t lowest = freqc_tracker_update(&lane->lowest, &low, top + 2 - level);

    freqc_paper_request least = {level, FREQC_SELF};
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint32_t word =
            freqc_paper_get(top, freqc_received(ports, port), FREQC_PAPER_REQUEST);
        if (word != 0 && (least.asker == FREQC_SELF || word - 1 < least.level)) {
            least.level = word - 1;
            least.asker = (freqc_port)(port + 1);
        }
        uint8_t *message = freqc_to_send(ports, port);
        freqc_store(message, 2, 0);
        freqc_paper_put(top, message, FREQC_PAPER_HIGHEST, highest);
        freqc_paper_put(top, message, FREQC_PAPER_LOWEST, lowest);
        freqc_paper_put(top, message, FREQC_PAPER_REQUEST, 0);
        freqc_paper_put(top, message, FREQC_PAPER_ANSWER, word != 0 ? 1 : 0);
    }
    return least;
}

FREQC_INLINE void freqc_paper_tell(uint32_t top, const freqc_ports *ports, freqc_port pointer,
                                   uint8_t field, uint32_t word) {
    freqc_paper_put(top, freqc_to_send(ports, (freqc_port)(pointer - 1)), field, word);
}

FREQC_INLINE void freqc_paper_await(freqc_paper_lane *lane, uint32_t top,
                                    const freqc_ports *ports) {
    const uint32_t word = freqc_paper_get(
        top, freqc_received(ports, (freqc_port)(lane->awaited - 1)), FREQC_PAPER_ANSWER);
    if (word == 0) {
        return;
    }
    if (lane->asker == FREQC_SELF) {
        lane->pebbles += (int32_t)(word - 1);
    } else {
        freqc_paper_tell(top, ports, lane->asker, FREQC_PAPER_ANSWER, word);
    }
    lane->asker = FREQC_SELF;
    lane->awaited = FREQC_SELF;
}

FREQC_INLINE void freqc_paper_step(freqc_paper_lane *lane, uint32_t top, int32_t weight,
                                   const freqc_ports *ports) {
    if (lane->awaited == FREQC_SELF) {
        freqc_paper_apply(lane, top, weight);
    }
    const uint32_t level = freqc_paper_level(lane);
    const freqc_tracker_lane before = lane->highest;
    const freqc_paper_request request = freqc_paper_track(lane, top, ports);

    if (lane->awaited != FREQC_SELF) {
        freqc_paper_await(lane, top, ports);
    } else if (level != before.value) {
        return;
    } else if (level >= request.level + 2) {
        const uint32_t granted = (level - request.level) / 2;
        lane->pebbles -= (int32_t)granted;
        freqc_paper_tell(top, ports, request.asker, FREQC_PAPER_ANSWER, granted + 1);
    } else if (before.estimate >= request.level + 2) {
        if (request.asker != FREQC_SELF) {
            freqc_paper_tell(top, ports, request.asker, FREQC_PAPER_ANSWER, 0);
        }
        freqc_paper_tell(top, ports, before.pointer, FREQC_PAPER_REQUEST, request.level + 1);
        lane->asker = request.asker;
        lane->awaited = before.pointer;
    }
}

/* The largest and the least pile, as far as this node knows. */
FREQC_INLINE int32_t freqc_paper_highest(const freqc_paper_lane *lane) {
    return (int32_t)lane->highest.estimate - 1;
}

FREQC_INLINE int32_t freqc_paper_lowest(const freqc_paper_lane *lane, uint32_t top) {
    return (int32_t)top + 1 - (int32_t)lane->lowest.estimate;
}

/* Compares the midpoint of the largest and the least pile with a threshold in 0..top. */
FREQC_INLINE freqc_verdict freqc_paper_verdict(const freqc_paper_lane *lane, uint32_t top,
                                               int32_t threshold) {
    const int32_t above = freqc_paper_highest(lane) - threshold;
    const int32_t below = threshold - freqc_paper_lowest(lane, top);
    return above > below ? FREQC_POSITIVE : above < below ? FREQC_NEGATIVE : FREQC_ZERO;
}

#endif
