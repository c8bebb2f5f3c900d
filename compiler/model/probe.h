/* The evaluator on parts of a spec, for checks that must be sure of a witness. As it works from the
 * syntax, it also serves what the model cannot express. */
#ifndef MODEL_PROBE_H
#define MODEL_PROBE_H

#include "model/storage.h"

/* Whether the rule's own condition holds. */
bool probe_rule(const Model *model, uint32_t rule, const Counts *counts);

/* The number of rules, if none holds. */
uint32_t probe_first_rule(const Model *model, const Counts *counts);

/* These add the steps that they took to `steps`. The relation is the joint of `right`. */
bool probe_comparison(const Model *model, const Expr *left, const Expr *right, const Counts *counts,
                      uint64_t *steps);
bool probe_term_differs(const Model *model, const Expr *term, const Counts *one,
                        const Counts *other, uint64_t *steps);

#endif
