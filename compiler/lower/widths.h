/* How many bytes a table spends on a number. */
#ifndef LOWER_WIDTHS_H
#define LOWER_WIDTHS_H

#include <stdint.h>

/* For numbers in 0..greatest. Tables are read modulo 2^32, so 4 bytes always do. */
static inline uint8_t bytes_for(uint64_t greatest) {
    return greatest == 0          ? 0
           : greatest <= 0xFF     ? 1
           : greatest <= 0xFFFF   ? 2
           : greatest <= 0xFFFFFF ? 3
                                  : 4;
}

#endif
