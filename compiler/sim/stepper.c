#include "sim/stepper.h"

#include "sim/one_row.h"

#include <string.h>

enum {
    WORD_BITS = 64,
    LOOKAHEAD = 8
};

FREQC_INLINE size_t due_words(const Stepper *stepper) {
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
    stepper->news = g_new(uint32_t, slots + 1);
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

FREQC_INLINE void make_due(Stepper *stepper, uint32_t node, bool due) {
    stepper->due[node / WORD_BITS] |= (uint64_t)due << node % WORD_BITS;
}

FREQC_INLINE void note_status(Stepper *stepper, uint32_t node, int32_t status) {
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
        make_due(stepper, node, true);
    }
    return stepper->status == FREQC_OK;
}

void stepper_set_input(Stepper *stepper, uint32_t node, uint32_t input) {
    note_status(stepper, node,
                stepper->machine->set_input(stepper->machine, stepper_node(stepper, node), input));
    make_due(stepper, node, true);
}

/* What a round works with. As a local, its fields stay in registers across writes of bytes; and
 * where `row` is known to be set, the sizes are constants and the step is inlined. */
typedef struct {
    Stepper at;
    Network network;
    const OneRow *row;
    size_t node_bytes;
    size_t message_bytes;
} Round;

/* The shortcut reads bytes in the sizes in which they were just written: a processor cannot hand a
 * fresh store to a wider load, and waits. */
FREQC_INLINE bool replace_message(const Round *round, uint8_t *last, const uint8_t *message) {
    if (round->row == NULL) {
        const bool differs = memcmp(last, message, round->message_bytes) != 0;
        memcpy(last, message, round->message_bytes);
        return differs;
    }
    const uint8_t head = message[0];
    uint16_t charges[2];
    memcpy(&charges[0], last + 1, sizeof *charges);
    memcpy(&charges[1], message + 1, sizeof *charges);
    const bool differs = (last[0] != head) | (charges[0] != charges[1]);
    last[0] = head;
    memcpy(last + 1, &charges[1], sizeof *charges);
    return differs;
}

FREQC_INLINE bool carries_transfer(const Round *round, const uint8_t *message) {
    return round->row != NULL ? freqc_cancel_carried(&ONE_ROW_SHAPE, message) != 0
                              : round->at.machine->carries_transfer(round->at.machine, message);
}

/* Queues the node's messages that are new or carry a transfer. Returns whether one carries a
 * transfer; without the shortcut, only a repeated one is looked at. */
FREQC_INLINE bool post(Round *round, uint32_t first, uint32_t end) {
    const size_t bytes = round->message_bytes;
    const uint8_t *message = round->at.written;
    bool transferred = false;
    for (uint32_t slot = first; slot < end; slot++, message += bytes) {
        uint8_t *last = round->at.outbox + slot * bytes;
        const bool fresh = replace_message(round, last, message);
        const bool transfer = (round->row != NULL || !fresh) && carries_transfer(round, message);
        round->at.news[round->at.news_count] = slot;
        round->at.news_count += fresh | transfer;
        transferred |= transfer;
    }
    return transferred;
}

FREQC_INLINE int32_t step_state(Round *round, void *state, const uint8_t *in, bool *changed) {
    if (round->row == NULL) {
        memcpy(round->at.old_node, state, round->node_bytes);
        const int32_t status =
            round->at.machine->step(round->at.machine, state, in, round->at.written);
        *changed = memcmp(round->at.old_node, state, round->node_bytes) != 0;
        return status;
    }
    OneRowNode *node = state;
    const freqc_cancel_narrow_lane before = node->narrow;
    one_row_step(round->row, node, in, round->at.written);
    /* The pointer and the output change only with the level. */
    *changed = (before.lane.level != node->narrow.lane.level) |
               (before.charge != node->narrow.charge) | (before.applied != node->narrow.applied);
    return FREQC_OK;
}

