/* The stepper, with its shortcuts, against a plain loop over every node. */
#include "sim/one_row.h"
#include "sim/stepper.h"
#include "support/graphs.h"
#include "support/specs.h"
#include "support/testing.h"

#include <string.h>

enum {
    MOST_NODES = 70
};

/* Counts the messages as the simulator defines them. */
static uint64_t plain_round(Stepper *plain) {
    const Machine *machine = plain->machine;
    const Network *network = plain->network;
    const size_t bytes = machine->message_bytes;
    for (uint32_t node = 0; node < network->node_count; node++) {
        const size_t first = network->first_slot[node] * bytes;
        assert_int_equal(freqc_node_round(&machine->program->table->program,
                                          stepper_node(plain, node), network_degree(network, node),
                                          plain->inbox + first, plain->outbox + first),
                         FREQC_OK);
    }
    uint64_t messages = 0;
    for (uint32_t slot = 0; slot < 2 * network->link_count; slot++) {
        uint8_t *last = plain->inbox + network->facing[slot] * bytes;
        const uint8_t *message = plain->outbox + slot * bytes;
        messages +=
            memcmp(last, message, bytes) != 0 || machine->carries_transfer(machine, message);
        memcpy(last, message, bytes);
    }
    return messages;
}

static void compare_on_a_network(const Machine *machine, Random *random) {
    g_autoptr(Network) network =
        random_network(random, 2 + random_below(random, 1 + random_below(random, MOST_NODES - 1)));
    g_autoptr(Stepper) sparse = stepper_new(machine, network);
    g_autoptr(Stepper) plain = stepper_new(machine, network);
    uint32_t inputs[MOST_NODES];
    for (uint32_t node = 0; node < MOST_NODES; node++) {
        inputs[node] = random_below(random, 3);
    }
    assert_true(stepper_start(sparse, inputs) && stepper_start(plain, inputs));
    uint64_t messages = 0;
    for (uint32_t round = 0; round < 100; round++) {
        while (round < 60 && random_chance(random, 0.3)) {
            const uint32_t node = random_below(random, network->node_count);
            const uint32_t input = random_below(random, 3);
            stepper_set_input(sparse, node, input);
            stepper_set_input(plain, node, input);
        }
        stepper_round(sparse);
        messages += plain_round(plain);
        assert_int_equal(sparse->messages, messages);
        assert_true(
            memcmp(sparse->nodes, plain->nodes, network->node_count * machine->node_bytes) == 0);
        assert_true(memcmp(sparse->inbox, plain->inbox,
                           2 * machine->message_bytes * network->link_count) == 0);
    }
}

static void compare(const char *spec, LowerOptions options, bool one_row) {
    g_auto(Lowered) lowered = lower_text(spec, options);
    g_autoptr(Machine) machine = machine_new(lowered.program);
    assert_int_equal(machine_one_row(machine) != NULL, one_row);
    Random random = {1};
    for (uint32_t run = 0; run < (one_row ? 150 : 20); run++) {
        compare_on_a_network(machine, &random);
    }
}

static void the_shortcut_for_one_row_changes_nothing(G_GNUC_UNUSED void **state) {
    compare(VOTE_SPEC, (LowerOptions){0}, true);
    compare("input 0..2 output { f, t } t when 32767*p(0) + p(1) > 32767*p(2); f otherwise",
            (LowerOptions){.charge_bits = 16}, true);
}

static void skipping_idle_nodes_changes_nothing(G_GNUC_UNUSED void **state) {
    compare(VOTE_SPEC, (LowerOptions){.capacity = 1}, false);
    compare(VOTE_SPEC, (LowerOptions){.engine = ENGINE_PAPER}, false);
    compare("input 0..2 output = rank 2", (LowerOptions){0}, false);
    compare("input 0..2 output = max", (LowerOptions){0}, false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shortcut_for_one_row_changes_nothing),
        cmocka_unit_test(skipping_idle_nodes_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
