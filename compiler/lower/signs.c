#include "lower/signs.h"

#include "lower/rules.h"

enum {
    /* Variables below this are the ids of families. The others are radicals, each numbered after
     * those that it holds. */
    FIRST_RADICAL = 1 << 30
};

/* The square root of `square`. For `abs` that is `operand` squared; otherwise `operand` is NULL. */
typedef struct {
    const Polynomial *square;
    const Polynomial *operand;
} Radical;

/* Where a number has each sign, by freqc_verdict. Exactly one of them holds. */
typedef struct {
    const Choice *is[3];
} Signs;

/* A term's value wherever it is defined. There the divisor is not 0. */
typedef struct {
    const Polynomial *numerator;
    const Polynomial *divisor;
    const Choice *defined;
    const Choice *undefined;
} Ratio;

typedef struct {
    Diagram *diagram;
    Choices *choices;
    Ring *ring;
    Span span; /* of the comparison at hand */
    GArray *radicals;
    GHashTable *signs;  /* by polynomial */
    GHashTable *ratios; /* by term, as terms may be shared */
} Algebra;

void fail_ring_exhausted(Diagram *diagram, Span span) {
    diagram_fail(diagram, span,
                 "multiplied out, this has too many terms for the census engine; use lower powers, "
                 "or fewer different shares and means");
}

static const Choice *truth(const Algebra *algebra, bool holds) {
    return holds ? choice_of_target(algebra->choices, target_of_output(0))
                 : choice_nothing(algebra->choices);
}

static const Choice *both(const Algebra *algebra, const Choice *one, const Choice *other) {
    return choice_combine(algebra->choices, CHOICE_ALL, (const Choice *const[]){one, other}, 2);
}

static const Choice *either(const Algebra *algebra, const Choice *one, const Choice *other) {
    return choice_combine(algebra->choices, CHOICE_FIRST, (const Choice *const[]){one, other}, 2);
}

static Signs known_sign(const Algebra *algebra, int sign) {
    return (Signs){{truth(algebra, sign < 0), truth(algebra, sign == 0), truth(algebra, sign > 0)}};
}

static Signs opposite(Signs signs) {
    return (Signs){{signs.is[FREQC_POSITIVE], signs.is[FREQC_ZERO], signs.is[FREQC_NEGATIVE]}};
}

/* One of three numbers' signs, as the selector is negative, zero or positive. */
static Signs by_cases(const Algebra *algebra, Signs selector, Signs negative, Signs zero,
                      Signs positive) {
    const Signs cases[] = {negative, zero, positive};
    Signs signs;
    for (size_t sign = 0; sign < G_N_ELEMENTS(signs.is); sign++) {
        signs.is[sign] = truth(algebra, false);
        for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
            signs.is[sign] =
                either(algebra, signs.is[sign], both(algebra, selector.is[i], cases[i].is[sign]));
        }
    }
    return signs;
}

static const Choice *has_sign_in(const Algebra *algebra, Signs signs, SignSet set) {
    const Choice *choice = truth(algebra, false);
    for (size_t sign = 0; sign < G_N_ELEMENTS(signs.is); sign++) {
        choice = (set >> sign & 1) != 0 ? either(algebra, choice, signs.is[sign]) : choice;
    }
    return choice;
}

static Signs signs_of(Algebra *algebra, const Polynomial *polynomial);

/* No family's mean is negative, so nor is a polynomial that subtracts nothing. */
static Signs signs_by_test(const Algebra *algebra, const Polynomial *polynomial) {
    bool subtracts = false;
    for (uint32_t i = 0; i < polynomial->count; i++) {
        subtracts = subtracts || mpq_sgn(polynomial->monomials[i].coefficient) < 0;
    }
    if (!subtracts && polynomial->monomials[polynomial->count - 1].degree == 0) {
        return known_sign(algebra, 1);
    }
    SCOPED_RATIONAL(zero);
    const Family *family = family_of_polynomial(algebra->diagram->families, polynomial);
    Signs signs;
    for (size_t sign = 0; sign < G_N_ELEMENTS(signs.is); sign++) {
        Signs leaves = known_sign(algebra, (int)sign - FREQC_ZERO);
        leaves.is[FREQC_NEGATIVE] = leaves.is[subtracts ? FREQC_NEGATIVE : FREQC_ZERO];
        signs.is[sign] =
            choice_at_threshold(algebra->choices, family, zero, algebra->span, leaves.is);
    }
    return signs;
}

