/* Does a sweep's runs on several threads. */
#ifndef SIM_SWEEP_POOL_H
#define SIM_SWEEP_POOL_H

#include "sim/sweep/shard.h"

/* The rows of the shard's runs, in the plan's order. A run depends on nothing but its number, so
 * the rows do not depend on `jobs`. Gives NULL after reporting a run that could not be set up. */
GPtrArray *run_shard(const Plan *plan, Shard shard, uint32_t jobs, Diagnostics *diagnostics);

#endif
