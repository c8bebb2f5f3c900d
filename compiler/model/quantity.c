#include "model/quantity.h"

#include "front/spec_limits.h"
#include "model/terms.h"

#include <stdlib.h>

static const Scaled TANGLED = {NULL, 0, NULL};
static const Quantity FAULTY = {.faulty = true};

static Scaled scaled_term(const Term *term, int32_t degree) {
    return abs(degree) <= LIMIT_EXPONENT ? (Scaled){term, degree, NULL} : TANGLED;
}

static Scaled scaled_form(Builder *builder, const Form *form, int32_t degree) {
    return scaled_term(make_linear(builder, form), degree);
}

static Scaled with_margin(Builder *builder, Scaled scaled, const Form *margin) {
    if (scaled.term == NULL || margin == builder->zero) {
        scaled.margin = NULL;
        return scaled;
    }
    if (scaled.term->form == builder->zero) {
        return scaled_form(builder, margin, scaled.degree - 1);
    }
    scaled.margin = margin;
    return scaled;
}

static const Form *margin_of(const Builder *builder, Scaled scaled) {
    return scaled.margin != NULL ? scaled.margin : builder->zero;
}

/* A rational number times a power of n. */
static bool is_monomial(Scaled scaled) {
    return scaled.term != NULL && is_rational_term(scaled.term) && scaled.margin == NULL;
}

static bool is_zero(const Builder *builder, Scaled scaled) {
    return scaled.term != NULL && scaled.term->form == builder->zero;
}

static Scaled scaled_multiply(Builder *builder, Scaled left, Scaled right) {
    if (left.term == NULL || right.term == NULL || (left.margin != NULL && !is_monomial(right))) {
        return TANGLED;
    }
    if (right.margin != NULL) {
        return scaled_multiply(builder, right, left);
    }
    const Scaled product =
        scaled_term(make_product(builder, left.term, right.term), left.degree + right.degree);
    return left.margin == NULL
               ? product
               : with_margin(builder, product,
                             builder_multiply(builder, left.margin, right.term->form));
}

/* Writes a monomial as the margin of a term of one degree more. */
static Scaled lift(Builder *builder, Scaled monomial) {
    return (Scaled){make_linear(builder, builder->zero), monomial.degree + 1, monomial.term->form};
}

static Scaled scaled_add(Builder *builder, Scaled left, int sign, Scaled right) {
    if (left.term == NULL || right.term == NULL) {
        return TANGLED;
    }
    if (is_zero(builder, right)) {
        return left;
    }
    if (is_zero(builder, left)) {
        left.degree = right.degree;
    } else if (left.degree + 1 == right.degree && is_monomial(left)) {
        left = lift(builder, left);
    } else if (right.degree + 1 == left.degree && is_monomial(right)) {
        right = lift(builder, right);
    }
    const bool linear = scaled_is_linear(left) && scaled_is_linear(right);
    if (left.degree != right.degree || (!linear && (left.margin != NULL || right.margin != NULL))) {
        return TANGLED;
    }
    return with_margin(
        builder, scaled_term(make_sum(builder, left.term, sign, right.term), left.degree),
        builder_add(builder, margin_of(builder, left), sign, margin_of(builder, right)));
}

static Scaled scaled_divide(Builder *builder, Scaled left, Scaled right) {
    if (is_monomial(right)) {
        const Term *inverse =
            make_quotient(builder, make_linear(builder, builder->one), right.term);
        return scaled_multiply(builder, left, scaled_term(inverse, -right.degree));
    }
    if (left.term == NULL || right.term == NULL || left.margin != NULL || right.margin != NULL) {
        return TANGLED;
    }
    return scaled_term(make_quotient(builder, left.term, right.term), left.degree - right.degree);
}

static Quantity plain(Scaled value) {
    return (Quantity){.value = value};
}

static Quantity ratio(Scaled value, Scaled numerator, Scaled divisor) {
    return scaled_is_linear(numerator) && scaled_is_linear(divisor)
               ? (Quantity){value, numerator, divisor, false}
               : plain(value);
}

static bool is_ratio(Quantity quantity) {
    return quantity.divisor.term != NULL;
}

/* The numerator that the quantity has over this divisor, if that is linear. */
static Scaled numerator_over(Builder *builder, Quantity quantity, Scaled divisor) {
    if (is_ratio(quantity)) {
        const Scaled own = quantity.divisor;
        const bool same = own.term->form == divisor.term->form && own.degree == divisor.degree &&
                          own.margin == divisor.margin;
        return same ? quantity.numerator : TANGLED;
    }
    return is_monomial(quantity.value) ? scaled_multiply(builder, divisor, quantity.value)
                                       : TANGLED;
}

