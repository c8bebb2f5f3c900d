#include "verify/reading.h"

static void append_line(Form *form, uint32_t length, int64_t first, int64_t slope) {
    SCOPED_RATIONAL(value);
    SCOPED_RATIONAL(step);
    mpq_set_si(value, first, 1);
    mpq_set_si(step, slope, 1);
    form_append(form, length, value, step);
}

typedef struct {
    int64_t least;
    int64_t greatest;
} Range;

static Range weights_allowed(const freqc_program *program, size_t lane) {
    if (freqc_lane_is_tracker(program, lane)) {
        return (Range){0, 1};
    }
    if (program->engine == FREQC_ENGINE_PAPER) {
        return (Range){0, program->paper_top};
    }
    return program->cancel.wide ? (Range){-INT32_MAX, INT32_MAX} : (Range){-INT16_MAX, INT16_MAX};
}

/* NULL if a weight is out of range. */
static Form *read_weights(const freqc_table *packed, uint32_t row, uint32_t size, Range allowed,
                          int64_t threshold) {
    g_autoptr(Form) form = form_new();
    const freqc_table table = *packed;
    int64_t first = 0;
    int64_t slope = 0;
    uint32_t length = 0;
    for (uint32_t index = 0; index < size; index++) {
        const int32_t bits = freqc_table_weight(&table, row, index);
        const int64_t weight = allowed.least < 0 ? (int64_t)bits : (int64_t)(uint32_t)bits;
        if (weight < allowed.least || weight > allowed.greatest) {
            return NULL;
        }
        if (length >= 2 && weight != first + slope * length) {
            append_line(form, length, first - threshold, slope);
            length = 0;
        }
        first = length == 0 ? weight : first;
        slope = length == 1 ? weight - first : slope;
        length++;
    }
    append_line(form, length, first - threshold, slope);
    return g_steal_pointer(&form);
}

Form *read_unsigned_weights(const freqc_table *table, uint32_t row, uint32_t size) {
    return read_weights(table, row, size, (Range){0, UINT32_MAX}, 0);
}

static Form *refuse(char **fault, uint32_t row, const char *reason) {
    *fault = g_strdup_printf("row %u %s", row, reason);
    return NULL;
}

Form *read_row(const freqc_program *program, Walk *walk, uint32_t row, char **fault) {
    const freqc_table *table = &program->table;
    const size_t lane = freqc_table_lane(table, row);
    if (++walk->depth > table->row_count) {
        return refuse(fault, row, "lies on a loop");
    }
    if (lane >= program->lane_count) {
        return refuse(fault, row, "names a lane that does not exist");
    }
    uint32_t feeder = (uint32_t)lane;
    if (lane >= program->fixed_count) {
        if (lane < walk->lane) {
            return refuse(fault, row, "reads a shared lane that its path has already passed");
        }
        if (lane > walk->lane || walk->feeder == 0) {
            walk->feeder = row + 1;
        }
        walk->lane = lane;
        feeder = walk->feeder - 1;
    }
    const Range allowed = weights_allowed(program, lane);
    const bool averaged =
        program->engine == FREQC_ENGINE_PAPER && !freqc_lane_is_tracker(program, lane);
    const int64_t threshold = averaged ? freqc_table_threshold(table, row) : 0;
    Form *form =
        feeder < table->row_count && threshold >= allowed.least && threshold <= allowed.greatest
            ? read_weights(table, feeder, program->last_index + 1, allowed, threshold)
            : NULL;
    return form != NULL ? form
                        : refuse(fault, row, "has a weight or threshold that its lane cannot hold");
}
