/* Conditions as the solver sees them: `and` and `not` over bounds on a few distinct means. */
#ifndef MODEL_SOLVER_FORMULA_H
#define MODEL_SOLVER_FORMULA_H

#include "model/solver/system.h"

typedef struct Axis Axis;

/* side * (the axis's mean - threshold) is positive, or 0 unless it is strict. */
typedef struct {
    Axis *axis; /* NULL for no bound */
    mpq_srcptr threshold;
    int side;
    bool strict;
} Bound;

/* The mean of a base form, which all comparisons that differ only in scale and offset share. */
struct Axis {
    Form *weights;
    mpq_t least;
    mpq_t greatest;
    /* The search's own: */
    Bound bounds[2]; /* the upper and the lower */
    bool active;
    uint64_t sum_stamp;
    mpz_t sum;
};

typedef struct Node Node;

typedef struct {
    Node *node;
    bool negated;
} Edge;

typedef enum {
    NODE_BOUND,
    NODE_AND, /* true if it has no operands */
    NODE_FREE,
} NodeKind;

struct Node {
    NodeKind kind;
    Bound bound;
    /* The search's own: */
    bool required[2]; /* to hold, and to fail */
    uint8_t outcomes[2];
    uint64_t stamps[2];

    uint32_t operand_count;
    Edge operands[];
};

typedef struct {
    Workspace *workspace;
    GHashTable *atoms; /* by a copy of their form, so that later calls find them again */
    GHashTable *axes;  /* by their weights */
    uint64_t piece_count;
    GPtrArray *nodes;
    GHashTable *translated; /* the conditions of the current call */
} Formulas;

void formulas_init(Formulas *formulas, Workspace *workspace);
void formulas_clear(Formulas *formulas);

Edge formulas_translate(Formulas *formulas, const Condition *condition);

/* Ends a call, and frees all but the first `kept` nodes. */
void formulas_release(Formulas *formulas, uint32_t kept);

static inline Edge edge_negated(Edge edge, bool negate) {
    return (Edge){edge.node, edge.negated != negate};
}

/* For an edge to a NODE_BOUND. */
static inline Bound edge_bound(Edge edge) {
    const Bound bound = edge.node->bound;
    return edge.negated ? (Bound){bound.axis, bound.threshold, -bound.side, !bound.strict} : bound;
}

#endif
