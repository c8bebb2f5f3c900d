/* Runs a network from a cold start until it rests, and judges it. */
#ifndef SIM_ROUNDS_H
#define SIM_ROUNDS_H

#include "sim/load/scenario.h"
#include "sim/observer.h"
#include "sim/outcome.h"

/* `max_rounds` is 0 for no limit. */
Outcome run_rounds(const Machine *machine, const Scenario *scenario, uint64_t max_rounds,
                   const Observer *observers);

#endif
