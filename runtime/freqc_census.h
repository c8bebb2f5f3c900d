/* The `census` engine: exact means, on networks of at most a stated size.
 *
 * A *bag* is a count of nodes and sums of their weights. Each node starts with a bag of itself. The
 * greatest bag that a node has heard of is its *lead*, and other bags travel towards that one and
 * join it. In the end all bags are equal, so the lead's sums over its count are the network's
 * means. docs/census.md has the rules and their proof. */
#ifndef FREQC_CENSUS_H
#define FREQC_CENSUS_H

#include "freqc_census_table.h"

/* A message with stamp 0 is a bag: the empty one, if all is zero. With a count of 0 its sums are
 * signed corrections. Any other stamp makes it a lead, or with a count of 0, one of these alarms.
 */
enum {
    FREQC_CENSUS_NO_ALARM,
    FREQC_CENSUS_TOO_MANY, /* some bag passed `max_nodes` */
    FREQC_CENSUS_SPENT     /* a stamp, or the room for corrections, ran out */
};

#define FREQC_CENSUS_FIRST_STAMP 1

/* A node keeps its bag's sums signed, and wider than a message's by this. One round adds less than
 * FREQC_MAX_DEGREE + 1 times a message's range, which is under a quarter of theirs. */
#define FREQC_CENSUS_GUARD_BYTES 2

/* The lead and the bag's sums follow, as bytes. */
typedef struct {
    uint32_t count;     /* of the bag */
    uint32_t applied;   /* the index, plus 1, of the input whose weights this node has put in */
    freqc_port pointer; /* where the lead came from; FREQC_SELF for a root, whose bag it is */
} freqc_census_lane;

FREQC_INLINE uint32_t freqc_census_alarm(const freqc_census *census, const uint8_t *message) {
    return freqc_census_count(census, message) == 0 ? freqc_census_stamp(census, message)
                                                    : (uint32_t)FREQC_CENSUS_NO_ALARM;
}

/* Whether the neighbour must read this message exactly once. */
FREQC_INLINE bool freqc_census_carries_bag(const freqc_program *program, const freqc_census *census,
                                           const uint8_t *message) {
    return freqc_census_stamp(census, message) == 0 &&
           !freqc_number_is_zero(message, program->message_bytes);
}

/* Writes the most that this many nodes, up to `max_nodes`, can weigh in a sum. */
FREQC_INLINE void freqc_census_ceiling(const freqc_census *census, uint32_t sum, uint32_t count,
                                       uint8_t *ceiling) {
    const uint8_t width = freqc_census_width(census, sum);
    uint8_t top[4];
    freqc_store(top, sizeof top, freqc_table_cell(&census->sums, &census->sums.top, sum));
    freqc_store(ceiling, width, count);
    freqc_number_multiply(ceiling, width, top, sizeof top);
}

FREQC_INLINE bool freqc_census_is_sound(const freqc_census *census, const uint8_t *message,
                                        uint8_t *scratch) {
    const uint32_t count = freqc_census_count(census, message);
    if (count == 0) {
        const uint32_t alarm = freqc_census_stamp(census, message);
        return alarm == FREQC_CENSUS_NO_ALARM ||
               (alarm <= FREQC_CENSUS_SPENT && freqc_number_is_zero(message, census->stamp_offset));
    }
    bool sound = count <= census->max_nodes;
    for (uint32_t sum = 0; sound && sum != census->sums.row_count; sum++) {
        const uint8_t width = freqc_census_width(census, sum);
        freqc_census_ceiling(census, sum, count, scratch);
        sound = freqc_number_compare(message, scratch, width) <= 0;
        message += width;
    }
    return sound;
}

/* Moves a bag that is in a message's format into or out of the node's sums. */
FREQC_INLINE void freqc_census_move(const freqc_census *census, uint8_t *sums, bool subtract,
                                    const uint8_t *message) {
    const bool is_signed = freqc_census_count(census, message) == 0;
    for (uint32_t sum = 0; sum != census->sums.row_count; sum++) {
        const uint8_t width = freqc_census_width(census, sum);
        freqc_number_add(sums, (uint8_t)(width + FREQC_CENSUS_GUARD_BYTES), subtract, message,
                         width, is_signed ? freqc_number_extension(message, width) : 0);
        sums += width + FREQC_CENSUS_GUARD_BYTES;
        message += width;
    }
}

/* Adds an input's weights to the node's sums, or takes them back. */
FREQC_INLINE void freqc_census_weigh(const freqc_census *census, uint8_t *sums, bool subtract,
                                     uint32_t index) {
    for (uint32_t sum = 0; sum != census->sums.row_count; sum++) {
        const uint8_t bytes = (uint8_t)(freqc_census_width(census, sum) + FREQC_CENSUS_GUARD_BYTES);
        uint8_t weight[4];
        freqc_store(weight, sizeof weight, (uint32_t)freqc_table_weight(&census->sums, sum, index));
        freqc_number_add(sums, bytes, subtract, weight, sizeof weight, 0);
        sums += bytes;
    }
}

