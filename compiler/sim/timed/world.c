#include "sim/timed/world.h"

enum {
    PERMILLE = 1000,
    WRAP_WITHIN_MS = 4000
};

static uint64_t ticks_of(const Station *station, uint64_t time) {
    return time * station->clock_permille / PERMILLE;
}

static uint32_t clock_of(const World *world, const Station *station) {
    return station->clock_offset + (uint32_t)ticks_of(station, world->now);
}

static uint32_t owner_of(const Network *network, uint32_t slot) {
    return network->neighbour[network->facing[slot]];
}

static void make_due(World *world, uint32_t node) {
    Station *station = &world->stations[node];
    if (station->alive && !station->due) {
        station->due = true;
        world->due[world->due_count++] = node;
    }
}

bool world_link_works(const World *world, uint32_t slot) {
    const Network *network = world->network;
    return world->hears[slot] && world->hears[network->facing[slot]] &&
           world->stations[network->neighbour[slot]].alive &&
           world->stations[owner_of(network, slot)].alive;
}

static void report_port(World *world, uint32_t slot) {
    const uint32_t node = owner_of(world->network, slot);
    if (world->stations[node].alive) {
        freqc_link_set_port(world->stations[node].link, slot - world->network->first_slot[node],
                            world_link_works(world, slot));
        make_due(world, node);
    }
}

/* With no heartbeat, it is the caller's duty to tell the link layer. */
static void report_links_of(World *world, uint32_t node) {
    const Network *network = world->network;
    if (world->conditions->timing.heartbeat_ms != 0) {
        return;
    }
    for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1]; slot++) {
        report_port(world, slot);
        report_port(world, network->facing[slot]);
    }
}

static void boot(World *world, uint32_t node) {
    Station *station = &world->stations[node];
    const uint32_t drift = world->conditions->drift_permille;
    station->clock_permille = PERMILLE - drift + random_below(&world->random, 2 * drift + 1);
    station->clock_offset =
        0 - random_below(&world->random, WRAP_WITHIN_MS) - (uint32_t)ticks_of(station, world->now);
    station->alive = true;
    station->alarm = UINT64_MAX;
    const int32_t status =
        linked_node_boot(station->link, world->engine, network_degree(world->network, node),
                         &world->conditions->timing, station->input, clock_of(world, station));
    g_assert(status == FREQC_OK);
    make_due(world, node);
}

World *world_new(const Machine *machine, const Scenario *scenario, const Conditions *conditions) {
    const Network *network = scenario->network;
    const uint32_t slot_count = 2 * network->link_count;
    World *world = g_new(World, 1);
    *world = (World){.network = network,
                     .conditions = conditions,
                     .impairments = conditions->impairments,
                     .random = {conditions->seed},
                     .engine = linked_engine_new(machine, conditions->lock_step),
                     .stations = g_new0(Station, network->node_count),
                     .hears = g_new(bool, slot_count),
                     .frame = g_malloc(FREQC_FRAME_BYTES(machine->message_bytes)),
                     .due = g_new(uint32_t, network->node_count)};
    world->medium =
        medium_new(&world->impairments, &world->engine->calls, slot_count, &world->random);
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        world->hears[slot] = true;
    }
    for (uint32_t node = 0; node < network->node_count; node++) {
        Station *station = &world->stations[node];
        station->link = g_malloc0(linked_node_bytes(world->engine, network_degree(network, node)));
        station->input = scenario->inputs[node];
        boot(world, node);
    }
    return world;
}

void world_free(World *world) {
    for (uint32_t node = 0; node < world->network->node_count; node++) {
        g_free(world->stations[node].link);
    }
    medium_free(world->medium);
    linked_engine_free(world->engine);
    agenda_clear(&world->alarms);
    g_free(world->stations);
    g_free(world->hears);
    g_free(world->frame);
    g_free(world->due);
    g_free(world);
}

