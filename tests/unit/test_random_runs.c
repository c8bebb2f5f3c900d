/* Seeded specs, graphs, port orders and input changes, with the invariants checked each round. */
#include "support/campaign.h"
#include "support/invariants.h"
#include "support/random_spec.h"
#include "support/specs.h"
#include "support/testing.h"

static void run_spec(const char *spec, LowerOptions options, Random *random, uint32_t runs) {
    g_auto(Lowered) lowered = lower_text(spec, options);
    g_autoptr(Machine) machine = machine_new(lowered.program);
    for (uint32_t run = 0; run < runs; run++) {
        run_random_network(machine, random, 14, table_invariants);
    }
}

static void run_random_specs(LowerOptions options, uint64_t seed, uint32_t count) {
    Random random = {seed};
    for (uint32_t i = 0; i < count; i++) {
        g_autofree char *spec = random_spec(&random);
        run_spec(spec, options, &random, 3);
    }
}

static void on_cancel(G_GNUC_UNUSED void **state) {
    run_random_specs((LowerOptions){0}, 1, 400);
    run_random_specs((LowerOptions){.charge_bits = 8}, 2, 100);
    run_random_specs((LowerOptions){.charge_bits = 32}, 3, 100);
}

static void on_cancel_with_nodes_that_fill_up(G_GNUC_UNUSED void **state) {
    Random random = {4};
    for (uint32_t capacity = 1; capacity <= 3; capacity++) {
        run_spec(VOTE_SPEC, (LowerOptions){.capacity = capacity}, &random, 300);
        run_random_specs((LowerOptions){.capacity = capacity}, 4 + capacity, 40);
    }
}

static void on_paper(G_GNUC_UNUSED void **state) {
    run_random_specs((LowerOptions){.engine = ENGINE_PAPER}, 8, 300);
}

static void with_weights_at_the_edges_of_their_widths(G_GNUC_UNUSED void **state) {
    static const uint32_t HEAVIEST[] = {11,    12,       13,       127,      128,       251,
                                        252,   253,      32767,    32768,    65531,     65532,
                                        65533, 16777211, 16777212, 16777213, 2147483643};
    Random random = {9};
    for (size_t i = 0; i < G_N_ELEMENTS(HEAVIEST); i++) {
        g_autofree char *spec = g_strdup_printf(
            "input { a, b, c } output { below, at, above }\n"
            "let sum = %u*p(a) - p(b); below when sum < 0; above when sum > 0; at otherwise",
            HEAVIEST[i]);
        run_spec(spec, (LowerOptions){0}, &random, 20);
        run_spec(spec, (LowerOptions){.engine = ENGINE_PAPER}, &random, 10);
        if (HEAVIEST[i] < 100000) {
            run_spec(spec, (LowerOptions){.charge_bits = 16}, &random, 10);
        }
    }
    run_spec("input { a, b, c } output { f, t } t when 2147483647*p(a) + p(c) > 2147483647*p(b); f "
             "otherwise",
             (LowerOptions){0}, &random, 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_cancel),
        cmocka_unit_test(on_cancel_with_nodes_that_fill_up),
        cmocka_unit_test(on_paper),
        cmocka_unit_test(with_weights_at_the_edges_of_their_widths),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
