#include "cli/invocation.h"

#include "cli/fault_options.h"
#include "cli/scenario_options.h"
#include "cli/sim_views.h"
#include "sim/interleaved.h"
#include "sim/rounds.h"
#include "sim/summary.h"

#include <stdio.h>

typedef struct {
    ScenarioRequest scenario;
    FaultRequest faults;
    SimViews views;
    gboolean json;
    char *max_rounds;
} SimFlags;

static void sim_flags_clear(SimFlags *flags) {
    scenario_request_clear(&flags->scenario);
    fault_request_clear(&flags->faults);
    sim_views_clear(&flags->views);
    g_free(flags->max_rounds);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SimFlags, sim_flags_clear)

static bool load_scenario(Invocation *invocation, SimFlags *flags, Scenario *scenario) {
    const ScenarioStatus status = scenario_load(&flags->scenario, &invocation->model->input,
                                                scenario, &invocation->diagnostics);
    diagnostics_flush(&invocation->diagnostics);
    if (status != SCENARIO_LOADED) {
        invocation->exit_code = status == SCENARIO_BAD_USAGE ? EXIT_WRONG_USAGE : EXIT_FAULTY_FILE;
        return false;
    }
    if (!fault_events_load(invocation, &flags->faults, scenario->network)) {
        return false;
    }
    const Network *network = scenario->network;
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (network_degree(network, node) > FREQC_MAX_DEGREE) {
            g_autoptr(GString) name = g_string_new(NULL);
            network_append_name(network, node, name);
            return invocation_fail(invocation, EXIT_FAULTY_FILE,
                                   "node %s has %u links, and the limit on a node's degree is %d",
                                   name->str, network_degree(network, node), FREQC_MAX_DEGREE);
        }
    }
    return true;
}

static bool open_views(Invocation *invocation, SimFlags *flags) {
    const char *const inputs[] = {invocation->operands[0], flags->scenario.graph,
                                  flags->scenario.inputs, flags->faults.words[FAULT_EVENTS]};
    return sim_views_open(&flags->views, invocation, inputs, G_N_ELEMENTS(inputs));
}

static void simulate(Invocation *invocation, SimFlags *flags) {
    uint64_t max_rounds = 0;
    g_auto(Scenario) scenario = {0};
    const bool timed = faults_requested(&flags->faults);
    if (timed && flags->max_rounds != NULL) {
        invocation_fail(invocation, EXIT_WRONG_USAGE,
                        "the link layer runs in time, so use --max-time and not --max-rounds");
        return;
    }
    invocation->options.memory_may_grow = !timed;
    if (!fault_options_read(invocation, &flags->faults, flags->scenario.seed) ||
        !invocation_number(invocation, "--max-rounds", flags->max_rounds, 1, INT64_MAX,
                           &max_rounds) ||
        !open_views(invocation, flags) || !invocation_lower(invocation) ||
        !load_scenario(invocation, flags, &scenario)) {
        return;
    }
    g_autoptr(Machine) machine = machine_new(invocation->program);
    const RunSetting setting = {machine, scenario.network, flags->scenario.graph,
                                flags->scenario.seed, timed};
    if (!sim_views_start(&flags->views, invocation, &setting)) {
        return;
    }
    const Observer *observers = flags->views.observers;
    g_auto(Outcome) outcome =
        timed ? run_timed(machine, &scenario, &flags->faults.conditions, observers)
        : invocation->program->table == NULL
            ? run_interleaved(machine, &scenario, max_rounds, observers)
            : run_rounds(machine, &scenario, max_rounds, observers);
    invocation->exit_code = outcome.correct ? EXIT_DONE : EXIT_WRONG_OUTPUT;
    sim_views_finish(&flags->views, invocation, &outcome);
    g_autoptr(GString) text = g_string_new(NULL);
    if (flags->json) {
        append_outcome_json(text, &outcome);
    } else {
        append_outcome_summary(text, &outcome, scenario.network);
    }
    fputs(text->str, stdout);
}

ExitCode command_sim(char **words) {
    g_auto(SimFlags) flags = {0};
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &flags.json, "Print the result as one JSON object", NULL},
        {"max-rounds", 0, 0, G_OPTION_ARG_FILENAME, &flags.max_rounds,
         "End a run that is not at rest by then, with exit code 3", "N"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(Invocation) invocation = invocation_new(
        "sim", "SPEC --graph G INPUTS",
        "Runs the runtime on every node of a network, and checks the outputs against the spec.",
        entries);
    scenario_options_add(invocation->context, &flags.scenario);
    fault_options_add(invocation->context, &flags.faults);
    sim_views_add_flags(&flags.views, invocation->context);
    invocation_add_engine_flags(invocation);
    if (invocation_parse(invocation, words, false)) {
        simulate(invocation, &flags);
    }
    return invocation->exit_code;
}
