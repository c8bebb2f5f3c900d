/* The simulator against a plain loop that calls the generated step on every node in every round. */
#include "sim/rounds.h"
#include "support/compiled.h"
#include "support/specs.h"
#include "support/stopwatch.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum {
    MESSAGE_BYTES = 3,
    BUSY_ROUNDS = 8,
    SEEDS = 5,
    REPEATS = 2
};

static Scenario load(const Lowered *vote, const char *graph, const char *counts, uint64_t seed) {
    g_auto(Diagnostics) diagnostics = {0};
    Scenario scenario = {0};
    const ScenarioRequest request = {
        .graph = (char *)graph, .counts = (char *)counts, .seed = seed};
    if (scenario_load(&request, &vote->model->input, &scenario, &diagnostics) != SCENARIO_LOADED) {
        g_error("%s", diagnostics_text(&diagnostics));
    }
    return scenario;
}

/* It steps and delivers, and looks at no output until the end. */
static double time_plain_loop(const Compiled *code, const Scenario *scenario, uint64_t rounds,
                              uint32_t *won) {
    const double start = cpu_seconds();
    const Network *network = scenario->network;
    const size_t slots = 2 * (size_t)network->link_count;
    g_autofree uint8_t *nodes = g_malloc_n(network->node_count, code->node_size);
    g_autofree uint8_t *in = g_malloc0_n(slots, MESSAGE_BYTES);
    g_autofree uint8_t *out = g_malloc_n(slots, MESSAGE_BYTES);
    for (uint32_t node = 0; node < network->node_count; node++) {
        code->init(nodes + node * code->node_size, (int32_t)scenario->inputs[node],
                   network_degree(network, node));
    }
    for (uint64_t round = 0; round < rounds; round++) {
        for (uint32_t node = 0; node < network->node_count; node++) {
            const size_t first = (size_t)network->first_slot[node] * MESSAGE_BYTES;
            code->step(nodes + node * code->node_size, in + first, out + first);
        }
        for (size_t slot = 0; slot < slots; slot++) {
            memcpy(in + slot * MESSAGE_BYTES, out + (size_t)network->facing[slot] * MESSAGE_BYTES,
                   MESSAGE_BYTES);
        }
    }
    *won = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        *won += code->output(nodes + node * code->node_size) == 2;
    }
    return cpu_seconds() - start;
}

/* The plain loop's time over the simulator's, or 0 if they disagree. `most_rounds` is 0 to run to
 * agreement. */
static double speed_up(const Compiled *code, const Scenario *scenario, uint64_t most_rounds) {
    double plain = G_MAXDOUBLE;
    double sparse = G_MAXDOUBLE;
    uint64_t rounds = 0;
    for (uint32_t repeat = 0; repeat < REPEATS; repeat++) {
        const double start = cpu_seconds();
        g_auto(Outcome) outcome = run_rounds(code->simulated, scenario, most_rounds, NULL);
        const double spent = cpu_seconds() - start;
        sparse = MIN(sparse, spent);
        rounds = most_rounds != 0 ? most_rounds : outcome.rounds;
        uint32_t won = 0;
        const double looped = time_plain_loop(code, scenario, rounds, &won);
        plain = MIN(plain, looped);
        if (won + outcome.parts[0].wrong_count != outcome.node_count ||
            (most_rounds == 0 && !outcome.correct)) {
            return 0;
        }
    }
    printf("    %6lu rounds %7.3f %7.3f %6.2f\n", rounds, plain, sparse, plain / sparse);
    return plain / sparse;
}

static bool compare(const char *what, const Compiled *code, const Lowered *vote,
                    uint64_t most_rounds, double target) {
    printf("  300 x 300, %s: plain loop, simulator, ratio\n", what);
    double product = 1;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        g_auto(Scenario) grid = load(vote, "grid:300x300", "yes=45001,no=44999", seed);
        product *= speed_up(code, &grid, most_rounds);
    }
    const double mean = pow(product, 1.0 / SEEDS);
    printf("    geometric mean %.2f (target %.1f)  %s\n", mean, target,
           mean >= target ? "met" : "MISSED");
    return mean >= target;
}

static bool run_million(const Lowered *vote) {
    const double start = cpu_seconds();
    g_auto(Scenario) scenario = load(vote, "grid:1000x1000", "yes=500001,no=499999", 1);
    g_autoptr(Machine) machine = machine_new(vote->program);
    g_auto(Outcome) outcome = run_rounds(machine, &scenario, 0, NULL);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const double bytes = (double)usage.ru_maxrss * 1024 / outcome.node_count;
    const bool met = outcome.correct && bytes <= 300;
    printf("  1000 x 1000: %lu rounds in %.1f s, at a peak of %.0f bytes a node (target 300)  %s\n",
           outcome.rounds, cpu_seconds() - start, bytes, met ? "met" : "MISSED");
    return met;
}

int main(void) {
    g_auto(Lowered) vote = lower_text(VOTE_SPEC, (LowerOptions){0});
    g_autoptr(Compiled) code = compiled_new(vote.program);
    printf("Simulator speed: a vote won by two, on %d seeds; CPU seconds, best of %d\n", SEEDS,
           REPEATS);
    bool met = compare("to agreement", code, &vote, 0, 10);
    met = compare("while all are active", code, &vote, BUSY_ROUNDS, 0.7) && met;
    return run_million(&vote) && met ? 0 : 1;
}
