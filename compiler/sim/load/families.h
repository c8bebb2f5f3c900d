/* Networks that are written in the argument: `ring:12`, `grid:4x3`, `links:0-1,1-2`. */
#ifndef SIM_LOAD_FAMILIES_H
#define SIM_LOAD_FAMILIES_H

#include "front/diagnostics.h"
#include "sim/network.h"

/* The families with their arguments, for messages. */
extern const char FAMILY_LIST[];

/* Whether the text starts with a family's name and a colon. */
bool names_family(const char *text);

/* Returns NULL after reporting a faulty argument. */
Network *family_build(const char *text, uint64_t seed, Diagnostics *diagnostics);

#endif
