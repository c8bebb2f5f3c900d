/* Inputs that the command line itself gives: --counts, --values and --random. */
#ifndef SIM_LOAD_PLACEMENT_H
#define SIM_LOAD_PLACEMENT_H

#include "sim/load/scenario.h"
#include "sim/load/values.h"

/* Writes each node's input, or reports what is wrong with the flag. */
bool place_inputs(const ScenarioRequest *request, const Domain *domain, const ValueReader *reader,
                  uint32_t node_count, uint32_t *inputs, Diagnostics *diagnostics);

#endif
