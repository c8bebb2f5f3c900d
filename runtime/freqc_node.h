/* One node of a spec: its lanes, and the round that runs them along its table. Generated code calls
 * these functions with a constant program; applications call the generated code.
 *
 * Lanes are numbered with the trackers first. The first `fixed_count` lanes each have one test,
 * which row of the same number holds. The others are shared by rows that cannot lie on one path:
 * such a lane is fed the weight of the row that the node's walk reaches, as a changing input. Along
 * a path they rise, so once one has settled on every node, the next one's input rests. */
#ifndef FREQC_NODE_H
#define FREQC_NODE_H

#include "freqc_cancel.h"
#include "freqc_paper.h"
#include "freqc_table.h"

typedef enum {
    FREQC_ENGINE_CANCEL,
    FREQC_ENGINE_PAPER,
    /* These have one tracker, of the input itself, and no rows. */
    FREQC_ENGINE_MAX,
    FREQC_ENGINE_MIN,
    /* Its rounds are freqc_census.h's, and not this file's. */
    FREQC_ENGINE_CENSUS
} freqc_engine;

typedef struct {
    freqc_engine engine;
    freqc_cancel_shape cancel;
    uint32_t paper_top;
    int32_t first_input;
    uint32_t last_index; /* of an input */

    size_t lane_count; /* with the trackers */
    size_t tracker_count;
    size_t fixed_count;
    size_t message_bytes;

    /* A node is a freqc_node, then an array of trackers, then an array of the engine's lanes. */
    size_t node_bytes;
    size_t trackers_offset;
    size_t lanes_offset;

    freqc_table table;
} freqc_program;

typedef struct {
    uint32_t index; /* of the input */
    int32_t output;
    freqc_port degree;
} freqc_node;

FREQC_INLINE bool freqc_tracks_input(const freqc_program *program) {
    return program->engine == FREQC_ENGINE_MAX || program->engine == FREQC_ENGINE_MIN;
}

/* A table's trackers ask whether any weight is above 0. */
FREQC_INLINE uint32_t freqc_tracker_top(const freqc_program *program) {
    return freqc_tracks_input(program) ? program->last_index : 1;
}

FREQC_INLINE bool freqc_lane_is_tracker(const freqc_program *program, size_t lane) {
    return program->tracker_count == program->lane_count || lane < program->tracker_count;
}

FREQC_INLINE size_t freqc_lane_message_bytes(const freqc_program *program, size_t lane) {
    return freqc_lane_is_tracker(program, lane)    ? freqc_tracker_bytes(freqc_tracker_top(program))
           : program->engine == FREQC_ENGINE_PAPER ? freqc_paper_bytes(program->paper_top)
                                                   : (size_t)1 + program->cancel.charge_bytes;
}

FREQC_INLINE size_t freqc_engine_lane_bytes(const freqc_program *program) {
    return program->engine == FREQC_ENGINE_PAPER ? sizeof(freqc_paper_lane)
           : program->cancel.wide                ? sizeof(freqc_cancel_wide_lane)
                                                 : sizeof(freqc_cancel_narrow_lane);
}

/* Where in a node a lane is. */
FREQC_INLINE size_t freqc_lane_offset(const freqc_program *program, size_t lane) {
    return freqc_lane_is_tracker(program, lane)
               ? program->trackers_offset + lane * sizeof(freqc_tracker_lane)
               : program->lanes_offset +
                     (lane - program->tracker_count) * freqc_engine_lane_bytes(program);
}

FREQC_INLINE void *freqc_lane_at(const freqc_program *program, void *node, size_t lane) {
    return (uint8_t *)node + freqc_lane_offset(program, lane);
}

FREQC_INLINE int freqc_lane_check(const freqc_program *program, void *node, size_t lane,
                                  const freqc_ports *ports) {
    const void *state = freqc_lane_at(program, node, lane);
    if (freqc_lane_is_tracker(program, lane)) {
        return freqc_tracker_lane_check(freqc_tracker_top(program), ports);
    }
    if (program->engine == FREQC_ENGINE_PAPER) {
        return freqc_paper_check((const freqc_paper_lane *)state, program->paper_top, ports);
    }
    return freqc_cancel_check(&program->cancel, (const freqc_cancel_lane *)state, ports);
}

FREQC_INLINE void freqc_lane_step(const freqc_program *program, void *node, size_t lane,
                                  int32_t weight, const freqc_ports *ports) {
    void *state = freqc_lane_at(program, node, lane);
    if (freqc_lane_is_tracker(program, lane)) {
        freqc_tracker_lane_step((freqc_tracker_lane *)state, freqc_tracker_top(program),
                                (uint32_t)weight, ports);
    } else if (program->engine == FREQC_ENGINE_PAPER) {
        freqc_paper_step((freqc_paper_lane *)state, program->paper_top, weight, ports);
    } else {
        freqc_cancel_step(&program->cancel, (freqc_cancel_lane *)state, weight, ports);
    }
}

