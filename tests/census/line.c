/* Runs specs/frequencies.freq on a line of nodes, whose inputs are the arguments, and prints what
 * the last one finds. */
#include "frequencies.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_NODES = 8,
    ROUNDS = 50
};

/* Port 0 leads left and port 1 right. A port with no neighbour hears the empty message. */
typedef uint8_t Messages[MOST_NODES][2][FREQUENCIES_MESSAGE_BYTES];

static bool run(frequencies_node *nodes, int count) {
    Messages in = {{{0}}};
    Messages out;
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < count; i++) {
            if (frequencies_step(&nodes[i], (uint8_t *)in[i], (uint8_t *)out[i]) != FREQC_OK) {
                return false;
            }
        }
        for (int i = 1; i < count; i++) {
            memcpy(in[i][0], out[i - 1][1], FREQUENCIES_MESSAGE_BYTES);
            memcpy(in[i - 1][1], out[i][0], FREQUENCIES_MESSAGE_BYTES);
        }
    }
    return true;
}

int main(int argc, char **argv) {
    frequencies_node nodes[MOST_NODES];
    const int count = argc - 1;
    bool sound = count > 0 && count <= MOST_NODES;
    for (int i = 0; sound && i < count; i++) {
        sound = frequencies_init(&nodes[i], argv[i + 1][0] - '0', 2) == FREQC_OK;
    }
    if (!sound || !run(nodes, count)) {
        return 1;
    }
    const frequencies_node *last = &nodes[count - 1];
    for (int32_t input = FREQUENCIES_IN_RED; input <= FREQUENCIES_IN_BLUE; input++) {
        freqc_fraction share;
        if (frequencies_frequency(last, input, &share) == FREQC_TOO_MANY_NODES) {
            puts("too many nodes");
            return frequencies_output(last) != FREQUENCIES_TOO_MANY_NODES;
        }
        printf("%u/%u%c", share.numerator, share.denominator,
               input == FREQUENCIES_IN_BLUE ? '\n' : ' ');
    }
    return 0;
}
