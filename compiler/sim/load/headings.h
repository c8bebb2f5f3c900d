/* What the names of columns and attributes say about their contents. */
#ifndef SIM_LOAD_HEADINGS_H
#define SIM_LOAD_HEADINGS_H

#include "sim/load/rows.h"

typedef enum {
    HEADING_OTHER,
    HEADING_NODE,
    HEADING_LABEL,
    HEADING_X,
    HEADING_Y,
    HEADING_Z,
    HEADING_LONGITUDE,
    HEADING_LATITUDE,
    HEADING_HEIGHT,
    HEADING_QUALITY,
} Heading;

Heading heading_of(const char *name);

/* The first column with that meaning, or UINT32_MAX. */
uint32_t column_headed(const Row *header, Heading heading);

/* Finds two columns that are named as a link's ends: source and target, from and to, and so on.
 * `below` is the next row, or NULL. */
bool find_end_columns(const Row *header, const Row *below, uint32_t ends[2]);

/* Counts the columns of that name, the exact spelling if there is any, and gives the first. */
uint32_t find_heading(const Row *header, const char *name, uint32_t *column);

/* Whether the name is that of a spreadsheet's closing row of sums. */
bool names_total(const char *name);

/* In lower case, with each space and punctuation mark as an underscore. */
char *fold_name(const char *name);
bool same_folded(const char *one, const char *other);

#endif
