/* Lowers nonlinear rules and continuous outputs to linear tests, within a certified bound. */
#ifndef LOWER_APPROXIMATE_APPROXIMATION_H
#define LOWER_APPROXIMATE_APPROXIMATION_H

#include "lower/diagram.h"
#include "model/model.h"

typedef struct {
    int64_t scale; /* of a continuous output; 0 for rules */
    mpq_t doubt;   /* of rules: the share of cases that may be wrong, rounded up */

    /* Tests with lower ids come from the rules' linear comparisons, and the others are cuts. */
    uint32_t first_cut;
} Approximation;

static inline bool needs_approximation(const Model *model) {
    return model->has_nonlinear_rules || model->output_kind == OUTPUT_CONTINUOUS;
}

/* Adds the rows and sets the diagram's start. Gives NULL once the diagram has failed. */
Approximation *lower_approximately(Diagram *diagram, const Model *model);
void approximation_free(Approximation *approximation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Approximation, approximation_free)

/* Appends the bound in words, with `line_break` between the lines. */
void approximation_describe(const Approximation *approximation, const Model *model,
                            const char *line_break, GString *text);

#endif
