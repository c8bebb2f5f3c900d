#include "support/link_pair.h"

enum {
    PORTS = 2
};

void link_pair_boot(LinkPair *pair, uint32_t node, uint32_t input) {
    const int32_t status = linked_node_boot(pair->links[node], pair->engines[node], PORTS,
                                            &pair->timing, input, pair->now);
    g_assert_cmpint(status, ==, FREQC_OK);
    freqc_link_set_port(pair->links[node], 1, false);
}

LinkPair *link_pair_new(const Machine *machine, freqc_link_timing timing, uint32_t first_input,
                        uint32_t second_input) {
    LinkPair *pair = g_new(LinkPair, 1);
    *pair = (LinkPair){.timing = timing,
                       .frame = g_malloc(FREQC_FRAME_BYTES(machine->message_bytes)),
                       .now = UINT32_MAX - 1000};
    for (uint32_t node = 0; node < 2; node++) {
        pair->engines[node] = linked_engine_new(machine, false);
        pair->links[node] = g_malloc0(linked_node_bytes(pair->engines[node], PORTS));
        link_pair_boot(pair, node, node == 0 ? first_input : second_input);
    }
    return pair;
}

void link_pair_free(LinkPair *pair) {
    for (uint32_t node = 0; node < 2; node++) {
        linked_engine_free(pair->engines[node]);
        g_free(pair->links[node]);
    }
    g_clear_pointer(&pair->log, g_ptr_array_unref);
    g_free(pair->frame);
    g_free(pair);
}

static void take_turn(LinkPair *pair, uint32_t node) {
    const uint32_t wait = freqc_link_poll(pair->links[node], pair->now);
    g_assert_cmpuint(wait, >, 0);
    pair->wait = MIN(pair->wait, wait);
    size_t length;
    while ((length = freqc_link_send(pair->links[node], 0, pair->frame)) != 0) {
        pair->frame_count++;
        if (node == 0 && pair->log != NULL) {
            g_ptr_array_add(pair->log, g_bytes_new(pair->frame, length));
        }
        if (!pair->lost[node]) {
            freqc_link_receive(pair->links[1 - node], 0, pair->frame, length);
        }
    }
}

void link_pair_run(LinkPair *pair, uint32_t duration_ms) {
    for (;;) {
        uint64_t frame_count;
        do {
            frame_count = pair->frame_count;
            pair->wait = FREQC_FOREVER;
            take_turn(pair, 0);
            take_turn(pair, 1);
        } while (pair->frame_count != frame_count);
        if (duration_ms == 0) {
            return;
        }
        const uint32_t step = MIN(pair->wait, duration_ms);
        pair->now += step;
        duration_ms -= step;
    }
}

void link_pair_seal(const LinkPair *pair, uint8_t *frame, size_t length) {
    const freqc_link_engine *engine = &pair->engines[0]->calls;
    const uint8_t bytes = FREQC_CHECK_BYTES(engine->message_bytes);
    freqc_store(frame + length - bytes, bytes,
                freqc_frame_check(engine->fingerprint, bytes, frame, length - bytes));
}
