/* Specs for tests, from text to program. */
#ifndef SUPPORT_SPECS_H
#define SUPPORT_SPECS_H

#include "lower/program.h"

#define VOTE_SPEC                                                                                  \
    "input { no, blank, yes } output { lost, tie, won }\n"                                         \
    "won when p(yes) > p(no); lost when p(yes) < p(no); tie otherwise\n"

typedef struct {
    Model *model;
    Program *program;
} Lowered;

/* Prints the errors and aborts if the spec has any. */
Lowered lower_text(const char *text, LowerOptions options);
Lowered lower_file(const char *path, LowerOptions options);

void lowered_clear(Lowered *lowered);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Lowered, lowered_clear)

#endif
