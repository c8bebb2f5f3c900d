#include "model/approximate/problem.h"

typedef struct {
    AssumedRules *assumed;
    GHashTable *copies;
} Assumer;

static void *keep_copy(Assumer *assumer, const void *original, size_t bytes) {
    void *copy = g_memdup2(original, bytes);
    g_ptr_array_add(assumer->assumed->blocks, copy);
    return copy;
}

static const Condition *assume(Assumer *assumer, const Condition *condition) {
    if (condition == NULL || condition->kind == CONDITION_LINEAR) {
        return condition;
    }
    Condition *copy = g_hash_table_lookup(assumer->copies, condition);
    if (copy == NULL) {
        copy = keep_copy(assumer, condition, sizeof *copy);
        copy->operands =
            keep_copy(assumer, condition->operands, copy->operand_count * sizeof(gpointer));
        for (uint32_t i = 0; i < copy->operand_count; i++) {
            copy->operands[i] = assume(assumer, condition->operands[i]);
        }
        g_hash_table_insert(assumer->copies, (gpointer)condition, copy);
    }
    return copy;
}

static void add_test(Assumer *assumer, GPtrArray *tests, Span span, const Form *form,
                     SignSet signs) {
    const Condition test = {.kind = CONDITION_LINEAR, .span = span, .form = form, .signs = signs};
    g_ptr_array_add(tests, keep_copy(assumer, &test, sizeof test));
}

/* A divisor is zero where one of its factors is. */
static void guard_factors(Assumer *assumer, GPtrArray *tests, GHashTable *seen, const Term *term) {
    if (term == NULL || !g_hash_table_add(seen, (gpointer)term)) {
        return;
    }
    if (term->kind == TERM_LINEAR) {
        add_test(assumer, tests, term->span, term->form, SIGN_NEGATIVE | SIGN_POSITIVE);
    } else if (term->kind == TERM_MULTIPLY || term->kind == TERM_DIVIDE || term->kind == TERM_ABS ||
               term->kind == TERM_SQRT || (term->kind == TERM_POWER && term->exponent > 0)) {
        guard_factors(assumer, tests, seen, term->left);
        guard_factors(assumer, tests, seen, term->right);
    }
}

static void add_guards(Assumer *assumer, GPtrArray *tests, GHashTable *seen, const Term *term) {
    if (term == NULL || !g_hash_table_add(seen, (gpointer)term)) {
        return;
    }
    const Term *operand = NULL;
    const SignSet allowed = term_domain(term, &operand);
    if (allowed != SIGN_ANY && operand->kind == TERM_LINEAR) {
        add_test(assumer, tests, term->span, operand->form, allowed);
    } else if ((allowed & SIGN_ZERO) == 0) {
        g_autoptr(GHashTable) factors = g_hash_table_new(NULL, NULL);
        guard_factors(assumer, tests, factors, operand);
    }
    add_guards(assumer, tests, seen, term->left);
    add_guards(assumer, tests, seen, term->right);
}

static Condition *replacement(Assumer *assumer, const Condition *comparison, bool holds) {
    g_autoptr(GPtrArray) tests = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    add_test(assumer, tests, comparison->span, assumer->assumed->one,
             holds ? SIGN_POSITIVE : SIGN_NEGATIVE);
    add_guards(assumer, tests, seen, holds ? comparison->term : NULL);
    const Condition all = {
        .kind = CONDITION_AND,
        .span = comparison->span,
        .operands = keep_copy(assumer, tests->pdata, tests->len * sizeof *tests->pdata),
        .operand_count = tests->len,
    };
    return keep_copy(assumer, &all, sizeof all);
}

AssumedRules problem_assume(const Problem *problem, Truths truths) {
    SCOPED_RATIONAL(one);
    mpq_set_ui(one, 1, 1);
    AssumedRules assumed = {*problem->model, g_ptr_array_new_with_free_func(g_free),
                            form_constant(problem->model->input.size, one)};
    g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
    Assumer assumer = {&assumed, copies};
    for (uint32_t i = 0; i < problem->comparisons->len; i++) {
        const Condition *comparison = problem_comparison(problem, i);
        g_hash_table_insert(copies, (gpointer)comparison,
                            replacement(&assumer, comparison, (truths >> i & 1) != 0));
    }
    Model *model = &assumed.model;
    model->has_nonlinear_rules = false;
    model->rules = keep_copy(&assumer, model->rules, model->rule_count * sizeof *model->rules);
    for (uint32_t i = 0; i < model->rule_count; i++) {
        model->rules[i].condition = assume(&assumer, model->rules[i].condition);
    }
    return assumed;
}

void assumed_rules_clear(AssumedRules *assumed) {
    g_ptr_array_unref(assumed->blocks);
    form_free(assumed->one);
}
