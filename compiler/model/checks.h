/* The checks of a spec's rules. model_load runs them. */
#ifndef MODEL_CHECKS_H
#define MODEL_CHECKS_H

#include "model/model.h"

/* What can follow `-Wno-`; it ends with NULL. */
extern const char *const check_warning_names[];

/* For a model without errors. */
void model_check(const Model *model, Diagnostics *diagnostics);

#endif