/* The polynomial is even + odd * radical, and has the sign of the part with the greater square. */
static Signs signs_past_radical(Algebra *algebra, const Polynomial *polynomial, uint32_t variable) {
    Ring *ring = algebra->ring;
    const Radical radical = g_array_index(algebra->radicals, Radical, variable - FIRST_RADICAL);
    const Polynomial *even = NULL;
    const Polynomial *odd = NULL;
    polynomial_split(ring, polynomial, variable, radical.square, &even, &odd);
    if (odd->count == 0) {
        return signs_of(algebra, even);
    }
    if (radical.operand != NULL) {
        const Polynomial *part = polynomial_multiply(ring, odd, radical.operand);
        const Signs selector = signs_of(algebra, radical.operand);
        const Signs flipped = signs_of(algebra, polynomial_subtract(ring, even, part));
        const Signs plain = signs_of(algebra, polynomial_add(ring, even, part, NULL));
        return by_cases(algebra, selector, flipped, plain, plain);
    }
    const Signs of_even = signs_of(algebra, even);
    const Signs of_odd = signs_of(algebra, odd);
    const Signs of_excess = signs_of(
        algebra, polynomial_subtract(
                     ring, polynomial_power(ring, even, 2),
                     polynomial_multiply(ring, polynomial_power(ring, odd, 2), radical.square)));
    const Signs zero = known_sign(algebra, 0);
    const Signs balanced = by_cases(algebra, of_even, by_cases(algebra, of_odd, of_odd, zero, zero),
                                    zero, by_cases(algebra, of_odd, zero, zero, of_odd));
    return by_cases(algebra, of_excess, of_odd, balanced, of_even);
}

static uint32_t last_variable(const Polynomial *polynomial) {
    uint32_t last = 0;
    for (uint32_t i = 0; i < polynomial->count && polynomial->monomials[i].degree > 0; i++) {
        const Monomial *monomial = &polynomial->monomials[i];
        last = MAX(last, monomial->powers[monomial->power_count - 1].variable);
    }
    return last;
}

/* Multiples of one polynomial share a test. */
static Signs signs_of(Algebra *algebra, const Polynomial *polynomial) {
    polynomial = polynomial_primitive(algebra->ring, polynomial);
    const int leading = polynomial->count > 0 ? mpq_sgn(polynomial->monomials[0].coefficient) : 0;
    if (polynomial_degree(polynomial) == 0 || algebra->diagram->failed) {
        return known_sign(algebra, leading);
    }
    if (leading < 0) {
        const Polynomial *zero = polynomial_integer(algebra->ring, 0);
        return opposite(signs_of(algebra, polynomial_subtract(algebra->ring, zero, polynomial)));
    }
    const Signs *known = g_hash_table_lookup(algebra->signs, polynomial);
    if (known != NULL) {
        return *known;
    }
    const uint32_t last = last_variable(polynomial);
    const Signs signs = last >= FIRST_RADICAL ? signs_past_radical(algebra, polynomial, last)
                                              : signs_by_test(algebra, polynomial);
    g_hash_table_insert(algebra->signs, (gpointer)polynomial, g_memdup2(&signs, sizeof signs));
    return signs;
}

static Signs signs_of_ratio(Algebra *algebra, Ratio ratio) {
    const Signs divisor = signs_of(algebra, ratio.divisor);
    const Signs numerator = signs_of(algebra, ratio.numerator);
    return by_cases(algebra, divisor, opposite(numerator), numerator, numerator);
}

static const Polynomial *radical_variable(const Algebra *algebra, Radical radical) {
    uint32_t number = 0;
    while (number < algebra->radicals->len &&
           !polynomial_equal(g_array_index(algebra->radicals, Radical, number).square,
                             radical.square)) {
        number++;
    }
    if (number == algebra->radicals->len) {
        g_array_append_val(algebra->radicals, radical);
    }
    return polynomial_variable(algebra->ring, FIRST_RADICAL + number);
}

static const Polynomial *magnitude_of(const Algebra *algebra, const Polynomial *operand) {
    const Radical radical = {polynomial_power(algebra->ring, operand, 2), operand};
    return polynomial_equal(operand, polynomial_integer(algebra->ring, 1))
               ? operand
               : radical_variable(algebra, radical);
}

static void require(const Algebra *algebra, Ratio *ratio, Signs signs, SignSet allowed) {
    ratio->defined = both(algebra, ratio->defined, has_sign_in(algebra, signs, allowed));
    ratio->undefined =
        either(algebra, ratio->undefined, has_sign_in(algebra, signs, allowed ^ SIGN_ANY));
}

static Ratio whole_ratio(const Algebra *algebra, const Polynomial *value) {
    return (Ratio){value, polynomial_integer(algebra->ring, 1), truth(algebra, true),
                   truth(algebra, false)};
}

static Ratio ratio_of_form(const Algebra *algebra, const Term *term) {
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(offset);
    const Family *family = family_of(algebra->diagram->families, term->form, scale, offset);
    const Polynomial *value = polynomial_constant(algebra->ring, offset);
    if (family != NULL && family->top == UINT64_MAX) {
        diagram_fail(algebra->diagram, term->span,
                     "with its fractions cleared, this needs a weight of more than 32 bits, which "
                     "is the limit; use rounder numbers or a smaller input range");
    } else if (family != NULL) {
        value = polynomial_add(algebra->ring, value, polynomial_variable(algebra->ring, family->id),
                               scale);
    }
    return whole_ratio(algebra, value);
}

