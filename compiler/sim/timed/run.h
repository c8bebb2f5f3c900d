/* Runs the link layer on every node of a network, in simulated time, and judges the outputs. */
#ifndef SIM_TIMED_RUN_H
#define SIM_TIMED_RUN_H

#include "sim/load/scenario.h"
#include "sim/observer.h"
#include "sim/outcome.h"
#include "sim/timed/events.h"
#include "sim/timed/medium.h"

typedef struct {
    Impairments impairments;
    Schedule schedule;
    freqc_link_timing timing; /* with no heartbeat, nodes are told of ports that go down */
    uint64_t seed;
    uint64_t patience_ms;    /* how long after the last event the run may take */
    uint32_t drift_permille; /* the most by which a node's clock is fast or slow */
    bool lock_step;          /* no link rests */
} Conditions;

/* A timing that suits the impairments, with the heartbeat on and the refresh off. */
freqc_link_timing timing_for(const Impairments *impairments);

/* Clocks start at random, most of them shortly before they wrap. The run ends once the network has
 * been at rest for two lifetimes; with no heartbeat or refresh, only once it has fallen silent.
 *
 * The outcome is of the nodes and links that are left. It is `timed`: its rounds are milliseconds,
 * and its messages are frames. No corrupt frame is helped past its check after the last event. */
Outcome run_timed(const Machine *machine, const Scenario *scenario, const Conditions *conditions,
                  const Observer *observers);

#endif
