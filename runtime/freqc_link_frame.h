/* The link layer's frames, as docs/frames.md specifies them. */
#ifndef FREQC_LINK_FRAME_H
#define FREQC_LINK_FRAME_H

#include "freqc_base.h"

#define FREQC_FRAME_FORMAT 1

/* A frame is these bytes, a body, and a check of all that. */
enum {
    FREQC_FRAME_HEAD,
    FREQC_FRAME_NUMBER, /* of the message or restart */
    FREQC_FRAME_ACK,    /* the number of the last one received in order */
    FREQC_FRAME_BODY
};

/* The head. */
enum {
    FREQC_FRAME_KIND = 0x07,
    FREQC_FRAME_ASKS = 0x08, /* for a reply */
    FREQC_FRAME_REPEATABLE = 0x10,
    FREQC_FRAME_FORMAT_SHIFT = 5
};

/* The kinds. The body of the first two is the upper half of the fingerprint. */
enum {
    FREQC_FRAME_HELLO,
    FREQC_FRAME_ANSWER,
    FREQC_FRAME_RESTART,
    FREQC_FRAME_WAIT,
    FREQC_FRAME_MESSAGE
};

#define FREQC_GREETING_BYTES 2

/* Short messages get a short check, so that their frames fit classic CAN. */
#define FREQC_CHECK_BYTES(message_bytes) ((message_bytes) <= 3 ? 2U : 4U)

/* The longest frame. */
#define FREQC_FRAME_BYTES(message_bytes)                                                           \
    (3U + ((message_bytes) > FREQC_GREETING_BYTES ? (message_bytes) : FREQC_GREETING_BYTES) +      \
     FREQC_CHECK_BYTES(message_bytes))

/* The length of a frame without its check. */
static inline size_t freqc_frame_checked_bytes(uint8_t kind, size_t message_bytes) {
    return FREQC_FRAME_BODY + (kind == FREQC_FRAME_MESSAGE  ? message_bytes
                               : kind <= FREQC_FRAME_ANSWER ? FREQC_GREETING_BYTES
                                                            : 0);
}

/* A reflected CRC with the polynomial of CRC-16/DNP or of CRC-32C, which starts from the
 * fingerprint. Over a frame with its check it is 0. */
static inline uint32_t freqc_frame_check(uint32_t fingerprint, size_t message_bytes,
                                         const uint8_t *bytes, size_t length) {
    const bool is_short = FREQC_CHECK_BYTES(message_bytes) == 2;
    const uint32_t polynomial = is_short ? 0xA6BCUL : 0x82F63B78UL;
    uint32_t check = is_short ? (uint16_t)fingerprint : fingerprint;
    for (; length != 0; length--) {
        check ^= *bytes++;
        for (uint8_t bit = 0; bit < 8; bit++) {
            check = (check & 1) != 0 ? check >> 1 ^ polynomial : check >> 1;
        }
    }
    return check;
}

#endif
