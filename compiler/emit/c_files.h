/* NAME.h and NAME.c. They hold nothing of the spec's file but its meaning and its names, so that
 * one spec gives the same bytes however and wherever it was saved. */
#ifndef EMIT_C_FILES_H
#define EMIT_C_FILES_H

#include "emit/bundle.h"
#include "emit/names.h"
#include "lower/program.h"

void emit_c(Bundle *bundle, const Program *program, const Names *names);

#endif
