/* Generated files that are mostly fixed text, which compiler/emit/assets holds. */
#ifndef EMIT_TEMPLATE_H
#define EMIT_TEMPLATE_H

#include "emit/names.h"

/* Appends an asset. In it `$` and `@` stand for the prefix, as for append_named. */
void append_template(GString *text, const Names *names, const char *asset);

/* Replaces each `{{field}}` in the text. */
void fill_field(GString *text, const char *field, const char *format, ...) G_GNUC_PRINTF(3, 4);

#endif
