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
    FREQC_FRAME_VERSION = FREQC_FRAME_FORMAT << 5,
    FREQC_FRAME_TYPE = 0xE0 | FREQC_FRAME_KIND
};

/* The kinds. Only a message has a body. */
enum {
    FREQC_FRAME_HELLO,
    FREQC_FRAME_ANSWER,
    FREQC_FRAME_RESTART,
    FREQC_FRAME_WAIT,
    FREQC_FRAME_MESSAGE
};

/* Short messages get a short check, so that their frames fit classic CAN. */
#define FREQC_CHECK_BYTES(message_bytes) ((message_bytes) <= 3 ? 2U : 4U)

/* The longest frame. */
#define FREQC_FRAME_BYTES(message_bytes) (3U + (message_bytes) + FREQC_CHECK_BYTES(message_bytes))

/* A reflected CRC with the polynomial of CRC-16/DNP or of CRC-32C, which starts from the
 * fingerprint. Over a frame with its check it is 0. A HELLO starts from the upper half, so that
 * nodes connect only if all 32 bits agree. */
FREQC_INLINE uint32_t freqc_frame_check(uint32_t fingerprint, uint8_t check_bytes,
                                        const uint8_t *frame, size_t length) {
    const bool hello = (frame[FREQC_FRAME_HEAD] & FREQC_FRAME_KIND) == FREQC_FRAME_HELLO;
    uint32_t check = hello ? fingerprint >> 16 : fingerprint;
    uint32_t polynomial = 0x82F63B78UL;
    if (check_bytes == 2) {
        check &= 0xFFFF;
        polynomial = 0xA6BC;
    }
    for (; length != 0; length--) {
        check ^= *frame++;
        for (uint8_t bit = 8; bit != 0; bit--) {
            const uint8_t low = (uint8_t)check;
            check >>= 1;
            if ((low & 1) != 0) {
                check ^= polynomial;
            }
        }
    }
    return check;
}

#endif
