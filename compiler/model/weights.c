/* Expressions in x, as forms. A condition has weight 1 where it holds and 0 elsewhere. */
#include "model/builder.h"

#include "front/spec_limits.h"

#include <inttypes.h>

typedef struct {
    const Form *form;
    const Form *defined; /* 0 at the values where a divisor is, and 1 elsewhere */
    bool faulty;
} Weights;

static Weights weigh(Builder *builder, const Expr *expr);

static Weights everywhere(const Builder *builder, const Form *form) {
    return (Weights){form, builder->one, false};
}

static Weights joined(Builder *builder, const Form *form, Weights left, Weights right) {
    return (Weights){form, builder_multiply(builder, left.defined, right.defined),
                     left.faulty || right.faulty};
}

static int64_t value_at(const Builder *builder, uint32_t index) {
    return (int64_t)builder->model->input.first + index;
}

static const Form *negated(Builder *builder, const Form *form) {
    return builder_add(builder, builder->zero, -1, form);
}

static const Form *floored(Builder *builder, const Form *form) {
    return builder->stopped ? builder->one : builder_keep(builder, form_floor(form));
}

static const Form *weigh_x(Builder *builder) {
    SCOPED_RATIONAL(first);
    SCOPED_RATIONAL(slope);
    mpq_set_si(first, value_at(builder, 0), 1);
    mpq_set_ui(slope, 1, 1);
    Form *form = form_new();
    form_append(form, builder->model->input.size, first, slope);
    return builder_keep(builder, form);
}

static Weights raise_weights(Builder *builder, Weights base, Weights exponent) {
    const Form *zeros = builder_where(builder, base.form, SIGN_ZERO);
    const Form *inverted = builder_where(builder, exponent.form, SIGN_NEGATIVE);
    const Form *poles = builder_multiply(builder, zeros, inverted);
    base.defined =
        builder_multiply(builder, base.defined, builder_where(builder, poles, SIGN_ZERO));
    return joined(builder, builder_power(builder, base.form, exponent.form), base, exponent);
}

static Weights multiply_weights(Builder *builder, Weights left, Weights right) {
    return joined(builder, builder_multiply(builder, left.form, right.form), left, right);
}

static Weights divide_weights(Builder *builder, Weights left, Weights right) {
    const Weights minus_one = everywhere(builder, builder_integer(builder, -1));
    return multiply_weights(builder, left, raise_weights(builder, right, minus_one));
}

static Weights take_remainder(Builder *builder, Weights left, Weights right) {
    Weights result = divide_weights(builder, left, right);
    const Form *multiple = builder_multiply(builder, floored(builder, result.form), right.form);
    result.form = builder_add(builder, left.form, -1, multiple);
    return result;
}

static bool check_exponents(Builder *builder, Span span, const Form *exponents) {
    const Form *fractions = builder_add(builder, exponents, -1, floored(builder, exponents));
    uint32_t index = 0;
    if (form_find(fractions, SIGN_POSITIVE, &index)) {
        builder_fail(builder, span, "this exponent is not an integer at x = %" PRId64,
                     value_at(builder, index));
        return false;
    }
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    form_bounds(exponents, least, greatest);
    if (mpq_cmp_si(least, -LIMIT_EXPONENT, 1) < 0 || mpq_cmp_si(greatest, LIMIT_EXPONENT, 1) > 0) {
        builder_fail(builder, span, "this is past the exponent limit of %d", LIMIT_EXPONENT);
        return false;
    }
    return true;
}

static Weights weigh_power(Builder *builder, const Expr *power) {
    Weights base = weigh(builder, power->operands[0]);
    Weights exponent = weigh(builder, power->operands[1]);
    exponent.form = builder_multiply(builder, exponent.form, exponent.defined);
    if (exponent.faulty || !check_exponents(builder, power->operands[1]->span, exponent.form)) {
        base.faulty = true;
        return base;
    }
    return raise_weights(builder, base, exponent);
}

static Weights weigh_product(Builder *builder, const Expr *chain) {
    Weights product = weigh(builder, chain->operands[0]);
    for (uint32_t i = 1; i < chain->operand_count; i++) {
        const Operator joint = chain->operands[i]->joint;
        const Weights operand = weigh(builder, chain->operands[i]);
        product = joint == OPERATOR_MULTIPLY ? multiply_weights(builder, product, operand)
                  : joint == OPERATOR_DIVIDE ? divide_weights(builder, product, operand)
                                             : take_remainder(builder, product, operand);
    }
    return product;
}

/* By halves, since from the left each operand would be added to ever more pieces. */
static Weights weigh_sum(Builder *builder, Expr *const *operands, uint32_t count) {
    if (count == 1) {
        Weights only = weigh(builder, operands[0]);
        only.form =
            operands[0]->joint == OPERATOR_SUBTRACT ? negated(builder, only.form) : only.form;
        return only;
    }
    const Weights left = weigh_sum(builder, operands, count / 2);
    const Weights right = weigh_sum(builder, operands + count / 2, count - count / 2);
    return joined(builder, builder_add(builder, left.form, 1, right.form), left, right);
}

