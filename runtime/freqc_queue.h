/* Hands bytes or frames from an interrupt to the main loop, with no need to disable interrupts.
 *
 *     static freqc_queue queue;
 *     static volatile uint8_t storage[32];
 *
 *     in the interrupt:   freqc_queue_put(&queue, storage, sizeof storage, byte);
 *     in the main loop:   while (freqc_queue_get(&queue, storage, sizeof storage, &byte)) ...
 *
 * One side only puts and the other only gets, and each writes an index of one byte after the data
 * that it covers. That is safe on one processor core; it is not made for threads on several. A
 * queue holds either bytes or frames. What does not fit is dropped, which the link layer repairs.
 */
#ifndef FREQC_QUEUE_H
#define FREQC_QUEUE_H

#include "freqc_base.h"

/* Start from all zeros. The storage is 2 to 256 bytes, and holds one less than its size. */
typedef struct {
    volatile uint8_t put;
    volatile uint8_t got;
} freqc_queue;

FREQC_INLINE uint8_t freqc_queue_after(uint8_t index, size_t size) {
    return (size_t)index + 1 == size ? (uint8_t)0 : (uint8_t)(index + 1);
}

/* False if the queue is full. */
FREQC_INLINE bool freqc_queue_put(freqc_queue *queue, volatile uint8_t *storage, size_t size,
                                  uint8_t byte) {
    const uint8_t at = queue->put;
    const uint8_t next = freqc_queue_after(at, size);
    if (next == queue->got) {
        return false;
    }
    storage[at] = byte;
    queue->put = next;
    return true;
}

/* False if the queue is empty. */
static inline bool freqc_queue_get(freqc_queue *queue, const volatile uint8_t *storage, size_t size,
                                   uint8_t *byte) {
    const uint8_t at = queue->got;
    if (at == queue->put) {
        return false;
    }
    *byte = storage[at];
    queue->got = freqc_queue_after(at, size);
    return true;
}

/* Puts a whole frame with its port, which takes 2 bytes more than its length, or else nothing. */
static inline bool freqc_queue_put_frame(freqc_queue *queue, volatile uint8_t *storage, size_t size,
                                         uint8_t port, const uint8_t *frame, size_t length) {
    freqc_queue draft;
    draft.put = queue->put;
    draft.got = queue->got;
    bool fits = length != 0 && freqc_queue_put(&draft, storage, size, port) &&
                freqc_queue_put(&draft, storage, size, (uint8_t)length);
    for (size_t i = 0; fits && i < length; i++) {
        fits = freqc_queue_put(&draft, storage, size, frame[i]);
    }
    if (fits) {
        queue->put = draft.put;
    }
    return fits;
}

/* Returns the next frame's length, or 0 if there is none. Frames above `capacity` are dropped. */
static inline size_t freqc_queue_get_frame(freqc_queue *queue, const volatile uint8_t *storage,
                                           size_t size, uint8_t *port, uint8_t *frame,
                                           size_t capacity) {
    uint8_t length = 0;
    while (freqc_queue_get(queue, storage, size, port) &&
           freqc_queue_get(queue, storage, size, &length)) {
        for (size_t i = 0; i < length; i++) {
            uint8_t dropped;
            freqc_queue_get(queue, storage, size, length <= capacity ? frame + i : &dropped);
        }
        if (length <= capacity) {
            return length;
        }
    }
    return 0;
}

#endif
