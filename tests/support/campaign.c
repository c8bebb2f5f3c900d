#include "support/campaign.h"

#include "support/graphs.h"
#include "support/testing.h"

#include <string.h>

enum {
    MOST_ROUNDS = 1000000
};

static void fail_run(const Stepper *stepper, const uint32_t *inputs, const char *what) {
    const Network *network = stepper->network;
    const Program *program = stepper->machine->program;
    print_error("%s\nengine %s, capacity %u, round %lu\n", program->model->source->text,
                engine_name(program->options.engine), program->options.capacity, stepper->round);
    for (uint32_t node = 0; node < network->node_count; node++) {
        print_error("node %u, input %u, ports to", node, inputs[node]);
        for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
             slot++) {
            print_error(" %u", network->neighbour[slot]);
        }
        print_error("\n");
    }
    fail_msg("%s", what);
}

static bool run_round(Stepper *stepper, const uint32_t *inputs, Invariant invariant) {
    const bool busy = stepper_round(stepper);
    const char *fault = stepper->status != FREQC_OK    ? "a node failed"
                        : stepper->round > MOST_ROUNDS ? "the network does not come to rest"
                        : invariant != NULL            ? invariant(stepper)
                                                       : NULL;
    if (fault != NULL) {
        fail_run(stepper, inputs, fault);
    }
    return busy;
}

static void settle_and_judge(Stepper *stepper, const uint32_t *inputs, Invariant invariant) {
    while (run_round(stepper, inputs, invariant)) {
    }
    const Machine *machine = stepper->machine;
    g_auto(Counts) counts = counts_from_inputs(inputs, stepper->network->node_count);
    const int64_t expected = machine->expected(machine, &counts);
    for (uint32_t node = 0; node < stepper->network->node_count; node++) {
        if (machine->output(machine, stepper_node(stepper, node)) != expected) {
            fail_run(stepper, inputs, "a node has the wrong output");
        }
    }
}

static bool next_assignment(uint32_t *inputs, uint32_t node_count, uint32_t value_count) {
    for (uint32_t node = 0; node < node_count; node++) {
        if (++inputs[node] < value_count) {
            return true;
        }
        inputs[node] = 0;
    }
    return false;
}

uint64_t run_all_small_networks(const Machine *machine, uint32_t most_nodes) {
    uint64_t runs = 0;
    for (uint32_t node_count = 1; node_count <= most_nodes; node_count++) {
        g_autoptr(GPtrArray) graphs = connected_graphs(node_count);
        g_autofree uint32_t *inputs = g_new0(uint32_t, node_count);
        for (uint32_t i = 0; i < graphs->len; i++) {
            g_autoptr(Stepper) stepper = stepper_new(machine, graphs->pdata[i]);
            do {
                stepper_start(stepper, inputs);
                settle_and_judge(stepper, inputs, NULL);
                runs++;
            } while (next_assignment(inputs, node_count, machine->program->model->input.size));
        }
    }
    return runs;
}

/* The stepper skips nodes that seem to have nothing to do. Stepping them shows that they have not.
 */
static void expect_rest(const Stepper *stepper, const uint32_t *inputs) {
    const Machine *machine = stepper->machine;
    const Network *network = stepper->network;
    for (uint32_t node = 0; node < network->node_count; node++) {
        const size_t first = network->first_slot[node] * machine->message_bytes;
        const size_t bytes = network_degree(network, node) * machine->message_bytes;
        g_autofree void *copy = g_memdup2(stepper_node(stepper, node), machine->node_bytes);
        g_autofree uint8_t *out = g_malloc(bytes + 1);
        memset(out, 0xA5, bytes);
        if (machine->step(machine, copy, stepper->inbox + first, out) != FREQC_OK ||
            memcmp(copy, stepper_node(stepper, node), machine->node_bytes) != 0 ||
            memcmp(out, stepper->outbox + first, bytes) != 0) {
            fail_run(stepper, inputs, "a settled node or its messages change");
        }
    }
}

void run_random_network(const Machine *machine, Random *random, uint32_t most_nodes,
                        Invariant invariant) {
    const uint32_t node_count = 1 + random_below(random, most_nodes);
    g_autoptr(Network) network = random_network(random, node_count);
    g_autoptr(Stepper) stepper = stepper_new(machine, network);

    /* Few distinct values make ties common. */
    uint32_t palette[6] = {0};
    const uint32_t colours = 2 + random_below(random, G_N_ELEMENTS(palette) - 1);
    for (uint32_t i = 0; i < colours; i++) {
        palette[i] = random_below(random, machine->program->model->input.size);
    }
    g_autofree uint32_t *inputs = g_new0(uint32_t, node_count);
    for (uint32_t node = 0; node < node_count; node++) {
        inputs[node] = palette[random_below(random, colours)];
    }
    stepper_start(stepper, inputs);
    for (uint32_t phase = 0; phase < 3; phase++) {
        for (uint32_t changes = random_below(random, 3 * node_count); changes > 0; changes--) {
            const uint32_t node = random_below(random, node_count);
            inputs[node] = palette[random_below(random, colours)];
            stepper_set_input(stepper, node, inputs[node]);
            for (uint32_t pause = random_below(random, 3); pause > 0; pause--) {
                run_round(stepper, inputs, invariant);
            }
        }
        settle_and_judge(stepper, inputs, invariant);
        expect_rest(stepper, inputs);
    }
}
