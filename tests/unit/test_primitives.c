/* Tracking and interval averaging, used with no spec. */
#include "freqc_average.h"
#include "freqc_tracker.h"

#include "support/graphs.h"
#include "support/testing.h"

#include <string.h>

enum {
    MOST_NODES = 12,
    ENOUGH_ROUNDS = 3000
};

/* Either side of each change in a message's width. */
static const uint32_t TOPS[] = {
    1, 12, 13, 252, 253, 254, 255, 65532, 65533, 65534, 65535, 16777215, FREQC_PAPER_MAX_TOP};

typedef int (*Step)(void *node, const uint8_t *in, uint8_t *out);

static int step_tracker(void *node, const uint8_t *in, uint8_t *out) {
    return freqc_tracker_step(node, in, out);
}

static int step_average(void *node, const uint8_t *in, uint8_t *out) {
    return freqc_average_step(node, in, out);
}

typedef struct {
    Network *network;
    size_t message_bytes;
    uint8_t *in;
    uint8_t *out;
} Wires;

static Wires wires_new(Random *random, size_t message_bytes) {
    Network *network = random_network(random, 2 + random_below(random, MOST_NODES - 1));
    const size_t bytes = 2 * message_bytes * network->link_count;
    return (Wires){network, message_bytes, g_malloc0(bytes), g_malloc(bytes)};
}

static void wires_clear(Wires *wires) {
    network_free(wires->network);
    g_free(wires->in);
    g_free(wires->out);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Wires, wires_clear)

static void run(const Wires *wires, Step step, void *nodes, size_t node_bytes, uint32_t rounds) {
    const Network *network = wires->network;
    const size_t bytes = wires->message_bytes;
    for (uint32_t round = 0; round < rounds; round++) {
        for (uint32_t node = 0; node < network->node_count; node++) {
            const size_t first = network->first_slot[node] * bytes;
            assert_int_equal(
                step((uint8_t *)nodes + node * node_bytes, wires->in + first, wires->out + first),
                FREQC_OK);
        }
        for (uint32_t slot = 0; slot < 2 * network->link_count; slot++) {
            memcpy(wires->in + network->facing[slot] * bytes, wires->out + slot * bytes, bytes);
        }
    }
}

static uint32_t draw(Random *random, uint32_t top) {
    return random_chance(random, 0.3) ? top * random_below(random, 2)
                                      : random_below(random, top + 1);
}

static void track(Random *random, uint32_t top, bool least) {
    g_auto(Wires) wires = wires_new(random, FREQC_TRACKER_MESSAGE_BYTES(top));
    const Network *network = wires.network;
    freqc_tracker nodes[MOST_NODES];
    uint32_t values[MOST_NODES] = {0};
    for (uint32_t phase = 0; phase < 3; phase++) {
        uint32_t extreme = least ? top : 0;
        for (uint32_t node = 0; node < network->node_count; node++) {
            values[node] = draw(random, top);
            extreme = least ? MIN(extreme, values[node]) : MAX(extreme, values[node]);
            assert_int_equal(phase > 0 ? freqc_tracker_set(&nodes[node], values[node])
                                       : (least ? freqc_min_init
                                                : freqc_max_init)(&nodes[node], top, values[node],
                                                                  network_degree(network, node)),
                             FREQC_OK);
        }
        run(&wires, step_tracker, nodes, sizeof *nodes, 10 * MOST_NODES);
        for (uint32_t start = 0; start < network->node_count; start++) {
            assert_int_equal(freqc_tracker_estimate(&nodes[start]), extreme);
            uint32_t node = start;
            for (uint32_t hop = 0; hop < MOST_NODES && freqc_tracker_direction(&nodes[node]) >= 0;
                 hop++) {
                node = network->neighbour[network->first_slot[node] +
                                          freqc_tracker_direction(&nodes[node])];
            }
            assert_int_equal(values[node], extreme);
        }
    }
}

