/* Seeded schedules of every fault that the link layer promises to outlast. Each must end at rest
 * with every output right. LINK_SCHEDULES and LINK_FIRST_SEED choose the schedules. */
#include "sim/timed/run.h"
#include "support/graphs.h"
#include "support/specs.h"
#include "support/testing.h"

#include <stdio.h>

enum {
    QUICK_SCHEDULES = 1500,
    MOST_NODES = 12,
    MOST_EVENTS = 12,
    PATIENCE_MS = 4 * 3600 * 1000
};

#define MEDIAN_SPEC "input 0..40 output = median"
#define MIXED_SPEC                                                                                 \
    "input 0..9 output { calm, watch, alarm }\n"                                                   \
    "alarm when mean(x) >= 5; watch when any(x == 9); calm otherwise"
#define LONG_SPEC "input { a, b, c, d, e, f } output = rank 2"

static const struct {
    const char *text;
    LowerOptions options;
} PROGRAMS[] = {
    {VOTE_SPEC, {0}},
    {VOTE_SPEC, {.capacity = 1}},
    {VOTE_SPEC, {.engine = ENGINE_PAPER}},
    {MEDIAN_SPEC, {0}},
    {"input 0..100 output = floor(mean(x))", {.charge_bits = 8}},
    {"input 0..200 output = max", {0}},
    {MIXED_SPEC, {0}},
    {LONG_SPEC, {0}},
    {MIXED_SPEC, {.engine = ENGINE_CENSUS, .max_nodes = MOST_NODES}},
    {VOTE_SPEC, {.engine = ENGINE_CENSUS}},
    {"input { a, b, c } output = frequencies", {.engine = ENGINE_CENSUS, .max_nodes = MOST_NODES}},
};

static double sometimes(Random *random, double most) {
    return random_chance(random, 0.5) ? most * random_unit(random) : 0;
}

static Impairments random_impairments(Random *random) {
    Impairments impairments = {.loss = sometimes(random, 0.6)};
    impairments.burst = sometimes(random, 0.6);
    impairments.duplicate = sometimes(random, 0.5);
    impairments.most_delay_ms = random_below(random, 40);
    impairments.least_delay_ms = random_below(random, impairments.most_delay_ms + 1);
    if (random_chance(random, 0.25)) {
        impairments.corrupt = 0.1 * random_unit(random);
        impairments.undetected = sometimes(random, 1);
    }
    return impairments;
}

/* The lifetime is as short as the delays and the drift allow, so that stale frames do come. */
static freqc_link_timing random_timing(Random *random, const Conditions *conditions) {
    const uint32_t delay = conditions->impairments.most_delay_ms;
    freqc_link_timing timing = timing_for(&conditions->impairments);
    timing.lifetime_ms = (uint16_t)(delay + delay * conditions->drift_permille / 1000 + 2);
    timing.retry_ms = (uint16_t)(2 + delay / 2 + random_below(random, 3 * delay + 1));
    timing.heartbeat_ms = random_chance(random, 0.3) ? 0 : (uint16_t)(8 * timing.retry_ms);
    timing.misses = (uint8_t)(timing.misses * (1 + 3 * conditions->impairments.burst));
    timing.hold_ms = (uint16_t)sometimes(random, 200);
    timing.refresh_s = conditions->impairments.corrupt > 0 ? (uint16_t)(4 * timing.retry_ms) : 0;
    return timing;
}

/* Events crowd together and spread out, to meet waves, handshakes and timeouts at every stage. */
static GArray *random_events(Random *random, const Network *network, uint32_t input_count,
                             const freqc_link_timing *timing) {
    const uint32_t scales[] = {1, timing->retry_ms, 4U * timing->lifetime_ms,
                               30U * timing->retry_ms, 200U * timing->retry_ms};
    GArray *events = g_array_new(FALSE, FALSE, sizeof(Event));
    Event event = {0};
    for (uint32_t left = random_below(random, MOST_EVENTS + 1); left > 0; left--) {
        event.time += random_below(random, scales[random_below(random, G_N_ELEMENTS(scales))]);
        event.kind = random_below(random, EVENT_KIND_COUNT);
        const bool same_place = events->len > 0 && random_chance(random, 0.5);
        event.node = same_place ? event.node : random_below(random, network->node_count);
        const uint32_t slot = network->first_slot[event.node] +
                              random_below(random, network_degree(network, event.node));
        event.other = event.kind == EVENT_INPUT ? random_below(random, input_count)
                                                : network->neighbour[slot];
        if (event.kind != EVENT_KILL || event.node != 0) {
            g_array_append_val(events, event);
        }
    }
    return events;
}

static bool survives(const Machine *machine, uint64_t seed) {
    Random random = {seed};
    const uint32_t node_count = 2 + random_below(&random, MOST_NODES - 1);
    const uint32_t input_count = machine->program->model->input.size;
    g_auto(Scenario) scenario = {random_network(&random, node_count), g_new(uint32_t, node_count)};
    for (uint32_t node = 0; node < node_count; node++) {
        scenario.inputs[node] = random_below(&random, input_count);
    }
    Conditions conditions = {.seed = seed, .patience_ms = PATIENCE_MS};
    conditions.impairments = random_impairments(&random);
    conditions.drift_permille = (uint32_t)sometimes(&random, 100);
    conditions.lock_step = random_chance(&random, 0.1);
    conditions.timing = random_timing(&random, &conditions);
    conditions.schedule.events =
        random_events(&random, scenario.network, input_count, &conditions.timing);
    g_auto(Outcome) outcome = run_timed(machine, &scenario, &conditions, NULL);
    schedule_clear(&conditions.schedule);

    /* A refused message restarts the network, which would hide a fault in the delivery. */
    const bool refused =
        conditions.impairments.corrupt == 0 && outcome.rejected[FREQC_REJECTED_MESSAGE] > 0;
    if (!outcome.correct || refused) {
        printf("# seed %lu %s\n", seed,
               refused           ? "had a message refused"
               : outcome.settled ? "ended on a wrong output"
                                 : "never came to rest");
    }
    return outcome.correct && !refused;
}

static uint64_t setting(const char *name, uint64_t otherwise) {
    const char *text = g_getenv(name);
    return text != NULL ? g_ascii_strtoull(text, NULL, 10) : otherwise;
}

static void every_schedule_ends_right(void **state) {
    (void)state;
    const uint64_t first = setting("LINK_FIRST_SEED", 1);
    const uint64_t count = setting("LINK_SCHEDULES", QUICK_SCHEDULES);
    uint64_t failures = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(PROGRAMS); i++) {
        g_auto(Lowered) lowered = lower_text(PROGRAMS[i].text, PROGRAMS[i].options);
        g_autoptr(Machine) machine = machine_new(lowered.program);
        for (uint64_t seed = first; seed < first + count; seed++) {
            failures += seed % G_N_ELEMENTS(PROGRAMS) == i && !survives(machine, seed);
        }
    }
    printf("# %lu schedules, %lu failed\n", count, failures);
    assert_int_equal(failures, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_schedule_ends_right)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
