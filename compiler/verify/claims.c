#include "verify/claims.h"

static const Condition *keep(Claim *claim, Condition condition) {
    Condition *kept = g_memdup2(&condition, sizeof condition);
    g_ptr_array_add(claim->blocks, kept);
    return kept;
}

/* Takes the form. */
static const Condition *sign_in(Claim *claim, Form *form, SignSet signs) {
    g_ptr_array_add(claim->forms, form);
    return keep(claim, (Condition){.kind = CONDITION_LINEAR, .form = form, .signs = signs});
}

static const Condition *constant(Claim *claim, const Model *model, bool holds) {
    return sign_in(claim, form_indicator(model->input.size, 0, 0),
                   holds ? SIGN_ZERO : SIGN_POSITIVE);
}

static const Condition *join(Claim *claim, ConditionKind kind, const Condition *const *operands,
                             uint32_t count) {
    const Condition **kept = g_memdup2(operands, count * sizeof(const Condition *));
    g_ptr_array_add(claim->blocks, kept);
    return keep(claim, (Condition){.kind = kind, .operands = kept, .operand_count = count});
}

static const Condition *both(Claim *claim, const Condition *one, const Condition *other) {
    return join(claim, CONDITION_AND, (const Condition *const[]){one, other}, 2);
}

static const Condition *either(Claim *claim, const Condition *one, const Condition *other) {
    return join(claim, CONDITION_OR, (const Condition *const[]){one, other}, 2);
}

static const Condition *negation(Claim *claim, const Condition *condition) {
    return join(claim, CONDITION_NOT, &condition, 1);
}

/* Some rule with another output holds, and no rule with this one holds before it. */
static const Condition *rules_differ(Claim *claim, const Model *model, int32_t code) {
    g_autoptr(GPtrArray) ways = g_ptr_array_new();
    const Condition *none_so_far = constant(claim, model, true);
    g_ptr_array_add(ways, (gpointer)constant(claim, model, false));
    for (const Rule *rule = model->rules; rule < model->rules + model->rule_count; rule++) {
        const Condition *holds =
            rule->condition != NULL ? rule->condition : constant(claim, model, true);
        if (rule->output == (uint32_t)code) {
            none_so_far = both(claim, none_so_far, negation(claim, holds));
        } else {
            g_ptr_array_add(ways, (gpointer)both(claim, none_so_far, holds));
        }
    }
    return join(claim, CONDITION_OR, (const Condition *const *)ways->pdata, ways->len);
}

/* The share of the values before `end`, less the quantile. */
static Form *share_to_spare(const Model *model, uint32_t end) {
    SCOPED_RATIONAL(offset);
    mpq_neg(offset, model->quantile);
    g_autoptr(Form) share = form_indicator(model->input.size, 0, end);
    return form_affine(share, NULL, offset);
}

static const Condition *quantile_differs(Claim *claim, const Model *model, uint32_t index) {
    return either(claim, sign_in(claim, share_to_spare(model, index + 1), SIGN_NEGATIVE),
                  sign_in(claim, share_to_spare(model, index), SIGN_ZERO | SIGN_POSITIVE));
}

/* The number of values that come before this one is not rank - 1. */
static const Condition *rank_differs(Claim *claim, const Model *model, uint32_t index) {
    const uint32_t size = model->input.size;
    g_autofree const Condition **at_least = g_new0(const Condition *, model->rank + 1);
    for (uint32_t count = 0; count <= model->rank; count++) {
        at_least[count] = constant(claim, model, count == 0);
    }
    SCOPED_RATIONAL(minus_one);
    mpq_set_si(minus_one, -1, 1);
    g_autoptr(Form) own = form_indicator(size, index, index + 1);
    for (uint32_t rival = 0; rival < size; rival++) {
        if (rival == index) {
            continue;
        }
        g_autoptr(Form) theirs = form_indicator(size, rival, rival + 1);
        const Condition *ahead = sign_in(claim, form_add(theirs, own, minus_one),
                                         rival < index ? SIGN_ZERO | SIGN_POSITIVE : SIGN_POSITIVE);
        for (uint32_t count = model->rank; count > 0; count--) {
            at_least[count] =
                either(claim, at_least[count], both(claim, at_least[count - 1], ahead));
        }
    }
    return either(claim, at_least[model->rank], negation(claim, at_least[model->rank - 1]));
}

static const Condition *term_against(Claim *claim, const Model *model, int64_t number,
                                     SignSet signs) {
    SCOPED_RATIONAL(offset);
    mpq_set_si(offset, -number, 1);
    return sign_in(claim, form_affine(model->term->form, NULL, offset), signs);
}

static const Condition *rounding_differs(Claim *claim, const Model *model, int64_t code) {
    const OutputKind kind = model->output_kind;
    const bool open = kind == OUTPUT_INTERVAL && code % 2 != 0;
    const int64_t low = kind == OUTPUT_INTERVAL ? (code - open) / 2 : code - (kind == OUTPUT_CEIL);
    const int64_t high = low + (kind != OUTPUT_INTERVAL || open);
    const SignSet below = open || kind == OUTPUT_CEIL ? SIGN_NEGATIVE | SIGN_ZERO : SIGN_NEGATIVE;
    const SignSet above = open || kind == OUTPUT_FLOOR ? SIGN_POSITIVE | SIGN_ZERO : SIGN_POSITIVE;
    return either(claim, term_against(claim, model, low, below),
                  term_against(claim, model, high, above));
}

static const Condition *differs(Claim *claim, const Model *model, int32_t code) {
    if (model->output_kind == OUTPUT_RULES) {
        return rules_differ(claim, model, code);
    }
    if (model->output_kind != OUTPUT_RANK && model->output_kind != OUTPUT_QUANTILE) {
        return rounding_differs(claim, model, code);
    }
    const int64_t index = (int64_t)code - model->input.first;
    if (index < 0 || index >= model->input.size) {
        return constant(claim, model, true);
    }
    return (model->output_kind == OUTPUT_RANK ? rank_differs : quantile_differs)(claim, model,
                                                                                 (uint32_t)index);
}

Claim claim_output_differs(const Model *model, int32_t code) {
    Claim claim = {NULL, g_ptr_array_new_with_free_func(g_free),
                   g_ptr_array_new_with_free_func((GDestroyNotify)form_free)};
    claim.condition = differs(&claim, model, code);
    return claim;
}

void claim_clear(Claim *claim) {
    g_ptr_array_unref(claim->blocks);
    g_ptr_array_unref(claim->forms);
}