FREQC_INLINE void freqc_census_apply(const freqc_census *census, freqc_census_lane *lane,
                                     uint8_t *sums, uint32_t index) {
    while (lane->applied != index + 1) {
        const bool take_back = lane->applied != 0;
        freqc_census_weigh(census, sums, take_back, take_back ? lane->applied - 1 : index);
        lane->applied = take_back ? 0 : index + 1;
    }
}

/* Adds the bags that came in to the node's own, and returns the gravest alarm. */
FREQC_INLINE uint32_t freqc_census_gather(const freqc_program *program, const freqc_census *census,
                                          freqc_census_lane *lane, uint8_t *lead,
                                          const freqc_ports *ports) {
    uint32_t gravest = freqc_census_alarm(census, lead);
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t *message = freqc_received(ports, port);
        uint32_t alarm = freqc_census_alarm(census, message);
        if (gravest == FREQC_CENSUS_NO_ALARM &&
            freqc_census_carries_bag(program, census, message)) {
            const uint32_t count = freqc_census_count(census, message);
            if (count > census->max_nodes - lane->count) {
                alarm = FREQC_CENSUS_TOO_MANY;
            } else {
                lane->count += count;
                freqc_census_move(census, lead + program->message_bytes, false, message);
            }
        }
        gravest = alarm > gravest ? alarm : gravest;
    }
    return gravest;
}

/* Writes as much of the node's bag as a message can hold. With a count, that is the nearest sums
 * that so many nodes can have. Returns false if a sum has no room for another round. */
FREQC_INLINE bool freqc_census_pack(const freqc_census *census, uint32_t count, const uint8_t *sums,
                                    uint8_t *bag) {
    freqc_store(bag + census->stamp_offset, census->stamp_bytes, 0);
    freqc_store(bag + freqc_census_count_offset(census), census->count_bytes, count);
    for (uint32_t sum = 0; sum != census->sums.row_count; sum++) {
        const uint8_t width = freqc_census_width(census, sum);
        const uint8_t sign = freqc_number_extension(sums, (size_t)width + FREQC_CENSUS_GUARD_BYTES);
        if (((sums[width + 1] ^ sign) & 0xC0) != 0) {
            return false;
        }
        bool fits = sums[width] == sign && sums[width + 1] == sign;
        if (count == 0) {
            fits = fits && freqc_number_extension(sums, width) == sign;
            freqc_number_fill(bag, width, (uint8_t)~sign);
            bag[width - 1] ^= 0x80;
        } else {
            freqc_census_ceiling(census, sum, sign == 0 ? count : 0, bag);
            fits = fits && freqc_number_compare(sums, bag, width) < 0;
        }
        if (fits) {
            freqc_number_copy(bag, sums, width);
        }
        sums += width + FREQC_CENSUS_GUARD_BYTES;
        bag += width;
    }
    return true;
}

/* Stamps the node's packed bag, so that it can be ranked. Leads only grow, so a root whose sums
 * have fallen takes the next stamp. Returns false if there is none. */
FREQC_INLINE bool freqc_census_restamp(const freqc_census *census, const freqc_census_lane *lane,
                                       const uint8_t *lead, uint8_t *bag) {
    uint32_t stamp = FREQC_CENSUS_FIRST_STAMP;
    if (lane->pointer == FREQC_SELF && lane->count == freqc_census_count(census, lead)) {
        stamp = freqc_census_stamp(census, lead);
        if (freqc_number_compare(bag, lead, census->stamp_offset) < 0) {
            stamp++;
        }
    }
    freqc_store(bag + census->stamp_offset, census->stamp_bytes, stamp);
    return freqc_census_stamp(census, bag) != 0;
}

/* The greatest of the node's lead, its neighbours' and its own bag; the bag wins a tie. */
FREQC_INLINE const uint8_t *freqc_census_elect(const freqc_census *census, freqc_census_lane *lane,
                                               const uint8_t *lead, const uint8_t *bag,
                                               const freqc_ports *ports) {
    for (freqc_port port = 0; port < ports->degree; port++) {
        const uint8_t *message = freqc_received(ports, port);
        if (freqc_census_stamp(census, message) != 0 &&
            freqc_number_compare(message, lead, ports->message_bytes) > 0) {
            lead = message;
            lane->pointer = (freqc_port)(port + 1);
        }
    }
    if (freqc_number_compare(bag, lead, ports->message_bytes) < 0) {
        return lead;
    }
    lane->pointer = FREQC_SELF;
    return bag;
}

