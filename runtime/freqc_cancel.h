/* The `cancel` engine: finds the sign of the sum of the nodes' weights.
 *
 * Each node's weight becomes a charge. Charges flow along a tracker's pointers to the heaviest
 * one, merging and cancelling on the way, until all that remain have one sign. */
#ifndef FREQC_CANCEL_H
#define FREQC_CANCEL_H

#include "freqc_tracker.h"

typedef struct {
    uint32_t capacity;    /* the most charge that a message carries */
    uint8_t charge_bytes; /* 1, 2 or 4 */
    bool wide;            /* lanes are freqc_cancel_wide_lane */
} freqc_cancel_shape;

/* A message is one byte of these, and then the charge in two's complement. */
enum {
    FREQC_CANCEL_WORD = 0x3F, /* the tracker's */
    FREQC_CANCEL_FULL_POSITIVE = 0x40,
    FREQC_CANCEL_FULL_NEGATIVE = 0x80
};

/* All zeros is a lane with no charge. Both sizes of lane start with this. */
typedef struct {
    freqc_port pointer;
    uint8_t estimate; /* of the greatest key */
} freqc_cancel_lane;

/* For a capacity and weights of at most 32,767. */
typedef struct {
    freqc_cancel_lane lane;
    int16_t applied; /* the weight that has been added to the charge */
    int32_t charge;
} freqc_cancel_narrow_lane;

typedef struct {
    freqc_cancel_lane lane;
    int32_t applied;
    int64_t charge;
} freqc_cancel_wide_lane;

FREQC_INLINE int32_t freqc_cancel_applied(const freqc_cancel_shape *shape,
                                          const freqc_cancel_lane *lane) {
    return shape->wide ? ((const freqc_cancel_wide_lane *)(const void *)lane)->applied
                       : ((const freqc_cancel_narrow_lane *)(const void *)lane)->applied;
}

FREQC_INLINE void freqc_cancel_add(const freqc_cancel_shape *shape, freqc_cancel_lane *lane,
                                   int32_t amount) {
    if (shape->wide) {
        ((freqc_cancel_wide_lane *)(void *)lane)->charge += amount;
    } else {
        ((freqc_cancel_narrow_lane *)(void *)lane)->charge += amount;
    }
}

FREQC_INLINE void freqc_cancel_apply(const freqc_cancel_shape *shape, freqc_cancel_lane *lane,
                                     int32_t weight) {
    if (shape->wide) {
        freqc_cancel_wide_lane *wide = (freqc_cancel_wide_lane *)(void *)lane;
        wide->charge += (int64_t)weight - wide->applied;
        wide->applied = weight;
    } else {
        freqc_cancel_narrow_lane *narrow = (freqc_cancel_narrow_lane *)(void *)lane;
        narrow->charge += weight - narrow->applied;
        narrow->applied = (int16_t)weight;
    }
}

/* The charge, held to what one message carries. The rules need no more of it. */
FREQC_INLINE int32_t freqc_cancel_load(const freqc_cancel_shape *shape,
                                       const freqc_cancel_lane *lane) {
    const int32_t most = (int32_t)shape->capacity;
    if (shape->wide) {
        const int64_t charge = ((const freqc_cancel_wide_lane *)(const void *)lane)->charge;
        return charge > most ? most : charge < -most ? -most : (int32_t)charge;
    }
    const int32_t charge = ((const freqc_cancel_narrow_lane *)(const void *)lane)->charge;
    return charge > most ? most : charge < -most ? -most : charge;
}

/* Neighbours that keep the rules cannot take a charge to half its type's range, and one round
 * cannot take it from there to an overflow. */
FREQC_INLINE bool freqc_cancel_overrun(const freqc_cancel_shape *shape,
                                       const freqc_cancel_lane *lane) {
    if (shape->wide) {
        const int64_t charge = ((const freqc_cancel_wide_lane *)(const void *)lane)->charge;
        return charge >= INT64_MAX / 2 + 1 || charge < INT64_MIN / 2;
    }
    const int32_t charge = ((const freqc_cancel_narrow_lane *)(const void *)lane)->charge;
    return charge >= INT32_MAX / 2 + 1 || charge < INT32_MIN / 2;
}

FREQC_INLINE int32_t freqc_cancel_carried(const freqc_cancel_shape *shape, const uint8_t *message) {
    const uint32_t sign = (uint32_t)1 << (8 * shape->charge_bytes - 1);
    return freqc_signed((freqc_load(message + 1, shape->charge_bytes) ^ sign) - sign);
}

/* Orders charges by their bit length, and then positive above negative. Negative keys are odd. */
FREQC_INLINE uint8_t freqc_cancel_key(int32_t load) {
    uint8_t key = 0;
    for (uint32_t rest = (uint32_t)(load < 0 ? -load : load); rest != 0; rest >>= 1) {
        key = (uint8_t)(key + 2);
    }
    return load < 0 ? (uint8_t)(key - 1) : key;
}