static Quantity add(Builder *builder, Quantity left, int sign, Quantity right) {
    if (left.faulty || right.faulty) {
        return FAULTY;
    }
    const Scaled sum = scaled_add(builder, left.value, sign, right.value);
    if (!is_ratio(left) && !is_ratio(right)) {
        return plain(sum);
    }
    const Scaled divisor = is_ratio(left) ? left.divisor : right.divisor;
    const Scaled one = numerator_over(builder, left, divisor);
    const Scaled other = numerator_over(builder, right, divisor);
    return ratio(sum, scaled_add(builder, one, sign, other), divisor);
}

Quantity quantity_subtract(Builder *builder, Quantity left, Quantity right) {
    return add(builder, left, -1, right);
}

static Quantity multiply(Builder *builder, Quantity left, Quantity right) {
    if (left.faulty || right.faulty) {
        return FAULTY;
    }
    const Scaled product = scaled_multiply(builder, left.value, right.value);
    const Quantity fraction = is_ratio(left) ? left : right;
    const Scaled factor = is_ratio(left) ? right.value : left.value;
    return is_ratio(fraction) && is_monomial(factor)
               ? ratio(product, scaled_multiply(builder, fraction.numerator, factor),
                       fraction.divisor)
               : plain(product);
}

static Quantity divide(Builder *builder, Quantity left, Quantity right, Span divisor_span) {
    if (is_zero(builder, right.value)) {
        builder_fail(builder, divisor_span, "division by zero: this is 0 in every network");
        return FAULTY;
    }
    if (left.faulty || right.faulty) {
        return FAULTY;
    }
    const Scaled quotient = scaled_divide(builder, left.value, right.value);
    if (!is_monomial(right.value)) {
        return ratio(quotient, left.value, right.value);
    }
    return is_ratio(left)
               ? ratio(quotient, scaled_divide(builder, left.numerator, right.value), left.divisor)
               : plain(quotient);
}

static Quantity negate(Builder *builder, Quantity quantity) {
    return add(builder, plain(scaled_form(builder, builder->zero, 0)), -1, quantity);
}

/* By halves, since from the left each operand would be added to ever more pieces. */
static Quantity add_all(Builder *builder, const Quantity *operands, uint32_t count) {
    if (count == 1) {
        return operands[0];
    }
    const Quantity left = add_all(builder, operands, count / 2);
    return add(builder, left, 1, add_all(builder, operands + count / 2, count - count / 2));
}

/* The linear operands go together, so that they fold into one form. */
static Quantity build_sum(Builder *builder, const Expr *chain) {
    g_autoptr(GArray) linear = g_array_new(FALSE, FALSE, sizeof(Quantity));
    g_autoptr(GArray) others = g_array_new(FALSE, FALSE, sizeof(Quantity));
    for (uint32_t i = 0; i < chain->operand_count && !builder->stopped; i++) {
        Quantity operand = build_quantity(builder, chain->operands[i]);
        if (chain->operands[i]->joint == OPERATOR_SUBTRACT) {
            operand = negate(builder, operand);
        }
        g_array_append_val(scaled_is_linear(operand.value) ? linear : others, operand);
    }
    if (linear->len > 0) {
        const Quantity folded = add_all(builder, (const Quantity *)linear->data, linear->len);
        g_array_append_val(others, folded);
    }
    return builder->stopped ? FAULTY
                            : add_all(builder, (const Quantity *)others->data, others->len);
}

/* On counts, `mod`, `floor` and `ceil` are left for the comparison to refuse with its reason. */
static Quantity refuse_step(Builder *builder, Quantity left, Quantity right, const char *message) {
    if (left.faulty || right.faulty) {
        return FAULTY;
    }
    if (scaled_is_size_free(left.value) && scaled_is_size_free(right.value)) {
        builder_fail(builder, builder->span, "%s", message);
        return FAULTY;
    }
    return plain(TANGLED);
}

