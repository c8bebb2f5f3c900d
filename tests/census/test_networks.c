/* The census against the evaluator, on every small network and on seeded ones whose inputs change.
 */
#include "census/census_specs.h"
#include "sim/timed/run.h"
#include "support/campaign.h"
#include "support/graphs.h"
#include "support/random_spec.h"
#include "support/testing.h"

static void decides_every_small_network(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {VOTE_SPEC, FREQUENCIES_SPEC, PRODUCT_SPEC};
    for (size_t i = 0; i < G_N_ELEMENTS(SPECS); i++) {
        g_auto(Lowered) lowered = lower_text(SPECS[i], census_for(i == 0 ? 0 : 6));
        g_autoptr(Machine) machine = machine_new(lowered.program);
        assert_int_equal(run_all_small_networks(machine, 6), 87303);
    }
}

static int64_t number_at(const uint8_t *bytes, size_t width, bool is_signed) {
    uint64_t number = is_signed && bytes[width - 1] >= 0x80 ? UINT64_MAX : 0;
    while (width-- > 0) {
        number = number << 8 | bytes[width];
    }
    return (int64_t)number;
}

static const freqc_census_lane *lane_of(const Stepper *stepper, uint32_t node) {
    const size_t offset = stepper->machine->program->table->program.lanes_offset;
    return (const void *)((const uint8_t *)stepper_node(stepper, node) + offset);
}

static const uint8_t *lead_of(const Stepper *stepper, uint32_t node) {
    return (const uint8_t *)stepper_node(stepper, node) +
           stepper->machine->program->census->code.numbers_offset;
}

/* What the bags hold in one sum, with those in flight, beyond what the nodes have put in. */
static int64_t surplus_of(const Stepper *stepper, uint32_t sum, size_t offset) {
    const freqc_census *census = &stepper->machine->program->census->code;
    const size_t bytes = stepper->machine->message_bytes;
    const size_t width = freqc_census_width(census, sum);
    int64_t surplus = 0;
    for (uint32_t node = 0; node < stepper->network->node_count; node++) {
        const uint8_t *held =
            lead_of(stepper, node) + bytes + offset + (size_t)sum * FREQC_CENSUS_GUARD_BYTES;
        surplus +=
            number_at(held, width + FREQC_CENSUS_GUARD_BYTES, true) -
            (uint32_t)freqc_table_weight(&census->sums, sum, lane_of(stepper, node)->applied - 1);
    }
    for (uint32_t slot = 0; slot < 2 * stepper->network->link_count; slot++) {
        const uint8_t *message = stepper->inbox + slot * bytes;
        if (freqc_census_stamp(census, message) == 0) {
            surplus += number_at(message + offset, width, freqc_census_count(census, message) == 0);
        }
    }
    return surplus;
}

static const char *pointer_fault(const Stepper *stepper, uint32_t start) {
    const Network *network = stepper->network;
    uint32_t node = start;
    for (uint32_t hops = 0; lane_of(stepper, node)->pointer != FREQC_SELF; hops++) {
        const uint32_t next =
            network->neighbour[network->first_slot[node] + lane_of(stepper, node)->pointer - 1];
        if (freqc_number_compare(lead_of(stepper, next), lead_of(stepper, node),
                                 stepper->machine->message_bytes) < 0) {
            return "a pointer leads to a lesser lead";
        }
        if (hops == network->node_count) {
            return "pointers form a cycle";
        }
        node = next;
    }
    return NULL;
}

static const char *census_invariants(const Stepper *stepper) {
    const Census *census = stepper->machine->program->census;
    const char *fault = NULL;
    size_t offset = 0;
    for (uint32_t sum = 0; census != NULL && sum < census->sums->row_count; sum++) {
        fault = surplus_of(stepper, sum, offset) != 0 ? "a sum is not conserved" : fault;
        offset += census->sums->rows[sum].width;
    }
    for (uint32_t node = 0; census != NULL && !fault && node < stepper->network->node_count;
         node++) {
        fault = pointer_fault(stepper, node);
    }
    return fault;
}

static void run_spec(const char *spec, uint32_t max_nodes, Random *random, uint32_t runs) {
    g_auto(Lowered) lowered = lower_text(spec, census_for(max_nodes));
    g_autoptr(Machine) machine = machine_new(lowered.program);
    for (uint32_t run = 0; run < runs; run++) {
        run_random_network(machine, random, MIN(max_nodes, 15), census_invariants);
    }
}

static void runs_random_specs(G_GNUC_UNUSED void **state) {
    static const uint32_t MOST[] = {15, 255, 256, 65535, 65536, UINT32_MAX};
    Random random = {1};
    for (uint32_t i = 0; i < 600; i++) {
        g_autofree char *spec = random_spec(&random);
        run_spec(spec, MOST[i % G_N_ELEMENTS(MOST)], &random, 3);
    }
    run_spec(FREQUENCIES_SPEC, 15, &random, 500);
    run_spec("input 1..40 output = frequencies", 300, &random, 30);
    run_spec(SPREAD_SPEC, 15, &random, 300);
}

