#include "verify/trial.h"

#include "sim/stepper.h"

#include <math.h>

typedef struct {
    const Machine *machine;
    const GArray *classes;
    Random random;
    Trial *trial;
    Network *network;
    Stepper *stepper;
    uint32_t digits[MOST_VERIFIED_NODES]; /* each node's class */
} Runner;

static bool run_once(Runner *runner, int64_t expected) {
    const Machine *machine = runner->machine;
    Stepper *stepper = runner->stepper;
    const uint32_t node_count = runner->network->node_count;
    runner->trial->sizes[node_count].runs++;
    bool busy = stepper_start(stepper, runner->trial->inputs);
    while (busy && stepper->round < TRIAL_MOST_ROUNDS) {
        busy = stepper_round(stepper);
    }
    bool right = !busy && stepper->status == FREQC_OK;
    for (uint32_t node = 0; node < node_count; node++) {
        right = right && machine->output(machine, stepper_node(stepper, node)) == expected;
    }
    return right;
}

/* `samples` is 0 for all numberings. */
static bool run_numberings(Runner *runner, uint64_t samples) {
    const uint32_t node_count = runner->network->node_count;
    for (uint32_t node = 0; node < node_count; node++) {
        runner->trial->inputs[node] =
            g_array_index(runner->classes, uint32_t, runner->digits[node]);
    }
    g_auto(Counts) counts = counts_from_inputs(runner->trial->inputs, node_count);
    const int64_t expected = runner->machine->expected(runner->machine, &counts);
    for (uint64_t done = 1; run_once(runner, expected); done++) {
        if (samples > 0) {
            network_shuffle_ports(runner->network, &runner->random);
        }
        if (samples > 0 ? done == samples : !next_numbering(runner->network)) {
            return true;
        }
    }
    return false;
}

static bool next_digits(Runner *runner) {
    for (uint32_t node = 0; node < runner->network->node_count; node++) {
        if (++runner->digits[node] < runner->classes->len) {
            return true;
        }
        runner->digits[node] = 0;
    }
    return false;
}

/* Some nodes repeat another's class, as ties are where tables and engines go wrong. */
static void draw_digits(Runner *runner) {
    for (uint32_t node = 0; node < runner->network->node_count; node++) {
        runner->digits[node] = node > 0 && random_chance(&runner->random, 0.25)
                                   ? runner->digits[random_below(&runner->random, node)]
                                   : random_below(&runner->random, runner->classes->len);
    }
}

static bool run_graph(Runner *runner, uint64_t most_runs) {
    const uint32_t node_count = runner->network->node_count;
    TrialSize *size = &runner->trial->sizes[node_count];
    const double assignments = pow(runner->classes->len, node_count);
    const double numberings = numbering_count(runner->network);
    size->graphs++;
    if (assignments > (double)most_runs) {
        size->with_all_numberings += numberings == 1;
        for (uint64_t run = 0; run < most_runs; run++) {
            draw_digits(runner);
            if (!run_numberings(runner, 1)) {
                return false;
            }
        }
        return true;
    }
    const bool all_numberings = assignments * numberings <= (double)most_runs;
    size->with_all_inputs++;
    size->with_all_numberings += all_numberings;
    do {
        if (!run_numberings(runner, all_numberings ? 0 : most_runs / (uint64_t)assignments)) {
            return false;
        }
    } while (next_digits(runner));
    return true;
}

Trial run_trial(const Machine *machine, uint32_t most_nodes, uint64_t runs_per_graph) {
    g_autoptr(GArray) classes = input_classes(machine->program);
    g_autoptr(GPtrArray) networks = small_connected_networks(most_nodes);
    Trial trial = {.class_count = classes->len};
    for (uint32_t i = 0; i < networks->len && trial.network == NULL; i++) {
        g_autoptr(Stepper) stepper = stepper_new(machine, networks->pdata[i]);
        Runner runner = {machine, classes, {i}, &trial, networks->pdata[i], stepper, {0}};
        if (!run_graph(&runner, runs_per_graph)) {
            trial.network = g_ptr_array_steal_index(networks, i);
        }
    }
    return trial;
}

void trial_clear(Trial *trial) {
    network_free(trial->network);
}
