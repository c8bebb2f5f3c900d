#include "sim/interleaved.h"

#include "freqc_average.h"
#include "sim/frequency_codes.h"
#include "sim/stepper.h"

#include <string.h>

#define MOST_HOST_BYTES (UINT64_C(1) << 30)

enum {
    FEWEST_RUN = 128
};

/* ---- Outputs ---- */

typedef struct {
    Machine machine;
    FrequencyCodes *codes;
} InterleavedMachine;

static FrequencyCodes *codes_of(const Machine *machine) {
    return ((const InterleavedMachine *)machine)->codes;
}

static void append_output(const Machine *machine, int64_t code, GString *text) {
    g_string_append(text, frequency_text(codes_of(machine), code));
}

static int64_t expected(const Machine *machine, const Counts *counts) {
    return frequency_code_of_counts(codes_of(machine), machine->program->model, counts);
}

static void destroy(Machine *machine) {
    frequency_codes_free(codes_of(machine));
    g_free(machine);
}

Machine *interleaved_machine_new(const Program *program) {
    InterleavedMachine *self = g_new(InterleavedMachine, 1);
    self->machine = (Machine){.program = program,
                              .append_output = append_output,
                              .expected = expected,
                              .destroy = destroy};
    self->codes = frequency_codes_new();
    return &self->machine;
}

/* ---- One Q_m, on the whole network ---- */

typedef struct {
    Machine machine; /* whose inputs are pebbles */
    uint32_t m;
    Stepper *stepper;   /* NULL once it rests */
    uint32_t *interval; /* by node, as freqc_average_interval gives it */
} Averaging;

static uint32_t top_of(const Machine *machine) {
    return ((const Averaging *)machine)->m;
}

static int32_t init(const Machine *machine, void *node, uint32_t pebbles, size_t degree) {
    return freqc_average_init(node, top_of(machine), pebbles, degree);
}

static int32_t step(G_GNUC_UNUSED const Machine *machine, void *node, const uint8_t *in,
                    uint8_t *out) {
    return freqc_average_step(node, in, out);
}

static bool carries_transfer(const Machine *machine, const uint8_t *message) {
    return freqc_paper_get(top_of(machine), message, FREQC_PAPER_REQUEST) != 0 ||
           freqc_paper_get(top_of(machine), message, FREQC_PAPER_ANSWER) != 0;
}

static Averaging *averaging_new(const Scenario *scenario, uint32_t value, uint32_t m) {
    const uint32_t node_count = scenario->network->node_count;
    Averaging *averaging = g_new(Averaging, 1);
    averaging->machine = (Machine){.node_bytes = (sizeof(freqc_average) + 7) / 8 * 8,
                                   .message_bytes = freqc_paper_bytes(m),
                                   .init = init,
                                   .step = step,
                                   .carries_transfer = carries_transfer};
    averaging->m = m;
    averaging->stepper = stepper_new(&averaging->machine, scenario->network);
    averaging->interval = g_new(uint32_t, node_count);
    g_autofree uint32_t *pebbles = g_new(uint32_t, node_count);
    for (uint32_t node = 0; node < node_count; node++) {
        pebbles[node] = scenario->inputs[node] == value ? m : 0;
        averaging->interval[node] = 2 * pebbles[node];
    }
    stepper_start(averaging->stepper, pebbles);
    return averaging;
}

static void averaging_free(gpointer data) {
    Averaging *averaging = data;
    stepper_free(averaging->stepper);
    g_free(averaging->interval);
    g_free(averaging);
}

/* ---- All of them ---- */

typedef struct {
    const Machine *machine;
    const Scenario *scenario;
    const Expectation *expectation;
    const Observer *observers;
    Outcome *outcome;
    uint32_t value_count;
    uint32_t node_count;

    GPtrArray *averagings; /* by m, then by value */
    uint64_t unsettled;    /* among Q_1 to Q_n, with those that have yet to start */
    uint64_t host_bytes;
    uint64_t round;

    uint32_t *least;        /* by node, then by value: the m that it reads; 0 if there is none */
    freqc_fraction *shares; /* likewise */
    int64_t *outputs;
    uint32_t wrong_count;
    GArray *stirred; /* the nodes whose shares have changed in this round, with repeats */
} Series;

