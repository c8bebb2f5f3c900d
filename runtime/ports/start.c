#include "start.h"

extern const uint32_t data_image[];
extern uint32_t data_start[];
extern uint32_t data_end[];
extern uint32_t zeros_end[];

int main(void);

void start(void) {
    const uint32_t *from = data_image;
    for (volatile uint32_t *to = data_start; to < zeros_end; to++) {
        *to = to < data_end ? *from++ : 0;
    }
    main();
    for (;;) {
    }
}
