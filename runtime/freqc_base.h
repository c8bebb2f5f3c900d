/* What every part of the freqc runtime shares: status codes, ports, and access to bytes.
 *
 * The runtime is freestanding C99. It has no heap, floats, recursion or writable globals, and it
 * does no I/O. Engines and the table walk are inline functions over a constant description of the
 * spec, so that the C compiler drops whatever a spec does not use. */
#ifndef FREQC_BASE_H
#define FREQC_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FREQC_VERSION "1.0.0"

/* The formats of generated tables that this runtime reads, and of the messages that it writes. */
#define FREQC_OLDEST_TABLE_FORMAT 1
#define FREQC_TABLE_FORMAT 1
#define FREQC_MESSAGE_FORMAT 1

/* A call that returns anything but FREQC_OK has changed nothing. */
enum {
    FREQC_OK = 0,
    FREQC_BAD_INPUT = -1,     /* not one of the spec's input values */
    FREQC_BAD_DEGREE = -2,    /* above FREQC_MAX_DEGREE */
    FREQC_BAD_MESSAGE = -3,   /* no node that runs this spec could have sent it */
    FREQC_NEEDS_RESTART = -4, /* the node cannot go on; initialize the whole network again */
    FREQC_TOO_MANY_NODES = -5 /* the network has overflowed a census */
};

/* With no optimizer nothing would fold, and the copies would not fit a small part. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define FREQC_INLINE static inline __attribute__((always_inline))
#else
#define FREQC_INLINE static inline
#endif

/* A port's number, or a count of ports. */
#ifdef __AVR__
typedef uint8_t freqc_port;
#define FREQC_MAX_DEGREE 254
#else
typedef uint16_t freqc_port;
#define FREQC_MAX_DEGREE 16000
#endif

/* A pointer to a neighbour is its port plus 1, so that a node of all zeros points to itself. */
#define FREQC_SELF 0

/* One round's messages, and where in each of them one lane's bytes start. */
typedef struct {
    const uint8_t *in;
    uint8_t *out;
    size_t message_bytes;
    size_t offset;
    freqc_port degree;
} freqc_ports;

FREQC_INLINE const uint8_t *freqc_received(const freqc_ports *ports, freqc_port port) {
    return ports->in + port * ports->message_bytes + ports->offset;
}

FREQC_INLINE uint8_t *freqc_to_send(const freqc_ports *ports, freqc_port port) {
    return ports->out + port * ports->message_bytes + ports->offset;
}

/* Numbers of 0 to 4 bytes, least significant first on every platform. */
FREQC_INLINE uint32_t freqc_load(const uint8_t *at, uint8_t bytes) {
    return (bytes > 0 ? (uint32_t)at[0] : 0) | (bytes > 1 ? (uint32_t)at[1] << 8 : 0) |
           (bytes > 2 ? (uint32_t)at[2] << 16 : 0) | (bytes > 3 ? (uint32_t)at[3] << 24 : 0);
}

FREQC_INLINE void freqc_store(uint8_t *at, uint8_t bytes, uint32_t value) {
    for (uint8_t i = 0; i < bytes; i++) {
        at[i] = (uint8_t)value;
        value >>= 8;
    }
}

/* Two's complement, without the conversion that C leaves to the implementation. */
FREQC_INLINE int32_t freqc_signed(uint32_t bits) {
    return bits <= INT32_MAX ? (int32_t)bits : -(int32_t)~bits - 1;
}

/* Tables are declared FREQC_FLASH, and read through freqc_flash_byte alone. */
#if defined(__AVR__) && !defined(__AVR_TINY__)
#ifdef __AVR_HAVE_ELPM__
/* `lpm` reaches the first 64 KB, where the linker puts these sections ahead of all other data.
 * Each line gets its own, so that an unused one can be dropped. */
#define FREQC_QUOTED(line) #line
#define FREQC_LOW_FLASH(line) __attribute__((__section__(".progmem.gcc_freqc." FREQC_QUOTED(line))))
#define FREQC_FLASH FREQC_LOW_FLASH(__LINE__)
#else
#define FREQC_FLASH __attribute__((__progmem__))
#endif
FREQC_INLINE uint8_t freqc_flash_byte(const uint8_t *at) {
    uint8_t byte;
#ifdef __AVR_HAVE_LPMX__
    __asm__("lpm %0, Z" : "=r"(byte) : "z"(at));
#else
    __asm__("lpm\n\tmov %0, r0" : "=r"(byte) : "z"(at) : "r0");
#endif
    return byte;
}
#else
#define FREQC_FLASH
FREQC_INLINE uint8_t freqc_flash_byte(const uint8_t *at) {
    return *at;
}
#endif

FREQC_INLINE uint32_t freqc_flash_load(const uint8_t *at, uint8_t bytes) {
    return (bytes > 0 ? (uint32_t)freqc_flash_byte(at) : 0) |
           (bytes > 1 ? (uint32_t)freqc_flash_byte(at + 1) << 8 : 0) |
           (bytes > 2 ? (uint32_t)freqc_flash_byte(at + 2) << 16 : 0) |
           (bytes > 3 ? (uint32_t)freqc_flash_byte(at + 3) << 24 : 0);
}

/* A number as the bytes of a table's initializer. */
#define FREQC_BYTES_1(value) (uint8_t)((uint32_t)(value)&0xFF)
#define FREQC_BYTES_2(value) FREQC_BYTES_1(value), FREQC_BYTES_1((uint32_t)(value) >> 8)
#define FREQC_BYTES_3(value) FREQC_BYTES_2(value), FREQC_BYTES_1((uint32_t)(value) >> 16)
#define FREQC_BYTES_4(value) FREQC_BYTES_3(value), FREQC_BYTES_1((uint32_t)(value) >> 24)

/* How a sum over the network compares with its threshold. */
typedef enum {
    FREQC_NEGATIVE,
    FREQC_ZERO,
    FREQC_POSITIVE
} freqc_verdict;

#endif
