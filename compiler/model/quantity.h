/* Terms that may still hold counts. As count(S) is n * p(S), a term splits into a power of n and a
 * function of the frequencies, unless the network's size is tangled up in it. */
#ifndef MODEL_QUANTITY_H
#define MODEL_QUANTITY_H

#include "model/builder.h"

/* n^degree * (term + margin / n). */
typedef struct {
    const Term *term; /* NULL where the size is tangled up */
    int32_t degree;
    const Form *margin; /* a constant other than 0, beside a linear term; or NULL */
} Scaled;

typedef struct {
    Scaled value;
    /* Where the value is a ratio of linear terms, those two; their terms are NULL elsewhere. */
    Scaled numerator;
    Scaled divisor;
    bool faulty; /* an error in it has been reported */
} Quantity;

Quantity build_quantity(Builder *builder, const Expr *expr);
Quantity quantity_subtract(Builder *builder, Quantity left, Quantity right);

static inline bool scaled_is_linear(Scaled scaled) {
    return scaled.term != NULL && scaled.term->kind == TERM_LINEAR;
}

static inline bool scaled_is_size_free(Scaled scaled) {
    return scaled.term != NULL && scaled.degree == 0 && scaled.margin == NULL;
}

#endif
