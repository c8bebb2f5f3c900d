/* Any bytes as an event file. One that is refused must say why. One that is taken must leave a
 * sound network, and if it is short enough to run, bring every node to the right output. */
#include "fuzz/fuzz.h"
#include "sim/timed/run.h"
#include "support/loading.h"
#include "support/specs.h"

enum {
    MOST_RUN_MS = 100000
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Lowered vote;
    if (vote.program == NULL) {
        vote = lower_text(VOTE_SPEC, (LowerOptions){0});
    }
    g_autoptr(Source) source = source_from_bytes("fuzz.events", data, size, NULL);
    if (source == NULL) {
        return 0;
    }
    static const Link RING[] = {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}};
    const uint32_t node_count = G_N_ELEMENTS(RING);
    g_auto(Scenario)
        scenario = {network_new(node_count, RING, node_count), g_new0(uint32_t, node_count)};
    scenario.inputs[0] = scenario.inputs[1] = scenario.inputs[2] = 2;

    g_auto(Diagnostics) diagnostics = {0};
    g_auto(Schedule) schedule = {0};
    const bool taken =
        schedule_read(&schedule, source, &vote.model->input, scenario.network, &diagnostics);
    g_assert_true(taken == (diagnostics.error_count == 0));
    g_assert_true(g_utf8_validate(diagnostics_text(&diagnostics), -1, NULL));
    g_assert_true(network_is_simple(scenario.network));
    if (taken &&
        g_array_index(schedule.events, Event, schedule.events->len - 1).time <= MOST_RUN_MS) {
        Conditions conditions = {.impairments = {.loss = 0.1, .most_delay_ms = 20},
                                 .schedule = schedule,
                                 .seed = size,
                                 .patience_ms = MOST_RUN_MS};
        conditions.timing = timing_for(&conditions.impairments);
        g_autoptr(Machine) machine = machine_new(vote.program);
        g_auto(Outcome) outcome = run_timed(machine, &scenario, &conditions, NULL);
        g_assert_true(outcome.correct);
    }
    return 0;
}
