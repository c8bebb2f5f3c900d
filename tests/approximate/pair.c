/* Two nodes of the generated stddev code. Their standard deviation is half their distance. */
#include "stddev.h"

#include <stdio.h>

enum {
    ROUNDS = 500
};

static int32_t settled_output(int32_t one, int32_t other) {
    stddev_node nodes[2];
    uint8_t messages[2][2][STDDEV_MESSAGE_BYTES] = {{{0}}};
    int status = stddev_init(&nodes[0], one, 1) | stddev_init(&nodes[1], other, 1);
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t node = 0; node < 2; node++) {
            status |= stddev_step(&nodes[node], messages[round % 2][1 - node],
                                  messages[1 - round % 2][node]);
        }
    }
    const int32_t output = stddev_output(&nodes[0]);
    return status == FREQC_OK && output == stddev_output(&nodes[1]) ? output : -1000;
}

int main(void) {
    for (int32_t one = STDDEV_INPUT_MIN; one <= STDDEV_INPUT_MAX; one++) {
        for (int32_t other = one; other <= STDDEV_INPUT_MAX; other++) {
            const double number = (double)settled_output(one, other) / STDDEV_OUTPUT_SCALE;
            const double error = number - (other - one) / 2.0;
            if (error <= -0.25 || error >= 0.25) {
                printf("%d and %d give %g\n", (int)one, (int)other, number);
                return 1;
            }
        }
    }
    return 0;
}
