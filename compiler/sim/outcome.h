/* What a network should settle on, and how a run of it ended. */
#ifndef SIM_OUTCOME_H
#define SIM_OUTCOME_H

#include "freqc_link.h"
#include "sim/machine.h"
#include "sim/network.h"

/* A connected part of a network. */
typedef struct {
    uint32_t first_node;
    uint32_t node_count;
    Counts counts;
    int64_t expected;
} Part;

typedef struct {
    Part *parts; /* in the order of their first nodes */
    uint32_t part_count;
    uint32_t *part_of; /* by node */
} Expectation;

Expectation *expectation_new(const Machine *machine, const Network *network,
                             const uint32_t *inputs);
void expectation_free(Expectation *expectation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Expectation, expectation_free)

static inline int64_t expectation_of_node(const Expectation *expectation, uint32_t node) {
    return expectation->parts[expectation->part_count > 1 ? expectation->part_of[node] : 0]
        .expected;
}

typedef struct {
    uint32_t first_node;
    uint32_t node_count;
    uint32_t wrong_count;
    uint32_t overflowed_count; /* of those: the nodes that report too many nodes for a census */
    char *output;              /* that of a wrong node, if there is one */
    char *expected;
    char *true_value; /* of an approximated spec; otherwise NULL */
} PartOutcome;

/* Start from all zeros. */
typedef struct {
    uint32_t node_count;
    uint32_t link_count;
    PartOutcome *parts; /* the largest first */
    uint32_t part_count;
    bool settled; /* the run came to rest, and was not cut short */
    bool correct; /* it did, with every node right */
    char *fault;  /* what stopped the nodes, if anything did */

    uint64_t rounds;   /* from which every output is right for good */
    uint64_t quiet;    /* the last round with a change */
    uint64_t messages; /* that carry a transfer, or differ from the port's last */
    uint64_t bytes;

    /* For the paper's exact frequencies: the last Q_m that began, and a node's memory by then. The
     * nodes never rest, so `quiet` is when the run was stopped. */
    uint32_t averagings;
    uint32_t averagings_run; /* the others sent no messages, and gave no outputs */
    uint64_t node_bytes;

    /* Under the link layer, `rounds` and `quiet` are milliseconds and `messages` are frames. */
    bool timed;
    uint64_t rounds_when_right; /* the mean, rounded up, that nodes had run by those two times */
    uint64_t rounds_when_quiet;
    uint64_t rejected[FREQC_REJECTION_CAUSES];
} Outcome;

/* Fills in the counts of nodes and links, the parts and `correct`, given `settled` and each node's
 * last output. */
void outcome_judge(Outcome *outcome, const Machine *machine, const Network *network,
                   const Expectation *expectation, const int64_t *outputs);

void outcome_clear(Outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

#endif
