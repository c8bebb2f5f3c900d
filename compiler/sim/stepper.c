#include "sim/stepper.h"

#include <string.h>

enum {
    WORD_BITS = 64
};

static size_t due_words(const Stepper *stepper) {
    return stepper->network->node_count / WORD_BITS + 1;
}

Stepper *stepper_new(const Machine *machine, const Network *network) {
    const size_t slots = network->first_slot[network->node_count];
    size_t most_ports = 1;
    for (uint32_t node = 0; node < network->node_count; node++) {
        most_ports = MAX(most_ports, network_degree(network, node));
    }
    Stepper *stepper = g_new0(Stepper, 1);
    stepper->machine = machine;
    stepper->network = network;
    stepper->nodes = g_malloc0_n(network->node_count, machine->node_bytes);
    stepper->inbox = g_malloc_n(slots + 1, machine->message_bytes);
    stepper->outbox = g_malloc_n(slots + 1, machine->message_bytes);
    stepper->changed = g_new(uint32_t, network->node_count);
    stepper->due = g_new(uint64_t, due_words(stepper));
    stepper->news = g_new(uint32_t, slots);
    stepper->old_node = g_malloc(machine->node_bytes);
    stepper->written = g_malloc0_n(most_ports, machine->message_bytes);
    return stepper;
}

void stepper_free(Stepper *stepper) {
    if (stepper == NULL) {
        return;
    }
    g_free(stepper->nodes);
    g_free(stepper->inbox);
    g_free(stepper->outbox);
    g_free(stepper->changed);
    g_free(stepper->due);
    g_free(stepper->news);
    g_free(stepper->old_node);
    g_free(stepper->written);
    g_free(stepper);
}

static void make_due(Stepper *stepper, uint32_t node) {
    stepper->due[node / WORD_BITS] |= UINT64_C(1) << node % WORD_BITS;
    stepper->any_due = true;
}

static void note_status(Stepper *stepper, uint32_t node, int32_t status) {
    if (status != FREQC_OK && stepper->status == FREQC_OK) {
        stepper->status = status;
        stepper->failed_node = node;
    }
}

bool stepper_start(Stepper *stepper, const uint32_t *inputs) {
    const Machine *machine = stepper->machine;
    const Network *network = stepper->network;
    const size_t slots = network->first_slot[network->node_count];
    memset(stepper->inbox, 0, slots * machine->message_bytes);
    memset(stepper->outbox, 0, slots * machine->message_bytes);
    memset(stepper->due, 0, due_words(stepper) * sizeof *stepper->due);
    stepper->round = stepper->quiet = stepper->messages = 0;
    stepper->changed_count = 0;
    stepper->status = FREQC_OK;
    for (uint32_t node = 0; node < network->node_count; node++) {
        note_status(stepper, node,
                    machine->init(machine, stepper_node(stepper, node), inputs[node],
                                  network_degree(network, node)));
        make_due(stepper, node);
    }
    return stepper->status == FREQC_OK;
}

void stepper_set_input(Stepper *stepper, uint32_t node, uint32_t input) {
    note_status(stepper, node,
                stepper->machine->set_input(stepper->machine, stepper_node(stepper, node), input));
    make_due(stepper, node);
}

/* Queues the node's new messages. Returns whether it repeated a transfer, which counts as one. */
FREQC_INLINE bool post(Stepper *stepper, uint32_t first, uint32_t end, size_t bytes) {
    const uint8_t *message = stepper->written;
    bool repeated = false;
    for (uint32_t slot = first; slot < end; slot++, message += bytes) {
        uint8_t *last = stepper->outbox + slot * bytes;
        if (memcmp(last, message, bytes) != 0) {
            memcpy(last, message, bytes);
            stepper->news[stepper->news_count++] = slot;
        } else if (stepper->machine->carries_transfer(stepper->machine, message)) {
            stepper->messages++;
            repeated = true;
        }
    }
    return repeated;
}

/* Returns whether the node did anything, and so must be stepped again. */
FREQC_INLINE bool step_node(Stepper *stepper, uint32_t node, size_t node_bytes, size_t bytes) {
    const Machine *machine = stepper->machine;
    const uint32_t first = stepper->network->first_slot[node];
    uint8_t *state = stepper->nodes + node * node_bytes;
    memcpy(stepper->old_node, state, node_bytes);
    const int32_t status =
        machine->step(machine, state, stepper->inbox + first * bytes, stepper->written);
    if (status != FREQC_OK) {
        note_status(stepper, node, status);
        return false;
    }
    const uint32_t news_before = stepper->news_count;
    const bool repeated = post(stepper, first, stepper->network->first_slot[node + 1], bytes);
    const bool changed = memcmp(stepper->old_node, state, node_bytes) != 0;
    if (changed) {
        stepper->changed[stepper->changed_count++] = node;
    }
    return changed || repeated || stepper->news_count != news_before;
}

FREQC_INLINE void run_round(Stepper *stepper, size_t node_bytes, size_t bytes) {
    const Network *network = stepper->network;
    const size_t words = due_words(stepper);
    for (size_t word = 0; word < words; word++) {
        uint64_t again = 0;
        for (uint64_t rest = stepper->due[word]; rest != 0; rest &= rest - 1) {
            const uint32_t bit = (uint32_t)__builtin_ctzll(rest);
            again |=
                (uint64_t)step_node(stepper, (uint32_t)(word * WORD_BITS + bit), node_bytes, bytes)
                << bit;
        }
        stepper->due[word] = again;
        stepper->any_due = stepper->any_due || again != 0;
    }
    for (uint32_t i = 0; i < stepper->news_count; i++) {
        const uint32_t slot = stepper->news[i];
        memcpy(stepper->inbox + network->facing[slot] * bytes, stepper->outbox + slot * bytes,
               bytes);
        make_due(stepper, network->neighbour[slot]);
    }
}

bool stepper_round(Stepper *stepper) {
    stepper->round++;
    stepper->any_due = false;
    stepper->changed_count = 0;
    stepper->news_count = 0;
    const size_t node_bytes = stepper->machine->node_bytes;
    const size_t bytes = stepper->machine->message_bytes;
    /* The sizes of one default lane get a copy of the loop in which they are constants. */
    if (node_bytes == 24 && bytes == 3) {
        run_round(stepper, 24, 3);
    } else {
        run_round(stepper, node_bytes, bytes);
    }
    stepper->messages += stepper->news_count;
    if (stepper->any_due) {
        stepper->quiet = stepper->round;
    }
    return stepper->any_due && stepper->status == FREQC_OK;
}
