/* Seeded specs for differential tests. */
#ifndef SUPPORT_RANDOM_SPEC_H
#define SUPPORT_RANDOM_SPEC_H

#include "support/random.h"

/* The text of a valid linear spec, for the caller to g_free. It has 1 to 9 input values, and small
 * coefficients so that exact ties are common. Between them, such specs use every linear construct
 * and every value output that has a code. They may draw warnings. */
char *random_spec(Random *random);

/* The same, but always with rules, which end with `otherwise`. */
char *random_rules_spec(Random *random);

#endif
