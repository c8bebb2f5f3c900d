/* The generated C, compiled and run beside the simulator: every message is the same. */
#include "sim/stepper.h"
#include "support/campaign.h"
#include "support/compiled.h"
#include "support/graphs.h"
#include "support/random_spec.h"
#include "support/specs.h"
#include "support/testing.h"

static void run_side_by_side(const Compiled *compiled, Random *random) {
    g_autoptr(Network) network = random_network(random, 9);
    g_autoptr(Stepper) real = stepper_new(&compiled->machine, network);
    g_autoptr(Stepper) simulated = stepper_new(compiled->simulated, network);
    const uint32_t size = compiled->machine.program->model->input.size;
    uint32_t inputs[9];
    for (size_t node = 0; node < G_N_ELEMENTS(inputs); node++) {
        inputs[node] = random_below(random, size);
    }
    assert_true(stepper_start(real, inputs) && stepper_start(simulated, inputs));
    for (uint32_t round = 0; round < 200; round++) {
        if (round % 20 == 19) {
            const uint32_t input = random_below(random, size);
            stepper_set_input(real, round % 9, input);
            stepper_set_input(simulated, round % 9, input);
        }
        assert_int_equal(stepper_round(real), stepper_round(simulated));
        assert_memory_equal(real->outbox, simulated->outbox,
                            2 * compiled->machine.message_bytes * network->link_count);
    }
}

static void check_program(const Program *program) {
    g_autoptr(Compiled) compiled = compiled_new(program);
    assert_int_equal(compiled->node_size, program->table->program.node_bytes);
    Random random = {program->fingerprint};
    for (uint32_t run = 0; run < 10; run++) {
        run_side_by_side(compiled, &random);
        run_random_network(&compiled->machine, &random, 10, NULL);
    }
}

static void example_specs(G_GNUC_UNUSED void **state) {
    static const char *const NAMES[] = {
        "majority", "weighted_majority", "abstention", "detection", "ring_direction",   "subsets",
        "average",  "runner_up",         "median",     "heat",      "product_of_three", "stddev"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(NAMES); i++) {
        g_autofree char *path = g_strdup_printf("specs/%s.freq", NAMES[i / 2]);
        g_auto(Lowered) lowered = lower_file(path, (LowerOptions){.engine = i % 2});
        check_program(lowered.program);
    }
}

static void tables_of_every_shape(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {
        "input { a, b } output { f, t } t when p(a) <= 1; f otherwise",
        "input -40000..40000 output = min",
        "input -2147483648..-2147483640 output = median",
        "input 0..1 output = floor(2147483647 - 5*mean(x))",
        "input 0..1 output = ceil(5*mean(x) - 2147483648)",
        "input -300..300 output = interval(mean(x) / 3 - 7)",
        "input 0..1023 output = median",
        "input 1..12 output = plurality",
        "input 0..300 output {f, t} t when mean(x^3) > 9999 or mean(abs(x - 99)) < 70; f otherwise",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(SPECS); i++) {
        g_auto(Lowered) lowered = lower_text(SPECS[i], (LowerOptions){0});
        check_program(lowered.program);
    }
}

static void random_specs(G_GNUC_UNUSED void **state) {
    Random random = {21};
    for (uint32_t i = 0; i < 12; i++) {
        g_autofree char *spec = random_spec(&random);
        g_auto(Lowered) lowered =
            lower_text(spec, (LowerOptions){.engine = i % 2, .charge_bits = 8U << i % 3});
        check_program(lowered.program);
    }
}

/* Between them: no sums, one sum, stored forms, polynomials, and the widest numbers and outputs. */
static void census_specs(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {
        VOTE_SPEC,
        "input { a, b } output { f, t } t when p(a) <= 1; f otherwise",
        "input { a, b, c, d } output = rank 2",
        "input -2147483648..-2147483640 output = median",
        "input -30..30 output = interval(mean(x) / 3 - 7)",
        "input 0..65535 output { f, t } t when stddev(x) > 9000 or p(x < 999)^3 > p(x > 40000) / "
        "mean(x); f otherwise",
    };
    static const uint32_t MAX_NODES[] = {10, 0, UINT32_MAX};
    for (size_t i = 0; i < G_N_ELEMENTS(SPECS); i++) {
        const LowerOptions options = {
            .engine = ENGINE_CENSUS, .max_nodes = MAX_NODES[i % 3], .stamp_bits = 8U << i / 2};
        g_auto(Lowered) lowered = lower_text(SPECS[i], options);
        check_program(lowered.program);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(example_specs),
        cmocka_unit_test(tables_of_every_shape),
        cmocka_unit_test(random_specs),
        cmocka_unit_test(census_specs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
