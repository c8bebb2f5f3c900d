/* Nodes that the data gives no input. */
#ifndef SIM_LOAD_MISSING_H
#define SIM_LOAD_MISSING_H

#include "sim/load/scenario.h"

/* Names the nodes whose input is NO_INPUT in an error; or, if `drop`, takes them and their links
 * out of the network. The others keep their names and the order of their ports. */
bool settle_missing(Scenario *scenario, const char *origin, bool drop, Diagnostics *diagnostics);

#endif
