/* How a node holds a continuous output: as a whole multiple of 1 / scale. */
#ifndef MODEL_APPROXIMATE_FIXED_POINT_H
#define MODEL_APPROXIMATE_FIXED_POINT_H

#include "support/rational.h"

/* No scale, and no output times its scale, is larger than this. */
#define FIXED_POINT_LIMIT (INT64_C(1) << 30)

/* The least power of two for which a step is at most a quarter of the tolerance. It is past
 * FIXED_POINT_LIMIT if none within that will do. */
int64_t fixed_point_scale(mpq_srcptr tolerance);

/* Appends code / scale in full: `3.0625`. */
void fixed_point_append(GString *text, int64_t code, int64_t scale);

/* Appends a number in decimal if its digits end, and otherwise as a fraction. */
void decimal_append(GString *text, mpq_srcptr number);
void percentage_append(GString *text, mpq_srcptr share);

#endif
