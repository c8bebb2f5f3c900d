/* Where the order of two rules decides the output. */
#ifndef MODEL_OVERLAP_H
#define MODEL_OVERLAP_H

#include "model/model.h"

/* Both rules hold at the witness, their outputs differ, and `winner` is the first rule that holds
 * there. An `otherwise` overlaps every rule, and is not listed. */
typedef struct {
    uint32_t winner;
    uint32_t loser;
    Counts witness; /* with the fewest nodes */
} Overlap;

typedef struct {
    Overlap *items; /* by winner, then by loser */
    uint32_t count;
    bool complete; /* false if there may be more: past `most`, the budget, or a nonlinear rule */
} Overlaps;

Overlaps overlaps_find(const Model *model, uint32_t most);

void overlaps_clear(Overlaps *overlaps);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Overlaps, overlaps_clear)

#endif