/* Returns whether the node must be stepped again, even if nothing new arrives. */
FREQC_INLINE bool step_node(Round *round, uint32_t node) {
    const uint32_t first = round->network.first_slot[node];
    bool changed = false;
    const int32_t status = step_state(round, round->at.nodes + node * round->node_bytes,
                                      round->at.inbox + first * round->message_bytes, &changed);
    if (status != FREQC_OK) {
        note_status(&round->at, node, status);
        return false;
    }
    const bool transferred = post(round, first, round->network.first_slot[node + 1]);
    round->at.changed[round->at.changed_count] = node;
    round->at.changed_count += changed;
    return transferred | (changed & (round->row == NULL));
}

/* Lists the due nodes in `changed`, which the round then overwrites from the front. */
FREQC_INLINE uint32_t take_due_nodes(Round *round) {
    uint32_t count = 0;
    const size_t words = due_words(&round->at);
    for (size_t word = 0; word < words; word++) {
        for (uint64_t rest = round->at.due[word]; rest != 0; rest &= rest - 1) {
            round->at.changed[count++] =
                (uint32_t)(word * WORD_BITS) + (uint32_t)__builtin_ctzll(rest);
        }
        round->at.due[word] = 0;
    }
    return count;
}

/* Active nodes lie far apart in memory, so each is fetched a few turns before it is needed. */
FREQC_INLINE void step_nodes(Round *round) {
    const uint32_t count = take_due_nodes(round);
    const uint32_t *list = round->at.changed;
    for (uint32_t i = 0; i < count; i++) {
        if (i + 2 * LOOKAHEAD < count) {
            const uint32_t first = round->network.first_slot[list[i + LOOKAHEAD]];
            __builtin_prefetch(&round->network.first_slot[list[i + 2 * LOOKAHEAD]]);
            __builtin_prefetch(round->at.nodes + list[i + LOOKAHEAD] * round->node_bytes);
            __builtin_prefetch(round->at.inbox + first * round->message_bytes);
            __builtin_prefetch(round->at.outbox + first * round->message_bytes);
            __builtin_prefetch(&round->network.facing[first]);
            __builtin_prefetch(&round->network.neighbour[first]);
        }
        const uint32_t node = list[i];
        make_due(&round->at, node, step_node(round, node));
    }
}

FREQC_INLINE void deliver(Round *round) {
    const size_t bytes = round->message_bytes;
    const uint32_t *news = round->at.news;
    for (uint32_t i = 0; i < round->at.news_count; i++) {
        if (i + 4 * LOOKAHEAD < round->at.news_count) {
            const uint32_t later = news[i + 4 * LOOKAHEAD];
            __builtin_prefetch(round->at.inbox + round->network.facing[later] * bytes);
            __builtin_prefetch(round->at.nodes +
                               round->network.neighbour[later] * round->node_bytes +
                               sizeof(freqc_node));
        }
        const uint8_t *message = round->at.outbox + news[i] * bytes;
        const uint32_t node = round->network.neighbour[news[i]];
        make_due(&round->at, node,
                 round->row == NULL ||
                     one_row_is_stirred((const OneRowNode *)round->at.nodes + node, message));
        memcpy(round->at.inbox + round->network.facing[news[i]] * bytes, message, bytes);
    }
}

FREQC_INLINE Stepper run_round(Round round) {
    step_nodes(&round);
    deliver(&round);
    return round.at;
}

bool stepper_round(Stepper *stepper) {
    stepper->round++;
    stepper->changed_count = 0;
    stepper->news_count = 0;
    const Machine *machine = stepper->machine;
    const OneRow *row = machine_one_row(machine);
    if (row != NULL) {
        *stepper = run_round(
            (Round){*stepper, *stepper->network, row, sizeof(OneRowNode), ONE_ROW_MESSAGE_BYTES});
    } else {
        *stepper = run_round((Round){*stepper, *stepper->network, NULL, machine->node_bytes,
                                     machine->message_bytes});
    }
    stepper->messages += stepper->news_count;
    const bool busy = stepper->changed_count > 0 || stepper->news_count > 0;
    if (busy) {
        stepper->quiet = stepper->round;
    }
    return busy && stepper->status == FREQC_OK;
}
