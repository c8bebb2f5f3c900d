/* Graph families, inputs from the command line, and faulty flags. */
#include "sim/load/proximity.h"
#include "support/loading.h"
#include "support/random.h"
#include "support/testing.h"

#include <string.h>

static char *ports_of(const char *flags) {
    g_auto(Loaded) loaded = load_texts(&VOTES, flags, NULL, NULL);
    return loaded.status == SCENARIO_LOADED ? describe_ports(loaded.scenario.network) : NULL;
}

static char *inputs_of(const char *flags) {
    g_auto(Loaded) loaded = load_texts(&VOTES, flags, NULL, NULL);
    assert_int_equal(loaded.status, SCENARIO_LOADED);
    return describe_inputs(&loaded.scenario, &VOTES);
}

static void builds_small_members(void **state G_GNUC_UNUSED) {
    static const char *const CASES[][2] = {
        {"--graph line:3", "0:1 1:0,2 2:1"},
        {"--graph ring:4", "0:1,3 1:0,2 2:1,3 3:2,0"},
        {"--graph complete:3", "0:1,2 1:0,2 2:0,1"},
        {"--graph star:3", "0:1,2 1:0 2:0"},
        {"--graph grid:3x2", "0:1,3 1:0,2,4 2:1,5 3:0,4 4:1,3,5 5:2,4"},
        {"--graph dumbbell:10", "0:1,2 1:0,2 2:0,1,3 3:2,4 4:3,5 5:4,6 6:5,7 7:6,8,9 8:7,9 9:7,8"},
        {"--graph links:2-0,0-1,1-2", "0:2,1 1:0,2 2:0,1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *ports = ports_of(CASES[i][0]);
        assert_string_equal(ports, CASES[i][1]);
    }
}

static void every_member_is_simple_and_connected(void **state G_GNUC_UNUSED) {
    static const char *const FAMILIES[] = {
        "line:", "ring:", "complete:", "star:", "grid:1x", "dumbbell:", "tree:", "geometric:"};
    for (size_t i = 0; i < G_N_ELEMENTS(FAMILIES); i++) {
        for (uint32_t nodes = 1; nodes <= 40; nodes++) {
            g_autofree char *flags = g_strdup_printf("--graph %s%u", FAMILIES[i], nodes);
            g_auto(Loaded) loaded = load_texts(&VOTES, flags, NULL, NULL);
            uint32_t parts[40];
            assert_int_equal(loaded.scenario.network->node_count, nodes);
            assert_true(network_is_simple(loaded.scenario.network));
            assert_int_equal(network_parts(loaded.scenario.network, parts), 1);
        }
    }
}

static void a_large_field_is_connected_at_degree_ten(void **state G_GNUC_UNUSED) {
    g_auto(Loaded) loaded = load_texts(&VOTES, "--graph geometric:20000", NULL, NULL);
    g_autofree uint32_t *parts = g_new(uint32_t, 20000);
    assert_int_equal(network_parts(loaded.scenario.network, parts), 1);
    assert_in_range(loaded.scenario.network->link_count, 98000, 102000);
}

static gpointer load_tree(gpointer unused G_GNUC_UNUSED) {
    return ports_of("--graph tree:3000 --seed 5");
}

static void the_seed_alone_decides(void **state G_GNUC_UNUSED) {
    GThread *threads[4];
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++) {
        threads[i] = g_thread_new(NULL, load_tree, NULL);
    }
    g_autofree char *tree = load_tree(NULL);
    g_autofree char *other = ports_of("--graph tree:3000 --seed 6");
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++) {
        g_autofree char *same = g_thread_join(threads[i]);
        assert_string_equal(same, tree);
    }
    assert_string_not_equal(other, tree);
}

static void places_inputs(void **state G_GNUC_UNUSED) {
    g_autofree char *ordered =
        inputs_of("--graph line:4 --counts Yes=1,no=2,yes=1 --place ordered");
    g_autofree char *listed = inputs_of("--graph line:4 --values yes,no,no,yes");
    assert_string_equal(ordered, "0=yes 1=no 2=no 3=yes");
    assert_string_equal(listed, ordered);
    g_auto(Loaded) loaded =
        load_texts(&VOTES, "--graph line:100 --counts no=49,yes=51", NULL, NULL);
    uint32_t halves[2] = {0, 0};
    for (uint32_t node = 0; node < 100; node++) {
        halves[node / 50] += loaded.scenario.inputs[node];
    }
    assert_int_equal(halves[0] + halves[1], 51);
    assert_in_range(halves[0], 15, 35);
}