/* These sums fill their bytes, or just pass them, so corrections must often be split. */
static void runs_with_no_room_to_spare(G_GNUC_UNUSED void **state) {
    static const uint32_t EDGES[][2] = {{1, 255},   {3, 85},      {3, 86},        {5, 51},
                                        {15, 17},   {15, 18},     {3, 21845},     {15, 4369},
                                        {15, 4370}, {5, 3355443}, {3, 1431655765}};
    Random random = {2};
    for (size_t i = 0; i < G_N_ELEMENTS(EDGES); i++) {
        g_autofree char *spec = g_strdup_printf(
            "input { a, b, c } output { below, at, above }\n"
            "let sum = %u*p(a) + p(b) - %u; below when sum < 0; above when sum > 0; at otherwise",
            EDGES[i][1], EDGES[i][1] / 3);
        run_spec(spec, EDGES[i][0], &random, 300);
    }
}

static void a_larger_network_is_right_or_says_so(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(FREQUENCIES_SPEC, census_for(3));
    g_autoptr(Machine) machine = machine_new(lowered.program);
    Random random = {3};
    uint32_t right = 0;
    uint32_t overflowed = 0;
    for (uint32_t run = 0; run < 5000; run++) {
        const uint32_t node_count = 4 + random_below(&random, 5);
        g_autoptr(Network) network = random_network(&random, node_count);
        g_autoptr(Stepper) stepper = stepper_new(machine, network);
        uint32_t inputs[8] = {0};
        for (uint32_t node = 0; node < node_count; node++) {
            inputs[node] = random_below(&random, 1 + run % 3);
        }
        stepper_start(stepper, inputs);
        for (uint32_t changes = run % 4; changes > 0; changes--) {
            stepper_round(stepper);
            inputs[changes] = random_below(&random, 3);
            stepper_set_input(stepper, changes, inputs[changes]);
        }
        while (stepper_round(stepper)) {
            assert_in_range(stepper->round, 0, 1000);
        }
        assert_int_equal(stepper->status, FREQC_OK);
        g_auto(Counts) counts = counts_from_inputs(inputs, node_count);
        const int64_t output = machine->output(machine, stepper_node(stepper, 0));
        right += output == machine->expected(machine, &counts);
        overflowed += output == lowered.program->census->code.too_many_nodes;
        for (uint32_t node = 1; node < node_count; node++) {
            assert_int_equal(machine->output(machine, stepper_node(stepper, node)), output);
        }
    }
    assert_int_equal(right + overflowed, 5000);
    assert_true(right > 100 && overflowed > 100);
}

typedef struct {
    const freqc_census *census;
    uint32_t highest;
} StampWatch;

static void watch_stamp(void *context, G_GNUC_UNUSED uint64_t time, const NodeSight *sight) {
    StampWatch *watch = context;
    if (sight->state != NULL) {
        const uint8_t *lead = (const uint8_t *)sight->state + watch->census->numbers_offset;
        watch->highest = MAX(watch->highest, freqc_census_stamp(watch->census, lead));
    }
}

/* Node 0 flips 1,201 times, so its 8-bit stamps run out more than once. */
static void the_link_layer_restarts_spent_stamps(G_GNUC_UNUSED void **state) {
    LowerOptions options = census_for(20);
    options.stamp_bits = 8;
    g_auto(Lowered) lowered = lower_text(FREQUENCIES_SPEC, options);
    g_autoptr(Machine) machine = machine_new(lowered.program);
    for (uint64_t seed = 1; seed <= 6; seed++) {
        Random random = {seed};
        g_auto(Scenario) scenario = {random_network(&random, 7), g_new0(uint32_t, 7)};
        scenario.inputs[1] = 2;
        Conditions conditions = {.seed = seed, .patience_ms = 3600000, .lock_step = seed == 1};
        conditions.impairments = (Impairments){.loss = 0.2, .duplicate = 0.1, .most_delay_ms = 5};
        conditions.timing = timing_for(&conditions.impairments);
        conditions.timing.hold_ms = seed % 2 == 0 ? 100 : 0;
        conditions.schedule.events = g_array_new(FALSE, FALSE, sizeof(Event));
        for (uint32_t flip = 1; flip <= 1201; flip++) {
            const Event event = {(uint64_t)500 * flip, EVENT_INPUT, 0, flip % 2};
            g_array_append_val(conditions.schedule.events, event);
        }
        StampWatch watch = {&lowered.program->census->code, 0};
        const Observer observer = {.context = &watch, .node = watch_stamp};
        g_auto(Outcome) outcome = run_timed(machine, &scenario, &conditions, &observer);
        schedule_clear(&conditions.schedule);
        assert_true(outcome.correct);
        assert_string_equal(outcome.parts[0].output, "5/7 1/7 1/7");
        assert_int_equal(watch.highest, UINT8_MAX);
        assert_int_equal(outcome.rejected[FREQC_REJECTED_MESSAGE], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decides_every_small_network),
        cmocka_unit_test(runs_random_specs),
        cmocka_unit_test(runs_with_no_room_to_spare),
        cmocka_unit_test(a_larger_network_is_right_or_says_so),
        cmocka_unit_test(the_link_layer_restarts_spent_stamps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
