/* An outcome as `freqc sim` prints it. */
#ifndef SIM_SUMMARY_H
#define SIM_SUMMARY_H

#include "sim/outcome.h"

void append_outcome_summary(GString *text, const Outcome *outcome, const Network *network);
void append_outcome_json(GString *text, const Outcome *outcome);

#endif
