/* Turns a spec's linear rules into rows. */
#ifndef LOWER_RULES_H
#define LOWER_RULES_H

#include "lower/choice.h"
#include "model/model.h"

Target lower_rules(Diagram *diagram, const Model *model);

/* Gives the choice that holds where a nonlinear comparison does, or where it does not. */
typedef const Choice *(*NonlinearLowering)(void *data, Choices *choices, const Condition *condition,
                                           bool negated);

/* For rules that may be nonlinear. */
Target lower_rules_with(Diagram *diagram, const Model *model, NonlinearLowering nonlinear,
                        void *data);

#endif
