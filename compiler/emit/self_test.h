/* NAME_self_test.h and NAME_self_test.c: a script of small networks, a record of what the simulator
 * made of it, and a program that runs the script on the generated code and compares. */
#ifndef EMIT_SELF_TEST_H
#define EMIT_SELF_TEST_H

#include "emit/bundle.h"
#include "emit/names.h"
#include "lower/program.h"

void emit_self_test(Bundle *bundle, const Program *program, const Names *names);

#endif
