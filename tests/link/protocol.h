/* The link layer's code: as it is, or broken on purpose. */
#ifndef LINK_PROTOCOL_H
#define LINK_PROTOCOL_H

#include "freqc_link.h"

typedef struct {
    int (*receive)(freqc_link *link, size_t port, const uint8_t *frame, size_t length);
    uint32_t (*poll)(freqc_link *link, uint32_t now_ms);
    size_t (*send)(freqc_link *link, size_t port, uint8_t *frame);
    void *library;
} Protocol;

extern const Protocol SOUND_PROTOCOL;

/* Compiles freqc_link.c with `faulty` in the one place that reads `sound`, and loads it. Any
 * failure aborts. */
Protocol protocol_with_fault(const char *sound, const char *faulty);
void protocol_clear(Protocol *protocol);

#endif