static Ratio ratio_of_operation(Algebra *algebra, TermKind kind, Ratio left, Ratio right) {
    Ring *ring = algebra->ring;
    Ratio ratio = {NULL, left.divisor, both(algebra, left.defined, right.defined),
                   either(algebra, left.undefined, right.undefined)};
    if (kind == TERM_MULTIPLY || kind == TERM_DIVIDE) {
        const bool inverted = kind == TERM_DIVIDE;
        if (inverted) {
            require(algebra, &ratio, signs_of(algebra, right.numerator), SIGN_ANY ^ SIGN_ZERO);
        }
        ratio.numerator =
            polynomial_multiply(ring, left.numerator, inverted ? right.divisor : right.numerator);
        ratio.divisor =
            polynomial_multiply(ring, left.divisor, inverted ? right.numerator : right.divisor);
        return ratio;
    }
    if (!polynomial_equal(left.divisor, right.divisor)) {
        left.numerator = polynomial_multiply(ring, left.numerator, right.divisor);
        right.numerator = polynomial_multiply(ring, right.numerator, left.divisor);
        ratio.divisor = polynomial_multiply(ring, left.divisor, right.divisor);
    }
    ratio.numerator = kind == TERM_ADD ? polynomial_add(ring, left.numerator, right.numerator, NULL)
                                       : polynomial_subtract(ring, left.numerator, right.numerator);
    return ratio;
}

static Ratio ratio_of_function(Algebra *algebra, const Term *term, Ratio ratio) {
    Ring *ring = algebra->ring;
    if (term->kind == TERM_POWER) {
        ratio.numerator = polynomial_power(ring, ratio.numerator, (uint32_t)term->exponent);
        ratio.divisor = polynomial_power(ring, ratio.divisor, (uint32_t)term->exponent);
        return ratio;
    }
    if (term->kind == TERM_ABS) {
        ratio.numerator = magnitude_of(algebra, ratio.numerator);
    } else {
        if (!term->left->never_negative) {
            require(algebra, &ratio, signs_of_ratio(algebra, ratio), SIGN_ANY ^ SIGN_NEGATIVE);
        }
        const Radical root = {polynomial_multiply(ring, ratio.numerator, ratio.divisor), NULL};
        ratio.numerator = radical_variable(algebra, root);
    }
    ratio.divisor = magnitude_of(algebra, ratio.divisor);
    return ratio;
}

static Ratio ratio_of(Algebra *algebra, const Term *term) {
    const Ratio *known = g_hash_table_lookup(algebra->ratios, term);
    if (known != NULL) {
        return *known;
    }
    Ratio ratio;
    if (term->kind == TERM_PI || term->kind == TERM_EXP || term->kind == TERM_LOG) {
        diagram_fail(algebra->diagram, term->span,
                     "the census engine is exact, and whole numbers cannot give `%s` exactly; "
                     "state `approximate 1%%` and use the cancel or paper engine",
                     term->kind == TERM_PI    ? "pi"
                     : term->kind == TERM_EXP ? "exp"
                                              : "log");
        ratio = whole_ratio(algebra, polynomial_integer(algebra->ring, 1));
    } else if (term->kind == TERM_LINEAR) {
        ratio = ratio_of_form(algebra, term);
    } else {
        const Ratio left = ratio_of(algebra, term->left);
        ratio = term->right == NULL
                    ? ratio_of_function(algebra, term, left)
                    : ratio_of_operation(algebra, term->kind, left, ratio_of(algebra, term->right));
    }
    g_hash_table_insert(algebra->ratios, (gpointer)term, g_memdup2(&ratio, sizeof ratio));
    return ratio;
}

static const Choice *lower_nonlinear(void *data, Choices *choices, const Condition *condition,
                                     bool negated) {
    Algebra *algebra = data;
    algebra->choices = choices;
    algebra->span = condition->span;
    const Ratio ratio = ratio_of(algebra, condition->term);
    const Choice *choice = has_sign_in(algebra, signs_of_ratio(algebra, ratio),
                                       negated ? condition->signs ^ SIGN_ANY : condition->signs);
    if (ring_is_exhausted(algebra->ring)) {
        fail_ring_exhausted(algebra->diagram, condition->span);
    }
    return negated ? either(algebra, ratio.undefined, choice)
                   : both(algebra, ratio.defined, choice);
}

Target lower_rules_exactly(Diagram *diagram, const Model *model, Ring *ring) {
    g_autoptr(GArray) radicals = g_array_new(FALSE, FALSE, sizeof(Radical));
    g_autoptr(GHashTable) signs =
        g_hash_table_new_full(polynomial_hash, polynomial_equal, NULL, g_free);
    g_autoptr(GHashTable) ratios = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Algebra algebra = {diagram, NULL, ring, NO_SPAN, radicals, signs, ratios};
    return lower_rules_with(diagram, model, lower_nonlinear, &algebra);
}
