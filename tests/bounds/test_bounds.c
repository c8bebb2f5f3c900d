/* The bounds on rounds that docs/cancel.md proves, and the two claims of the paper's appendix B. */
#include "support/random.h"
#include "support/testing.h"
#include "support/timing.h"

#include <stdlib.h>

enum {
    RUNS = 1500
};

static Scenario random_scenario(const Contender *contender, Random *random) {
    const char *const families[] = {"line",     "ring",      "star", "tree",
                                    "dumbbell", "geometric", "grid"};
    const char *family = families[random_below(random, G_N_ELEMENTS(families))];
    const uint32_t size = 2 + random_below(random, 30);
    g_autofree char *graph = g_str_equal(family, "grid")
                                 ? g_strdup_printf("grid:%ux%u", 2 + size / 6, 1 + size % 6)
                                 : g_strdup_printf("%s:%u", family, size);
    return contender_scenario(
        contender, (ScenarioRequest){.graph = graph, .random = TRUE, .seed = random_next(random)});
}

static uint64_t total_magnitude(const Scenario *scenario, int32_t most) {
    uint64_t total = 0;
    for (uint32_t node = 0; node < scenario->network->node_count; node++) {
        total += (uint64_t)abs((int32_t)scenario->inputs[node] - most);
    }
    return total;
}

static void cancel_keeps_its_bound_at_any_capacity(G_GNUC_UNUSED void **state) {
    Random random = {1};
    const int32_t most = 3;
    g_autofree char *spec = sign_spec(most);
    for (uint32_t capacity = 1; capacity <= 3; capacity++) {
        g_auto(Contender) cancel = contender_new(spec, (LowerOptions){.capacity = capacity});
        for (uint32_t run = 0; run < RUNS; run++) {
            g_auto(Scenario) scenario = random_scenario(&cancel, &random);
            const uint64_t diameter = network_diameter(scenario.network);
            const uint64_t events = scenario.network->node_count + total_magnitude(&scenario, most);
            assert_in_range(time_cold_start(cancel.machine, &scenario).rounds, 0,
                            1 + diameter + events * (2 * diameter + 1));
        }
    }
}

static void cancel_keeps_its_bound_with_room_to_spare(G_GNUC_UNUSED void **state) {
    Random random = {2};
    for (int32_t most = 1; most <= 100; most *= 10) {
        g_autofree char *spec = sign_spec(most);
        g_auto(Contender) cancel = contender_new(spec, (LowerOptions){0});
        for (uint32_t run = 0; run < RUNS; run++) {
            g_auto(Scenario) scenario = random_scenario(&cancel, &random);
            const uint64_t diameter = network_diameter(scenario.network);
            assert_in_range(time_cold_start(cancel.machine, &scenario).rounds, 0,
                            2 * diameter * scenario.network->node_count);
        }
    }
}

static void cancel_follows_a_change_in_two_diameters(G_GNUC_UNUSED void **state) {
    Random random = {3};
    g_autofree char *spec = sign_spec(1);
    g_auto(Contender) cancel = contender_new(spec, (LowerOptions){0});
    uint32_t tight_count = 0;
    for (uint32_t run = 0; run < RUNS; run++) {
        g_auto(Scenario) scenario = random_scenario(&cancel, &random);
        g_autofree uint32_t *later = g_new(uint32_t, scenario.network->node_count);
        for (uint32_t node = 0; node < scenario.network->node_count; node++) {
            later[node] = random_below(&random, 3);
        }
        uint32_t root_count = 0;
        const uint64_t rounds = time_change(cancel.machine, &scenario, later, &root_count).rounds;
        const uint64_t bound = 1 + 2 * (uint64_t)network_diameter(scenario.network);
        if (root_count == 1) {
            assert_in_range(rounds, 0, bound);
            tight_count += rounds == bound;
        }
    }
    assert_true(tight_count > 0);
}

/* With pebbles in 0..K, interval averaging is at rest after n^2 K^2 + (6K + 4)n rounds. */
static void paper_keeps_its_upper_bound(G_GNUC_UNUSED void **state) {
    Random random = {4};
    for (int32_t most = 1; most <= 4; most *= 2) {
        g_autofree char *spec = sign_spec(most);
        g_auto(Contender) paper = contender_new(spec, (LowerOptions){.engine = ENGINE_PAPER});
        const uint64_t top = 2 * (uint64_t)most;
        for (uint32_t run = 0; run < RUNS / 3; run++) {
            g_auto(Scenario) scenario = random_scenario(&paper, &random);
            const uint64_t n = scenario.network->node_count;
            assert_in_range(time_cold_start(paper.machine, &scenario).quiet, 0,
                            n * n * top * top + (6 * top + 4) * n);
        }
    }
}

/* No pebbles in one clique, one at each node of the line, and two in the other clique. */
static void paper_is_quadratic_on_its_dumbbell(G_GNUC_UNUSED void **state) {
    g_autofree char *spec = sign_spec(1);
    g_auto(Contender) paper = contender_new(spec, (LowerOptions){.engine = ENGINE_PAPER});
    for (uint32_t n = 6; n <= 192; n *= 2) {
        g_autofree char *graph = g_strdup_printf("dumbbell:%u", n);
        g_auto(Scenario) scenario =
            contender_scenario(&paper, (ScenarioRequest){.graph = graph, .random = TRUE});
        for (uint32_t node = 0; node < n; node++) {
            scenario.inputs[node] = node / (n / 3);
        }
        assert_in_range(time_cold_start(paper.machine, &scenario).quiet, 2 * n * n / 9,
                        4 * n * n + 16 * n);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cancel_keeps_its_bound_at_any_capacity),
        cmocka_unit_test(cancel_keeps_its_bound_with_room_to_spare),
        cmocka_unit_test(cancel_follows_a_change_in_two_diameters),
        cmocka_unit_test(paper_keeps_its_upper_bound),
        cmocka_unit_test(paper_is_quadratic_on_its_dumbbell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
