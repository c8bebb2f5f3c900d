/* A census in words, read back from its packed bytes. As in notation.h, formulas are safe in C
 * comments and in DOT. */
#ifndef EMIT_FORMULAS_H
#define EMIT_FORMULAS_H

#include "lower/program.h"

typedef struct {
    uint8_t kind;    /* a FREQC_FORMULA_ step */
    uint8_t length;  /* of a field or a number */
    uint32_t offset; /* of a field in the lead, or of a number in the formulas */
} FormulaStep;

/* Reads the step at `*at` in the formulas, and moves past it. */
FormulaStep read_formula_step(const Census *census, uint32_t *at);

/* The formula at this offset, where sums are s0, s1 and so on: `8*s0*s1 - count^2`. */
void append_formula(GString *text, const Census *census, uint32_t at);

/* For `explain`: the engine and its costs, the sums and the formulas. */
void explain_census(GString *text, const Program *program);

/* For `explain --dot`: a box with the message's fields. */
void draw_census(GString *text, const Program *program);

#endif
