/* What the census engine adds to a spec's C files. */
#ifndef EMIT_C_CENSUS_H
#define EMIT_C_CENSUS_H

#include "emit/names.h"
#include "lower/program.h"

/* For any program that was lowered for this engine, even one that needs only a tracker. */
void emit_census_macros(GString *text, const Program *program, const Names *names);

/* The others are for a program with a census. */
void emit_census_members(GString *text, const Census *census);
void emit_census_prototypes(GString *text, const Census *census, const Names *names);

/* The sums, the formulas, and `$_round`. They follow the table. */
void emit_census_source(GString *text, const Program *program, const Names *names);

#endif
