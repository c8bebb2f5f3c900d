/* Turns the rules into conditions, and a value output into its term. */
#include "model/impossible.h"

#include <inttypes.h>
#include <string.h>

/* Every condition is the first member of one of these. */
typedef struct {
    Condition condition;
    const Condition *nonlinear; /* its first nonlinear comparison, or NULL */
} MarkedCondition;

/* NULL stands for a condition with an error in it. */
static const Condition *build_condition(Builder *builder, const Expr *expr);

static const Condition *nonlinear_part(const Condition *condition) {
    return ((const MarkedCondition *)condition)->nonlinear;
}

static const Condition *make_leaf(Builder *builder, const Form *form, const Term *term,
                                  SignSet signs) {
    MarkedCondition *made = builder_alloc(builder, sizeof *made);
    made->condition = (Condition){
        .kind = form != NULL ? CONDITION_LINEAR : CONDITION_NONLINEAR,
        .span = builder->span,
        .form = form,
        .term = term,
        .signs = signs,
    };
    made->nonlinear = form != NULL ? NULL : &made->condition;
    return &made->condition;
}

static const Condition *make_junction(Builder *builder, ConditionKind kind,
                                      const Condition *const *operands, uint32_t count) {
    const Condition *nonlinear = NULL;
    for (uint32_t i = 0; i < count; i++) {
        if (operands[i] == NULL) {
            return NULL;
        }
        nonlinear = nonlinear != NULL ? nonlinear : nonlinear_part(operands[i]);
    }
    if (count == 1 && kind != CONDITION_NOT) {
        return operands[0];
    }
    const size_t bytes = count * sizeof(const Condition *);
    MarkedCondition *made = builder_alloc(builder, sizeof *made);
    made->condition = (Condition){
        .kind = kind,
        .span = builder->span,
        .operands = memcpy(builder_alloc(builder, bytes), operands, bytes),
        .operand_count = count,
    };
    made->nonlinear = nonlinear;
    return &made->condition;
}

/* NULL if the answer depends on the network's size. */
static const Condition *test_sign(Builder *builder, Scaled scaled, SignSet signs) {
    if (!scaled_is_linear(scaled)) {
        return scaled.term != NULL ? make_leaf(builder, NULL, scaled.term, signs) : NULL;
    }
    return drop_margin(builder, scaled, &signs) ? make_leaf(builder, scaled.term->form, NULL, signs)
                                                : NULL;
}

/* Multiplies out the divisor, once for each sign that it can have. */
static const Condition *test_ratio(Builder *builder, Quantity gap, SignSet signs) {
    const Condition *cases[2] = {NULL, NULL};
    uint32_t count = 0;
    for (int side = 1; side >= -1; side -= 2) {
        const Condition *guard = test_sign(builder, gap.divisor, (SignSet)sign_of(side));
        if (guard == NULL) {
            return NULL;
        }
        const SignSet possible = form_signs(guard->form);
        if ((possible & guard->signs) != 0) {
            /* The guard comes second, since the numerator's sign often settles it. */
            const Condition *const both[] = {
                test_sign(builder, gap.numerator, side > 0 ? signs : signs_mirrored(signs)), guard};
            cases[count++] = make_junction(builder, CONDITION_AND, both,
                                           (possible & ~guard->signs) != 0 ? 2 : 1);
        }
    }
    return count > 0 ? make_junction(builder, CONDITION_OR, cases, count) : NULL;
}

static const Condition *list_comparison(Builder *builder, const Condition *condition) {
    const Comparison comparison = {builder->span, condition, false};
    g_array_append_val(builder->model->storage->comparisons, comparison);
    return condition;
}

static const Condition *build_link(Builder *builder, const Expr *left, const Expr *right,
                                   Quantity gap) {
    if (gap.faulty || builder->stopped) {
        return NULL;
    }
    const SignSet signs = relation_signs(right->joint);
    const Condition *link = gap.divisor.term != NULL ? test_ratio(builder, gap, signs)
                                                     : test_sign(builder, gap.value, signs);
    if (link == NULL) {
        report_impossible(builder, left, right, gap);
        return NULL;
    }
    return list_comparison(builder, link);
}

static const Condition *build_comparison(Builder *builder, const Expr *chain) {
    g_autofree const Condition **links = g_new(const Condition *, chain->operand_count - 1);
    Quantity before = build_quantity(builder, chain->operands[0]);
    for (uint32_t i = 1; i < chain->operand_count; i++) {
        const Expr *left = chain->operands[i - 1];
        const Expr *right = chain->operands[i];
        const Quantity after = build_quantity(builder, right);
        builder->span = span_join(left->span, right->span);
        links[i - 1] = build_link(builder, left, right, quantity_subtract(builder, before, after));
        before = after;
    }
    builder->span = chain->span;
    return make_junction(builder, CONDITION_AND, links, chain->operand_count - 1);
}

