/* The `cancel` engine: finds the sign of the sum of the nodes' weights.
 *
 * Each node's weight becomes a charge. Charges flow along pointers to a root, merging and
 * cancelling on the way, until all that remain have one sign. A root whose sign changes announces
 * it by raising its level; higher levels flood the network and turn the pointers their way.
 *
 * Levels only grow, yet neighbours' levels never differ by more than 22, so six bits of them are
 * enough. That needs all nodes to start in the same round: one that joins a running network calls
 * for a restart. docs/cancel.md has the rules and the proof. */
#ifndef FREQC_CANCEL_H
#define FREQC_CANCEL_H

#include "freqc_base.h"

typedef struct {
    uint32_t capacity;    /* the most charge that a message carries */
    uint8_t charge_bytes; /* 1, 2 or 4 */
    bool wide;            /* lanes are freqc_cancel_wide_lane */
} freqc_cancel_shape;

/* A message is a head of these bits, and then a charge in two's complement. Along the sender's
 * pointer the head is 0; on its other ports the charge is, and at least one bit of room is set. */
enum {
    FREQC_CANCEL_LEVEL = 0x3F,
    FREQC_CANCEL_ROOM_POSITIVE = 0x40,
    FREQC_CANCEL_ROOM_NEGATIVE = 0x80,
    FREQC_CANCEL_ROOM = FREQC_CANCEL_ROOM_POSITIVE | FREQC_CANCEL_ROOM_NEGATIVE
};

/* All zeros is a root with no charge. Both sizes of lane start with this. */
typedef struct {
    freqc_port pointer;
    uint8_t level; /* modulo 64; modulo 4 it is the verdict: 0, 1 or -1 */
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

/* A short charge is widened by a cast, which costs an 8-bit processor least. */
FREQC_INLINE int32_t freqc_cancel_carried(const freqc_cancel_shape *shape, const uint8_t *message) {
    const uint32_t bits = freqc_load(message + 1, shape->charge_bytes);
    if (shape->charge_bytes == 2) {
        const uint16_t half = (uint16_t)bits;
        return (int16_t)(half <= INT16_MAX ? (int16_t)half : -(int16_t)(uint16_t)~half - 1);
    }
    const uint32_t sign = shape->charge_bytes == 1 ? UINT32_C(0x80) : UINT32_C(0x80000000);
    return freqc_signed((bits ^ sign) - sign);
}

FREQC_INLINE int freqc_cancel_check(const freqc_cancel_shape *shape, const freqc_cancel_lane *lane,
                                    const freqc_ports *ports) {
    const int32_t most = (int32_t)shape->capacity;
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t *message = freqc_received(ports, port);
        const int32_t carried = freqc_cancel_carried(shape, message);
        const uint8_t head = message[0];
        if (head == 0) {
            if (carried > most || carried < -most) {
                return FREQC_BAD_MESSAGE;
            }
        } else if (carried != 0 || (head & FREQC_CANCEL_ROOM) == 0 || head % 4 == 2) {
            return FREQC_BAD_MESSAGE;
        }
    }
    return freqc_cancel_overrun(shape, lane) ? FREQC_NEEDS_RESTART : FREQC_OK;
}

/* A node has room for more of a sign unless it is full with it. */
FREQC_INLINE uint8_t freqc_cancel_room(const freqc_cancel_shape *shape,
                                       const freqc_cancel_lane *lane) {
    const int32_t most = (int32_t)shape->capacity;
    const int32_t charge = shape->wide
                               ? freqc_cancel_load(shape, lane)
                               : ((const freqc_cancel_narrow_lane *)(const void *)lane)->charge;
    return charge >= most    ? FREQC_CANCEL_ROOM_NEGATIVE
           : charge <= -most ? FREQC_CANCEL_ROOM_POSITIVE
                             : FREQC_CANCEL_ROOM;
}

/* How far a root with this load raises its level: to the next one of the load's sign, and further
 * for a heavier load, which makes rivals tie less often. At most 11. */
FREQC_INLINE uint8_t freqc_cancel_raise(uint8_t level, int32_t load) {
    const uint8_t sign = load < 0 ? 3 : load > 0 ? 1 : 0;
    const uint8_t step = (uint8_t)(sign - level) % 4;
    if (step == 0 || load == 0) {
        return step;
    }
    return (uint8_t)(step + (load == 1 || load == -1 ? 4 : 8));
}

/* Follows the first port with the highest level above the lane's own. Failing that, a root keeps
 * its level true to its sign. */
FREQC_INLINE void freqc_cancel_climb(freqc_cancel_lane *lane, int32_t load,
                                     const freqc_ports *ports) {
    uint8_t rise = 0;
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t head = freqc_received(ports, port)[0];
        const uint8_t ahead = (uint8_t)(head - lane->level) & FREQC_CANCEL_LEVEL;
        if (head != 0 && ahead > rise && ahead <= FREQC_CANCEL_LEVEL / 2) {
            rise = ahead;
            lane->pointer = (freqc_port)(port + 1);
        }
    }
    if (lane->pointer == FREQC_SELF) {
        rise = freqc_cancel_raise(lane->level, load);
    }
    lane->level = (uint8_t)(lane->level + rise) & FREQC_CANCEL_LEVEL;
}

/* The neighbour pointed to is at this level or above. Not telling it saves a frame a level. */
FREQC_INLINE void freqc_cancel_write(const freqc_cancel_shape *shape, const freqc_cancel_lane *lane,
                                     int32_t sent, const freqc_ports *ports) {
    const freqc_port pointer = lane->pointer;
    const uint8_t head = lane->level | freqc_cancel_room(shape, lane);
    for (freqc_port port = 0; port < ports->degree; port++) {
        uint8_t *message = freqc_to_send(ports, port);
        message[0] = head;
        freqc_store(message + 1, shape->charge_bytes, 0);
    }
    if (pointer != FREQC_SELF) {
        uint8_t *message = freqc_to_send(ports, (freqc_port)(pointer - 1));
        message[0] = 0;
        freqc_store(message + 1, shape->charge_bytes, (uint32_t)sent);
    }
}

FREQC_INLINE void freqc_cancel_step(const freqc_cancel_shape *shape, freqc_cancel_lane *lane,
                                    int32_t weight, const freqc_ports *ports) {
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t *message = freqc_received(ports, port);
        if (message[0] == 0) {
            freqc_cancel_add(shape, lane, freqc_cancel_carried(shape, message));
        }
    }
    const int32_t applied = freqc_cancel_applied(shape, lane);
    if (weight != applied &&
        (freqc_cancel_room(shape, lane) &
         (weight > applied ? FREQC_CANCEL_ROOM_POSITIVE : FREQC_CANCEL_ROOM_NEGATIVE)) != 0) {
        freqc_cancel_apply(shape, lane, weight);
    }

    const int32_t load = freqc_cancel_load(shape, lane);
    freqc_cancel_climb(lane, load, ports);

    /* Holding back from a full neighbour is what bounds a charge. */
    int32_t sent = 0;
    if (lane->pointer != FREQC_SELF &&
        (freqc_received(ports, (freqc_port)(lane->pointer - 1))[0] &
         (load < 0 ? FREQC_CANCEL_ROOM_NEGATIVE : FREQC_CANCEL_ROOM_POSITIVE)) != 0) {
        sent = load;
        freqc_cancel_add(shape, lane, -sent);
    }
    freqc_cancel_write(shape, lane, sent, ports);
}

FREQC_INLINE freqc_verdict freqc_cancel_verdict(const freqc_cancel_lane *lane) {
    return (freqc_verdict)((lane->level + FREQC_ZERO) % 4);
}

#endif
