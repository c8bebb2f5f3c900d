/* Makes terms, folding what is linear. Each stays within the limits of nesting and degree. */
#ifndef MODEL_TERMS_H
#define MODEL_TERMS_H

#include "model/builder.h"

const Term *make_linear(Builder *builder, const Form *form);
const Term *make_pi(Builder *builder);

/* left + sign * right. */
const Term *make_sum(Builder *builder, const Term *left, int sign, const Term *right);
const Term *make_product(Builder *builder, const Term *left, const Term *right);

/* The divisor must not be the constant 0, nor the exponent negative. */
const Term *make_quotient(Builder *builder, const Term *left, const Term *right);
const Term *make_power(Builder *builder, const Term *base, int32_t exponent);

const Term *make_function(Builder *builder, TermKind kind, const Term *operand);
const Term *make_variance(Builder *builder, const Form *weights);

static inline bool is_rational_term(const Term *term) {
    return term->kind == TERM_LINEAR && form_is_constant(term->form);
}

#endif
