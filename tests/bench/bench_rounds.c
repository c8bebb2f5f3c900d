/* Rounds on the ten-network suite, for the engines and two rivals, beside the suite's reference
 * figures. The engines run as generated C, built with cc. Fails where an engine misses its target.
 */
#include "rivals/rivals.h"
#include "support/compiled.h"
#include "support/timing.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The engines come first, in the order of their enum. */
typedef enum {
    COLUMN_GOSSIP = ENGINE_COUNT,
    COLUMN_MASS,
    COLUMN_COUNT
} Column;

static const char *const COLUMN_NAMES[COLUMN_COUNT] = {"cancel", "paper", "census", "gossip",
                                                       "mass"};
static const double CANCEL_TARGET = 100;
static const double CENSUS_TARGET = 64;
static const double PAPER_TOLERANCE = 0.10;
static const size_t CANCEL_MESSAGE_BYTES = 3;
static const uint64_t RIVAL_MOST_ROUNDS = 20000000;

/* One network's figures, or the geometric means of all. */
typedef struct {
    double diameter;
    double rounds[COLUMN_COUNT];
    double reference[COLUMN_COUNT];
    double messages[ENGINE_COUNT]; /* for each port */
} Figures;

typedef struct {
    char *folder;
    char **header; /* of reference.tsv */
    Contender engines[ENGINE_COUNT];
    Compiled *generated[ENGINE_COUNT];
    GString *misses;
} Suite;

static char *read_suite_file(const Suite *suite, const char *name) {
    g_autofree char *path = g_build_filename(suite->folder, name, NULL);
    g_autoptr(GError) error = NULL;
    char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, &error)) {
        g_error("%s", error->message);
    }
    return g_strchomp(text);
}

static double reference_figure(const Suite *suite, char **row, const char *name) {
    for (size_t i = 0; suite->header[i] != NULL && row[i] != NULL; i++) {
        if (g_str_equal(suite->header[i], name)) {
            return g_ascii_strtod(row[i], NULL);
        }
    }
    g_error("reference.tsv has no '%s' for %s", name, row[0]);
}

static void run_rivals(const Scenario *scenario, Figures *figures) {
    const Network *network = scenario->network;
    g_autofree int8_t *votes = g_new(int8_t, network->node_count);
    for (uint32_t node = 0; node < network->node_count; node++) {
        votes[node] = (int8_t)((int32_t)scenario->inputs[node] - 1); /* no, blank, yes */
    }
    const uint64_t a = gossip_rounds(network, votes, 1, RIVAL_MOST_ROUNDS);
    const uint64_t b = gossip_rounds(network, votes, 2, RIVAL_MOST_ROUNDS);
    const uint64_t c = gossip_rounds(network, votes, 3, RIVAL_MOST_ROUNDS);
    const uint64_t median = CLAMP(c, MIN(a, b), MAX(a, b));
    const uint64_t mass = mass_rounds(network, votes, RIVAL_MOST_ROUNDS);
    if (median == RIVAL_UNDECIDED || mass == RIVAL_UNDECIDED) {
        g_error("a rival did not decide in %" PRIu64 " rounds", RIVAL_MOST_ROUNDS);
    }
    figures->rounds[COLUMN_GOSSIP] = (double)median;
    figures->rounds[COLUMN_MASS] = (double)mass;
}

static Figures measure(const Suite *suite, char **row) {
    g_autofree char *graph = g_strdup_printf("%s/%s.edges", suite->folder, row[0]);
    g_autofree char *inputs = g_strdup_printf("%s/%s.csv", suite->folder, row[0]);
    g_auto(Scenario) scenario =
        contender_scenario(&suite->engines[0], (ScenarioRequest){.graph = graph, .inputs = inputs});
    Figures figures = {.diameter = network_diameter(scenario.network)};
    for (size_t engine = 0; engine < ENGINE_COUNT; engine++) {
        const Timing timing = time_cold_start(&suite->generated[engine]->machine, &scenario);
        figures.rounds[engine] = (double)timing.rounds;
        figures.messages[engine] = (double)timing.messages / 2 / scenario.network->link_count;
    }
    run_rivals(&scenario, &figures);
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        figures.reference[column] = reference_figure(suite, row, COLUMN_NAMES[column]);
    }
    return figures;
}

static void print_header(void) {
    printf("Rounds on the suite (the reference's in brackets), then messages for each port.\n"
           "gossip and mass are in the style of published algorithms.\n%-14s %8s",
           "network", "diameter");
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        printf(" %7s %8s", COLUMN_NAMES[column], "");
    }
    for (size_t engine = 0; engine < ENGINE_COUNT; engine++) {
        printf(" %8s", COLUMN_NAMES[engine]);
    }
    printf("\n");
}