static const Condition *build_quantifier(Builder *builder, const Expr *call) {
    const Form *members = build_set(builder, call);
    if (members == NULL) {
        return NULL;
    }
    return list_comparison(
        builder,
        call->function == FUNCTION_ANY
            ? make_leaf(builder, members, NULL, SIGN_POSITIVE)
            : make_leaf(builder, builder_add(builder, builder->one, -1, members), NULL, SIGN_ZERO));
}

static const Condition *build_junction(Builder *builder, const Expr *expr, ConditionKind kind) {
    g_autofree const Condition **operands = g_new(const Condition *, expr->operand_count);
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        operands[i] = build_condition(builder, expr->operands[i]);
    }
    return make_junction(builder, kind, operands, expr->operand_count);
}

static const Condition *build_let(Builder *builder, const Expr *use) {
    if (builder->network_lets[use->let_index] == NULL) {
        const Condition **kept = builder_alloc(builder, sizeof(const Condition *));
        *kept = build_condition(builder, use->definition);
        builder->network_lets[use->let_index] = kept;
    }
    return *(const Condition *const *)builder->network_lets[use->let_index];
}

static const Condition *build_kind(Builder *builder, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_LET:
        return build_let(builder, expr);
    case EXPR_CALL:
        return build_quantifier(builder, expr);
    case EXPR_COMPARISON:
        return build_comparison(builder, expr);
    case EXPR_NOT:
        return build_junction(builder, expr, CONDITION_NOT);
    default:
        return build_junction(builder, expr, expr->kind == EXPR_AND ? CONDITION_AND : CONDITION_OR);
    }
}

static const Condition *build_condition(Builder *builder, const Expr *expr) {
    if (builder->stopped) {
        return NULL;
    }
    const Span outer = builder->span;
    builder->span = expr->span;
    const Condition *condition = build_kind(builder, expr);
    builder->span = outer;
    return condition;
}

static void build_rules(Builder *builder) {
    Model *model = builder->model;
    const Condition *nonlinear = NULL;
    bool has_otherwise = false;
    for (uint32_t i = 0; i < model->rule_count; i++) {
        const Expr *expr = model->storage->rule_exprs[i];
        const Condition *condition = expr != NULL ? build_condition(builder, expr) : NULL;
        model->rules[i].condition = condition;
        has_otherwise |= expr == NULL;
        nonlinear = nonlinear != NULL || condition == NULL ? nonlinear : nonlinear_part(condition);
    }
    model->has_nonlinear_rules = nonlinear != NULL;
    if (nonlinear != NULL && !has_otherwise) {
        builder_fail(builder, nonlinear->span,
                     "this comparison is not linear, so the rules must end with an `otherwise`");
    }
}

static void check_code_range(Builder *builder, const Expr *expr, const Form *form) {
    /* An interval's code is twice its lower end. */
    const int bits = builder->model->output_kind == OUTPUT_INTERVAL ? 30 : 31;
    const int64_t bound = INT64_C(1) << bits;
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    form_bounds(form, least, greatest);
    if (mpq_cmp_si(least, -bound, 1) < 0 || mpq_cmp_si(greatest, bound - 1, 1) > 0) {
        builder_fail(builder, expr->span,
                     "this can be past the limit of %" PRId64 "..%" PRId64
                     ", within which the output fits 32 bits",
                     -bound, bound - 1);
    }
}

static void build_output_term(Builder *builder, const Expr *expr) {
    Model *model = builder->model;
    const Quantity quantity = build_quantity(builder, expr);
    if (quantity.faulty) {
        return;
    }
    model->term = quantity.value.term;
    if (!scaled_is_size_free(quantity.value)) {
        report_impossible(builder, expr, NULL, quantity);
    } else if (model->output_kind != OUTPUT_CONTINUOUS && !scaled_is_linear(quantity.value)) {
        builder_fail(builder, expr->span,
                     "`floor`, `ceil` and `interval` need a linear term; for this one write "
                     "`output = ... within 0.25`");
    } else if (model->output_kind != OUTPUT_CONTINUOUS) {
        check_code_range(builder, expr, model->term->form);
    }
}

void model_build(Model *model, Diagnostics *diagnostics) {
    g_autofree const void **node_lets = g_new0(const void *, model->storage->let_count);
    g_autofree const void **network_lets = g_new0(const void *, model->storage->let_count);
    g_autoptr(GHashTable) results =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Builder builder = {
        .model = model,
        .diagnostics = diagnostics,
        .results = results,
        .node_lets = node_lets,
        .network_lets = network_lets,
    };
    builder.zero = builder_integer(&builder, 0);
    builder.one = builder_integer(&builder, 1);
    build_rules(&builder);
    if (model->storage->output_expr != NULL) {
        build_output_term(&builder, model->storage->output_expr);
    }
    solver_free(builder.solver);
}