void world_apply(World *world, const Event *event) {
    Station *station = &world->stations[event->node];
    if (event->kind == EVENT_INPUT) {
        station->input = event->other;
        freqc_link_set_input(station->link, (int32_t)event->other);
        make_due(world, event->node);
        return;
    }
    if (event->kind == EVENT_REBOOT) {
        boot(world, event->node);
    } else if (event->kind == EVENT_KILL) {
        station->alive = false;
        station->alarm = UINT64_MAX;
    } else {
        const uint32_t slot = slot_towards(world->network, event->node, event->other);
        world->hears[world->network->facing[slot]] = event->kind == EVENT_LINK;
        if (event->kind != EVENT_MUTE) {
            world->hears[slot] = event->kind == EVENT_LINK;
        }
    }
    report_links_of(world, event->node);
}

/* An alarm that has been moved leaves its old entry behind. */
static uint64_t next_alarm(World *world) {
    Agenda *alarms = &world->alarms;
    while (alarms->length > 0 &&
           world->stations[alarms->entries[0].subject].alarm != alarms->entries[0].time) {
        agenda_take(alarms);
    }
    return agenda_next_time(alarms);
}

uint64_t world_next_time(World *world) {
    const uint64_t alarm = next_alarm(world);
    const uint64_t arrival = medium_next_time(world->medium);
    return MIN(alarm, arrival);
}

static void receive(void *context, uint32_t slot, const uint8_t *frame, size_t length) {
    World *world = context;
    const uint32_t node = owner_of(world->network, slot);
    const Station *station = &world->stations[node];
    if (station->alive) {
        freqc_link_receive(station->link, slot - world->network->first_slot[node], frame, length);
        make_due(world, node);
    }
}

static void send_frames(World *world, uint32_t node) {
    const Network *network = world->network;
    freqc_link *link = world->stations[node].link;
    for (uint32_t port = 0; port < link->port_count; port++) {
        const uint32_t target = network->facing[network->first_slot[node] + port];
        size_t length;
        while ((length = freqc_link_send(link, port, world->frame)) != 0) {
            world->frames++;
            world->bytes += length;
            if (world->hears[target]) {
                medium_send(world->medium, world->now, target, world->frame, length);
            }
        }
    }
}

static void poll_node(World *world, uint32_t node) {
    Station *station = &world->stations[node];
    const uint32_t wait = freqc_link_poll(station->link, clock_of(world, station));
    const uint64_t ticks = ticks_of(station, world->now) + wait;
    const uint64_t alarm =
        wait == FREQC_FOREVER
            ? UINT64_MAX
            : (ticks * PERMILLE + station->clock_permille - 1) / station->clock_permille;
    if (alarm != station->alarm && alarm != UINT64_MAX) {
        agenda_add(&world->alarms, alarm, node);
    }
    station->alarm = alarm;
    send_frames(world, node);
    for (size_t cause = 0; cause < FREQC_REJECTION_CAUSES; cause++) {
        world->rejected[cause] += station->link->rejected[cause];
        station->link->rejected[cause] = 0;
    }
}

uint32_t world_advance(World *world) {
    medium_deliver(world->medium, world->now, receive, world);
    while (next_alarm(world) == world->now) {
        const uint32_t node = agenda_take(&world->alarms);
        world->stations[node].alarm = UINT64_MAX;
        make_due(world, node);
    }
    uint32_t worker_count = 0;
    for (uint32_t i = 0; i < world->due_count; i++) {
        const uint32_t node = world->due[i];
        const uint64_t rounds = world->engine->rounds;
        world->stations[node].due = false;
        if (world->stations[node].alive) {
            poll_node(world, node);
        }
        if (world->engine->rounds != rounds) {
            world->due[worker_count++] = node;
        }
    }
    world->due_count = 0;
    return worker_count;
}

static bool node_at_rest(const World *world, uint32_t node) {
    const Network *network = world->network;
    const freqc_link *link = world->stations[node].link;
    for (uint32_t port = 0; port < link->port_count; port++) {
        const uint32_t slot = network->first_slot[node] + port;
        const uint32_t other = network->neighbour[slot];
        const freqc_link_port *facing =
            &world->stations[other].link->ports[network->facing[slot] - network->first_slot[other]];
        if (world_link_works(world, slot) ? !linked_ports_level(&link->ports[port], facing)
                                          : freqc_link_connected(link, port)) {
            return false;
        }
    }
    return linked_node_idle(link);
}

bool world_at_rest(const World *world) {
    for (uint32_t node = 0; node < world->network->node_count; node++) {
        if (world->stations[node].alive && !node_at_rest(world, node)) {
            return false;
        }
    }
    return true;
}
