/* The names that the language defines, and those that a spec does. */
#include "model/resolve.h"

#include "front/parse.h"
#include "front/spelling.h"

#include <string.h>

enum {
    MOST_HINTED_ERRORS = 25
};

static const char *const FUNCTIONS[] = {
    [FUNCTION_P] = "p",           [FUNCTION_COUNT] = "count", [FUNCTION_ANY] = "any",
    [FUNCTION_ALL] = "all",       [FUNCTION_MEAN] = "mean",   [FUNCTION_VARIANCE] = "variance",
    [FUNCTION_STDDEV] = "stddev", [FUNCTION_ABS] = "abs",     [FUNCTION_FLOOR] = "floor",
    [FUNCTION_CEIL] = "ceil",     [FUNCTION_SQRT] = "sqrt",   [FUNCTION_EXP] = "exp",
    [FUNCTION_LOG] = "log",       [FUNCTION_LOG + 1] = NULL,
};
static const char *const TERMS[] = {"x", "n", "pi", NULL};
static const char *const VALUE_OUTPUTS[] = {
    "plurality", "rank", "median", "quantile", "max", "min", "interval", "frequencies", NULL};

/* What other languages call our functions. */
static const char *const SYNONYMS[][2] = {
    {"avg", "mean"},     {"average", "mean"}, {"var", "variance"}, {"std", "stddev"},
    {"sd", "stddev"},    {"ln", "log"},       {"freq", "p"},       {"frequency", "p"},
    {"share", "p"},      {"fraction", "p"},   {"exists", "any"},   {"some", "any"},
    {"ceiling", "ceil"}, {"every", "all"},
};

bool is_value_output(const char *name) {
    return g_strv_contains(VALUE_OUTPUTS, name);
}

bool is_built_in(const char *name) {
    return g_strv_contains(FUNCTIONS, name) || g_strv_contains(TERMS, name) ||
           is_value_output(name);
}

bool resolver_wants_hints(const Resolver *resolver) {
    return resolver->diagnostics->error_count < MOST_HINTED_ERRORS;
}

static void consider_all(Spelling *spelling, const char *const *names) {
    for (; *names != NULL; names++) {
        spelling_consider(spelling, *names);
    }
}

static bool refuse_value_output(Resolver *resolver, const Expr *expr) {
    resolver_fail(resolver, expr->name_span, "`%s` can only be the whole output, after `output =`",
                  expr->name);
    const char *const rewrite = strcmp(expr->name, "max") == 0      ? "any(x >= 5)"
                                : strcmp(expr->name, "min") == 0    ? "all(x >= 5)"
                                : strcmp(expr->name, "median") == 0 ? "p(x < 5) < 1/2"
                                                                    : NULL;
    if (rewrite != NULL) {
        report_note(resolver->diagnostics, resolver->source, expr->span,
                    "in a rule, `%s >= 5` is written `%s`", expr->name, rewrite);
    }
    return false;
}

bool resolve_function(Resolver *resolver, Expr *call) {
    for (Function function = 0; FUNCTIONS[function] != NULL; function++) {
        if (strcmp(call->name, FUNCTIONS[function]) == 0) {
            call->function = function;
            return true;
        }
    }
    if (is_value_output(call->name)) {
        return refuse_value_output(resolver, call);
    }
    if (g_strv_contains(TERMS, call->name) ||
        g_hash_table_contains(resolver->let_by_name, call->name)) {
        return resolver_fail(resolver, call->name_span,
                             "`%s` is not a function; a product needs `*`", call->name);
    }
    Spelling spelling = {.written = call->name};
    consider_all(&spelling, FUNCTIONS);
    consider_all(&spelling, VALUE_OUTPUTS);
    for (size_t i = 0; i < G_N_ELEMENTS(SYNONYMS); i++) {
        if (strcmp(call->name, SYNONYMS[i][0]) == 0) {
            spelling.best = SYNONYMS[i][1];
        }
    }
    g_autofree char *hint = spelling_hint(&spelling);
    return resolver_fail(resolver, call->name_span, "unknown function `%s`%s", call->name, hint);
}

bool resolve_let(Resolver *resolver, Let *let) {
    if (let->state == LET_WAITING) {
        let->state = LET_RESOLVING;
        const bool sound = resolve_expr(resolver, let->statement->value);
        let->state = sound ? LET_RESOLVED : LET_FAULTY;
    }
    return let->state == LET_RESOLVED;
}

static bool use_let(Resolver *resolver, Expr *expr, Let *let) {
    if (let->state == LET_RESOLVING) {
        return resolver_fail(resolver, expr->span, "`%s` is defined in terms of itself",
                             expr->name);
    }
    if (!resolve_let(resolver, let)) {
        return false;
    }
    const Expr *definition = let->statement->value;
    if (definition->kind == EXPR_NUMBER) {
        expr_become_number(expr, definition->number);
        return true;
    }
    expr->kind = EXPR_LET;
    expr->let_index = let->index;
    expr->definition = definition;
    expr->is_condition = definition->is_condition;
    expr->irrational = definition->irrational;
    expr->scope = definition->scope;
    expr->height = definition->height + 1;
    return true;
}

static bool refuse_name(Resolver *resolver, const Expr *expr) {
    const char *const name = expr->name;
    if (g_hash_table_contains(resolver->values, name)) {
        return resolver_fail(resolver, expr->span,
                             "`%s` is an input value, not a term; write `p(%s)` for its share, or "
                             "`any(%s)`",
                             name, name, name);
    }
    if (is_value_output(name)) {
        return refuse_value_output(resolver, expr);
    }
    if (g_strv_contains(FUNCTIONS, name)) {
        return resolver_fail(resolver, expr->span, "`%s` is a function; write `%s(...)`", name,
                             name);
    }
    Spelling spelling = {.written = name};
    for (guint i = 0; i < resolver->lets->len && resolver_wants_hints(resolver); i++) {
        const Let *let = resolver->lets->pdata[i];
        spelling_consider(&spelling, let->statement->name->name);
    }
    consider_all(&spelling, TERMS);
    consider_all(&spelling, VALUE_OUTPUTS);
    g_autofree char *hint = spelling_hint(&spelling);
    return resolver_fail(resolver, expr->span, "unknown name `%s`%s", name, hint);
}

bool require_range_input(Resolver *resolver, Span span, const char *word) {
    return resolver->input->names == NULL ||
           resolver_fail(resolver, span,
                         "`%s` needs a range input, such as `input 0..9`: names have no order or "
                         "magnitude",
                         word);
}

bool resolve_name(Resolver *resolver, Expr *expr) {
    Let *let = g_hash_table_lookup(resolver->let_by_name, expr->name);
    if (let != NULL) {
        return use_let(resolver, expr, let);
    }
    if (strcmp(expr->name, "x") == 0) {
        expr->kind = EXPR_X;
        expr->scope = SCOPE_NODE;
        return require_range_input(resolver, expr->span, "x");
    }
    if (strcmp(expr->name, "n") == 0) {
        expr->kind = EXPR_N;
        expr->scope = SCOPE_NETWORK;
        return true;
    }
    if (strcmp(expr->name, "pi") == 0) {
        expr->kind = EXPR_PI;
        expr->irrational = true;
        return true;
    }
    return refuse_name(resolver, expr);
}
