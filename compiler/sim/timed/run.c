#include "sim/timed/run.h"

#include "sim/timed/world.h"

enum {
    LEAST_LIFETIME_MS = 250,
    LEAST_HEARTBEAT_MS = 1000
};

freqc_link_timing timing_for(const Impairments *impairments) {
    const uint32_t delay = impairments->most_delay_ms;
    const uint32_t lifetime = MAX(LEAST_LIFETIME_MS, 2 * delay);
    /* The lossier the links, the longer a silence must be before it means a death. */
    const double arrives = (1 - impairments->loss) * (1 - impairments->corrupt);
    const double misses = arrives > 0.1 ? 3 + 2 / (arrives * arrives) : UINT8_MAX;
    return (freqc_link_timing){.retry_ms = (uint16_t)(2 * delay + delay / 4 + 2),
                               .lifetime_ms = (uint16_t)lifetime,
                               .heartbeat_ms = (uint16_t)MAX(LEAST_HEARTBEAT_MS, 2 * lifetime),
                               .misses = (uint8_t)misses};
}

/* The live nodes and the links that work, as a network of their own. */
typedef struct {
    Network *network;
    Expectation *expectation;
    uint32_t *node_of;  /* by survivor */
    uint32_t *place_of; /* by node that is alive */
} Survivors;

typedef struct {
    const Machine *machine;
    const Observer *observers;
    World *world;
    Survivors survivors;
    bool *right; /* by node */
    uint32_t right_count;
    uint32_t next_event;
    uint64_t deadline;
    Outcome outcome;
} Run;

static void survey(Run *run) {
    const World *world = run->world;
    const Network *whole = world->network;
    Survivors *survivors = &run->survivors;
    g_autofree uint32_t *inputs = g_new(uint32_t, whole->node_count);
    g_autofree Link *links = g_new(Link, whole->link_count);
    uint32_t node_count = 0;
    uint32_t link_count = 0;
    for (uint32_t node = 0; node < whole->node_count; node++) {
        if (!world->stations[node].alive) {
            continue;
        }
        for (uint32_t slot = whole->first_slot[node]; slot < whole->first_slot[node + 1]; slot++) {
            if (whole->neighbour[slot] < node && world_link_works(world, slot)) {
                links[link_count++] =
                    (Link){survivors->place_of[whole->neighbour[slot]], node_count};
            }
        }
        inputs[node_count] = world->stations[node].input;
        survivors->node_of[node_count] = node;
        survivors->place_of[node] = node_count++;
    }
    network_free(survivors->network);
    expectation_free(survivors->expectation);
    survivors->network = network_new(node_count, links, link_count);
    survivors->expectation = expectation_new(run->machine, survivors->network, inputs);
}

static int64_t output_of(const Run *run, uint32_t node) {
    return run->machine->output(run->machine, linked_node_state(run->world->stations[node].link));
}

static void look_at(Run *run, uint32_t node) {
    const Station *station = &run->world->stations[node];
    NodeSight sight = {.node = node, .alive = station->alive, .input = station->input};
    if (station->alive) {
        sight.output = output_of(run, node);
        sight.right = sight.output == expectation_of_node(run->survivors.expectation,
                                                          run->survivors.place_of[node]);
        sight.state = linked_node_state(station->link);
    }
    run->right_count = run->right_count - run->right[node] + sight.right;
    run->right[node] = sight.right;
    observe_node(run->observers, run->world->now, &sight);
}

static void apply(const Run *run, const Event *event) {
    world_apply(run->world, event);
    if (event->kind >= EVENT_CUT) {
        observe_link(run->observers, event->time, event->node, event->other,
                     event->kind == EVENT_LINK);
    }
}

static const Event *next_event(const Run *run) {
    const GArray *events = run->world->conditions->schedule.events;
    return events != NULL && run->next_event < events->len
               ? &g_array_index(events, Event, run->next_event)
               : NULL;
}

static bool all_right(const Run *run) {
    return run->right_count == run->survivors.network->node_count;
}

