#include "support/timing.h"

#include "sim/stepper.h"

#include <string.h>

enum {
    MOST_ROUNDS = 10000000
};

Contender contender_new(const char *spec, LowerOptions options) {
    const Lowered lowered = lower_text(spec, options);
    return (Contender){lowered, machine_new(lowered.program)};
}

void contender_clear(Contender *contender) {
    machine_free(contender->machine);
    lowered_clear(&contender->lowered);
}

char *sign_spec(int32_t most) {
    return g_strdup_printf("input %d..%d\n"
                           "output { negative, zero, positive }\n"
                           "positive when mean(x) > 0\n"
                           "negative when mean(x) < 0\n"
                           "zero otherwise\n",
                           -most, most);
}

Scenario contender_scenario(const Contender *contender, ScenarioRequest request) {
    g_auto(Diagnostics) diagnostics = {0};
    Scenario scenario;
    if (scenario_load(&request, &contender->lowered.model->input, &scenario, &diagnostics) !=
        SCENARIO_LOADED) {
        g_error("%s", diagnostics_text(&diagnostics));
    }
    return scenario;
}

Timing time_cold_start(const Machine *machine, const Scenario *scenario) {
    g_auto(Outcome) outcome = run_rounds(machine, scenario, MOST_ROUNDS, NULL);
    if (!outcome.correct) {
        g_error("the %s engine did not settle on the right output",
                engine_name(machine->program->options.engine));
    }
    return (Timing){outcome.rounds, outcome.quiet, outcome.messages};
}

static bool all_show(const Stepper *stepper, int64_t expected) {
    for (uint32_t node = 0; node < stepper->network->node_count; node++) {
        if (stepper->machine->output(stepper->machine, stepper_node(stepper, node)) != expected) {
            return false;
        }
    }
    return true;
}

/* Counts from where the stepper is now. */
static Timing come_to_rest(Stepper *stepper, const uint32_t *inputs) {
    g_auto(Counts) counts = counts_from_inputs(inputs, stepper->network->node_count);
    const int64_t expected = stepper->machine->expected(stepper->machine, &counts);
    const Stepper before = *stepper;
    uint64_t rounds = all_show(stepper, expected) ? 0 : 1;
    bool busy = true;
    while (busy && stepper->round < MOST_ROUNDS) {
        busy = stepper_round(stepper);
        if (!all_show(stepper, expected)) {
            rounds = stepper->round - before.round + 1;
        }
    }
    if (busy || stepper->status != FREQC_OK || !all_show(stepper, expected)) {
        g_error("the %s engine did not settle on the right output",
                engine_name(stepper->machine->program->options.engine));
    }
    return (Timing){rounds, MAX(stepper->quiet, before.round) - before.round,
                    stepper->messages - before.messages};
}

Timing time_change(const Machine *machine, const Scenario *scenario, const uint32_t *later,
                   uint32_t *root_count) {
    g_autoptr(Stepper) stepper = stepper_new(machine, scenario->network);
    stepper_start(stepper, scenario->inputs);
    come_to_rest(stepper, scenario->inputs);
    *root_count = 0;
    for (uint32_t node = 0; node < scenario->network->node_count; node++) {
        *root_count += machine->view_lane(machine, stepper_node(stepper, node), 0).port < 0;
        stepper_set_input(stepper, node, later[node]);
    }
    return come_to_rest(stepper, later);
}

uint32_t network_diameter(const Network *network) {
    g_autofree uint32_t *queue = g_new(uint32_t, network->node_count);
    g_autofree uint32_t *distance = g_new(uint32_t, network->node_count);
    uint32_t diameter = 0;
    for (uint32_t start = 0; start < network->node_count; start++) {
        memset(distance, 0xFF, network->node_count * sizeof *distance);
        distance[start] = 0;
        queue[0] = start;
        for (uint32_t taken = 0, added = 1; taken < added; taken++) {
            const uint32_t node = queue[taken];
            diameter = MAX(diameter, distance[node]);
            for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
                 slot++) {
                if (distance[network->neighbour[slot]] == UINT32_MAX) {
                    distance[network->neighbour[slot]] = distance[node] + 1;
                    queue[added++] = network->neighbour[slot];
                }
            }
        }
    }
    return diameter;
}
