/* Rows as a table: perhaps a title, perhaps a header, and then the body. Its reader looks at the
 * first rows to tell these apart, and then takes the body row by row. */
#ifndef SIM_LOAD_TABLE_H
#define SIM_LOAD_TABLE_H

#include "sim/load/decimal.h"
#include "sim/load/rows.h"

#define NO_COLUMN UINT32_MAX

enum {
    MOST_TITLE_ROWS = 30
};

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    Rows rows;
    GPtrArray *sample;     /* the first rows; at least one */
    uint32_t width;        /* the usual number of fields */
    uint32_t first_column; /* those before it are empty */
    Row *comment;          /* the comment above the first row, split like a row; or NULL */
    const Row *header;     /* or NULL */
    uint32_t body;         /* where in the sample the body starts */
    bool ragged;           /* with no header, rows may be wider than usual */
    const char *advice;    /* the reader's own, added to the error if they may not; or NULL */
    struct {
        bool scanned;
        bool point;
        bool comma;
    } marks; /* the decimal marks that the file uses beyond doubt */
} Table;

/* The table must be cleared even if this fails. */
bool table_open(Table *table, const Source *source, Diagnostics *diagnostics);
void table_clear(Table *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Table, table_clear)

/* A row of the sample, or NULL past its end. */
const Row *table_row(const Table *table, uint32_t index);

/* A second, silent reader that starts at a row of the sample. */
Rows table_scan(const Table *table, uint32_t index);

/* Starts on the body once `header` and `body` are set, with a note on any title. Fails if there is
 * no body. */
bool table_start(Table *table);

/* NULL at the end, or after a fault. */
const Row *table_next(Table *table);

/* After the last row: whether all went well. */
bool table_finish(Table *table);

/* Finds the column that a flag names, by its header or by its number from 1. */
bool table_column(const Table *table, const char *flag, const char *name, uint32_t *column);

/* Appends the column's quoted header, or its number. */
void table_append_column(const Table *table, uint32_t column, GString *text);

/* Whether the column holds numbers, and nothing but gaps besides, in the sample from `index` on. */
bool table_is_numeric(const Table *table, uint32_t column, uint32_t index);

/* Reads a number in the file's own style, or reports why `what` cannot be read. */
bool table_number(Table *table, Field field, const char *what, Decimal *number);

#endif
