/* The C names of a spec. */
#ifndef EMIT_NAMES_H
#define EMIT_NAMES_H

#include "model/model.h"

typedef struct {
    char *prefix; /* of functions, types and files */
    char *upper;  /* of macros and enumerators */
} Names;

/* Why this cannot be a prefix, or NULL if it can. */
const char *prefix_fault(const char *prefix);

/* The name in the `spec` statement, or else the file's stem, respelled for C. */
char *default_prefix(const Model *model);

Names names_for(const char *prefix);
void names_clear(Names *names);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Names, names_clear)

/* Appends formatted text in which `$` stands for the prefix, and `@` for it in capitals. */
void append_named(GString *text, const Names *names, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Each appends an enumerator such as VOTE_IN_YES, or a number. */
void append_input_constant(GString *text, const Names *names, const Model *model, uint32_t index);
void append_output_constant(GString *text, const Names *names, const Model *model, int32_t code);

/* The names of the outputs by their codes; NULL where outputs are numbers. */
char *const *output_names_of(const Model *model);

#endif
