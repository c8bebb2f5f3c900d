#include "lower/polynomial.h"

struct Ring {
    GPtrArray *polynomials;
    uint64_t steps;
    uint64_t budget;
};

static void monomial_clear(Monomial *monomial) {
    mpq_clear(monomial->coefficient);
    g_free(monomial->powers);
}

static void polynomial_free(gpointer data) {
    Polynomial *polynomial = data;
    for (uint32_t i = 0; i < polynomial->count; i++) {
        monomial_clear(&polynomial->monomials[i]);
    }
    g_free(polynomial->monomials);
    g_free(polynomial);
}

Ring *ring_new(uint64_t budget) {
    Ring *ring = g_new(Ring, 1);
    *ring = (Ring){g_ptr_array_new_with_free_func(polynomial_free), 0, budget};
    return ring;
}

void ring_free(Ring *ring) {
    g_ptr_array_unref(ring->polynomials);
    g_free(ring);
}

bool ring_is_exhausted(const Ring *ring) {
    return ring->steps > ring->budget;
}

static int monomial_order(const void *left, const void *right) {
    const Monomial *one = left;
    const Monomial *other = right;
    if (one->degree != other->degree) {
        return one->degree > other->degree ? -1 : 1;
    }
    /* With equal degrees, neither list of powers is the start of the other. */
    for (uint32_t i = 0; i < one->power_count; i++) {
        const Power mine = one->powers[i];
        const Power theirs = other->powers[i];
        if (mine.variable != theirs.variable) {
            return mine.variable < theirs.variable ? -1 : 1;
        }
        if (mine.exponent != theirs.exponent) {
            return mine.exponent > theirs.exponent ? -1 : 1;
        }
    }
    return 0;
}

/* A draft is monomials in any order, with repeats. */
static GArray *draft_new(void) {
    return g_array_new(FALSE, FALSE, sizeof(Monomial));
}

/* Adds factor * one * other, where `other` lends only its powers. */
static void draft_product(Ring *ring, GArray *draft, mpq_srcptr factor, const Monomial *one,
                          const Monomial *other) {
    Monomial made = {.powers = g_new(Power, one->power_count + other->power_count),
                     .degree = one->degree + other->degree};
    mpq_init(made.coefficient);
    mpq_mul(made.coefficient, one->coefficient, factor);
    for (uint32_t i = 0, j = 0; i < one->power_count || j < other->power_count;) {
        const bool from_one =
            j == other->power_count ||
            (i < one->power_count && one->powers[i].variable <= other->powers[j].variable);
        const Power next = from_one ? one->powers[i++] : other->powers[j++];
        if (made.power_count > 0 && made.powers[made.power_count - 1].variable == next.variable) {
            made.powers[made.power_count - 1].exponent += next.exponent;
        } else {
            made.powers[made.power_count++] = next;
        }
    }
    ring->steps += 1 + made.power_count / 4 + mpz_size(mpq_numref(made.coefficient)) / 4 +
                   mpz_size(mpq_denref(made.coefficient)) / 4;
    g_array_append_val(draft, made);
}

static const Monomial NO_POWERS;

/* Adds factor * polynomial * the powers of `other`. */
static void draft_all(Ring *ring, GArray *draft, mpq_srcptr factor, const Polynomial *polynomial,
                      const Monomial *other) {
    for (uint32_t i = 0; i < polynomial->count && !ring_is_exhausted(ring); i++) {
        draft_product(ring, draft, factor, &polynomial->monomials[i], other);
    }
}

/* Takes the draft. */
static const Polynomial *finish(Ring *ring, GArray *draft) {
    g_array_sort(draft, monomial_order);
    Monomial *monomials = (Monomial *)(void *)draft->data;
    uint32_t kept = 0;
    for (uint32_t first = 0, next = 1; first < draft->len; first = next++) {
        for (; next < draft->len && monomial_order(&monomials[first], &monomials[next]) == 0;
             next++) {
            mpq_add(monomials[first].coefficient, monomials[first].coefficient,
                    monomials[next].coefficient);
            monomial_clear(&monomials[next]);
        }
        if (mpq_sgn(monomials[first].coefficient) == 0 || ring_is_exhausted(ring)) {
            monomial_clear(&monomials[first]);
        } else {
            monomials[kept++] = monomials[first];
        }
    }
    Polynomial *polynomial = g_new(Polynomial, 1);
    *polynomial = (Polynomial){g_memdup2(monomials, kept * sizeof *monomials), kept};
    g_array_unref(draft);
    g_ptr_array_add(ring->polynomials, polynomial);
    ring->steps++;
    return polynomial;
}

static const Polynomial *single(Ring *ring, mpq_srcptr coefficient, Power power) {
    Monomial made = {.powers = g_memdup2(&power, sizeof power),
                     .power_count = power.exponent > 0,
                     .degree = power.exponent};
    mpq_init(made.coefficient);
    mpq_set(made.coefficient, coefficient);
    GArray *draft = draft_new();
    g_array_append_val(draft, made);
    return finish(ring, draft);
}

const Polynomial *polynomial_constant(Ring *ring, mpq_srcptr value) {
    return single(ring, value, (Power){0, 0});
}