/* The neighbour that gave the lead needs no news of it, so its message has room for the bag. */
FREQC_INLINE void freqc_census_send(const freqc_census *census, freqc_census_lane *lane,
                                    uint8_t *lead, uint8_t *bag, const freqc_ports *ports) {
    if (lane->pointer != FREQC_SELF) {
        freqc_store(bag + census->stamp_offset, census->stamp_bytes, 0);
        freqc_census_move(census, lead + ports->message_bytes, true, bag);
        lane->count = 0;
    }
    for (freqc_port port = 0; port < ports->degree; port++) {
        freqc_number_copy(freqc_to_send(ports, port), port + 1 == lane->pointer ? bag : lead,
                          ports->message_bytes);
    }
}

/* Returns the node's next lead, or an alarm. `bag` gets the packed bag, or that alarm. */
FREQC_INLINE const uint8_t *freqc_census_decide(const freqc_program *program,
                                                const freqc_census *census, void *node,
                                                const freqc_ports *ports, uint8_t *bag) {
    freqc_census_lane *lane =
        (freqc_census_lane *)(void *)((uint8_t *)node + program->lanes_offset);
    uint8_t *lead = (uint8_t *)node + census->numbers_offset;
    uint8_t *sums = lead + program->message_bytes;
    if (lane->applied == 0) {
        lane->count = 1;
    }
    uint32_t alarm = freqc_census_gather(program, census, lane, lead, ports);
    if (alarm == FREQC_CENSUS_NO_ALARM) {
        freqc_census_apply(census, lane, sums, ((const freqc_node *)node)->index);
        if (freqc_census_pack(census, lane->count, sums, bag) &&
            freqc_census_restamp(census, lane, lead, bag)) {
            return freqc_census_elect(census, lane, lead, bag, ports);
        }
        alarm = FREQC_CENSUS_SPENT;
    }
    freqc_number_fill(bag, program->message_bytes, 0);
    bag[census->stamp_offset] = (uint8_t)alarm;
    lane->pointer = FREQC_SELF;
    return bag;
}

/* One round with the first `degree` ports, of a node that freqc_node_clear has started. `scratch`
 * holds a message, and also two numbers of `formula_bytes`. Nothing changes unless every message is
 * sound. A node that is spent says so to its neighbours for one round, and then fails. */
FREQC_INLINE int freqc_census_round(const freqc_program *program, const freqc_census *census,
                                    void *node, freqc_port degree, const uint8_t *in, uint8_t *out,
                                    uint8_t *scratch) {
    uint8_t *lead = (uint8_t *)node + census->numbers_offset;
    if (freqc_census_alarm(census, lead) == FREQC_CENSUS_SPENT) {
        return FREQC_NEEDS_RESTART;
    }
    freqc_ports ports = {in, NULL, program->message_bytes, 0, degree};
    for (freqc_port port = 0; port < degree; port++) {
        const uint8_t *message = freqc_received(&ports, port);
        if (freqc_number_compare(message, lead, program->message_bytes) != 0 &&
            !freqc_census_is_sound(census, message, scratch)) {
            return FREQC_BAD_MESSAGE;
        }
    }
    ports.out = out;
    const uint8_t *next = freqc_census_decide(program, census, node, &ports, scratch);
    const bool changed = freqc_number_compare(next, lead, program->message_bytes) != 0;
    if (changed) {
        freqc_number_copy(lead, next, program->message_bytes);
    }
    freqc_census_send(census,
                      (freqc_census_lane *)(void *)((uint8_t *)node + program->lanes_offset), lead,
                      scratch, &ports);
    if (changed && freqc_census_alarm(census, lead) != FREQC_CENSUS_SPENT) {
        ((freqc_node *)node)->output = freqc_census_answer(&program->table, census, lead, scratch);
    }
    return FREQC_OK;
}

/* The share of the nodes that have this input, as far as the node knows. */
FREQC_INLINE int freqc_census_frequency(const freqc_program *program, const freqc_census *census,
                                        const void *node, int32_t input, freqc_fraction *share) {
    const uint8_t *lead = (const uint8_t *)node + census->numbers_offset;
    const uint32_t index = (uint32_t)input - (uint32_t)program->first_input;
    if (index > program->last_index) {
        return FREQC_BAD_INPUT;
    }
    if (freqc_census_count(census, lead) == 0) {
        return freqc_census_stamp(census, lead) == FREQC_CENSUS_TOO_MANY ? FREQC_TOO_MANY_NODES
                                                                         : FREQC_NEEDS_RESTART;
    }
    *share = freqc_census_share(census, lead, index);
    return FREQC_OK;
}

#endif
