/* A spec lowered for the census engine: the sums that bags carry, and for each family that a row
 * tests, a formula in those sums whose sign is the row's verdict. */
#ifndef LOWER_CENSUS_H
#define LOWER_CENSUS_H

#include "freqc_census.h"
#include "lower/polynomial.h"
#include "lower/table.h"

typedef struct {
    Ring *ring;
    Test *sum_tests;
    Table *sums;          /* a row for each sum, which leads nowhere */
    GByteArray *formulas; /* one after another */
    size_t number_bytes;  /* of a node's lead and sums */
    size_t scratch_bytes; /* of a round */
    freqc_census code;    /* points into the tables and the formulas */
} Census;

Census *census_new(void);
void census_free(Census *census);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Census, census_free)

/* Takes the diagram, fills in the census, and gives the table that decides the output; or NULL
 * after reporting an error. */
Table *census_lower(Census *census, const Model *model, Diagram *diagram,
                    const LowerOptions *options);

/* The output that stands for too many nodes, which is none of the table's own. */
int32_t census_overflow_code(const Table *table);

/* The bytes of constant arrays, beside the table's. */
size_t census_size(const Census *census);

/* Writes the lead of one bag that holds these counts, of at most `max_nodes` nodes. */
void census_lead_of(const Census *census, const Counts *counts, uint8_t *lead);

/* Reports to the diagram if a census cannot compare this many forms. */
void census_limit_forms(Diagram *diagram, uint64_t count, Span span);

#endif
