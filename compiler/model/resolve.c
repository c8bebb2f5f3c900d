#include "model/resolve.h"

#include "front/parse.h"
#include "front/spec_limits.h"
#include "model/number.h"

bool resolver_fail(Resolver *resolver, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    report_error(resolver->diagnostics, resolver->source, span, "%s", message);
    return false;
}

static bool resolve_typed(Resolver *resolver, Expr *expr, bool condition) {
    if (!resolve_expr(resolver, expr)) {
        return false;
    }
    if (expr->is_condition == condition) {
        return true;
    }
    return resolver_fail(resolver, expr->span, "%s",
                         condition ? "this is a number, where a condition is needed; compare it "
                                     "with something"
                         : expr->scope == SCOPE_NODE
                             ? "this is a condition, where a number is needed; `p(...)` gives the "
                               "share of nodes that meet it"
                             : "this is a condition, where a number is needed");
}

/* The first part of an expression that gives it its scope. */
static const Expr *scope_origin(const Expr *expr) {
    const bool aggregates = expr->kind == EXPR_CALL && expr->function <= FUNCTION_STDDEV;
    for (uint32_t i = 0; i < expr->operand_count && !aggregates; i++) {
        if (expr->operands[i]->scope == expr->scope) {
            return scope_origin(expr->operands[i]);
        }
    }
    return expr;
}

static bool refuse_node_scope(Resolver *resolver, const Expr *expr) {
    const Expr *origin = scope_origin(expr);
    return resolver_fail(resolver, origin->span,
                         "`%s` is one node's own: it goes inside `p`, `count`, `any`, `all` or "
                         "`mean`, where only constants can join it",
                         origin->name);
}

static bool refuse_irrational(Resolver *resolver, Span span) {
    return resolver_fail(resolver, span,
                         "what a node makes of its own value must be rational, so `sqrt`, `exp`, "
                         "`log` and `pi` cannot be part of it");
}

bool require_node_scope(Resolver *resolver, const Expr *call, const Expr *argument) {
    if (argument->scope == SCOPE_NETWORK) {
        return resolver_fail(resolver, scope_origin(argument)->span,
                             "this depends on the whole network, but inside `%s` a node knows only "
                             "its own `x`",
                             call->name);
    }
    return !argument->irrational || refuse_irrational(resolver, argument->span);
}

static bool resolve_operands(Resolver *resolver, Expr *expr, bool conditions) {
    bool sound = true;
    const Expr *of_node = NULL;
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        Expr *operand = expr->operands[i];
        sound &= resolve_typed(resolver, operand, conditions);
        of_node = of_node == NULL && operand->scope == SCOPE_NODE ? operand : of_node;
        expr->scope = MAX(expr->scope, operand->scope);
        expr->irrational |= operand->irrational;
        expr->height = MAX(expr->height, operand->height + 1);
    }
    if (sound && of_node != NULL && expr->scope == SCOPE_NETWORK) {
        return refuse_node_scope(resolver, of_node);
    }
    return sound;
}

static bool check_exponent(Resolver *resolver, const Expr *exponent) {
    /* One in x is checked for each value, as its weights are worked out. */
    if (exponent->scope == SCOPE_NODE) {
        return true;
    }
    if (exponent->kind != EXPR_NUMBER || mpz_cmp_ui(mpq_denref(exponent->number), 1) != 0) {
        return resolver_fail(resolver, exponent->span,
                             "an exponent must be a constant integer; for other powers use `sqrt`, "
                             "or `exp` and `log`");
    }
    return mpz_cmpabs_ui(mpq_numref(exponent->number), LIMIT_EXPONENT) <= 0 ||
           resolver_fail(resolver, exponent->span, "this is past the exponent limit of %d",
                         LIMIT_EXPONENT);
}

static bool check_operands(Resolver *resolver, const Expr *chain) {
    bool sound = true;
    for (uint32_t i = 1; i < chain->operand_count; i++) {
        const Expr *operand = chain->operands[i];
        if (operand->joint == OPERATOR_POWER) {
            sound &= check_exponent(resolver, operand);
        } else if ((operand->joint == OPERATOR_DIVIDE || operand->joint == OPERATOR_MOD) &&
                   operand->kind == EXPR_NUMBER && mpq_sgn(operand->number) == 0) {
            sound = resolver_fail(resolver, operand->span, "division by zero");
        }
    }
    return sound;
}

static bool within_digit_limit(const Number *number) {
    return number->kind == NUMBER_EXACT && rational_within_limit(number->exact);
}

static bool refuse_digits(Resolver *resolver, Span span) {
    return resolver_fail(resolver, span, "this number is past the limit of %d digits",
                         LIMIT_DIGITS);
}

/* Seen without working it out, which could take long. */
static bool is_huge_power(const Expr *expr) {
    if (expr->kind != EXPR_POWER) {
        return false;
    }
    mpq_srcptr base = expr->operands[0]->number;
    const size_t bits =
        MAX(mpz_sizeinbase(mpq_numref(base), 2), mpz_sizeinbase(mpq_denref(base), 2));
    return (bits - 1) * mpz_get_ui(mpq_numref(expr->operands[1]->number)) >
           4 * (size_t)LIMIT_DIGITS;
}

