/* Walks the packed table of an approximated spec, and rebuilds from the rows' weights the cell that
 * each path stands for. It uses nothing that the search found. */
#ifndef VERIFY_APPROXIMATE_LEAVES_H
#define VERIFY_APPROXIMATE_LEAVES_H

#include "lower/program.h"
#include "model/approximate/problem.h"
#include "verify/proof.h"

typedef struct {
    const Program *program;
    const Problem *problem;
    Proof proof;
} Audit;

/* Where a path stops cutting the region: at an output, or at a row for a linear comparison of forms
 * that the nonlinear terms do not depend on. */
typedef struct {
    Polytope *cell; /* closed, and so perhaps with more than the path's own points */
    uint32_t reached;
    Walk walk;
    GPtrArray *given;   /* the conditions that the rules' linear comparisons put on the path */
    int8_t *agreements; /* by truths: 1 or -1 once it is known */
} Leaf;

/* An array of the leaves, as far as the table is well formed. */
GPtrArray *audit_leaves(Audit *audit);

/* Whether the rows from the leaf on give what the rules do under these truths, for all counts that
 * meet its given conditions. */
bool leaf_agrees(Audit *audit, Leaf *leaf, Truths truths);

static inline bool audit_is_over(const Audit *audit) {
    return audit->proof.result != PROOF_HOLDS;
}

/* As table_evaluate, but by the runtime's rules for lanes, which a faulty table may break. False if
 * the walk meets a malformed row. */
bool settled_output(const freqc_program *program, const Counts *counts, int32_t *code);

/* Ends the audit with a fault, and with counts near the point that show it if there are any. */
void audit_refute(Audit *audit, const double point[MAX_AXES], const char *fault);

#endif
