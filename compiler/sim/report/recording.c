#include "sim/report/recording.h"

enum {
    MOST_LANES = 64,
    MOST_NODE_LANES = 60000,
};

Recording *recording_new(const RunSetting *setting) {
    const uint32_t node_count = setting->network->node_count;
    const size_t room = CLAMP(MOST_NODE_LANES / node_count, 1, MOST_LANES);
    Recording *recording = g_new(Recording, 1);
    *recording = (Recording){*setting, (uint32_t)MIN(setting->machine->lane_count, room),
                             reel_new(), g_array_new(FALSE, FALSE, sizeof(Link)),
                             g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    reel_add_cells(recording->reel, node_count, STATUS_DOWN);
    reel_add_cells(recording->reel, 2 * node_count, NO_VALUE);
    reel_add_cells(recording->reel, 2 * recording->lane_count * node_count, 0);
    return recording;
}

void recording_free(Recording *recording) {
    if (recording != NULL) {
        reel_free(recording->reel);
        g_array_unref(recording->faulty_links);
        g_hash_table_unref(recording->cell_of_link);
        g_free(recording);
    }
}

static void record(Recording *recording, uint32_t track, uint32_t node, int64_t value) {
    reel_set(recording->reel, track * recording->setting.network->node_count + node, value);
}

static void record_lane(Recording *recording, const NodeSight *sight, uint32_t lane) {
    const Machine *machine = recording->setting.machine;
    const Network *network = recording->setting.network;
    const uint32_t node = sight->node;
    const LaneView view = sight->alive && sight->state != NULL
                              ? machine->view_lane(machine, sight->state, lane)
                              : (LaneView){0, -1};
    const uint32_t port = (uint32_t)view.port;
    const uint32_t target = port < network_degree(network, node)
                                ? network->neighbour[network->first_slot[node] + port]
                                : node;
    record(recording, TRACK_LANES + 2 * lane, node, view.charge);
    record(recording, TRACK_LANES + 2 * lane + 1, node, (int64_t)target - node);
}

static void see_node(void *context, uint64_t time, const NodeSight *sight) {
    Recording *recording = context;
    const NodeStatus if_alive = sight->right ? STATUS_RIGHT : STATUS_WRONG;
    reel_advance(recording->reel, time);
    record(recording, TRACK_STATUS, sight->node, sight->alive ? if_alive : STATUS_DOWN);
    record(recording, TRACK_INPUT, sight->node, sight->alive ? sight->input : NO_VALUE);
    record(recording, TRACK_OUTPUT, sight->node, sight->alive ? sight->output : NO_VALUE);
    for (uint32_t lane = 0; lane < recording->lane_count; lane++) {
        record_lane(recording, sight, lane);
    }
}

static void see_link(void *context, uint64_t time, uint32_t a, uint32_t b, bool up) {
    Recording *recording = context;
    const Link link = {MIN(a, b), MAX(a, b)};
    g_autofree char *key = g_strdup_printf("%u-%u", link.a, link.b);
    uint32_t *cell = g_hash_table_lookup(recording->cell_of_link, key);
    if (cell == NULL) {
        cell = g_new(uint32_t, 1);
        *cell = reel_add_cells(recording->reel, 1, 0);
        g_hash_table_insert(recording->cell_of_link, g_steal_pointer(&key), cell);
        g_array_append_val(recording->faulty_links, link);
    }
    reel_advance(recording->reel, time);
    reel_set(recording->reel, *cell, !up);
}

static void see_moment(void *context, uint64_t time, uint32_t right_count, uint32_t alive_count) {
    Recording *recording = context;
    reel_advance(recording->reel, time);
    reel_set_share(recording->reel, alive_count > 0 ? (double)right_count / alive_count : 0);
}

Observer recording_observer(Recording *recording) {
    return (Observer){
        .context = recording, .node = see_node, .link = see_link, .moment = see_moment};
}
