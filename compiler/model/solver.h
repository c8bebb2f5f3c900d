/* Decides, exactly, whether some network's counts meet linear conditions. */
#ifndef MODEL_SOLVER_H
#define MODEL_SOLVER_H

#include "model/model.h"

typedef enum {
    SOLVER_NONE,
    SOLVER_FOUND,
    SOLVER_GAVE_UP, /* the budget ran out */
} SolverResult;

typedef struct Solver Solver;

/* `budget` bounds the work of all calls together, in steps that are the same on every machine. A
 * step is roughly one operation on a number. */
Solver *solver_new(uint32_t domain_size, uint64_t budget);
void solver_free(Solver *solver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Solver, solver_free)

/* Looks for counts, of one node or more, for which all the conditions hold. Where `witness` is not
 * NULL it gets such counts with the fewest nodes. A nonlinear comparison is taken to be free to go
 * either way. Nothing of the conditions is kept after the call.
 *
 * The search for the fewest is bounded, and covers up to 32 classes of values that the conditions
 * tell apart. Past that the witness is still one, but a smaller may exist. */
SolverResult solver_find(Solver *solver, const Condition *const *conditions, uint32_t count,
                         Counts *witness);

/* From now on, every call of solver_find also asks that this condition does not hold. */
void solver_exclude(Solver *solver, const Condition *condition);

/* Looks for the counts with the fewest nodes, but at least `fewest_nodes`, for which the sum of all
 * nodes' weights, which must be integers, is from `least` to `most`. */
SolverResult solver_find_sum(Solver *solver, const Form *weights, mpz_srcptr least, mpz_srcptr most,
                             uint32_t fewest_nodes, Counts *witness);

#endif
