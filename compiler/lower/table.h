/* A diagram with its lanes chosen and its bytes packed. The emitter prints these bytes, and the
 * simulator runs them. */
#ifndef LOWER_TABLE_H
#define LOWER_TABLE_H

#include "freqc_node.h"
#include "lower/diagram.h"
#include "lower/options.h"
#include "model/model.h"

typedef struct {
    const Test *test;
    uint32_t lane;
    int64_t multiplier; /* of the family's weights */
    Target next[3];     /* by freqc_verdict */
    uint32_t formula;   /* on the census engine: its offset */
    uint8_t width;      /* in a list of sums: the bytes of this one */
} TableRow;

typedef struct {
    Basis basis;
    uint32_t offset; /* in `form_bytes` */
} StoredForm;

typedef struct {
    const Model *model;
    Diagram *diagram; /* owns the tests */
    TableRow *rows;
    uint32_t row_count;
    Target start;
    bool lists_sums; /* of a census: its rows hold weights, and lead nowhere */

    GArray *stored_forms; /* of StoredForm, in order of offset */
    GByteArray *form_bytes;
    GByteArray *row_bytes;
    freqc_program program; /* points into those bytes */
} Table;

/* Takes the diagram. Gives NULL after reporting an error. */
Table *table_new(const Model *model, Diagram *diagram, const LowerOptions *options);

/* Takes the diagram, and has no rows yet. */
Table *table_empty(const Model *model, Diagram *diagram);

void table_free(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_free)

/* The bytes of constant arrays. */
size_t table_size(const Table *table);

/* The output on which a network with these counts settles, from the packed bytes and exact sums.
 * Not for the census engine. */
int32_t table_evaluate(const Table *table, const Counts *counts);

#endif
