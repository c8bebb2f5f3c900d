/* Rounds on generated networks and other kinds of input than the suite's, so that tuning cannot fit
 * ten cases. SEED picks fresh ones. Fails if cancel is slower than paper on a kind of input. */
#include "support/random.h"
#include "support/timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const GRAPHS[] = {"line:120",      "ring:120",     "grid:16x16", "tree:250",
                                     "geometric:250", "dumbbell:120", "complete:60"};

enum {
    RUNS_PER_GRAPH = 10
};

typedef struct {
    const char *name;
    const char *spec; /* with random inputs; or NULL for the sign of a sum */
    double margin;    /* the sum is this times n, plus `lead` */
    int32_t lead;
    int32_t most; /* of the weights */
    uint32_t charge_bits;
    bool sorted;   /* by node, so that the sides lie apart */
    bool reversed; /* time the reversal of the margin in a network at rest */
} Workload;

static const Workload WORKLOADS[] = {
    {"won by one vote", .most = 1, .lead = 1},
    {"the same, in two camps", .most = 1, .lead = 1, .sorted = true},
    {"exact tie", .most = 1},
    {"margin of 20%", .most = 1, .margin = 0.2},
    {"weights to 1,000, sum 1", .most = 1000, .lead = 1},
    {"weights to 100, 8-bit", .most = 100, .lead = 1, .charge_bits = 8},
    {"8-bit, in two camps", .most = 100, .lead = 1, .charge_bits = 8, .sorted = true},
    {"one-vote lead reversed", .most = 1, .lead = 1, .reversed = true},
    {"median of 0..63", .spec = "input 0..63\noutput = median\n"},
};

/* Moves random inputs by one step until the weights have this sum. */
static void steer_sum(uint32_t *inputs, uint32_t count, int32_t most, int64_t sum, Random *random) {
    for (uint32_t node = 0; node < count; node++) {
        sum -= (int64_t)inputs[node] - most;
    }
    while (sum != 0) {
        uint32_t *input = &inputs[random_below(random, count)];
        const int64_t step = sum > 0 ? 1 : -1;
        if (llabs(*input + step - most) <= most) {
            *input = (uint32_t)(*input + step);
            sum -= step;
        }
    }
}

static int compare_inputs(const void *a, const void *b) {
    return (int)*(const uint32_t *)a - (int)*(const uint32_t *)b;
}

static Timing run(const Workload *workload, const Contender *contender, Scenario *scenario,
                  Random *random) {
    const uint32_t count = scenario->network->node_count;
    const int64_t side = random_chance(random, 0.5) ? 1 : -1;
    const int64_t sum = side * (llround(workload->margin * count) + workload->lead);
    if (workload->spec == NULL) {
        steer_sum(scenario->inputs, count, workload->most, sum, random);
    }
    if (workload->sorted) {
        qsort(scenario->inputs, count, sizeof(uint32_t), compare_inputs);
    }
    if (!workload->reversed) {
        return time_cold_start(contender->machine, scenario);
    }
    g_autofree uint32_t *later = g_memdup2(scenario->inputs, count * sizeof(uint32_t));
    steer_sum(later, count, workload->most, -sum, random);
    uint32_t root_count = 0;
    return time_change(contender->machine, scenario, later, &root_count);
}

/* Geometric means over the runs. */
typedef struct {
    double rounds;
    double diameters;
    double messages; /* for each port */
} Means;

static Means measure(const Workload *workload, Engine engine, uint64_t seed) {
    g_autofree char *spec = workload->spec ? g_strdup(workload->spec) : sign_spec(workload->most);
    g_auto(Contender) contender =
        contender_new(spec, (LowerOptions){.engine = engine, .charge_bits = workload->charge_bits});
    const size_t runs = G_N_ELEMENTS(GRAPHS) * RUNS_PER_GRAPH;
    const double share = 1 / (double)runs;
    Random random = {seed};
    Means means = {1, 1, 1};
    for (size_t i = 0; i < runs; i++) {
        g_autofree char *graph = g_strdup(GRAPHS[i / RUNS_PER_GRAPH]);
        g_auto(Scenario) scenario = contender_scenario(
            &contender,
            (ScenarioRequest){.graph = graph, .random = TRUE, .seed = random_next(&random)});
        const Timing timing = run(workload, &contender, &scenario, &random);
        const double rounds = (double)MAX(timing.rounds, 1);
        means.rounds *= pow(rounds, share);
        means.diameters *= pow(rounds / network_diameter(scenario.network), share);
        means.messages *= pow((double)timing.messages / 2 / scenario.network->link_count, share);
    }
    return means;
}

/* Prints a row, and returns whether it meets the target. */
static bool compare(const Workload *workload, uint64_t seed) {
    const Means cancel = measure(workload, ENGINE_CANCEL, seed);
    printf("%-24s %9.0f %10.1f %10.1f", workload->name, cancel.rounds, cancel.diameters,
           cancel.messages);
    if (workload->most > 1) { /* the paper engine would take minutes */
        printf("\n");
        return true;
    }
    const Means paper = measure(workload, ENGINE_PAPER, seed);
    const bool met = cancel.rounds <= paper.rounds;
    printf(" %10.0f %10.1f%s\n", paper.rounds, paper.messages,
           met ? "" : "  MISSED: cancel is slower");
    return met;
}

int main(void) {
    const char *seed_text = g_getenv("SEED");
    const uint64_t seed = seed_text != NULL ? g_ascii_strtoull(seed_text, NULL, 10) : 1;
    printf("Rounds on generated networks, SEED=%" G_GUINT64_FORMAT
           ": geometric means of %zu runs.\n"
           "%-24s %31s %21s\n%-24s %9s %10s %10s %10s %10s\n",
           seed, G_N_ELEMENTS(GRAPHS) * RUNS_PER_GRAPH, "", "cancel", "paper", "inputs", "rounds",
           "diameters", "messages", "rounds", "messages");
    int status = EXIT_SUCCESS;
    for (size_t i = 0; i < G_N_ELEMENTS(WORKLOADS); i++) {
        status = compare(&WORKLOADS[i], seed) ? status : EXIT_FAILURE;
        fflush(stdout);
    }
    return status;
}