static uint32_t started(const Series *series) {
    return series->averagings->len / series->value_count;
}

static Averaging *averaging_at(const Series *series, uint32_t m, uint32_t value) {
    return series->averagings->pdata[(size_t)(m - 1) * series->value_count + value];
}

static void show_node(Series *series, uint32_t node) {
    const int64_t right = expectation_of_node(series->expectation, node);
    const int64_t output = frequency_code_of_shares(
        codes_of(series->machine), series->shares + (size_t)node * series->value_count,
        series->value_count);
    if (output == series->outputs[node]) {
        return;
    }
    series->wrong_count += series->outputs[node] == right;
    series->wrong_count -= output == right;
    series->outputs[node] = output;
    const NodeSight sight = {node, true, series->scenario->inputs[node], output, output == right,
                             NULL};
    observe_node(series->observers, series->round, &sight);
}

/* After Q_m has changed at this node. */
static void reread(Series *series, uint32_t node, uint32_t value, uint32_t m) {
    const size_t place = (size_t)node * series->value_count + value;
    const uint32_t before = series->least[place];
    if ((before != 0 && m > before) ||
        (m != before && averaging_at(series, m, value)->interval[node] % 2 != 0)) {
        return;
    }
    while (m <= started(series) && averaging_at(series, m, value)->interval[node] % 2 != 0) {
        m++;
    }
    freqc_fraction share = {0, 0};
    series->least[place] = m <= started(series) ? m : 0;
    if (series->least[place] != 0) {
        share = freqc_fraction_of(averaging_at(series, m, value)->interval[node] / 2, m);
    }
    if (memcmp(&share, &series->shares[place], sizeof share) != 0) {
        series->shares[place] = share;
        g_array_append_val(series->stirred, node);
    }
}

/* About what the stepper of one Q takes. */
static uint64_t stepper_bytes(const Series *series, uint32_t m) {
    return series->node_count * (sizeof(freqc_average) + sizeof(uint32_t)) +
           2 * (uint64_t)series->scenario->network->link_count *
               (sizeof(uint32_t) + (size_t)2 * freqc_paper_bytes(m));
}

/* Returns false if the simulator has no room for it. */
static bool start_next(Series *series) {
    const uint32_t m = started(series) + 1;
    series->host_bytes += series->value_count * (stepper_bytes(series, m) + sizeof(Averaging) +
                                                 series->node_count * sizeof(uint32_t));
    if (series->host_bytes > MOST_HOST_BYTES) {
        series->outcome->fault = g_strdup_printf(
            "the simulator would pass its limit of %lu MiB at Q%u; --engine census needs far less",
            MOST_HOST_BYTES >> 20, m);
        return false;
    }
    for (uint32_t value = 0; value < series->value_count; value++) {
        g_ptr_array_add(series->averagings, averaging_new(series->scenario, value, m));
    }
    for (uint32_t node = 0; node < series->node_count; node++) {
        for (uint32_t value = 0; value < series->value_count; value++) {
            reread(series, node, value, m);
        }
    }
    return true;
}

static void advance(Series *series, uint32_t m, uint32_t value) {
    Averaging *averaging = averaging_at(series, m, value);
    Stepper *stepper = averaging->stepper;
    if (stepper == NULL) {
        return;
    }
    const uint64_t earlier_messages = stepper->messages;
    const bool busy = stepper_round(stepper);
    g_assert(stepper->status == FREQC_OK);
    series->outcome->messages += stepper->messages - earlier_messages;
    series->outcome->bytes += (stepper->messages - earlier_messages) * freqc_paper_bytes(m);
    for (uint32_t i = 0; i < stepper->changed_count; i++) {
        const uint32_t node = stepper->changed[i];
        averaging->interval[node] = freqc_average_interval(stepper_node(stepper, node));
        reread(series, node, value, m);
    }
    if (!busy) {
        g_clear_pointer(&averaging->stepper, stepper_free);
        series->host_bytes -= stepper_bytes(series, m);
        series->unsettled -= m <= series->node_count;
    }
}

