/* Carries frames over a stream of bytes, such as a UART, and finds the next frame after any lost,
 * added or changed bytes. The coding is COBS, with a zero before and after each frame.
 *
 *     uint8_t wire[FREQC_STREAM_BYTES(VOTE_FRAME_BYTES)];
 *     transmit(wire, freqc_stream_encode(frame, length, wire));
 *
 *     length = freqc_stream_decode(&decoder, byte, now_ms, frame, sizeof frame);
 *     if (length != 0) vote_link_receive(&link, port, frame, length);
 *
 * It has no check of its own: the link layer rejects a damaged frame. */
#ifndef FREQC_STREAM_H
#define FREQC_STREAM_H

#include "freqc_base.h"

/* A pause of more than this drops the frame that it is in. Otherwise a frame whose sender died just
 * before its end could be finished by a byte that comes long after. Count it into the lifetime. */
#ifndef FREQC_STREAM_PAUSE_MS
#define FREQC_STREAM_PAUSE_MS 100
#endif

/* A block is a code and then code - 1 bytes. It stands for them and a zero, unless it is full. */
#define FREQC_FULL_BLOCK 0xFF

/* The most bytes that a frame takes in the stream. */
#define FREQC_STREAM_BYTES(frame_bytes) ((frame_bytes) + (frame_bytes) / 254 + 3)

/* Returns how many bytes it wrote. The two must not overlap. */
static inline size_t freqc_stream_encode(const uint8_t *frame, size_t length, uint8_t *wire) {
    uint8_t *code = wire + 1;
    uint8_t *end = wire + 2;
    wire[0] = 0;
    for (; length != 0; length--, frame++) {
        if (*frame != 0) {
            *end++ = *frame;
        }
        if (*frame == 0 || end - code == FREQC_FULL_BLOCK) {
            *code = (uint8_t)(end - code);
            code = end++;
        }
    }
    *code = (uint8_t)(end - code);
    *end++ = 0;
    return (size_t)(end - wire);
}

/* One for each stream. Start from all zeros. */
typedef struct {
    uint32_t last_ms;
    size_t length;
    uint8_t block_left;
    bool zero_follows;
    bool spoiled;
} freqc_stream_decoder;

/* Takes the stream's next byte. Returns the length of the frame that it completes, or 0. The frame
 * grows in the caller's buffer, so that must be the stream's own; a longer one is dropped. */
static inline size_t freqc_stream_decode(freqc_stream_decoder *decoder, uint8_t byte,
                                         uint32_t now_ms, uint8_t *frame, size_t capacity) {
    if (now_ms - decoder->last_ms > FREQC_STREAM_PAUSE_MS) {
        decoder->spoiled = true;
    }
    decoder->last_ms = now_ms;
    if (byte == 0) {
        const size_t length = decoder->block_left == 0 && !decoder->spoiled ? decoder->length : 0;
        decoder->length = 0;
        decoder->block_left = 0;
        decoder->zero_follows = false;
        decoder->spoiled = false;
        return length;
    }
    if (decoder->block_left != 0) {
        decoder->block_left--;
    } else {
        const bool zero = decoder->zero_follows;
        decoder->block_left = (uint8_t)(byte - 1);
        decoder->zero_follows = byte != FREQC_FULL_BLOCK;
        if (!zero) {
            return 0;
        }
        byte = 0;
    }
    if (decoder->length < capacity) {
        frame[decoder->length++] = byte;
    } else {
        decoder->spoiled = true;
    }
    return 0;
}

#endif
