/* Watches a run, for reports, traces and progress. Time is in rounds, or in milliseconds under the
 * link layer, and never goes back. Any callback may be NULL. */
#ifndef SIM_OBSERVER_H
#define SIM_OBSERVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t node;
    bool alive; /* if not, the fields below mean nothing */
    uint32_t input;
    int64_t output;
    bool right;        /* for the network and inputs as they are now */
    const void *state; /* for Machine.view_lane, during the call; or NULL */
} NodeSight;

typedef struct Observer {
    void *context;
    const struct Observer *next;

    /* For every node at time 0, and then whenever anything in its sight may have changed. */
    void (*node)(void *context, uint64_t time, const NodeSight *sight);

    /* For a link of the network that goes down or comes up. Those that `--events` adds are in the
     * network from the start, and go down at time 0. */
    void (*link)(void *context, uint64_t time, uint32_t a, uint32_t b, bool up);

    /* After all the changes of one moment. */
    void (*moment)(void *context, uint64_t time, uint32_t right_count, uint32_t alive_count);
} Observer;

/* Each tells a list of observers, which may be empty. */
void observe_node(const Observer *first, uint64_t time, const NodeSight *sight);
void observe_link(const Observer *first, uint64_t time, uint32_t a, uint32_t b, bool up);
void observe_moment(const Observer *first, uint64_t time, uint32_t right_count,
                    uint32_t alive_count);

#endif
