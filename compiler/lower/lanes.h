/* Gives each row a lane, and puts the rows in the order that the runtime needs. */
#ifndef LOWER_LANES_H
#define LOWER_LANES_H

#include "lower/table.h"

/* From the table's diagram and engine, fills in its rows, its start and its program's lane counts.
 * A failure is reported to the diagram. */
void assign_lanes(Table *table);

/* Fills in the rows and the start alone, for an engine whose one lane serves every row. */
void list_rows(Table *table);

#endif