/* Works out an operation on numbers. */
static bool fold(Resolver *resolver, Expr *expr) {
    if (is_huge_power(expr)) {
        return refuse_digits(resolver, expr->span);
    }
    Precision precision = FIRST_PRECISION;
    SCOPED_NUMBER(result);
    SCOPED_NUMBER(operand);
    number_set_rational(&result, expr->operands[0]->number);
    if (expr->kind == EXPR_NEGATE) {
        number_negate(&result);
    } else if (expr->kind == EXPR_CALL) {
        number_call(expr->function, &result, &precision);
        expr->irrational = result.kind == NUMBER_ENCLOSED;
    }
    for (uint32_t i = 1; i < expr->operand_count && within_digit_limit(&result); i++) {
        number_set_rational(&operand, expr->operands[i]->number);
        number_apply(&result, expr->operands[i]->joint, &operand, &precision);
    }
    if (result.kind == NUMBER_UNDEFINED) {
        return expr->kind == EXPR_CALL
                   ? resolver_fail(resolver, expr->span, "`%s` is not defined for this number",
                                   expr->name)
                   : resolver_fail(resolver, expr->span, "division by zero");
    }
    if (expr->irrational) {
        return true;
    }
    if (!within_digit_limit(&result)) {
        return refuse_digits(resolver, expr->span);
    }
    expr_become_number(expr, result.exact);
    expr->height = 0;
    return true;
}

static bool resolve_arithmetic(Resolver *resolver, Expr *expr) {
    return resolve_operands(resolver, expr, false) && check_operands(resolver, expr) &&
           (expr->scope != SCOPE_CONSTANT || expr->irrational || fold(resolver, expr));
}

static bool resolve_average(Resolver *resolver, Expr *call) {
    Expr *argument = call->operands[0];
    if (!require_range_input(resolver, call->name_span, call->name) ||
        !resolve_typed(resolver, argument, false)) {
        return false;
    }
    call->scope = SCOPE_NETWORK;
    call->height = argument->height + 1;
    return require_node_scope(resolver, call, argument);
}

static bool resolve_call(Resolver *resolver, Expr *call) {
    if (!resolve_function(resolver, call)) {
        return false;
    }
    if (call->function <= FUNCTION_ALL) {
        call->scope = SCOPE_NETWORK;
        call->is_condition = call->function >= FUNCTION_ANY;
        return resolver->input->size == 0
                   ? resolver_fail(resolver, call->span, "the input's range must be constant")
                   : resolve_set(resolver, call);
    }
    if (call->operand_count > 1) {
        resolver_fail(resolver, call->operands[1]->span, "`%s` takes one argument", call->name);
        note_decimal_comma(resolver->diagnostics, resolver->source, call->operands[0]->span);
        return false;
    }
    if (call->function <= FUNCTION_STDDEV) {
        return resolve_average(resolver, call);
    }
    if (!resolve_arithmetic(resolver, call)) {
        return false;
    }
    call->irrational |= call->function >= FUNCTION_SQRT && call->scope == SCOPE_NODE;
    return true;
}

static bool resolve_kind(Resolver *resolver, Expr *expr) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        return true;
    case EXPR_NAME:
        return resolve_name(resolver, expr);
    case EXPR_CALL:
        return resolve_call(resolver, expr);
    case EXPR_RANGE:
        return resolver_fail(resolver, expr->span,
                             "a range is a set, which only `p`, `count`, `any` and `all` take");
    case EXPR_NOT:
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_COMPARISON:
        expr->is_condition = true;
        return resolve_operands(resolver, expr, expr->kind != EXPR_COMPARISON);
    default:
        return resolve_arithmetic(resolver, expr);
    }
}

bool resolve_expr(Resolver *resolver, Expr *expr) {
    if (resolver->depth > LIMIT_NESTING) {
        report_nesting(resolver->diagnostics, resolver->source, expr->span);
        return false;
    }
    resolver->depth++;
    const bool sound = resolve_kind(resolver, expr);
    resolver->depth--;
    if (sound && expr->height > LIMIT_NESTING) {
        report_nesting(resolver->diagnostics, resolver->source, expr->span);
        return false;
    }
    return sound && (expr->scope != SCOPE_NODE || !expr->irrational ||
                     refuse_irrational(resolver, expr->span));
}

bool resolve_network_condition(Resolver *resolver, Expr *expr) {
    return resolve_typed(resolver, expr, true) &&
           (expr->scope != SCOPE_NODE || refuse_node_scope(resolver, expr));
}

bool resolve_network_term(Resolver *resolver, Expr *expr) {
    return resolve_typed(resolver, expr, false) &&
           (expr->scope != SCOPE_NODE || refuse_node_scope(resolver, expr));
}

bool resolve_rational(Resolver *resolver, Expr *expr, const char *what) {
    return resolve_expr(resolver, expr) &&
           (expr->kind == EXPR_NUMBER ||
            resolver_fail(resolver, expr->span, "%s must be a rational constant", what));
}

bool resolve_integer(Resolver *resolver, Expr *expr, const char *what) {
    return resolve_expr(resolver, expr) &&
           ((expr->kind == EXPR_NUMBER && mpz_cmp_ui(mpq_denref(expr->number), 1) == 0) ||
            resolver_fail(resolver, expr->span, "%s must be a constant integer", what));
}