const Polynomial *polynomial_integer(Ring *ring, int32_t value) {
    SCOPED_RATIONAL(number);
    mpq_set_si(number, value, 1);
    return polynomial_constant(ring, number);
}

const Polynomial *polynomial_variable(Ring *ring, uint32_t variable) {
    SCOPED_RATIONAL(one);
    mpq_set_ui(one, 1, 1);
    return single(ring, one, (Power){variable, 1});
}

const Polynomial *polynomial_add(Ring *ring, const Polynomial *left, const Polynomial *right,
                                 mpq_srcptr scale) {
    SCOPED_RATIONAL(one);
    mpq_set_ui(one, 1, 1);
    GArray *draft = draft_new();
    draft_all(ring, draft, one, left, &NO_POWERS);
    draft_all(ring, draft, scale != NULL ? scale : one, right, &NO_POWERS);
    return finish(ring, draft);
}

const Polynomial *polynomial_subtract(Ring *ring, const Polynomial *left, const Polynomial *right) {
    SCOPED_RATIONAL(minus_one);
    mpq_set_si(minus_one, -1, 1);
    return polynomial_add(ring, left, right, minus_one);
}

const Polynomial *polynomial_multiply(Ring *ring, const Polynomial *left, const Polynomial *right) {
    GArray *draft = draft_new();
    for (uint32_t i = 0; i < right->count; i++) {
        draft_all(ring, draft, right->monomials[i].coefficient, left, &right->monomials[i]);
    }
    return finish(ring, draft);
}

const Polynomial *polynomial_power(Ring *ring, const Polynomial *base, uint32_t exponent) {
    if (exponent <= 1) {
        return exponent == 1 ? base : polynomial_integer(ring, 1);
    }
    const Polynomial *half = polynomial_power(ring, base, exponent / 2);
    const Polynomial *square = polynomial_multiply(ring, half, half);
    return exponent % 2 == 0 ? square : polynomial_multiply(ring, square, base);
}

const Polynomial *polynomial_substitute(Ring *ring, const Polynomial *polynomial,
                                        const Polynomial *const *values) {
    GArray *draft = draft_new();
    for (uint32_t i = 0; i < polynomial->count; i++) {
        const Monomial *monomial = &polynomial->monomials[i];
        const Polynomial *product = polynomial_integer(ring, 1);
        for (uint32_t j = 0; j < monomial->power_count; j++) {
            const Power power = monomial->powers[j];
            product = polynomial_multiply(
                ring, product, polynomial_power(ring, values[power.variable], power.exponent));
        }
        draft_all(ring, draft, monomial->coefficient, product, &NO_POWERS);
    }
    return finish(ring, draft);
}

void polynomial_split(Ring *ring, const Polynomial *polynomial, uint32_t variable,
                      const Polynomial *square, const Polynomial **even, const Polynomial **odd) {
    GArray *drafts[] = {draft_new(), draft_new()};
    for (uint32_t i = 0; i < polynomial->count; i++) {
        const Monomial *monomial = &polynomial->monomials[i];
        g_autofree Power *powers = g_new(Power, monomial->power_count + 1);
        Monomial rest = {.powers = powers};
        for (uint32_t j = 0; j < monomial->power_count; j++) {
            if (monomial->powers[j].variable != variable) {
                powers[rest.power_count++] = monomial->powers[j];
                rest.degree += monomial->powers[j].exponent;
            }
        }
        const uint32_t exponent = monomial->degree - rest.degree;
        draft_all(ring, drafts[exponent % 2], monomial->coefficient,
                  polynomial_power(ring, square, exponent / 2), &rest);
    }
    *even = finish(ring, drafts[0]);
    *odd = finish(ring, drafts[1]);
}

const Polynomial *polynomial_primitive(Ring *ring, const Polynomial *polynomial) {
    if (polynomial->count == 0) {
        return polynomial;
    }
    SCOPED_RATIONAL(unit);
    for (uint32_t i = 0; i < polynomial->count; i++) {
        mpq_srcptr coefficient = polynomial->monomials[i].coefficient;
        mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(coefficient));
        mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(coefficient));
    }
    mpq_inv(unit, unit);
    GArray *draft = draft_new();
    draft_all(ring, draft, unit, polynomial, &NO_POWERS);
    return finish(ring, draft);
}

guint polynomial_hash(gconstpointer polynomial) {
    const Polynomial *self = polynomial;
    guint hash = self->count;
    for (uint32_t i = 0; i < self->count; i++) {
        const Monomial *monomial = &self->monomials[i];
        hash = hash * 1000003U + (guint)mpz_get_ui(mpq_numref(monomial->coefficient));
        hash = hash * 1000003U + (monomial->degree > 0 ? monomial->powers[0].variable : 0);
    }
    return hash;
}

gboolean polynomial_equal(gconstpointer left, gconstpointer right) {
    const Polynomial *one = left;
    const Polynomial *other = right;
    bool equal = one->count == other->count;
    for (uint32_t i = 0; equal && i < one->count; i++) {
        equal = monomial_order(&one->monomials[i], &other->monomials[i]) == 0 &&
                mpq_equal(one->monomials[i].coefficient, other->monomials[i].coefficient);
    }
    return equal;
}