/* A shared lane off the node's path keeps its weight, which stirs the network least. */
FREQC_INLINE int32_t freqc_lane_weight(const freqc_program *program, void *node, size_t lane,
                                       uint32_t reached) {
    const freqc_table *table = &program->table;
    const uint32_t index = ((const freqc_node *)node)->index;
    if (freqc_tracks_input(program)) {
        return (int32_t)(program->engine == FREQC_ENGINE_MAX ? index : program->last_index - index);
    }
    uint32_t row = (uint32_t)lane;
    if (program->fixed_count != program->lane_count && lane >= program->fixed_count) {
        if (reached >= table->row_count || freqc_table_lane(table, reached) != lane) {
            const void *state = freqc_lane_at(program, node, lane);
            return program->engine == FREQC_ENGINE_PAPER
                       ? ((const freqc_paper_lane *)state)->applied
                       : freqc_cancel_applied(&program->cancel, (const freqc_cancel_lane *)state);
        }
        row = reached;
    }
    return freqc_table_weight(table, row, index);
}

FREQC_INLINE freqc_verdict freqc_row_verdict(const freqc_program *program, void *node,
                                             uint32_t row) {
    const size_t lane = freqc_table_lane(&program->table, row);
    const void *state = freqc_lane_at(program, node, lane);
    if (freqc_lane_is_tracker(program, lane)) {
        return ((const freqc_tracker_lane *)state)->estimate != 0 ? FREQC_POSITIVE : FREQC_ZERO;
    }
    if (program->engine == FREQC_ENGINE_PAPER) {
        return freqc_paper_verdict((const freqc_paper_lane *)state, program->paper_top,
                                   freqc_table_threshold(&program->table, row));
    }
    return freqc_cancel_verdict((const freqc_cancel_lane *)state);
}

FREQC_INLINE int32_t freqc_node_answer(const freqc_program *program, void *node, uint32_t reached) {
    if (!freqc_tracks_input(program)) {
        return freqc_table_output(&program->table, reached);
    }
    const uint32_t top = ((const freqc_tracker_lane *)freqc_lane_at(program, node, 0))->estimate;
    return freqc_signed((uint32_t)program->first_input +
                        (program->engine == FREQC_ENGINE_MAX ? top : program->last_index - top));
}

/* One round with the first `degree` ports. Nothing changes unless every message is sound. */
FREQC_INLINE int freqc_node_round(const freqc_program *program, void *node, freqc_port degree,
                                  const uint8_t *in, uint8_t *out) {
    const freqc_table *table = &program->table;
    freqc_ports ports = {in, NULL, program->message_bytes, 0, degree};
    for (size_t lane = 0; lane != program->lane_count; lane++) {
        const int status = freqc_lane_check(program, node, lane, &ports);
        if (status != FREQC_OK) {
            return status;
        }
        ports.offset += freqc_lane_message_bytes(program, lane);
    }

    ports.out = out;
    ports.offset = 0;
    uint32_t reached = table->start;
    for (size_t lane = 0; lane != program->lane_count; lane++) {
        freqc_lane_step(program, node, lane, freqc_lane_weight(program, node, lane, reached),
                        &ports);
        ports.offset += freqc_lane_message_bytes(program, lane);
        while (reached < table->row_count && freqc_table_lane(table, reached) <= lane) {
            reached =
                freqc_table_successor(table, reached, freqc_row_verdict(program, node, reached));
        }
    }
    /* A spec with a constant output has no lane, but C has no empty buffers. */
    for (freqc_port port = 0; program->lane_count == 0 && port < degree; port++) {
        out[port] = 0;
    }
    ((freqc_node *)node)->output = freqc_node_answer(program, node, reached);
    return FREQC_OK;
}

/* Whether a message moves something, and so counts each time that it is read. */
FREQC_INLINE bool freqc_node_carries_transfer(const freqc_program *program,
                                              const uint8_t *message) {
    for (size_t lane = 0; lane != program->lane_count; lane++) {
        if (!freqc_lane_is_tracker(program, lane) &&
            (program->engine == FREQC_ENGINE_PAPER
                 ? freqc_paper_get(program->paper_top, message, FREQC_PAPER_REQUEST) != 0 ||
                       freqc_paper_get(program->paper_top, message, FREQC_PAPER_ANSWER) != 0
                 : freqc_load(message + 1, program->cancel.charge_bytes) != 0)) {
            return true;
        }
        message += freqc_lane_message_bytes(program, lane);
    }
    return false;
}

FREQC_INLINE int freqc_node_set_input(const freqc_program *program, void *node, int32_t input) {
    const uint32_t index = (uint32_t)input - (uint32_t)program->first_input;
    if (index > program->last_index) {
        return FREQC_BAD_INPUT;
    }
    ((freqc_node *)node)->index = index;
    return FREQC_OK;
}

/* Empties a node. A round with no ports must follow, so that it starts as a network of one. */
FREQC_INLINE int freqc_node_clear(const freqc_program *program, void *node, int32_t input,
                                  size_t degree) {
    const uint32_t index = (uint32_t)input - (uint32_t)program->first_input;
    if (index > program->last_index) {
        return FREQC_BAD_INPUT;
    }
    if (degree > FREQC_MAX_DEGREE) {
        return FREQC_BAD_DEGREE;
    }
    /* Volatile keeps this a loop: a freestanding build may have no memset. */
    for (size_t i = 0; i < program->node_bytes; i++) {
        ((volatile uint8_t *)node)[i] = 0;
    }
    ((freqc_node *)node)->index = index;
    ((freqc_node *)node)->degree = (freqc_port)degree;
    return FREQC_OK;
}

#endif
