#include "sim/rounds.h"

#include "sim/stepper.h"

typedef struct {
    const Stepper *stepper;
    const Scenario *scenario;
    const Expectation *expectation;
    const Observer *observers;
    bool *wrong; /* by node */
    uint32_t wrong_count;
} Watch;

FREQC_INLINE void look_at(Watch *watch, uint32_t node) {
    const Machine *machine = watch->stepper->machine;
    const void *state = stepper_node(watch->stepper, node);
    const int64_t output = machine->output(machine, state);
    const bool wrong = output != expectation_of_node(watch->expectation, node);
    watch->wrong_count = watch->wrong_count - watch->wrong[node] + wrong;
    watch->wrong[node] = wrong;
    if (watch->observers != NULL) {
        const NodeSight sight = {node, true, watch->scenario->inputs[node], output, !wrong, state};
        observe_node(watch->observers, watch->stepper->round, &sight);
    }
}

static void end_moment(const Watch *watch, Outcome *outcome) {
    const uint32_t node_count = watch->scenario->network->node_count;
    if (watch->wrong_count > 0) {
        outcome->rounds = watch->stepper->round + 1;
    }
    observe_moment(watch->observers, watch->stepper->round, node_count - watch->wrong_count,
                   node_count);
}

static char *describe_failure(const Stepper *stepper) {
    GString *text = g_string_new("node ");
    network_append_name(stepper->network, stepper->failed_node, text);
    if (stepper->status == FREQC_BAD_DEGREE) {
        g_string_append_printf(text, " has %u links, and the limit is %d",
                               network_degree(stepper->network, stepper->failed_node),
                               FREQC_MAX_DEGREE);
    } else {
        g_string_append(text, stepper->status == FREQC_NEEDS_RESTART ? " needs a restart"
                              : stepper->status == FREQC_BAD_INPUT   ? " refused its input"
                                                                     : " refused a message");
    }
    return g_string_free(text, FALSE);
}

Outcome run_rounds(const Machine *machine, const Scenario *scenario, uint64_t max_rounds,
                   const Observer *observers) {
    const Network *network = scenario->network;
    g_autoptr(Expectation) expectation = expectation_new(machine, network, scenario->inputs);
    g_autoptr(Stepper) stepper = stepper_new(machine, network);
    g_autofree bool *wrong = g_new0(bool, network->node_count);
    Watch watch = {stepper, scenario, expectation, observers, wrong, 0};
    Outcome outcome = {0};

    bool busy = stepper_start(stepper, scenario->inputs);
    for (uint32_t node = 0; node < network->node_count; node++) {
        look_at(&watch, node);
    }
    end_moment(&watch, &outcome);
    while (busy && (max_rounds == 0 || stepper->round < max_rounds)) {
        busy = stepper_round(stepper);
        for (uint32_t i = 0; i < stepper->changed_count; i++) {
            look_at(&watch, stepper->changed[i]);
        }
        end_moment(&watch, &outcome);
    }
    if (stepper->status != FREQC_OK) {
        outcome.fault = describe_failure(stepper);
    }
    outcome.settled = !busy && outcome.fault == NULL;
    outcome.quiet = stepper->quiet;
    outcome.messages = stepper->messages;
    outcome.bytes = stepper->messages * machine->message_bytes;
    g_autofree int64_t *outputs = g_new(int64_t, network->node_count);
    for (uint32_t node = 0; node < network->node_count; node++) {
        outputs[node] = machine->output(machine, stepper_node(stepper, node));
    }
    outcome_judge(&outcome, machine, network, expectation, outputs);
    return outcome;
}
