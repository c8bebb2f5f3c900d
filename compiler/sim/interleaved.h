/* The paper's construction for exact frequencies, in memory that grows without end.
 *
 * For one input value, Q_m is interval averaging in which the nodes with that value start with m
 * pebbles and the others with none. Rounds go to Q_1; Q_1, Q_2; Q_1, Q_2, Q_3; and so on. A node's
 * frequency is y / m for the least m whose average is, for now, a whole number y. There is one such
 * series for each input value, side by side. */
#ifndef SIM_INTERLEAVED_H
#define SIM_INTERLEAVED_H

#include "sim/rounds.h"

/* For a program with no table. The machine only names outputs and says what is expected: its nodes
 * have no fixed size, so run_interleaved alone can run them. */
Machine *interleaved_machine_new(const Program *program);

/* As run_rounds. The nodes never rest, so the run is stopped once Q_1 to Q_n have, for n nodes.
 * Later ones cannot affect the end, and on all but small networks they would be nearly all the
 * work. So past both Q_n and Q_128, a Q takes its rounds and its memory, but is not run. */
Outcome run_interleaved(const Machine *machine, const Scenario *scenario, uint64_t max_rounds,
                        const Observer *observers);

#endif