static void print_figures(const char *name, const Figures *figures) {
    printf("%-14s %8.0f", name, figures->diameter);
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        g_autofree char *reference = g_strdup_printf("(%.0f)", figures->reference[column]);
        printf(" %7.0f %-8s", figures->rounds[column], reference);
    }
    for (size_t engine = 0; engine < ENGINE_COUNT; engine++) {
        printf(" %8.1f", figures->messages[engine]);
    }
    printf("\n");
    fflush(stdout);
}

static void fold_into_means(Figures *means, const Figures *figures, double share) {
    means->diameter *= pow(figures->diameter, share);
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        means->rounds[column] *= pow(figures->rounds[column], share);
        means->reference[column] *= pow(figures->reference[column], share);
    }
    for (size_t engine = 0; engine < ENGINE_COUNT; engine++) {
        means->messages[engine] *= pow(figures->messages[engine], share);
    }
}

static void judge_network(Suite *suite, const char *name, const Figures *figures) {
    const double paper = figures->rounds[ENGINE_PAPER];
    if (fabs(paper / figures->reference[ENGINE_PAPER] - 1) > PAPER_TOLERANCE) {
        g_string_append_printf(suite->misses,
                               "MISSED: %s: paper is over %.0f%% off its reference\n", name,
                               100 * PAPER_TOLERANCE);
    }
    if (figures->rounds[ENGINE_CANCEL] > MIN(paper, figures->reference[ENGINE_PAPER])) {
        g_string_append_printf(suite->misses, "MISSED: %s: cancel is slower than paper\n", name);
    }
}

static void judge_mean(Suite *suite, const Figures *means, Engine engine, double target) {
    if (means->rounds[engine] > target) {
        g_string_append_printf(suite->misses, "MISSED: the geometric mean of %s is over %.0f\n",
                               engine_name(engine), target);
    }
}

static void run_suite(Suite *suite, char **lines) {
    const uint32_t count = g_strv_length(lines);
    Figures means = {1, {1, 1, 1, 1, 1}, {1, 1, 1, 1, 1}, {1, 1, 1}};
    print_header();
    for (uint32_t i = 0; i < count; i++) {
        g_auto(GStrv) row = g_strsplit(lines[i], "\t", -1);
        const Figures figures = measure(suite, row);
        print_figures(row[0], &figures);
        judge_network(suite, row[0], &figures);
        fold_into_means(&means, &figures, 1.0 / count);
    }
    print_figures("geometric mean", &means);
    judge_mean(suite, &means, ENGINE_CANCEL, CANCEL_TARGET);
    judge_mean(suite, &means, ENGINE_CENSUS, CENSUS_TARGET);
    if (suite->engines[ENGINE_CANCEL].machine->message_bytes > CANCEL_MESSAGE_BYTES) {
        g_string_append_printf(suite->misses, "MISSED: a cancel message is over %zu bytes\n",
                               CANCEL_MESSAGE_BYTES);
    }
}

int main(void) {
    const char *shared = g_getenv("SHARED");
    g_autofree char *folder = g_build_filename(shared ? shared : "../shared", "bench", NULL);
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        printf("Rounds on the suite: skipped, as %s is absent (set SHARED).\n", folder);
        return EXIT_SUCCESS;
    }
    g_autoptr(GString) misses = g_string_new("");
    Suite suite = {.folder = folder, .misses = misses};
    g_autofree char *spec = read_suite_file(&suite, "vote.freq");
    g_autofree char *reference = read_suite_file(&suite, "reference.tsv");
    g_auto(GStrv) lines = g_strsplit(reference, "\n", -1);
    if (g_strv_length(lines) < 2) {
        g_error("reference.tsv names no network");
    }
    g_auto(GStrv) header = g_strsplit(lines[0], "\t", -1);
    suite.header = header;
    for (size_t engine = 0; engine < ENGINE_COUNT; engine++) {
        suite.engines[engine] = contender_new(spec, (LowerOptions){.engine = (Engine)engine});
        suite.generated[engine] = compiled_new(suite.engines[engine].lowered.program);
    }
    run_suite(&suite, lines + 1);
    for (size_t engine = 0; engine < ENGINE_COUNT; engine++) {
        compiled_free(suite.generated[engine]);
        contender_clear(&suite.engines[engine]);
    }
    printf("%s", misses->len == 0 ? "Every target is met.\n" : misses->str);
    return misses->len == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
