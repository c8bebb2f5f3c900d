/* A text file as every reader sees it: valid UTF-8 with LF line ends and no NUL, whatever it was
 * saved as. Specs and data files both come in through here. */
#ifndef FRONT_SOURCE_H
#define FRONT_SOURCE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define SOURCE_STANDARD_INPUT "<stdin>"

typedef struct {
    char *name; /* as messages show it */
    char *text; /* ends with a NUL */
    uint32_t length;
    bool legacy_encoding; /* some bytes were not UTF-8, and were read as Windows-1252 */
} Source;

/* Byte offsets into a source's text; `end` is one past the last. */
typedef struct {
    uint32_t begin;
    uint32_t end;
} Span;

typedef struct {
    uint32_t line;   /* from 1 */
    uint32_t column; /* from 1, in characters */
    Span line_span;  /* without its line end */
} Position;

/* Reads a file, or standard input for "-". Fails on a file of more than `byte_limit` bytes (at
 * most 1 GiB) and on one that is not text. The error's message names the file. */
Source *source_read(const char *path, size_t byte_limit, GError **error);
Source *source_from_bytes(const char *name, const void *bytes, size_t length, GError **error);
void source_free(Source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_free)

/* Takes time in proportion to the offset. */
Position source_position(const Source *source, uint32_t offset);

#endif
