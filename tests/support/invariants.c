#include "support/invariants.h"

#include <stdlib.h>

typedef struct {
    const Stepper *stepper;
    const freqc_program *code;
    size_t lane;
    size_t offset; /* in a message */
} Lane;

static const void *state_of(const Lane *lane, uint32_t node) {
    return freqc_lane_at(lane->code, stepper_node(lane->stepper, node), lane->lane);
}

static const uint8_t *arriving(const Lane *lane, uint32_t slot) {
    return lane->stepper->inbox + slot * lane->code->message_bytes + lane->offset;
}

static uint32_t slot_count(const Lane *lane) {
    return 2 * lane->stepper->network->link_count;
}

/* The slot along which a node points, unless a restart is arriving there; or -1. */
typedef int64_t (*Follow)(const Lane *lane, uint32_t node);

static int64_t slot_at(const Lane *lane, uint32_t node, freqc_port pointer) {
    return pointer == FREQC_SELF ? -1
                                 : (int64_t)lane->stepper->network->first_slot[node] + pointer - 1;
}

static int64_t follow_cancel(const Lane *lane, uint32_t node) {
    return slot_at(lane, node, ((const freqc_cancel_lane *)state_of(lane, node))->pointer);
}

static int64_t follow_tracker(const Lane *lane, uint32_t node) {
    const int64_t slot =
        slot_at(lane, node, ((const freqc_tracker_lane *)state_of(lane, node))->pointer);
    const uint8_t bytes = freqc_tracker_bytes(freqc_tracker_top(lane->code));
    return slot >= 0 && freqc_load(arriving(lane, (uint32_t)slot), bytes) != FREQC_RESTART ? slot
                                                                                           : -1;
}

static int64_t follow_paper(const Lane *lane, uint32_t node, freqc_port pointer, uint8_t field) {
    const int64_t slot = slot_at(lane, node, pointer);
    return slot >= 0 && freqc_paper_get(lane->code->paper_top, arriving(lane, (uint32_t)slot),
                                        field) != FREQC_RESTART
               ? slot
               : -1;
}

static int64_t follow_highest(const Lane *lane, uint32_t node) {
    const freqc_paper_lane *state = state_of(lane, node);
    return follow_paper(lane, node, state->highest.pointer, FREQC_PAPER_HIGHEST);
}

static int64_t follow_lowest(const Lane *lane, uint32_t node) {
    const freqc_paper_lane *state = state_of(lane, node);
    return follow_paper(lane, node, state->lowest.pointer, FREQC_PAPER_LOWEST);
}

static bool has_cycle(const Lane *lane, Follow follow) {
    const Network *network = lane->stepper->network;
    for (uint32_t start = 0; start < network->node_count; start++) {
        uint32_t hops = 0;
        for (int64_t slot = follow(lane, start); slot >= 0;
             slot = follow(lane, network->neighbour[slot])) {
            if (++hops >= network->node_count) {
                return true;
            }
        }
    }
    return false;
}

/* Of the weights that the lane can be fed, and 0. */
static int64_t weight_span(const Lane *lane) {
    const Table *table = lane->stepper->machine->program->table;
    int64_t least = 0;
    int64_t greatest = 0;
    for (const TableRow *row = table->rows; row < table->rows + table->row_count; row++) {
        if (row->lane == lane->lane) {
            const Test *test = row->test;
            least = MIN(least, -test->numerator);
            greatest =
                MAX(greatest, (int64_t)test->family->top * test->denominator - test->numerator);
        }
    }
    return greatest - least;
}

static uint8_t level_of(const Lane *lane, uint32_t node) {
    return ((const freqc_cancel_lane *)state_of(lane, node))->level;
}

/* What lets six bits stand for a level that only grows. */
static const char *level_invariants(const Lane *lane) {
    const int32_t most_gap = 22;
    const Network *network = lane->stepper->network;
    for (uint32_t slot = 0; slot < slot_count(lane); slot++) {
        const uint32_t node = network->neighbour[network->facing[slot]];
        const int32_t ahead =
            (level_of(lane, network->neighbour[slot]) - level_of(lane, node) + 96) % 64 - 32;
        if (abs(ahead) > most_gap) {
            return "neighbours' levels are too far apart";
        }
        if (ahead < 0 && follow_cancel(lane, node) == slot) {
            return "a node points to a lower level";
        }
    }
    return NULL;
}

static const char *cancel_invariants(const Lane *lane) {
    const Stepper *stepper = lane->stepper;
    const freqc_cancel_shape *shape = &lane->code->cancel;
    const int64_t span = weight_span(lane);
    int64_t surplus = 0;
    for (uint32_t node = 0; node < stepper->network->node_count; node++) {
        const int64_t charge =
            stepper->machine->view_lane(stepper->machine, stepper_node(stepper, node), lane->lane)
                .charge;
        const int64_t inflow = (int64_t)network_degree(stepper->network, node) * shape->capacity;
        if (labs(charge) >= shape->capacity + inflow + MAX(inflow, span)) {
            return "a charge is past its bound";
        }
        surplus += charge - freqc_cancel_applied(shape, state_of(lane, node));
    }
    for (uint32_t slot = 0; slot < slot_count(lane); slot++) {
        surplus += freqc_cancel_carried(shape, arriving(lane, slot));
    }
    return surplus != 0                     ? "charge is not conserved"
           : has_cycle(lane, follow_cancel) ? "pointers form a cycle"
                                            : level_invariants(lane);
}

static const char *paper_invariants(const Lane *lane) {
    const uint32_t top = lane->code->paper_top;
    int64_t surplus = 0;
    for (uint32_t node = 0; node < lane->stepper->network->node_count; node++) {
        const freqc_paper_lane *state = state_of(lane, node);
        if (state->pebbles < -1 || state->pebbles > (int64_t)top + 1) {
            return "a pile is past its bound";
        }
        surplus += state->pebbles - state->applied;
    }
    for (uint32_t slot = 0; slot < slot_count(lane); slot++) {
        surplus += MAX(freqc_paper_get(top, arriving(lane, slot), FREQC_PAPER_ANSWER), 1) - 1;
    }
    if (surplus != 0) {
        return "pebbles are not conserved";
    }
    return has_cycle(lane, follow_highest) || has_cycle(lane, follow_lowest)
               ? "pointers form a cycle"
               : NULL;
}

const char *table_invariants(const Stepper *stepper) {
    Lane lane = {stepper, &stepper->machine->program->table->program, 0, 0};
    const char *fault = NULL;
    for (; lane.lane < lane.code->lane_count && fault == NULL; lane.lane++) {
        if (freqc_lane_is_tracker(lane.code, lane.lane)) {
            fault = has_cycle(&lane, follow_tracker) ? "a tracker's pointers form a cycle" : NULL;
        } else {
            fault = (lane.code->engine == FREQC_ENGINE_PAPER ? paper_invariants
                                                             : cancel_invariants)(&lane);
        }
        lane.offset += freqc_lane_message_bytes(lane.code, lane.lane);
    }
    return fault;
}
