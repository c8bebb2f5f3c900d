/* Whole numbers of many bytes, least significant first. Sums and products wrap at the size of their
 * destination, so the same code serves two's complement; freqc picks sizes that hold every result.
 * No step needs more than 16 bits. */
#ifndef FREQC_CENSUS_NUMBER_H
#define FREQC_CENSUS_NUMBER_H

#include "freqc_base.h"

/* Volatile keeps these two loops: a freestanding build may have no memset or memcpy. */
static inline void freqc_number_fill(volatile uint8_t *number, size_t bytes, uint8_t byte) {
    for (size_t i = 0; i < bytes; i++) {
        number[i] = byte;
    }
}

static inline void freqc_number_copy(volatile uint8_t *to, const uint8_t *from, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        to[i] = from[i];
    }
}

static inline bool freqc_number_is_zero(const uint8_t *number, size_t bytes) {
    while (bytes > 0 && number[bytes - 1] == 0) {
        bytes--;
    }
    return bytes == 0;
}

/* The byte that extends a signed number: 0xFF if it is negative, and otherwise 0. */
FREQC_INLINE uint8_t freqc_number_extension(const uint8_t *number, size_t bytes) {
    return (number[bytes - 1] & 0x80) != 0 ? 0xFF : 0;
}

/* Of unsigned numbers: -1, 0 or 1. */
static inline int freqc_number_compare(const uint8_t *one, const uint8_t *other, size_t bytes) {
    while (bytes-- > 0) {
        if (one[bytes] != other[bytes]) {
            return one[bytes] < other[bytes] ? -1 : 1;
        }
    }
    return 0;
}

/* Adds or subtracts a number of `term_bytes`, which goes on upwards as `extension`. */
static inline void freqc_number_add(uint8_t *sum, uint8_t bytes, bool subtract, const uint8_t *term,
                                    uint8_t term_bytes, uint8_t extension) {
    const uint8_t flip = subtract ? 0xFF : 0;
    uint16_t carry = subtract;
    for (uint8_t i = 0; i < bytes; i++) {
        const uint8_t digit = i < term_bytes ? term[i] : extension;
        carry = (uint16_t)(carry + sum[i] + (uint8_t)(digit ^ flip));
        sum[i] = (uint8_t)carry;
        carry >>= 8;
    }
}

/* Works in place, from the top byte down, so that each byte is read before a carry reaches it. The
 * factor is unsigned, and lies elsewhere. */
static inline void freqc_number_multiply(uint8_t *product, uint8_t bytes, const uint8_t *factor,
                                         uint8_t factor_bytes) {
    for (uint8_t place = bytes; place-- > 0;) {
        const uint16_t digit = product[place];
        uint8_t *to = product + place;
        uint16_t carry = 0;
        *to = 0;
        for (uint8_t i = 0; digit != 0 && i < bytes - place && (i < factor_bytes || carry != 0);
             i++) {
            carry = (uint16_t)(carry + to[i] + (i < factor_bytes ? digit * factor[i] : 0));
            to[i] = (uint8_t)carry;
            carry >>= 8;
        }
    }
}

#endif
