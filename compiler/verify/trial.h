/* Runs a machine on every small connected graph, from the smallest up, until a run goes wrong. */
#ifndef VERIFY_TRIAL_H
#define VERIFY_TRIAL_H

#include "sim/machine.h"
#include "sim/network.h"
#include "verify/cases.h"

enum {
    TRIAL_MOST_ROUNDS = 1000000
};

/* The graphs with one number of nodes. */
typedef struct {
    uint32_t graphs;
    uint32_t with_all_inputs;
    uint32_t with_all_numberings; /* for each assignment of inputs */
    uint64_t runs;
} TrialSize;

typedef struct {
    uint32_t class_count;
    TrialSize sizes[MOST_VERIFIED_NODES + 1];

    /* The first run that went wrong; NULL if none did. */
    Network *network;
    uint32_t inputs[MOST_VERIFIED_NODES];
} Trial;

/* A graph with more cases than `runs_per_graph` has its port numberings sampled, and then, if that
 * is not enough, its inputs too. */
Trial run_trial(const Machine *machine, uint32_t most_nodes, uint64_t runs_per_graph);

void trial_clear(Trial *trial);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, trial_clear)

#endif
