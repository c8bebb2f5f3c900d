/* What there is to approximate in a spec: its nonlinear comparisons or its continuous output, and
 * the space of the forms on which they depend. */
#ifndef MODEL_APPROXIMATE_PROBLEM_H
#define MODEL_APPROXIMATE_PROBLEM_H

#include "model/approximate/enclosure.h"

enum {
    MAX_NONLINEAR_COMPARISONS = 12,
    MAX_TERM_PARTS = 500, /* forms and operations, in all the nonlinear terms */
    MAX_DIRECTIONS = 10
};

typedef struct {
    const Model *model;
    GPtrArray *comparisons; /* the nonlinear conditions; none for a continuous output */
    Space *space;
    Encloser *encloser;

    /* First the forms along which the terms' level sets bend, and then the axes. */
    double directions[MAX_DIRECTIONS][MAX_AXES];
    uint32_t bent_count;
    uint32_t direction_count;

    /* A share of the space's region, times this, bounds the share that lies over it in the region
     * of all the rules' forms, the linear comparisons' included. */
    mpz_t magnification;
} Problem;

/* Gives NULL after reporting which limit the spec passes. */
Problem *problem_new(const Model *model, Diagnostics *diagnostics);
void problem_free(Problem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Problem, problem_free)

/* The first nonlinear comparison of rules that have one. */
const Condition *first_nonlinear_comparison(const Model *model);

/* The term without the functions around it and the constants beside it, which do not bend its level
 * sets. */
const Term *inner_term(const Term *term);

/* A bit for each of the problem's comparisons. */
typedef uint32_t Truths;

static inline const Condition *problem_comparison(const Problem *problem, uint32_t index) {
    return g_ptr_array_index(problem->comparisons, index);
}

/* Whether a comparison is the same wherever its term is within `range`, and if so which way. */
bool comparison_settled(const Condition *comparison, Definedness definedness, Extent range,
                        bool *holds);

/* The subset of `open` that comes after this one; after the last, 0 again. */
static inline Truths next_subset(Truths subset, Truths open) {
    return (subset - open) & open;
}

/* The rules made linear, by taking each nonlinear comparison to be false or true. A true one still
 * fails, exactly, where a linear divisor is 0 or a linear operand is outside its function's domain.
 */
typedef struct {
    Model model; /* borrows all but its rules */
    GPtrArray *blocks;
    Form *one;
} AssumedRules;

AssumedRules problem_assume(const Problem *problem, Truths truths);
void assumed_rules_clear(AssumedRules *assumed);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AssumedRules, assumed_rules_clear)

/* Shows that a continuous output is defined and within its limit everywhere, or reports where it
 * is not. */
bool problem_check_defined(const Problem *problem, Diagnostics *diagnostics);

#endif
