/* The constant arrays of NAME.c, and the program that describes them to the runtime. */
#ifndef EMIT_C_TABLE_H
#define EMIT_C_TABLE_H

#include "emit/names.h"
#include "lower/table.h"

void emit_table(GString *text, const Table *table, const Names *names);

/* Two parts of that, for a census's list of sums: its arrays, and the members of its freqc_table.
 */
void emit_table_arrays(GString *text, const Table *table, const Names *names);
void emit_table_members(GString *text, const Table *table, const Names *names);

#endif
