/* Reads delimited text row by row, as spreadsheets, scripts and people write it.
 *
 * Fields are split at tabs, semicolons, commas, bars or runs of spaces, whichever the file uses.
 * They lose their quotes and padding. Empty rows are skipped, and so are comments: lines that start
 * with #, % or //. */
#ifndef SIM_LOAD_ROWS_H
#define SIM_LOAD_ROWS_H

#include "front/diagnostics.h"

typedef struct {
    const char *text;
    Span span;
} Field;

typedef struct {
    Field *fields;
    uint32_t count;   /* up to the last field that is not empty; at least 1 */
    uint32_t written; /* with the empty fields at the end */
    Span span;
} Row;

typedef struct {
    const Source *source;
    Diagnostics *diagnostics; /* NULL to stop at a fault without reporting it */
    char separator;           /* a space stands for any run of white space */
    uint32_t offset;          /* of the next line; may be set to any row's start */
    bool failed;
    uint32_t last_comment;      /* where the latest comment's text begins; 0 for none */
    uint32_t row_like_comments; /* such as `#a,b`, where the # could be part of a name */
    Row row;
    GArray *fields;
    GString *texts;
} Rows;

/* With a separator of 0, finds it from the text. */
Rows rows_open(const Source *source, char separator, Diagnostics *diagnostics);
void rows_clear(Rows *rows);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rows, rows_clear)

/* The row lasts until the next call. NULL at the end, or with `failed` set after a fault. */
const Row *rows_next(Rows *rows);

/* A copy that lasts, to be freed with g_free. */
Row *row_copy(const Row *row);

/* Past the row's end, an empty field. */
Field row_field(const Row *row, uint32_t column);

/* Trims the text from `start` on, and gives its spaces and accents one spelling. */
void tidy_text(GString *text, size_t start);

#endif
