/* Every small network's counts, and the model's meaning at them, worked out the plain way. */
#ifndef SUPPORT_SMALL_COUNTS_H
#define SUPPORT_SMALL_COUNTS_H

#include "model/model.h"

/* An array of Counts: all with 1 to `most_nodes` nodes, by rising number of nodes. */
GArray *small_counts(uint32_t domain_size, uint32_t most_nodes);

void form_mean(const Form *form, const Counts *counts, mpq_ptr mean);

/* For a linear condition. */
bool condition_holds(const Condition *condition, const Counts *counts);

/* The output's code by the model's forms; false if the model gives it in another way. */
bool code_by_forms(const Model *model, const Counts *counts, int64_t *code);

/* The model of a spec that must be valid; otherwise it fails the test, showing why. */
Model *load_valid_spec(const char *text);

#endif
