/* Turns a spec's linear rules into rows. */
#ifndef LOWER_RULES_H
#define LOWER_RULES_H

#include "lower/diagram.h"
#include "model/model.h"

Target lower_rules(Diagram *diagram, const Model *model);

#endif
