/* Packs a table's rows and forms into the fewest bytes that the runtime's format allows. */
#ifndef LOWER_PACK_H
#define LOWER_PACK_H

#include "lower/table.h"

/* From the table's rows, fills in its bytes and `program.table`. */
void pack_table(Table *table);

#endif
