/* The link layer on the ten-network suite under $SHARED/bench, with a delay of 10 ms: its time and
 * frames as loss grows, and its frames beside a synchronizer that sends on every port in every
 * round. Fails on a wrong output or a missed target. */
#include "sim/rounds.h"
#include "sim/timed/run.h"
#include "support/specs.h"

#include <math.h>
#include <stdio.h>

static const char *const NETWORKS[] = {"intel-lab", "grenoble", "kdl",  "polblogs", "power-grid",
                                       "complete",  "line",     "grid", "dumbbell", "field"};
static const double LOSSES[] = {0, 0.1, 0.3, 0.5};

enum {
    NETWORK_COUNT = G_N_ELEMENTS(NETWORKS),
    LOSS_COUNT = G_N_ELEMENTS(LOSSES),
    JUDGED_LOSS = 2,
    DELAY_MS = 10,
    MOST_SLOWDOWN = 8
};

typedef struct {
    const Machine *machine;
    Scenario scenarios[NETWORK_COUNT];
    bool all_right;
} Suite;

typedef struct {
    double ms;     /* from the end of the silence after booting, which would flatter the ratios */
    double frames; /* of a node */
} Cost;

static Cost measure(Suite *suite, size_t network, double loss, bool heartbeat, bool lock_step) {
    Conditions conditions = {
        .impairments = {.loss = loss, .least_delay_ms = DELAY_MS, .most_delay_ms = DELAY_MS},
        .seed = 1,
        .patience_ms = MOST_TIME_MS,
        .lock_step = lock_step};
    conditions.timing = timing_for(&conditions.impairments);
    conditions.timing.heartbeat_ms = heartbeat ? conditions.timing.heartbeat_ms : 0;
    g_auto(Outcome) outcome =
        run_timed(suite->machine, &suite->scenarios[network], &conditions, NULL);
    if (!outcome.correct) {
        printf("WRONG: %s at a loss of %g\n", NETWORKS[network], loss);
        suite->all_right = false;
    }
    return (Cost){(double)outcome.rounds - 2 * conditions.timing.lifetime_ms,
                  (double)outcome.messages / outcome.node_count};
}

static void join_mean(double *mean, double value) {
    *mean *= pow(value, 1.0 / NETWORK_COUNT);
}

static bool compare_losses(Suite *suite) {
    Cost means[LOSS_COUNT];
    printf("Link layer: ms until every output is right, and frames per node\n%-14s", "loss");
    for (size_t loss = 0; loss < LOSS_COUNT; loss++) {
        printf(" %13.0f%%", 100 * LOSSES[loss]);
        means[loss] = (Cost){1, 1};
    }
    for (size_t network = 0; network < NETWORK_COUNT; network++) {
        printf("\n%-14s", NETWORKS[network]);
        for (size_t loss = 0; loss < LOSS_COUNT; loss++) {
            const Cost cost = measure(suite, network, LOSSES[loss], true, false);
            printf(" %7.0f %6.0f", cost.ms, cost.frames);
            join_mean(&means[loss].ms, cost.ms);
            join_mean(&means[loss].frames, cost.frames);
        }
    }
    printf("\n%-14s", "geometric mean");
    for (size_t loss = 0; loss < LOSS_COUNT; loss++) {
        printf(" %7.0f %6.0f", means[loss].ms, means[loss].frames);
    }
    const double slowdown = means[JUDGED_LOSS].ms / means[0].ms;
    printf("\nAt %.0f%% loss it takes %.1f times as long (target: at most %d).\n",
           100 * LOSSES[JUDGED_LOSS], slowdown, MOST_SLOWDOWN);
    return slowdown <= MOST_SLOWDOWN;
}

/* The ideal rival needs no handshake or acknowledgement, and is told when to stop. */
static double ideal_frames(const Suite *suite, size_t network) {
    g_auto(Outcome) outcome = run_rounds(suite->machine, &suite->scenarios[network], 0, NULL);
    return 2.0 * outcome.link_count * (double)outcome.quiet / outcome.node_count;
}

static bool compare_frames(Suite *suite) {
    double means[3] = {1, 1, 1};
    printf("\nFrames per node from boot to silence, with no loss and no heartbeat\n"
           "%-14s %10s %10s %10s\n",
           "", "ideal", "lock-step", "freqc");
    for (size_t network = 0; network < NETWORK_COUNT; network++) {
        const double frames[3] = {ideal_frames(suite, network),
                                  measure(suite, network, 0, false, true).frames,
                                  measure(suite, network, 0, false, false).frames};
        printf("%-14s %10.0f %10.0f %10.0f\n", NETWORKS[network], frames[0], frames[1], frames[2]);
        for (size_t i = 0; i < G_N_ELEMENTS(frames); i++) {
            join_mean(&means[i], frames[i]);
        }
    }
    printf("%-14s %10.0f %10.0f %10.0f\n", "geometric mean", means[0], means[1], means[2]);
    printf("freqc sends %.2f of the ideal's frames (target: at most 0.5), and %.2f of its own in "
           "lock-step.\n",
           means[2] / means[0], means[2] / means[1]);
    return 2 * means[2] <= means[0];
}

static bool load_suite(Suite *suite, const Domain *domain) {
    const char *shared = g_getenv("SHARED") != NULL ? g_getenv("SHARED") : "../shared";
    bool loaded = true;
    for (size_t i = 0; i < NETWORK_COUNT && loaded; i++) {
        g_autofree char *graph = g_strdup_printf("%s/bench/%s.edges", shared, NETWORKS[i]);
        g_autofree char *inputs = g_strdup_printf("%s/bench/%s.csv", shared, NETWORKS[i]);
        Diagnostics diagnostics = {0};
        loaded = scenario_load(&(ScenarioRequest){.graph = graph, .inputs = inputs}, domain,
                               &suite->scenarios[i], &diagnostics) == SCENARIO_LOADED;
        if (!loaded) {
            printf("Skipping the link layer's benchmark: %s", diagnostics_text(&diagnostics));
        }
        diagnostics_clear(&diagnostics);
    }
    return loaded;
}

int main(void) {
    g_auto(Lowered) vote = lower_text(VOTE_SPEC, (LowerOptions){0});
    g_autoptr(Machine) machine = machine_new(vote.program);
    Suite suite = {.machine = machine, .all_right = true};
    bool met = true;
    if (load_suite(&suite, &vote.model->input)) {
        met = compare_losses(&suite);
        met = compare_frames(&suite) && met;
    }
    for (size_t i = 0; i < NETWORK_COUNT; i++) {
        scenario_clear(&suite.scenarios[i]);
    }
    return met && suite.all_right ? 0 : 1;
}
