/* Proves that a packed table gives its linear spec's output for every vector of counts. */
#ifndef VERIFY_PROOF_H
#define VERIFY_PROOF_H

#include "lower/program.h"
#include "verify/reading.h"

typedef enum {
    PROOF_HOLDS,
    PROOF_REFUTED,   /* see `witness` */
    PROOF_MALFORMED, /* see `fault` */
    PROOF_GAVE_UP
} ProofResult;

typedef struct {
    ProofResult result;
    uint64_t paths;      /* from the start to an output, that were checked */
    Counts witness;      /* with the fewest nodes */
    int32_t table_gives; /* there */
    char *fault;
} Proof;

Proof prove_table(const Model *model, const freqc_program *program);

/* The same for the rows from one successor on, where a walk has come to it, and for the counts that
 * meet the `given` conditions. */
Proof prove_rows(const Model *model, const freqc_program *program, uint32_t start, Walk walk,
                 GPtrArray *given);

/* The same for a census, on networks of up to its `max_nodes`. Nonlinear rules are beyond the
 * solver: they are tried on many counts, whose number `paths` then is. */
Proof prove_census(const Program *program);

void proof_clear(Proof *proof);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Proof, proof_clear)

#endif
