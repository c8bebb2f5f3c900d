/* What must hold of a table's lanes after every round. */
#ifndef SUPPORT_INVARIANTS_H
#define SUPPORT_INVARIANTS_H

#include "sim/stepper.h"

/* The applied sum is conserved, counting what is in flight; charges and piles keep their bounds;
 * pointers to neighbours that are not saying restart form no cycle; neighbours' levels stay
 * close. Gives what is wrong, or NULL.
 */
const char *table_invariants(const Stepper *stepper);

#endif
