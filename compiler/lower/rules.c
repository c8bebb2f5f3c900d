#include "lower/rules.h"

typedef struct {
    Diagram *diagram;
    Choices *choices;
    GHashTable *done[2]; /* by negation: conditions' choices, as conditions may be shared */
    NonlinearLowering nonlinear;
    void *data;
} Lowering;

static const Choice *truth(Lowering *lowering, bool holds) {
    return holds ? choice_of_target(lowering->choices, target_of_output(0))
                 : choice_nothing(lowering->choices);
}

/* A mean is at its family's least or greatest weight only if every node is: a tracker can tell. */
static const Choice *at_extreme(Lowering *lowering, const Family *family, mpq_srcptr weight,
                                Span span, const Choice *on, const Choice *off) {
    if (on == off) {
        return on;
    }
    SCOPED_RATIONAL(zero);
    const Choice *const leaves[] = {on, on, off};
    return choice_at_threshold(lowering->choices,
                               family_off_extreme(lowering->diagram->families, family, weight),
                               zero, span, leaves);
}

static const Choice *lower_comparison(Lowering *lowering, const Condition *condition,
                                      SignSet signs) {
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(threshold);
    const Family *family =
        family_of(lowering->diagram->families, condition->form, scale, threshold);
    const Choice *negative = truth(lowering, (signs & SIGN_NEGATIVE) != 0);
    const Choice *zero = truth(lowering, (signs & SIGN_ZERO) != 0);
    const Choice *positive = truth(lowering, (signs & SIGN_POSITIVE) != 0);
    if (family == NULL) {
        return mpq_sgn(threshold) < 0 ? negative : mpq_sgn(threshold) == 0 ? zero : positive;
    }
    mpq_div(threshold, threshold, scale);
    mpq_neg(threshold, threshold);
    const Choice *below = mpq_sgn(scale) > 0 ? negative : positive;
    const Choice *above = mpq_sgn(scale) > 0 ? positive : negative;

    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(top);
    form_bounds(family->weights, least, top);
    if (mpq_sgn(threshold) <= 0) {
        return at_extreme(lowering, family, least, condition->span,
                          mpq_sgn(threshold) == 0 ? zero : above, above);
    }
    if (mpq_cmp(threshold, top) >= 0) {
        return at_extreme(lowering, family, top, condition->span,
                          mpq_equal(threshold, top) ? zero : below, below);
    }
    const Choice *const leaves[] = {below, zero, above};
    return choice_at_threshold(lowering->choices, family, threshold, condition->span, leaves);
}

static const Choice *lower_condition(Lowering *lowering, const Condition *condition, bool negated);

static const Choice *lower_junction(Lowering *lowering, const Condition *condition, bool negated) {
    const bool all = (condition->kind == CONDITION_AND) != negated;
    if (condition->operand_count == 0) {
        return truth(lowering, all);
    }
    g_autofree const Choice **operands = g_new(const Choice *, condition->operand_count);
    for (uint32_t i = 0; i < condition->operand_count; i++) {
        operands[i] = lower_condition(lowering, condition->operands[i], negated);
    }
    return choice_combine(lowering->choices, all ? CHOICE_ALL : CHOICE_FIRST, operands,
                          condition->operand_count);
}

static const Choice *lower_condition(Lowering *lowering, const Condition *condition, bool negated) {
    const Choice *choice = g_hash_table_lookup(lowering->done[negated], condition);
    if (choice != NULL) {
        return choice;
    }
    if (condition->kind == CONDITION_NONLINEAR) {
        g_assert(lowering->nonlinear != NULL);
        choice = lowering->nonlinear(lowering->data, lowering->choices, condition, negated);
    } else if (condition->kind == CONDITION_LINEAR) {
        choice = lower_comparison(lowering, condition,
                                  negated ? condition->signs ^ SIGN_ANY : condition->signs);
    } else if (condition->kind == CONDITION_NOT) {
        choice = lower_condition(lowering, condition->operands[0], !negated);
    } else {
        choice = lower_junction(lowering, condition, negated);
    }
    g_hash_table_insert(lowering->done[negated], (gpointer)condition, (gpointer)choice);
    return choice;
}

Target lower_rules(Diagram *diagram, const Model *model) {
    return lower_rules_with(diagram, model, NULL, NULL);
}

Target lower_rules_with(Diagram *diagram, const Model *model, NonlinearLowering nonlinear,
                        void *data) {
    g_autoptr(Choices) choices = choices_new(diagram, model->output_span);
    g_autoptr(GHashTable) plain = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) negated = g_hash_table_new(NULL, NULL);
    Lowering lowering = {diagram, choices, {plain, negated}, nonlinear, data};

    g_autofree const Choice **rules = g_new(const Choice *, model->rule_count);
    for (uint32_t i = 0; i < model->rule_count; i++) {
        const Rule *rule = &model->rules[i];
        const Choice *const parts[] = {
            rule->condition != NULL ? lower_condition(&lowering, rule->condition, false)
                                    : truth(&lowering, true),
            choice_of_target(choices, target_of_output((int32_t)rule->output)),
        };
        rules[i] = choice_combine(choices, CHOICE_ALL, parts, G_N_ELEMENTS(parts));
    }
    return choice_spread(choices, choice_combine(choices, CHOICE_FIRST, rules, model->rule_count));
}
