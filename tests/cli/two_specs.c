/* Two linked nodes of each of two specs. test_build.sh builds it, with `average` on the paper
 * engine. */
#include "average.h"
#include "heat.h"

int main(void) {
    heat_node heat[2];
    average_node average[2];
    uint8_t heat_a[HEAT_MESSAGE_BYTES] = {0};
    uint8_t heat_b[HEAT_MESSAGE_BYTES] = {0};
    uint8_t average_a[AVERAGE_MESSAGE_BYTES] = {0};
    uint8_t average_b[AVERAGE_MESSAGE_BYTES] = {0};
    int status = heat_init(&heat[0], 59, 1) | heat_init(&heat[1], 32, 1) |
                 average_init(&average[0], 2, 1) | average_init(&average[1], 29, 1);
    for (int round = 0; round < 100; round++) {
        uint8_t heat_sent[HEAT_MESSAGE_BYTES];
        uint8_t average_sent[AVERAGE_MESSAGE_BYTES];
        status |= heat_step(&heat[0], heat_b, heat_sent) | heat_step(&heat[1], heat_a, heat_b);
        status |= average_step(&average[0], average_b, average_sent) |
                  average_step(&average[1], average_a, average_b);
        for (size_t i = 0; i < sizeof heat_a; i++) {
            heat_a[i] = heat_sent[i];
        }
        for (size_t i = 0; i < sizeof average_a; i++) {
            average_a[i] = average_sent[i];
        }
    }
    const bool right = heat_output(&heat[0]) == HEAT_OUT_ALARM &&
                       heat_output(&heat[1]) == HEAT_OUT_ALARM &&
                       average_output(&average[0]) == 31 && average_output(&average[1]) == 31 &&
                       average_pebbles(&average[0]) == 14 && average_pebbles(&average[1]) == 15;
    return status != FREQC_OK || !right ||
           heat_set_input(&heat[0], HEAT_INPUT_MAX + 1) != FREQC_BAD_INPUT;
}
