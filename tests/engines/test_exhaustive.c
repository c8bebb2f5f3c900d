/* The bounded engines against the evaluator, on every small network. */
#include "support/campaign.h"
#include "support/specs.h"
#include "support/testing.h"

static uint64_t run_all(const char *spec, LowerOptions options, uint32_t most_nodes) {
    g_auto(Lowered) lowered = lower_text(spec, options);
    g_autoptr(Machine) machine = machine_new(lowered.program);
    return run_all_small_networks(machine, most_nodes);
}

/* There are 1, 1, 2, 6, 21 and 112 connected graphs of 1 to 6 nodes. */
static const uint64_t VOTES = 3 + 9 + 2 * 27 + 6 * 81 + 21 * 243 + 112 * 729;

static void cancel_decides_every_vote(G_GNUC_UNUSED void **state) {
    assert_int_equal(run_all(VOTE_SPEC, (LowerOptions){0}, 6), VOTES);
}

static void cancel_decides_every_vote_when_nodes_fill_up(G_GNUC_UNUSED void **state) {
    for (uint32_t capacity = 1; capacity <= 3; capacity++) {
        assert_int_equal(run_all(VOTE_SPEC, (LowerOptions){.capacity = capacity}, 6), VOTES);
    }
}

static void paper_decides_every_vote(G_GNUC_UNUSED void **state) {
    assert_int_equal(run_all(VOTE_SPEC, (LowerOptions){.engine = ENGINE_PAPER}, 6), VOTES);
}

static void both_find_every_value_output(G_GNUC_UNUSED void **state) {
    static const char *const OUTPUTS[] = {"interval(mean(x))", "median", "rank 2", "max", "min"};
    for (size_t i = 0; i < G_N_ELEMENTS(OUTPUTS); i++) {
        g_autofree char *spec = g_strconcat("input -1..2 output = ", OUTPUTS[i], NULL);
        for (Engine engine = ENGINE_CANCEL; engine <= ENGINE_PAPER; engine++) {
            assert_int_equal(run_all(spec, (LowerOptions){.engine = engine}, 5),
                             4 + 16 + 2 * 64 + 6 * 256 + 21 * 1024);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cancel_decides_every_vote),
        cmocka_unit_test(cancel_decides_every_vote_when_nodes_fill_up),
        cmocka_unit_test(paper_decides_every_vote),
        cmocka_unit_test(both_find_every_value_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