static void refuses_faulty_flags(void **state G_GNUC_UNUSED) {
    static const char *const CASES[][2] = {
        {"", "--graph FILE"},
        {"--graph circle:5", "the families are line:N"},
        {"--graph ring", "the families are"},
        {"--graph ring:0", "from 1 up"},
        {"--graph ring:-3", "from 1 up"},
        {"--graph grid:5", "a width and a height"},
        {"--graph grid:99999999999x99999999999", "past the limit"},
        {"--graph complete:8000", "past the limit"},
        {"--graph links:", "line:1"},
        {"--graph links:0-1,2", "'2' is not a link"},
        {"--graph line:2 --random --counts yes=2", "just one of"},
        {"--graph line:2 --counts yes=3", "adds up to 3, but the network has 2"},
        {"--graph line:2 --counts yes", "as in yes=51"},
        {"--graph line:2 --counts maybe=2", "'maybe' is not one of"},
        {"--graph line:2 --values yes,", "'' is not a value"},
        {"--graph line:2 --values yes", "lists 1"},
        {"--graph line:2 --place sorted", "random or ordered"},
        {"--graph line:2 --range 3", "not a family"},
        {"--graph line:2 --column a", "goes with --inputs"},
        {"--graph line:2 --inputs f --scale 10", "input is a range"},
        {"--graph f --range 0", "above 0"},
        {"--graph f --ends a", "two columns"},
        {"--graph f --graph-format csv", "links, positions, graphml"},
        {"--graph - --inputs -", "standard input"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_auto(Loaded) loaded = load_texts(&VOTES, CASES[i][0], NULL, NULL);
        const char *messages = diagnostics_text(&loaded.diagnostics);
        if (loaded.status != SCENARIO_BAD_USAGE || strstr(messages, CASES[i][1]) == NULL) {
            fail_msg("%s: %s", CASES[i][0], messages);
        }
    }
}

/* Points in tenths, so that many pairs are exactly at the range and integers can judge them. */
static void the_cell_grid_finds_the_pairs_in_range(void **state G_GNUC_UNUSED) {
    Random random = {1};
    for (uint32_t trial = 0; trial < 300; trial++) {
        const uint32_t count = 1 + random_below(&random, 60);
        const int64_t range = 1 + random_below(&random, 13);
        int64_t tenths[60][3] = {{0}};
        Point points[60] = {{{0}}};
        for (uint32_t i = 0; i < count; i++) {
            for (uint32_t axis = 0; axis < 2 + trial % 2; axis++) {
                tenths[i][axis] = (int64_t)random_below(&random, 24) - 12 + trial % 3 * 7777777L;
                points[i].along[axis] = (double)tenths[i][axis] / 10;
            }
        }
        g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
        assert_true(link_within_range(points, count, (double)range / 10, links));
        uint32_t expected = 0;
        for (Link pair = {0, 0}; pair.a < count; pair.a++) {
            for (pair.b = pair.a + 1; pair.b < count; pair.b++) {
                int64_t square = 0;
                for (int axis = 0; axis < 3; axis++) {
                    const int64_t step = tenths[pair.a][axis] - tenths[pair.b][axis];
                    square += step * step;
                }
                if (square <= range * range) {
                    assert_true(expected < links->len);
                    assert_memory_equal(&g_array_index(links, Link, expected++), &pair,
                                        sizeof pair);
                }
            }
        }
        assert_int_equal(links->len, expected);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(builds_small_members),
        cmocka_unit_test(every_member_is_simple_and_connected),
        cmocka_unit_test(a_large_field_is_connected_at_degree_ten),
        cmocka_unit_test(the_seed_alone_decides),
        cmocka_unit_test(places_inputs),
        cmocka_unit_test(refuses_faulty_flags),
        cmocka_unit_test(the_cell_grid_finds_the_pairs_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
