/* The smallest whole program: a ring of nodes in one process, voting with specs/abstention.freq.
 *
 *     freqc build specs/abstention.freq -o out --with-runtime
 *     cc -Iout out/[a-z]*.c ring.c && ./a.out
 */
#include "abstention.h"

#include <stdio.h>
#include <string.h>

enum {
    NODES = 24,
    LEFT = 0,
    RIGHT = 1,
    PORTS = 2
};

static abstention_node nodes[NODES];
static uint8_t inbox[NODES][PORTS * ABSTENTION_MESSAGE_BYTES];
static uint8_t outbox[NODES][PORTS * ABSTENTION_MESSAGE_BYTES];

static void deliver(size_t from, size_t from_port, size_t to, size_t to_port) {
    memcpy(&inbox[to][to_port * ABSTENTION_MESSAGE_BYTES],
           &outbox[from][from_port * ABSTENTION_MESSAGE_BYTES], ABSTENTION_MESSAGE_BYTES);
}

static bool run_round(void) {
    for (size_t i = 0; i < NODES; i++) {
        if (abstention_step(&nodes[i], inbox[i], outbox[i]) != FREQC_OK) {
            return false;
        }
    }
    for (size_t i = 0; i < NODES; i++) {
        deliver(i, RIGHT, (i + 1) % NODES, LEFT);
        deliver((i + 1) % NODES, LEFT, i, RIGHT);
    }
    return true;
}

/* No node can know that it has settled, so this runs a fixed time and prints what changes. */
static bool run_until_all_say(abstention_out expected) {
    char before[NODES + 1] = "";
    size_t right = 0;
    for (uint32_t round = 1; round <= 4 * NODES && run_round(); round++) {
        char outputs[NODES + 1] = "";
        right = 0;
        for (size_t i = 0; i < NODES; i++) {
            outputs[i] = "-=+"[abstention_output(&nodes[i])];
            right += abstention_output(&nodes[i]) == expected;
        }
        if (strcmp(outputs, before) != 0) {
            printf("  round %2u  %s\n", (unsigned)round, outputs);
            memcpy(before, outputs, sizeof before);
        }
    }
    printf("  %u of %d nodes are right.\n\n", (unsigned)right, NODES);
    return right == NODES;
}

int main(void) {
    puts("On a ring, 11 nodes are against, 1 abstains and 12 are in favour.\n"
         "Outputs: - rejected, = tied, + accepted.");
    for (size_t i = 0; i < NODES; i++) {
        const abstention_in vote = i < 11   ? ABSTENTION_IN_AGAINST
                                   : i < 12 ? ABSTENTION_IN_ABSTAIN
                                            : ABSTENTION_IN_FAVOUR;
        if (abstention_init(&nodes[i], (int32_t)vote, PORTS) != FREQC_OK) {
            return 1;
        }
    }
    if (!run_until_all_say(ABSTENTION_OUT_ACCEPTED)) {
        return 1;
    }
    puts("One node changes from in favour to against.");
    return abstention_set_input(&nodes[20], ABSTENTION_IN_AGAINST) != FREQC_OK ||
           !run_until_all_say(ABSTENTION_OUT_REJECTED);
}
