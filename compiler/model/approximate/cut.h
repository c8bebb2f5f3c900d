/* The planes along which cells are divided. Each becomes a row of the table, so its numbers are the
 * smallest that will do. Nothing here needs to be rigorous: a poor cut only costs rows. */
#ifndef MODEL_APPROXIMATE_CUT_H
#define MODEL_APPROXIMATE_CUT_H

#include "model/approximate/problem.h"

/* factors . y against numerator / denominator. */
typedef struct {
    int64_t factors[MAX_AXES];
    int64_t numerator;
    int64_t denominator;
} Cut;

/* A simple cut that, within the cell, stays where slope . y is within `slack` of `level`. False if
 * that takes weights past 31 bits. */
bool cut_near(const Space *space, const Polytope *cell, const double slope[MAX_AXES], double level,
              double slack, Cut *cut);

Parts cut_apply(const Cut *cut, Polytope *cell, SignSet wanted);

/* How much work a part of a cell is likely to leave. */
typedef double (*PartCost)(void *context, Polytope *part);

typedef struct {
    PartCost cost_of;
    void *context;
    bool found;
    Cut cut;
    double cost;
} CutContest;

/* Keeps the cut if it divides the cell, and its parts cost the least so far. */
void contest_enter(CutContest *contest, const Cut *cut, Polytope *cell, double handicap);

/* Enters a cut through the middle of `focus`, which is the cell or a slice of it along a
 * tangent, in each direction that may help. */
void contest_enter_halvings(CutContest *contest, const Problem *problem, const Polytope *cell,
                            Polytope *focus);

/* The halving after which the term bends least in the parts of `focus`. */
bool cut_across_bend(const Problem *problem, const Term *term, const Polytope *cell,
                     Polytope *focus, Cut *cut);

#endif