/* `and` and `or` count the operands that hold. */
static Weights weigh_junction(Builder *builder, const Expr *chain) {
    Weights holding = weigh_sum(builder, chain->operands, chain->operand_count);
    const long needed = chain->kind == EXPR_AND ? chain->operand_count : 1;
    const Form *excess = builder_add(builder, holding.form, -1, builder_integer(builder, needed));
    holding.form = builder_where(builder, excess, SIGN_ZERO | SIGN_POSITIVE);
    return holding;
}

static Weights weigh_comparison(Builder *builder, const Expr *chain) {
    Weights left = weigh(builder, chain->operands[0]);
    Weights result = {builder->one, builder->one, left.faulty};
    for (uint32_t i = 1; i < chain->operand_count; i++) {
        const Expr *operand = chain->operands[i];
        const Weights right = weigh(builder, operand);
        const Weights gap =
            joined(builder, builder_add(builder, left.form, -1, right.form), left, right);
        const Form *holds = builder_multiply(
            builder, gap.defined, builder_where(builder, gap.form, relation_signs(operand->joint)));
        if (form_is_constant(holds)) {
            const Comparison comparison = {span_join(chain->operands[i - 1]->span, operand->span),
                                           NULL, holds == builder->one};
            g_array_append_val(builder->model->storage->comparisons, comparison);
        }
        result.form = builder_multiply(builder, result.form, holds);
        result.faulty |= right.faulty;
        left = right;
    }
    return result;
}

static const Form *apply_unary(Builder *builder, const Expr *expr, const Form *form) {
    if (expr->kind != EXPR_CALL) {
        return builder_add(builder, expr->kind == EXPR_NOT ? builder->one : builder->zero, -1,
                           form);
    }
    if (expr->function == FUNCTION_FLOOR) {
        return floored(builder, form);
    }
    if (expr->function == FUNCTION_CEIL) {
        return negated(builder, floored(builder, negated(builder, form)));
    }
    const Form *sign = builder_add(builder, builder_where(builder, form, SIGN_POSITIVE), -1,
                                   builder_where(builder, form, SIGN_NEGATIVE));
    return builder_multiply(builder, form, sign);
}

static Weights weigh_let(Builder *builder, const Expr *use) {
    if (builder->node_lets[use->let_index] == NULL) {
        Weights *kept = builder_alloc(builder, sizeof *kept);
        *kept = weigh(builder, use->definition);
        builder->node_lets[use->let_index] = kept;
    }
    return *(const Weights *)builder->node_lets[use->let_index];
}

static Weights weigh_kind(Builder *builder, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        return everywhere(builder, builder_constant(builder, expr->number));
    case EXPR_X:
        return everywhere(builder, weigh_x(builder));
    case EXPR_LET:
        return weigh_let(builder, expr);
    case EXPR_POWER:
        return weigh_power(builder, expr);
    case EXPR_PRODUCT:
        return weigh_product(builder, expr);
    case EXPR_SUM:
        return weigh_sum(builder, expr->operands, expr->operand_count);
    case EXPR_COMPARISON:
        return weigh_comparison(builder, expr);
    case EXPR_AND:
    case EXPR_OR:
        return weigh_junction(builder, expr);
    default: {
        Weights operand = weigh(builder, expr->operands[0]);
        operand.form = apply_unary(builder, expr, operand.form);
        return operand;
    }
    }
}

static Weights weigh(Builder *builder, const Expr *expr) {
    if (builder->stopped) {
        return everywhere(builder, builder->one);
    }
    const Span outer = builder->span;
    builder->span = expr->span;
    const Weights weights = weigh_kind(builder, expr);
    builder->span = outer;
    return weights;
}

const Form *build_weights(Builder *builder, const Expr *expr) {
    const Weights weights = weigh(builder, expr);
    uint32_t index = 0;
    if (!weights.faulty && form_find(weights.defined, SIGN_ZERO, &index)) {
        builder_fail(builder, expr->span, "division by zero at x = %" PRId64,
                     value_at(builder, index));
        return NULL;
    }
    return weights.faulty ? NULL : weights.form;
}

const Form *build_set(Builder *builder, const Expr *call) {
    if (call->runs == NULL) {
        return build_weights(builder, call->operands[0]);
    }
    SCOPED_RATIONAL(zero);
    SCOPED_RATIONAL(one);
    mpq_set_ui(one, 1, 1);
    Form *form = form_new();
    for (guint i = 0; i < call->runs->len; i++) {
        const Run run = g_array_index(call->runs, Run, i);
        form_append(form, run.first - form->size, zero, NULL);
        form_append(form, run.end - run.first, one, NULL);
    }
    form_append(form, builder->model->input.size - form->size, zero, NULL);
    return builder_keep(builder, form);
}
