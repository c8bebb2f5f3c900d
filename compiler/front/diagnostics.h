/* Errors, warnings and notes, as `file:line:column: error: ...` with the line quoted. */
#ifndef FRONT_DIAGNOSTICS_H
#define FRONT_DIAGNOSTICS_H

#include "front/source.h"

/* Start from all zeros. Messages collect in `text` until the caller prints them. */
typedef struct {
    GString *text; /* NULL until there is a message */
    uint32_t error_count;
    uint32_t warning_count;
    bool colour;
    bool warnings_are_errors;
    const char *const *silenced; /* names of warnings, ending with NULL; or NULL */
    bool dropped_last;           /* so that a dropped message takes its notes with it */
} Diagnostics;

/* With a NULL source a message has no position, and starts with `freqc:`. */
void report_error(Diagnostics *diagnostics, const Source *source, Span span, const char *format,
                  ...) G_GNUC_PRINTF(4, 5);
void report_warning(Diagnostics *diagnostics, const char *name, const Source *source, Span span,
                    const char *format, ...) G_GNUC_PRINTF(5, 6);
void report_note(Diagnostics *diagnostics, const Source *source, Span span, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

#define NO_SPAN ((Span){0, 0})

/* Appends users' text for a terminal, with control characters and bad bytes replaced. */
void append_visible(GString *text, const char *raw);

/* The messages so far; never NULL. */
const char *diagnostics_text(const Diagnostics *diagnostics);

/* Prints the messages so far to standard error, and forgets their text. */
void diagnostics_flush(Diagnostics *diagnostics);

void diagnostics_clear(Diagnostics *diagnostics);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Diagnostics, diagnostics_clear)

#endif
