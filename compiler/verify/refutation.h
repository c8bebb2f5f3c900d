#ifndef VERIFY_REFUTATION_H
#define VERIFY_REFUTATION_H

#include "verify/proof.h"

/* A refuted proof's counts, both outputs there, and the command that replays them. */
void append_refutation(GString *text, const Model *model, const Proof *proof, const char *replay);

#endif
