/* A packed table, read with the runtime's own functions and by its own rules for lanes. */
#ifndef VERIFY_READING_H
#define VERIFY_READING_H

#include "freqc_node.h"
#include "model/form.h"

/* What a walk knows of the shared lanes. Start from all zeros. */
typedef struct {
    size_t lane;     /* the highest that it has met */
    uint32_t feeder; /* the row whose weights that lane runs, plus 1 */
    uint32_t depth;
} Walk;

/* Moves a walk on to a row, and gives the form whose sign a settled network finds there: the
 * weights that the row's lane is really fed, less the row's threshold. Where the runtime could not
 * find that sign, it gives NULL and says why in `fault`, for the caller to free. */
Form *read_row(const freqc_program *program, Walk *walk, uint32_t row, char **fault);

/* The weights in one row of a census's sums, for this many inputs. */
Form *read_unsigned_weights(const freqc_table *table, uint32_t row, uint32_t size);

#endif
