/* A linear form: an exact weight for each input value, indexed from 0. It stands for the mean of
 * those weights over the nodes. As frequencies sum to 1, a constant is a form too.
 *
 * Weights are kept as affine pieces, so that a form costs what its description does and not what
 * the input range does. Each piece is as long as it can be, taken from the left, so equal forms
 * have equal pieces. */
#ifndef MODEL_FORM_H
#define MODEL_FORM_H

#include "support/rational.h"

#include <stdbool.h>

typedef struct {
    uint32_t first;
    uint32_t length;
    mpq_t value; /* the weight at `first` */
    mpq_t slope; /* 0 where the length is 1 */
} FormPiece;

typedef struct {
    uint32_t size; /* the number of input values */
    uint32_t piece_count;
    uint32_t piece_capacity;
    FormPiece *pieces;
} Form;

/* An empty form, to be filled by form_append. */
Form *form_new(void);
void form_free(Form *form);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Form, form_free)

/* Adds `length` weights: value, value + slope, and so on. A NULL slope is 0. */
void form_append(Form *form, uint32_t length, mpq_srcptr value, mpq_srcptr slope);

Form *form_constant(uint32_t size, mpq_srcptr value);

/* 1 from `first` up to but not including `end`, and 0 elsewhere. */
Form *form_indicator(uint32_t size, uint32_t first, uint32_t end);

/* scale * form + offset. A NULL scale is 1, and a NULL offset 0. */
Form *form_affine(const Form *form, mpq_srcptr scale, mpq_srcptr offset);

/* left + scale * right, for forms of one size. A NULL scale is 1. */
Form *form_add(const Form *left, const Form *right, mpq_srcptr scale);

/* Writes form as scale * base + offset, and returns the base: integer weights with no common
 * factor, which start at 0 and first move upwards. Forms that differ only by scale and offset have
 * equal bases. A constant form has scale 0. */
Form *form_base(const Form *form, mpq_ptr scale, mpq_ptr offset);

const FormPiece *form_piece_at(const Form *form, uint32_t index);
void form_weight(const Form *form, uint32_t index, mpq_ptr weight);
void form_piece_weight(const FormPiece *piece, uint32_t index, mpq_ptr weight);
void form_bounds(const Form *form, mpq_ptr least, mpq_ptr greatest);
bool form_is_constant(const Form *form);

/* With the signatures that GHashTable takes. */
guint form_hash(gconstpointer form);
gboolean form_equal(gconstpointer left, gconstpointer right);

#endif
