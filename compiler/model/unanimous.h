/* Networks in which all nodes hold one value. Most rules fire in one of those, and finding that
 * takes no solver, so a long list of rules is checked in time that is about linear. */
#ifndef MODEL_UNANIMOUS_H
#define MODEL_UNANIMOUS_H

#include "model/model.h"

/* For each rule, true if it is known to be the first that holds in such a network. */
bool *find_unanimous_rules(const Model *model);

#endif
