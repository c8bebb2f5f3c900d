/* An approximation may be wrong on cases of little volume. Some of those matter more than their
 * volume says: all the cases of an output, and networks whose nodes agree. */
#ifndef LOWER_APPROXIMATE_THIN_CASES_H
#define LOWER_APPROXIMATE_THIN_CASES_H

#include "lower/table.h"

/* For approximated rules. */
void warn_of_thin_cases(const Table *table, Diagnostics *diagnostics);

#endif
