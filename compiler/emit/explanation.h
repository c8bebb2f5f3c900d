/* What a program does and costs, for people. */
#ifndef EMIT_EXPLANATION_H
#define EMIT_EXPLANATION_H

#include "lower/program.h"

void emit_explanation(GString *text, const Program *program);

/* Where two rules hold and the first wins; nothing for a spec without rules. */
void emit_overlaps(GString *text, const Model *model);

/* The decision diagram, in Graphviz's DOT. */
void emit_dot(GString *text, const Program *program);

#endif