FREQC_INLINE int freqc_cancel_check(const freqc_cancel_shape *shape, const freqc_cancel_lane *lane,
                                    const freqc_ports *ports) {
    const int32_t most = (int32_t)shape->capacity;
    const uint8_t most_word = (uint8_t)(16 * shape->charge_bytes - 1);
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t *message = freqc_received(ports, port);
        const int32_t carried = freqc_cancel_carried(shape, message);
        if ((message[0] & FREQC_CANCEL_WORD) > most_word ||
            message[0] >= (FREQC_CANCEL_FULL_POSITIVE | FREQC_CANCEL_FULL_NEGATIVE) ||
            carried > most || carried < -most) {
            return FREQC_BAD_MESSAGE;
        }
    }
    return freqc_cancel_overrun(shape, lane) ? FREQC_NEEDS_RESTART : FREQC_OK;
}

FREQC_INLINE uint8_t freqc_cancel_fullness(const freqc_cancel_shape *shape, int32_t load) {
    const int32_t most = (int32_t)shape->capacity;
    return load == most    ? FREQC_CANCEL_FULL_POSITIVE
           : load == -most ? FREQC_CANCEL_FULL_NEGATIVE
                           : 0;
}

/* The tracker's rules, for a key that may change in every round. Returns the word to say. */
FREQC_INLINE uint8_t freqc_cancel_track(freqc_cancel_lane *lane, uint8_t key,
                                        const freqc_ports *ports) {
    uint8_t greatest = FREQC_RESTART;
    freqc_port speaker = FREQC_SELF;
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t word = freqc_received(ports, port)[0] & FREQC_CANCEL_WORD;
        if (word > greatest) {
            greatest = word;
            speaker = (freqc_port)(port + 1);
        }
    }
    const bool root = lane->pointer == FREQC_SELF;
    /* A root keeps its rank while it keeps its sign. */
    if (root && key != 0 && key < lane->estimate && (key ^ lane->estimate) % 2 == 0) {
        key = lane->estimate;
    }
    if (greatest > lane->estimate + 1 && greatest > key + 1) {
        lane->estimate = (uint8_t)(greatest - 1);
        lane->pointer = speaker;
        return FREQC_RESTART;
    }
    if (key == lane->estimate) {
        lane->pointer = FREQC_SELF;
    } else if (key > lane->estimate || root ||
               (freqc_received(ports, (freqc_port)(lane->pointer - 1))[0] & FREQC_CANCEL_WORD) ==
                   FREQC_RESTART) {
        lane->estimate = key;
        lane->pointer = FREQC_SELF;
        return FREQC_RESTART;
    }
    return (uint8_t)(lane->estimate + 1);
}

FREQC_INLINE void freqc_cancel_step(const freqc_cancel_shape *shape, freqc_cancel_lane *lane,
                                    int32_t weight, const freqc_ports *ports) {
    for (freqc_port port = 0; port < ports->degree; port++) {
        freqc_cancel_add(shape, lane, freqc_cancel_carried(shape, freqc_received(ports, port)));
    }
    const int32_t applied = freqc_cancel_applied(shape, lane);
    if (weight != applied &&
        freqc_cancel_fullness(shape, freqc_cancel_load(shape, lane)) !=
            (weight > applied ? FREQC_CANCEL_FULL_POSITIVE : FREQC_CANCEL_FULL_NEGATIVE)) {
        freqc_cancel_apply(shape, lane, weight);
    }

    const int32_t load = freqc_cancel_load(shape, lane);
    const uint8_t word = freqc_cancel_track(lane, freqc_cancel_key(load), ports);

    /* Holding back from a full neighbour is what bounds a charge. */
    int32_t sent = 0;
    if (lane->pointer != FREQC_SELF &&
        (freqc_received(ports, (freqc_port)(lane->pointer - 1))[0] &
         (load < 0 ? FREQC_CANCEL_FULL_NEGATIVE : FREQC_CANCEL_FULL_POSITIVE)) == 0) {
        sent = load;
        freqc_cancel_add(shape, lane, -sent);
    }
    const uint8_t head = word | freqc_cancel_fullness(shape, freqc_cancel_load(shape, lane));
    for (freqc_port port = 0; port < ports->degree; port++) {
        uint8_t *message = freqc_to_send(ports, port);
        message[0] = head;
        freqc_store(message + 1, shape->charge_bytes,
                    port + 1 == lane->pointer ? (uint32_t)sent : 0);
    }
}

FREQC_INLINE freqc_verdict freqc_cancel_verdict(const freqc_cancel_lane *lane) {
    return lane->estimate == 0       ? FREQC_ZERO
           : lane->estimate % 2 != 0 ? FREQC_NEGATIVE
                                     : FREQC_POSITIVE;
}

#endif
