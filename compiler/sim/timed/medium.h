/* The wires or the air: holds frames in flight, and does to them what real ones do. */
#ifndef SIM_TIMED_MEDIUM_H
#define SIM_TIMED_MEDIUM_H

#include "freqc_link.h"
#include "support/random.h"

#include <glib.h>

enum {
    MOST_DELAY_MS = 10000
};

/* Chances are for each frame. */
typedef struct {
    double loss;
    double burst;      /* that the frame after a lost one, on its port, is lost too */
    double duplicate;  /* each copy has a delay of its own */
    double corrupt;    /* 1 to 4 adjacent bytes are overwritten */
    double undetected; /* that a corrupt frame is given a sound check, beyond luck */
    uint32_t least_delay_ms;
    uint32_t most_delay_ms;
} Impairments;

typedef struct Medium Medium;

/* Borrows its arguments. The impairments may change later, but not their delays. */
Medium *medium_new(const Impairments *impairments, const freqc_link_engine *engine,
                   uint32_t slot_count, Random *random);
void medium_free(Medium *medium);

/* Sends a frame towards a slot. */
void medium_send(Medium *medium, uint64_t now, uint32_t slot, const uint8_t *frame, size_t length);

/* When the next frame arrives, or UINT64_MAX. */
uint64_t medium_next_time(const Medium *medium);

typedef void (*Receiver)(void *context, uint32_t slot, const uint8_t *frame, size_t length);

/* Hands over the frames that arrive now. The receiver must not send. */
void medium_deliver(Medium *medium, uint64_t now, Receiver receiver, void *context);

#endif
