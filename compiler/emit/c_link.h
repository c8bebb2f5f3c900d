/* The link layer's part of NAME.h and NAME.c. It is built on NAME_init, NAME_step, NAME_set_input
 * and NAME_output, and names nothing in freqc_link.c outside inline functions, so a program that
 * keeps to rounds need not link that. */
#ifndef EMIT_C_LINK_H
#define EMIT_C_LINK_H

#include "emit/names.h"
#include "lower/program.h"

void emit_link_declarations(GString *text, const Program *program, const Names *names);
void emit_link_engine(GString *text, const Program *program, const Names *names);

#endif