static Quantity build_product(Builder *builder, const Expr *chain) {
    Quantity product = build_quantity(builder, chain->operands[0]);
    for (uint32_t i = 1; i < chain->operand_count; i++) {
        const Expr *operand = chain->operands[i];
        const Quantity factor = build_quantity(builder, operand);
        product = operand->joint == OPERATOR_MULTIPLY ? multiply(builder, product, factor)
                  : operand->joint == OPERATOR_DIVIDE
                      ? divide(builder, product, factor, operand->span)
                      : refuse_step(builder, product, factor,
                                    "`mod` is for expressions in `x`, as in `p(x mod 2 == 0)`");
    }
    return product;
}

static Quantity build_power(Builder *builder, const Expr *expr) {
    const int32_t exponent = (int32_t)mpz_get_si(mpq_numref(expr->operands[1]->number));
    const int32_t magnitude = abs(exponent);
    Quantity power = build_quantity(builder, expr->operands[0]);
    if (!power.faulty && magnitude != 1) {
        const Scaled base = power.value;
        power = plain(
            base.term == NULL || base.margin != NULL
                ? TANGLED
                : scaled_term(make_power(builder, base.term, magnitude), base.degree * magnitude));
    }
    return exponent >= 0 ? power
                         : divide(builder, plain(scaled_form(builder, builder->one, 0)), power,
                                  expr->operands[0]->span);
}

static Quantity build_function(Builder *builder, const Expr *call) {
    const Quantity operand = build_quantity(builder, call->operands[0]);
    if (call->function == FUNCTION_FLOOR || call->function == FUNCTION_CEIL) {
        return refuse_step(builder, operand, operand,
                           "`floor` and `ceil` are for expressions in `x`, or for the whole "
                           "output, as in `output = floor(mean(x))`");
    }
    const TermKind kind = call->function == FUNCTION_ABS    ? TERM_ABS
                          : call->function == FUNCTION_SQRT ? TERM_SQRT
                          : call->function == FUNCTION_EXP  ? TERM_EXP
                                                            : TERM_LOG;
    const Scaled value = operand.value;
    const bool splits =
        kind == TERM_ABS || (kind == TERM_SQRT ? value.degree % 2 : value.degree) == 0;
    if (value.term == NULL || value.margin != NULL || !splits) {
        return operand.faulty ? FAULTY : plain(TANGLED);
    }
    return plain(scaled_term(make_function(builder, kind, value.term),
                             kind == TERM_SQRT ? value.degree / 2 : value.degree));
}

static Quantity build_aggregate(Builder *builder, const Expr *call) {
    const Form *weights = call->function <= FUNCTION_COUNT
                              ? build_set(builder, call)
                              : build_weights(builder, call->operands[0]);
    if (weights == NULL) {
        return FAULTY;
    }
    if (call->function < FUNCTION_VARIANCE) {
        return plain(scaled_form(builder, weights, call->function == FUNCTION_COUNT));
    }
    const Term *variance = make_variance(builder, weights);
    const bool rooted = call->function == FUNCTION_STDDEV && variance->kind != TERM_LINEAR;
    return plain(scaled_term(rooted ? make_function(builder, TERM_SQRT, variance) : variance, 0));
}

static Quantity build_let(Builder *builder, const Expr *use) {
    if (builder->network_lets[use->let_index] == NULL) {
        Quantity *kept = builder_alloc(builder, sizeof *kept);
        *kept = build_quantity(builder, use->definition);
        builder->network_lets[use->let_index] = kept;
    }
    return *(const Quantity *)builder->network_lets[use->let_index];
}

static Quantity build_kind(Builder *builder, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        return plain(scaled_form(builder, builder_constant(builder, expr->number), 0));
    case EXPR_N:
        return plain(scaled_form(builder, builder->one, 1));
    case EXPR_PI:
        return plain(scaled_term(make_pi(builder), 0));
    case EXPR_LET:
        return build_let(builder, expr);
    case EXPR_NEGATE:
        return negate(builder, build_quantity(builder, expr->operands[0]));
    case EXPR_POWER:
        return build_power(builder, expr);
    case EXPR_PRODUCT:
        return build_product(builder, expr);
    case EXPR_SUM:
        return build_sum(builder, expr);
    default:
        return expr->function <= FUNCTION_STDDEV ? build_aggregate(builder, expr)
                                                 : build_function(builder, expr);
    }
}

Quantity build_quantity(Builder *builder, const Expr *expr) {
    if (builder->stopped) {
        return FAULTY;
    }
    const Span outer = builder->span;
    builder->span = expr->span;
    const Quantity quantity = build_kind(builder, expr);
    builder->span = outer;
    return builder->stopped ? FAULTY : quantity;
}
