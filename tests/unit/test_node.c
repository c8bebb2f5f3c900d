/* A node under bad arguments, lying neighbours and the largest degree. */
#include "sim/rounds.h"
#include "support/specs.h"
#include "support/testing.h"

#include <string.h>

static const char MIXED_SPEC[] = "input 0..9 output { a, b, c }\n"
                                 "a when any(9); b when mean(x) > 4 and p(1) < 1/3; c otherwise";

static void bad_arguments_change_nothing(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(VOTE_SPEC, (LowerOptions){0});
    g_autoptr(Machine) machine = machine_new(lowered.program);
    g_autofree void *node = g_malloc0(machine->node_bytes);
    assert_int_equal(machine->init(machine, node, 2, 3), FREQC_OK);
    g_autofree void *before = g_memdup2(node, machine->node_bytes);
    assert_int_equal(machine->init(machine, node, 3, 3), FREQC_BAD_INPUT);
    assert_int_equal(machine->init(machine, node, 0, FREQC_MAX_DEGREE + 1), FREQC_BAD_DEGREE);
    assert_int_equal(machine->init(machine, node, 0, (size_t)1 << 32), FREQC_BAD_DEGREE);
    assert_int_equal(machine->set_input(machine, node, UINT32_MAX), FREQC_BAD_INPUT);
    assert_memory_equal(node, before, machine->node_bytes);
}

/* Whatever arrives, the node refuses it whole or keeps an output that the spec has. */
static void feed_noise(const char *spec, LowerOptions options) {
    g_auto(Lowered) lowered = lower_text(spec, options);
    g_autoptr(Machine) machine = machine_new(lowered.program);
    const size_t bytes = 2 * machine->message_bytes;
    g_autofree uint8_t *node = g_malloc0(machine->node_bytes);
    g_autofree uint8_t *before = g_malloc(machine->node_bytes);
    g_autofree uint8_t *in = g_malloc(bytes);
    g_autofree uint8_t *out = g_malloc(bytes);
    Random random = {1};
    uint32_t refused = 0;
    machine->init(machine, node, 1, 2);
    for (uint32_t round = 0; round < 20000; round++) {
        for (size_t i = 0; i < bytes; i++) {
            in[i] = random_below(&random, (uint32_t)bytes) < 2
                        ? (uint8_t)(random_below(&random, 256) >> round % 8)
                        : 0;
        }
        memcpy(before, node, machine->node_bytes);
        if (machine->step(machine, node, in, out) != FREQC_OK) {
            assert_memory_equal(node, before, machine->node_bytes);
            refused++;
        }
        assert_in_range(machine->output(machine, node), 0, 2);
    }
    assert_in_range(refused, 1000, 19000);
}

static void a_bad_message_changes_nothing(G_GNUC_UNUSED void **state) {
    for (Engine engine = ENGINE_CANCEL; engine <= ENGINE_PAPER; engine++) {
        feed_noise(VOTE_SPEC, (LowerOptions){.engine = engine});
        feed_noise(MIXED_SPEC, (LowerOptions){.engine = engine, .charge_bits = 8});
    }
}

static void neighbours_that_never_hold_back_cannot_overflow_a_charge(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(VOTE_SPEC, (LowerOptions){0});
    g_autoptr(Machine) machine = machine_new(lowered.program);
    g_autofree void *node = g_malloc0(machine->node_bytes);
    g_autofree uint8_t *in = g_malloc0_n(FREQC_MAX_DEGREE, 3);
    g_autofree uint8_t *out = g_malloc_n(FREQC_MAX_DEGREE, 3);
    for (size_t port = 0; port < FREQC_MAX_DEGREE; port++) {
        freqc_store(in + 3 * port + 1, 2, INT16_MAX);
    }
    assert_int_equal(machine->init(machine, node, 2, FREQC_MAX_DEGREE), FREQC_OK);
    for (uint32_t round = 0; round < 3; round++) {
        assert_int_equal(machine->step(machine, node, in, out), FREQC_OK);
    }
    assert_int_equal(machine->step(machine, node, in, out), FREQC_NEEDS_RESTART);
    assert_int_equal(machine->view_lane(machine, node, 0).charge,
                     1 + 3L * FREQC_MAX_DEGREE * INT16_MAX);
}

static Outcome run_family(const char *spec, LowerOptions options, const char *graph,
                          const char *counts) {
    g_auto(Lowered) lowered = lower_text(spec, options);
    g_autoptr(Machine) machine = machine_new(lowered.program);
    g_auto(Diagnostics) diagnostics = {0};
    g_auto(Scenario) scenario = {0};
    const ScenarioRequest request = {
        .graph = (char *)graph, .counts = (char *)counts, .place = "ordered"};
    assert_int_equal(scenario_load(&request, &lowered.model->input, &scenario, &diagnostics),
                     SCENARIO_LOADED);
    return run_rounds(machine, &scenario, 0, NULL);
}

static void the_largest_degree_holds_the_largest_charges(G_GNUC_UNUSED void **state) {
    static const char HEAVY[] = "input { a, b, c } output { no, yes }\n"
                                "yes when 32767*p(a) + p(c) > 32767*p(b); no otherwise";
    for (uint32_t bits = 16; bits <= 32; bits += 16) {
        g_auto(Outcome) outcome = run_family(HEAVY, (LowerOptions){.charge_bits = bits},
                                             "star:16001", "a=8000,b=8000,c=1");
        assert_true(outcome.correct);
        assert_string_equal(outcome.parts[0].output, "yes");
    }
    g_auto(Outcome) past = run_family(VOTE_SPEC, (LowerOptions){0}, "star:16002", "yes=16002");
    assert_false(past.correct);
    assert_non_null(strstr(past.fault, "16001 links"));
}

static void trackers_settle_within_twice_the_diameter(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {
        "input 0..999 output = max",
        "input 0..999 output = min",
        "input 0..999 output { f, t } t when any(x > 900); f otherwise",
        "input 0..999 output { f, t } t when all(x > 3); f otherwise",
    };
    static const char *const COUNTS[] = {"999=1,500=39,0=1", "0=1,5=10,700=10,800=19,999=1"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(SPECS); i++) {
        for (Engine engine = ENGINE_CANCEL; engine <= ENGINE_PAPER; engine++) {
            g_auto(Outcome) outcome = run_family(SPECS[i / 2], (LowerOptions){.engine = engine},
                                                 "line:41", COUNTS[i % 2]);
            assert_true(outcome.correct);
            assert_in_range(outcome.rounds, 40, 2 * 40);
            assert_in_range(outcome.quiet, 40, 2 * 40 + 2);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_change_nothing),
        cmocka_unit_test(a_bad_message_changes_nothing),
        cmocka_unit_test(neighbours_that_never_hold_back_cannot_overflow_a_charge),
        cmocka_unit_test(the_largest_degree_holds_the_largest_charges),
        cmocka_unit_test(trackers_settle_within_twice_the_diameter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