static void trackers_follow_changing_values_and_point_to_them(G_GNUC_UNUSED void **state) {
    Random random = {1};
    for (size_t i = 0; i < 20 * G_N_ELEMENTS(TOPS); i++) {
        track(&random, TOPS[i % G_N_ELEMENTS(TOPS)], i % 2 == 0);
    }
}

static void average(Random *random, uint32_t top) {
    g_auto(Wires) wires = wires_new(random, FREQC_AVERAGE_MESSAGE_BYTES(top));
    const uint32_t count = wires.network->node_count;
    freqc_average nodes[MOST_NODES];
    for (uint32_t phase = 0; phase < 2; phase++) {
        uint64_t sum = 0;
        for (uint32_t node = 0; node < count; node++) {
            const uint32_t value = draw(random, top);
            sum += value;
            assert_int_equal(phase > 0 ? freqc_average_set(&nodes[node], value)
                                       : freqc_average_init(&nodes[node], top, value,
                                                            network_degree(wires.network, node)),
                             FREQC_OK);
        }
        run(&wires, step_average, nodes, sizeof *nodes, ENOUGH_ROUNDS);
        uint64_t pebbles = 0;
        for (uint32_t node = 0; node < count; node++) {
            assert_int_equal(freqc_average_interval(&nodes[node]),
                             2 * (sum / count) + (sum % count != 0));
            assert_in_range(freqc_average_pebbles(&nodes[node]), sum / count, sum / count + 1);
            pebbles += (uint64_t)freqc_average_pebbles(&nodes[node]);
        }
        assert_int_equal(pebbles, sum);
    }
}

static void averaging_finds_the_interval_and_levels_the_pebbles(G_GNUC_UNUSED void **state) {
    Random random = {2};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(TOPS); i++) {
        average(&random, TOPS[i % G_N_ELEMENTS(TOPS)]);
    }
}

static void bad_arguments_are_refused(G_GNUC_UNUSED void **state) {
    freqc_tracker tracker = {0};
    assert_int_equal(freqc_max_init(&tracker, 9, 10, 1), FREQC_BAD_INPUT);
    assert_int_equal(freqc_min_init(&tracker, 9, 10, 1), FREQC_BAD_INPUT);
    assert_int_equal(freqc_min_init(&tracker, 9, UINT32_MAX, 1), FREQC_BAD_INPUT);
    assert_int_equal(freqc_max_init(&tracker, UINT32_MAX, 0, 1), FREQC_BAD_INPUT);
    assert_int_equal(freqc_max_init(&tracker, 9, 3, FREQC_MAX_DEGREE + 1), FREQC_BAD_DEGREE);
    assert_int_equal(freqc_max_init(&tracker, 9, 3, 1), FREQC_OK);
    assert_int_equal(freqc_tracker_set(&tracker, 10), FREQC_BAD_INPUT);
    uint8_t out[2];
    assert_int_equal(freqc_tracker_step(&tracker, (const uint8_t[]){11}, out), FREQC_BAD_MESSAGE);
    assert_int_equal(freqc_tracker_estimate(&tracker), 3);

    freqc_average mean = {0};
    assert_int_equal(freqc_average_init(&mean, 9, 10, 1), FREQC_BAD_INPUT);
    assert_int_equal(freqc_average_init(&mean, FREQC_PAPER_MAX_TOP + 1, 0, 1), FREQC_BAD_INPUT);
    assert_int_equal(freqc_average_init(&mean, 9, 3, FREQC_MAX_DEGREE + 1), FREQC_BAD_DEGREE);
    assert_int_equal(freqc_average_init(&mean, 9, 3, 1), FREQC_OK);
    assert_int_equal(freqc_average_set(&mean, 10), FREQC_BAD_INPUT);
    const uint8_t unasked_answer[] = {0x00, 0x30};
    assert_int_equal(freqc_average_step(&mean, unasked_answer, out), FREQC_BAD_MESSAGE);
    assert_int_equal(freqc_average_interval(&mean), 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trackers_follow_changing_values_and_point_to_them),
        cmocka_unit_test(averaging_finds_the_interval_and_levels_the_pebbles),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
