/* Polynomials with rational coefficients in numbered variables. They do not change once made, and
 * belong to their ring. */
#ifndef LOWER_POLYNOMIAL_H
#define LOWER_POLYNOMIAL_H

#include "support/rational.h"

#include <stdbool.h>

typedef struct {
    uint32_t variable;
    uint32_t exponent;
} Power;

typedef struct {
    mpq_t coefficient; /* not 0 */
    Power *powers;     /* by rising variable */
    uint32_t power_count;
    uint32_t degree;
} Monomial;

/* Monomials stand by falling degree, in one fixed order. Zero has none. */
typedef struct Polynomial {
    Monomial *monomials;
    uint32_t count;
} Polynomial;

typedef struct Ring Ring;

/* Once the ring has done `budget` steps of work it is exhausted, and every result is zero. */
Ring *ring_new(uint64_t budget);
void ring_free(Ring *ring);
bool ring_is_exhausted(const Ring *ring);

const Polynomial *polynomial_constant(Ring *ring, mpq_srcptr value);
const Polynomial *polynomial_integer(Ring *ring, int32_t value);
const Polynomial *polynomial_variable(Ring *ring, uint32_t variable);

/* left + scale * right. A NULL scale is 1. */
const Polynomial *polynomial_add(Ring *ring, const Polynomial *left, const Polynomial *right,
                                 mpq_srcptr scale);
const Polynomial *polynomial_subtract(Ring *ring, const Polynomial *left, const Polynomial *right);
const Polynomial *polynomial_multiply(Ring *ring, const Polynomial *left, const Polynomial *right);
const Polynomial *polynomial_power(Ring *ring, const Polynomial *base, uint32_t exponent);

/* Puts values[v] in place of each variable v. */
const Polynomial *polynomial_substitute(Ring *ring, const Polynomial *polynomial,
                                        const Polynomial *const *values);

/* Writes a polynomial as even + odd * variable, where the variable's square is `square`. */
void polynomial_split(Ring *ring, const Polynomial *polynomial, uint32_t variable,
                      const Polynomial *square, const Polynomial **even, const Polynomial **odd);

/* The positive multiple whose coefficients are integers with no common factor. */
const Polynomial *polynomial_primitive(Ring *ring, const Polynomial *polynomial);

static inline uint32_t polynomial_degree(const Polynomial *polynomial) {
    return polynomial->count > 0 ? polynomial->monomials[0].degree : 0;
}

/* With the signatures that GHashTable takes. */
guint polynomial_hash(gconstpointer polynomial);
gboolean polynomial_equal(gconstpointer left, gconstpointer right);

#endif
