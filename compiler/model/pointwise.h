/* Operations on forms that act on each weight by itself. They keep to whole pieces where the
 * result is affine, and go value by value only where it is not. */
#ifndef MODEL_POINTWISE_H
#define MODEL_POINTWISE_H

#include "model/model.h"

Form *form_multiply(const Form *left, const Form *right);

/* For small integer exponents. It gives 0 for a negative power of 0, and NULL in place of a form
 * with a weight past LIMIT_DIGITS. */
Form *form_power(const Form *base, const Form *exponent);

Form *form_floor(const Form *form);

/* 1 where the weight's sign is in `signs`, and 0 elsewhere. */
Form *form_where(const Form *form, SignSet signs);

/* Finds the first value whose weight has a sign in `signs`. */
bool form_find(const Form *form, SignSet signs, uint32_t *index);

/* The signs that the mean of the weights has in one network or another. */
SignSet form_signs(const Form *form);

static inline Sign sign_of(int number) {
    return number < 0 ? SIGN_NEGATIVE : number == 0 ? SIGN_ZERO : SIGN_POSITIVE;
}

/* The signs of -v, for v with one of these. */
static inline SignSet signs_mirrored(SignSet signs) {
    return (SignSet)((signs & SIGN_ZERO) | (signs & SIGN_NEGATIVE ? SIGN_POSITIVE : 0) |
                     (signs & SIGN_POSITIVE ? SIGN_NEGATIVE : 0));
}

#endif
