/* Runs a search within the limit on cells, or refuses its tolerance and names one that fits. */
#ifndef LOWER_APPROXIMATE_FIT_H
#define LOWER_APPROXIMATE_FIT_H

#include "lower/diagram.h"
#include "model/approximate/tree.h"

/* `meanings` and `doubt` are for rules. Gives NULL once the diagram has failed. */
Tree *fit_tree(Diagram *diagram, const Problem *problem, Meanings meanings, mpq_ptr doubt);

#endif
