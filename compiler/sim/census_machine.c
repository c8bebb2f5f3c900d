#include "sim/census_machine.h"

#include "model/evaluate.h"
#include "sim/frequency_codes.h"

#include <string.h>

typedef struct {
    Machine machine;
    const freqc_program *code;
    const freqc_census *census;
    uint8_t *scratch;

    /* Many nodes share a lead, and few leads need a new code. */
    FrequencyCodes *codes;
    GHashTable *codes_by_lead;
} CensusMachine;

static const CensusMachine *census_of(const Machine *machine) {
    return (const CensusMachine *)machine;
}

static int32_t value_of(const CensusMachine *self, uint32_t index) {
    return freqc_signed((uint32_t)self->code->first_input + index);
}

static int32_t run_round(const CensusMachine *self, void *node, freqc_port degree,
                         const uint8_t *in, uint8_t *out) {
    return freqc_census_round(self->code, self->census, node, degree, in, out, self->scratch);
}

static int32_t init(const Machine *machine, void *node, uint32_t input, size_t degree) {
    const CensusMachine *self = census_of(machine);
    const int32_t status = freqc_node_clear(self->code, node, value_of(self, input), degree);
    return status != FREQC_OK ? status : run_round(self, node, 0, NULL, NULL);
}

static int32_t set_input(const Machine *machine, void *node, uint32_t input) {
    const CensusMachine *self = census_of(machine);
    return freqc_node_set_input(self->code, node, value_of(self, input));
}

static int32_t step(const Machine *machine, void *node, const uint8_t *in, uint8_t *out) {
    return run_round(census_of(machine), node, ((const freqc_node *)node)->degree, in, out);
}

static int64_t code_of_frequencies(const CensusMachine *self, const uint8_t *lead) {
    g_autoptr(GBytes) key = g_bytes_new(lead, self->code->message_bytes);
    gpointer code = NULL;
    if (!g_hash_table_lookup_extended(self->codes_by_lead, key, NULL, &code)) {
        const uint32_t size = self->code->last_index + 1;
        g_autofree freqc_fraction *shares = g_new(freqc_fraction, size);
        const uint32_t count = freqc_census_count(self->census, lead);
        uint32_t left = count;
        for (uint32_t sum = 0; sum + 1 < size; sum++) {
            shares[sum + 1] =
                freqc_fraction_of(freqc_census_take(self->census, lead, sum, &left), count);
        }
        shares[0] = freqc_fraction_of(left, count);
        code = GUINT_TO_POINTER((guint)frequency_code_of_shares(self->codes, shares, size));
        g_hash_table_insert(self->codes_by_lead, g_steal_pointer(&key), code);
    }
    return GPOINTER_TO_UINT(code);
}

static int64_t output(const Machine *machine, const void *node) {
    const CensusMachine *self = census_of(machine);
    const uint8_t *lead = (const uint8_t *)node + self->census->numbers_offset;
    if (!self->census->gives_frequencies) {
        return ((const freqc_node *)node)->output;
    }
    if (freqc_census_count(self->census, lead) != 0) {
        return code_of_frequencies(self, lead);
    }
    return freqc_census_stamp(self->census, lead) == FREQC_CENSUS_TOO_MANY
               ? self->census->too_many_nodes
               : frequency_code_of_shares(self->codes, &(freqc_fraction){0, 0}, 1);
}

static void append_output(const Machine *machine, int64_t code, GString *text) {
    const CensusMachine *self = census_of(machine);
    if (code == self->census->too_many_nodes) {
        g_string_append(text, "too many nodes");
    } else if (self->census->gives_frequencies) {
        g_string_append(text, frequency_text(self->codes, code));
    } else {
        model_append_output(machine->program->model, code, text);
    }
}

static int64_t expected(const Machine *machine, const Counts *counts) {
    const CensusMachine *self = census_of(machine);
    if (self->census->gives_frequencies) {
        return frequency_code_of_counts(self->codes, machine->program->model, counts);
    }
    g_auto(Evaluation) evaluation = evaluate(machine->program->model, counts);
    return evaluation.code;
}

static bool carries_transfer(const Machine *machine, const uint8_t *message) {
    const CensusMachine *self = census_of(machine);
    return freqc_census_carries_bag(self->code, self->census, message);
}

static LaneView view_lane(const Machine *machine, const void *node, G_GNUC_UNUSED size_t lane) {
    const freqc_census_lane *state =
        (const void *)((const uint8_t *)node + census_of(machine)->code->lanes_offset);
    return (LaneView){state->count, state->pointer - 1};
}

static void destroy(Machine *machine) {
    CensusMachine *self = (CensusMachine *)machine;
    g_free(self->scratch);
    frequency_codes_free(self->codes);
    g_hash_table_unref(self->codes_by_lead);
    g_free(self);
}

Machine *census_machine_new(const Program *program) {
    CensusMachine *self = g_new(CensusMachine, 1);
    *self = (CensusMachine){
        .machine =
            {
                .program = program,
                .node_bytes = (program->table->program.node_bytes + 7) / 8 * 8,
                .message_bytes = program->message_bytes,
                .lane_count = 1,
                .init = init,
                .set_input = set_input,
                .step = step,
                .output = output,
                .append_output = append_output,
                .expected = expected,
                .carries_transfer = carries_transfer,
                .view_lane = view_lane,
                .destroy = destroy,
            },
        .code = &program->table->program,
        .census = &program->census->code,
        .scratch = g_malloc(program->census->scratch_bytes),
        .codes = frequency_codes_new(),
        .codes_by_lead =
            g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
    };
    return &self->machine;
}