static void run_moment(Run *run, bool first) {
    World *world = run->world;
    const bool was_right = !first && all_right(run);
    bool changed = first;
    for (const Event *event; (event = next_event(run)) != NULL && event->time == world->now;) {
        apply(run, event);
        run->next_event++;
        changed = true;
    }
    if (next_event(run) == NULL) {
        world->impairments.undetected = 0;
    }
    const uint32_t worker_count = world_advance(world);
    if (changed) {
        survey(run);
        run->deadline = world->now + world->conditions->patience_ms;
    }
    for (uint32_t i = 0; i < (changed ? world->network->node_count : worker_count); i++) {
        look_at(run, changed ? i : world->due[i]);
    }
    if (changed || worker_count > 0) {
        const uint32_t node_count = world->network->node_count;
        run->outcome.quiet = world->now;
        run->outcome.rounds_when_quiet = (world->engine->rounds + node_count - 1) / node_count;
        if (!was_right) {
            run->outcome.rounds_when_right = run->outcome.rounds_when_quiet;
            run->outcome.rounds = world->now;
        }
        observe_moment(run->observers, world->now, run->right_count,
                       run->survivors.network->node_count);
    }
}

/* A network that refreshes gets another chance when it comes to rest on a wrong output. */
static bool is_over(const Run *run, uint64_t next_time) {
    const freqc_link_timing *timing = &run->world->conditions->timing;
    if (timing->heartbeat_ms == 0 && timing->refresh_s == 0 && next_time != UINT64_MAX) {
        return false;
    }
    return world_at_rest(run->world) && (timing->refresh_s == 0 || all_right(run));
}

static void run_until_over(Run *run) {
    World *world = run->world;
    const uint64_t watch = 2 * (uint64_t)world->conditions->timing.lifetime_ms;
    uint64_t next_look = 0;
    run_moment(run, true);
    for (;;) {
        const Event *event = next_event(run);
        const uint64_t next_time = world_next_time(world);
        if (event == NULL && next_time > MAX(next_look, run->outcome.quiet + watch)) {
            run->outcome.settled = is_over(run, next_time);
            next_look = world->now + watch / 4;
        }
        if (event == NULL && (run->outcome.settled || next_time > run->deadline)) {
            return;
        }
        world->now = event != NULL ? MIN(event->time, next_time) : next_time;
        run_moment(run, false);
    }
}

static void judge(Run *run) {
    const Survivors *survivors = &run->survivors;
    const World *world = run->world;
    Outcome *outcome = &run->outcome;
    g_autofree int64_t *outputs = g_new(int64_t, survivors->network->node_count);
    for (uint32_t place = 0; place < survivors->network->node_count; place++) {
        outputs[place] = output_of(run, survivors->node_of[place]);
    }
    outcome_judge(outcome, run->machine, survivors->network, survivors->expectation, outputs);
    for (uint32_t i = 0; i < outcome->part_count; i++) {
        outcome->parts[i].first_node = survivors->node_of[outcome->parts[i].first_node];
    }
    if (!outcome->settled) {
        outcome->quiet = world->now;
    }
    outcome->timed = true;
    outcome->messages = world->frames;
    outcome->bytes = world->bytes;
    for (size_t cause = 0; cause < FREQC_REJECTION_CAUSES; cause++) {
        outcome->rejected[cause] = world->rejected[cause];
    }
}

Outcome run_timed(const Machine *machine, const Scenario *scenario, const Conditions *conditions,
                  const Observer *observers) {
    const uint32_t node_count = scenario->network->node_count;
    g_autoptr(World) world = world_new(machine, scenario, conditions);
    g_autofree bool *right = g_new0(bool, node_count);
    g_autofree uint32_t *node_of = g_new0(uint32_t, node_count);
    g_autofree uint32_t *place_of = g_new(uint32_t, node_count);
    Run run = {.machine = machine,
               .observers = observers,
               .world = world,
               .survivors = {.node_of = node_of, .place_of = place_of},
               .right = right};
    const GArray *planned = conditions->schedule.planned_links;
    for (uint32_t i = 0; planned != NULL && i < planned->len; i++) {
        const Link link = g_array_index(planned, Link, i);
        apply(&run, &(Event){0, EVENT_CUT, link.a, link.b});
    }
    run_until_over(&run);
    judge(&run);
    network_free(run.survivors.network);
    expectation_free(run.survivors.expectation);
    return run.outcome;
}
