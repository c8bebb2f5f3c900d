/* A decision diagram over linear tests, before lanes and bytes are chosen for it. */
#ifndef LOWER_DIAGRAM_H
#define LOWER_DIAGRAM_H

#include "front/diagnostics.h"
#include "lower/family.h"

enum {
    DIAGRAM_MAX_ROWS = 262144
};

/* The sign of the sum, over all nodes, of denominator * (the family's weight) - numerator. */
typedef struct {
    uint32_t id; /* from 0, in order of first use */
    const Family *family;
    int64_t numerator;
    int64_t denominator;
    Span span; /* of the first comparison that needed it */
} Test;

/* A row's number, or an output. */
typedef int64_t Target;

#define TARGET_OUTPUT_SHIFT (INT64_C(1) << 32)

static inline Target target_of_output(int32_t code) {
    return code - TARGET_OUTPUT_SHIFT;
}

static inline bool target_is_output(Target target) {
    return target < 0;
}

static inline int32_t target_output(Target target) {
    return (int32_t)(target + TARGET_OUTPUT_SHIFT);
}

typedef struct {
    const Test *test;
    Target next[3]; /* by freqc_verdict; rows come before the rows that lead to them */
} DiagramRow;

typedef struct {
    Families *families;
    GPtrArray *tests;
    GPtrArray *rows;
    Target start;
    bool failed; /* an error has been reported; from then on targets mean nothing */

    const Source *source;
    Diagnostics *diagnostics;
    GHashTable *known_tests;
    GHashTable *known_rows;
} Diagram;

/* Errors go to `diagnostics`, which need only outlive the calls of diagram_branch. */
Diagram *diagram_new(const Source *source, Diagnostics *diagnostics);
void diagram_free(Diagram *diagram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diagram, diagram_free)

static inline const DiagramRow *diagram_row(const Diagram *diagram, Target target) {
    return g_ptr_array_index(diagram->rows, (guint)target);
}

/* Goes on by how the family's mean compares with the threshold. Equal rows are merged, and a row
 * that decides nothing is left out. Fails, at `span`, on a weight past 31 bits or too many rows. */
Target diagram_branch(Diagram *diagram, const Family *family, mpq_srcptr threshold, Span span,
                      Target below, Target at, Target above);

/* The same for the sign of scale * family + offset, as family_of gives them. */
Target diagram_branch_on_sign(Diagram *diagram, const Family *family, mpq_srcptr scale,
                              mpq_srcptr offset, Span span, Target negative, Target zero,
                              Target positive);

/* Reports an error, unless one has been. */
void diagram_fail(Diagram *diagram, Span span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Reports that the table would pass DIAGRAM_MAX_ROWS. */
void diagram_fail_too_large(Diagram *diagram, Span span);

#endif