static void end_round(Series *series) {
    for (uint32_t i = 0; i < series->stirred->len; i++) {
        const uint32_t node = g_array_index(series->stirred, uint32_t, i);
        if (i == 0 || node != g_array_index(series->stirred, uint32_t, i - 1)) {
            show_node(series, node);
        }
    }
    g_array_set_size(series->stirred, 0);
    if (series->wrong_count > 0) {
        series->outcome->rounds = series->round + 1;
    }
    observe_moment(series->observers, series->round, series->node_count - series->wrong_count,
                   series->node_count);
}

static void run_series(Series *series, uint64_t max_rounds) {
    const uint32_t last_run = MAX(series->node_count, FEWEST_RUN);
    bool room = start_next(series);
    end_round(series);
    uint32_t sweep = 1; /* which gives a round to each Q_m up to m = sweep */
    for (uint32_t m = 1; room && series->unsettled > 0 && series->round < max_rounds;) {
        /* A round that is not run ends with the others of its sweep. */
        const uint64_t rounds = m <= last_run ? 1 : MIN(sweep + 1 - m, max_rounds - series->round);
        series->round += rounds;
        room = m > last_run || m <= started(series) || start_next(series);
        for (uint32_t value = 0; room && m <= last_run && value < series->value_count; value++) {
            advance(series, m, value);
        }
        end_round(series);
        m += (uint32_t)rounds;
        series->outcome->averagings = MAX(series->outcome->averagings, m - 1);
        if (m > sweep) {
            sweep++;
            m = 1;
        }
    }
}

Outcome run_interleaved(const Machine *machine, const Scenario *scenario, uint64_t max_rounds,
                        const Observer *observers) {
    const Network *network = scenario->network;
    const uint32_t value_count = machine->program->model->input.size;
    const size_t places = (size_t)network->node_count * value_count;
    Outcome outcome = {0};
    g_autoptr(Expectation) expectation = expectation_new(machine, network, scenario->inputs);
    g_autoptr(GPtrArray) averagings = g_ptr_array_new_with_free_func(averaging_free);
    /* With more places than these could hold, Q_1 has no room to start. */
    const size_t room = places <= MOST_HOST_BYTES / sizeof(freqc_average) ? places : 0;
    g_autofree uint32_t *least = g_new0(uint32_t, room);
    g_autofree freqc_fraction *shares = g_new0(freqc_fraction, room);
    g_autofree int64_t *outputs = g_new(int64_t, network->node_count);
    const int64_t unknown = frequency_code_of_shares(codes_of(machine), &(freqc_fraction){0, 0}, 1);
    for (uint32_t node = 0; node < network->node_count; node++) {
        outputs[node] = unknown;
    }
    g_autoptr(GArray) stirred = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    Series series = {.machine = machine,
                     .scenario = scenario,
                     .expectation = expectation,
                     .observers = observers,
                     .outcome = &outcome,
                     .value_count = value_count,
                     .node_count = network->node_count,
                     .averagings = averagings,
                     .unsettled = places,
                     .least = least,
                     .shares = shares,
                     .outputs = outputs,
                     .stirred = stirred,
                     .wrong_count = network->node_count};
    run_series(&series, max_rounds != 0 ? max_rounds : UINT64_MAX);
    outcome.settled = series.unsettled == 0;
    outcome.quiet = series.round;
    outcome.averagings_run = started(&series);
    outcome.node_bytes = (uint64_t)outcome.averagings * value_count * sizeof(freqc_average);
    outcome_judge(&outcome, machine, network, expectation, outputs);
    return outcome;
}
