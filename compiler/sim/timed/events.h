/* What happens to a network during a run, and the files that list it. */
#ifndef SIM_TIMED_EVENTS_H
#define SIM_TIMED_EVENTS_H

#include "front/diagnostics.h"
#include "model/domain.h"
#include "sim/network.h"

/* About 35 years. */
#define MOST_TIME_MS (UINT64_C(1) << 40)

typedef enum {
    EVENT_INPUT,
    EVENT_REBOOT, /* also of a node that was killed */
    EVENT_KILL,
    EVENT_CUT,
    EVENT_MUTE, /* frames from the node to the other are lost, and those back are not */
    EVENT_LINK, /* both ways */
    EVENT_KIND_COUNT
} EventKind;

typedef struct {
    uint64_t time;
    EventKind kind;
    uint32_t node;
    uint32_t other; /* a node, or the index of an input */
} Event;

/* Start from all zeros. */
typedef struct {
    GArray *events;        /* of Event, by rising time; or NULL */
    GArray *planned_links; /* of Link: those that are down until an event; or NULL */
} Schedule;

/* Fills the schedule, or reports errors and leaves it empty. Links that the file adds become part
 * of the network, on new last ports. */
bool schedule_read(Schedule *schedule, const Source *source, const Domain *domain, Network *network,
                   Diagnostics *diagnostics);

void schedule_clear(Schedule *schedule);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Schedule, schedule_clear)

/* The slot of `node` that leads to `other`, or UINT32_MAX. */
uint32_t slot_towards(const Network *network, uint32_t node, uint32_t other);

#endif
