/* The time and frames of a timed run, as `freqc sim` prints them. */
#ifndef SIM_TIMED_TALLY_H
#define SIM_TIMED_TALLY_H

#include "sim/outcome.h"

#include <jansson.h>

void append_timed_tally(GString *text, const Outcome *outcome);

/* Replaces the keys that count rounds and messages. */
void put_timed_tally(json_t *object, const Outcome *outcome);

#endif
