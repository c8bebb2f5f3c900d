#include "model/terms.h"

#include "front/spec_limits.h"

/* Every term is the first member of one of these. */
typedef struct {
    Term term;
    uint32_t height;
    uint32_t degree;
} MeasuredTerm;

static const MeasuredTerm *measured(const Term *term) {
    return (const MeasuredTerm *)term;
}

static Term *make_leaf(Builder *builder, TermKind kind, const Form *form) {
    MeasuredTerm *made = builder_alloc(builder, sizeof *made);
    made->term = (Term){.kind = kind, .span = builder->span, .form = form};
    made->degree = form == NULL || !form_is_constant(form);
    return &made->term;
}

const Term *make_linear(Builder *builder, const Form *form) {
    return make_leaf(builder, TERM_LINEAR, form);
}

const Term *make_pi(Builder *builder) {
    Term *pi = make_leaf(builder, TERM_PI, NULL);
    pi->never_negative = true;
    return pi;
}

static const Term *make_node(Builder *builder, Term term) {
    const MeasuredTerm *left = measured(term.left);
    const MeasuredTerm *right = term.right != NULL ? measured(term.right) : left;
    MeasuredTerm *made = builder_alloc(builder, sizeof *made);
    made->term = term;
    made->term.span = builder->span;
    made->height = 1 + MAX(left->height, right->height);
    made->degree = term.kind == TERM_POWER ? left->degree * (uint32_t)term.exponent
                   : term.kind == TERM_MULTIPLY || term.kind == TERM_DIVIDE
                       ? left->degree + right->degree
                       : MAX(1, MAX(left->degree, right->degree));
    if (made->height > LIMIT_NESTING) {
        builder_stop(builder, "nesting limit", LIMIT_NESTING, " levels");
    } else if (made->degree > LIMIT_EXPONENT) {
        builder_stop(builder, "exponent limit", LIMIT_EXPONENT, ", counting all its factors");
    }
    return builder->stopped ? make_linear(builder, builder->one) : &made->term;
}

static bool is_linear(const Term *term) {
    return term->kind == TERM_LINEAR;
}

const Term *make_sum(Builder *builder, const Term *left, int sign, const Term *right) {
    if (is_linear(left) && is_linear(right)) {
        return make_linear(builder, builder_add(builder, left->form, sign, right->form));
    }
    return make_node(
        builder, (Term){
                     .kind = sign > 0 ? TERM_ADD : TERM_SUBTRACT,
                     .left = left,
                     .right = right,
                     .never_negative = sign > 0 && left->never_negative && right->never_negative,
                 });
}

const Term *make_product(Builder *builder, const Term *left, const Term *right) {
    if (is_linear(left) && is_linear(right) &&
        (is_rational_term(left) || is_rational_term(right))) {
        return make_linear(builder, builder_multiply(builder, left->form, right->form));
    }
    if (left->form == builder->one || right->form == builder->one) {
        return left->form == builder->one ? right : left;
    }
    /* Interval arithmetic bounds a square more tightly than a product. */
    if (left == right || (is_linear(left) && left->form == right->form)) {
        return make_power(builder, left, 2);
    }
    return make_node(builder, (Term){
                                  .kind = TERM_MULTIPLY,
                                  .left = left,
                                  .right = right,
                                  .never_negative = left->never_negative && right->never_negative,
                              });
}

const Term *make_quotient(Builder *builder, const Term *left, const Term *right) {
    if (is_rational_term(right)) {
        const Form *inverse = builder_power(builder, right->form, builder_integer(builder, -1));
        return make_product(builder, left, make_linear(builder, inverse));
    }
    return make_node(builder, (Term){
                                  .kind = TERM_DIVIDE,
                                  .left = left,
                                  .right = right,
                                  .never_negative = left->never_negative && right->never_negative,
                              });
}

const Term *make_power(Builder *builder, const Term *base, int32_t exponent) {
    if (exponent == 1) {
        return base;
    }
    if (is_linear(base) && (exponent == 0 || is_rational_term(base))) {
        return make_linear(builder,
                           builder_power(builder, base->form, builder_integer(builder, exponent)));
    }
    return make_node(builder, (Term){
                                  .kind = TERM_POWER,
                                  .left = base,
                                  .exponent = exponent,
                                  .never_negative = exponent % 2 == 0 || base->never_negative,
                              });
}

const Term *make_function(Builder *builder, TermKind kind, const Term *operand) {
    return make_node(builder,
                     (Term){.kind = kind, .left = operand, .never_negative = kind != TERM_LOG});
}

const Term *make_variance(Builder *builder, const Form *weights) {
    if (form_is_constant(weights)) {
        return make_linear(builder, builder->zero);
    }
    /* A shift changes no variance, and keeps the squares small. */
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    form_bounds(weights, least, greatest);
    if (mpq_sgn(least) == mpq_sgn(greatest)) {
        weights = builder_add(builder, weights, -1, builder_constant(builder, least));
    }
    return make_node(builder,
                     (Term){
                         .kind = TERM_SUBTRACT,
                         .left = make_linear(builder, builder_multiply(builder, weights, weights)),
                         .right = make_power(builder, make_linear(builder, weights), 2),
                         .never_negative = true,
                     });
}
