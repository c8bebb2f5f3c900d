/* The two parts of `freqc verify`, with what each establishes in plain words. */
#ifndef VERIFY_VERIFICATION_H
#define VERIFY_VERIFICATION_H

#include "sim/machine.h"

typedef enum {
    VERIFIED,
    VERIFY_UNDECIDED,
    VERIFY_FAILED
} Verdict;

/* Each appends its findings. A failure comes with the command that replays it, which starts with
 * `replay`: `freqc sim SPEC` and the engine's flags. */
Verdict verify_table(GString *text, const Program *program, const char *replay);

/* `runs_per_graph` is 0 for as many as take a few seconds in all. */
Verdict verify_runs(GString *text, const Machine *machine, uint32_t most_nodes,
                    uint64_t runs_per_graph, const char *replay);

#endif
