#include "support/small_counts.h"

#include "support/testing.h"

#include <string.h>

static void add_completions(GArray *all, uint32_t domain_size, uint32_t *inputs, uint32_t placed,
                            uint32_t nodes) {
    if (placed == nodes) {
        const Counts counts = counts_from_inputs(inputs, nodes);
        g_array_append_val(all, counts);
        return;
    }
    for (uint32_t value = placed > 0 ? inputs[placed - 1] : 0; value < domain_size; value++) {
        inputs[placed] = value;
        add_completions(all, domain_size, inputs, placed + 1, nodes);
    }
}

GArray *small_counts(uint32_t domain_size, uint32_t most_nodes) {
    GArray *all = g_array_new(FALSE, FALSE, sizeof(Counts));
    g_array_set_clear_func(all, (GDestroyNotify)counts_clear);
    g_autofree uint32_t *inputs = g_new(uint32_t, most_nodes);
    for (uint32_t nodes = 1; nodes <= most_nodes; nodes++) {
        add_completions(all, domain_size, inputs, 0, nodes);
    }
    return all;
}

void form_mean(const Form *form, const Counts *counts, mpq_ptr mean) {
    SCOPED_RATIONAL(weight);
    SCOPED_RATIONAL(share);
    mpq_set_ui(mean, 0, 1);
    for (uint32_t i = 0; i < counts->length; i++) {
        form_weight(form, counts->tallies[i].index, weight);
        mpq_set_ui(share, counts->tallies[i].count, counts_total(counts));
        mpq_canonicalize(share);
        mpq_mul(weight, weight, share);
        mpq_add(mean, mean, weight);
    }
}

static bool holds_remembering(const Condition *condition, const Counts *counts, GHashTable *known);

static bool work_out(const Condition *condition, const Counts *counts, GHashTable *known) {
    g_assert_cmpint(condition->kind, !=, CONDITION_NONLINEAR);
    if (condition->kind == CONDITION_LINEAR) {
        SCOPED_RATIONAL(mean);
        form_mean(condition->form, counts, mean);
        return (condition->signs & (1 << (mpq_sgn(mean) + 1))) != 0;
    }
    if (condition->kind == CONDITION_NOT) {
        return !holds_remembering(condition->operands[0], counts, known);
    }
    const bool decisive = condition->kind == CONDITION_OR;
    for (uint32_t i = 0; i < condition->operand_count; i++) {
        if (holds_remembering(condition->operands[i], counts, known) == decisive) {
            return decisive;
        }
    }
    return !decisive;
}

static bool holds_remembering(const Condition *condition, const Counts *counts, GHashTable *known) {
    gpointer holds = NULL;
    if (!g_hash_table_lookup_extended(known, condition, NULL, &holds)) {
        holds = work_out(condition, counts, known) ? known : NULL;
        g_hash_table_insert(known, (gpointer)condition, holds);
    }
    return holds != NULL;
}

bool condition_holds(const Condition *condition, const Counts *counts) {
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    return holds_remembering(condition, counts, known);
}

bool code_by_forms(const Model *model, const Counts *counts, int64_t *code) {
    const OutputKind kind = model->output_kind;
    if (kind == OUTPUT_RULES && !model->has_nonlinear_rules) {
        const Rule *rule = model->rules;
        while (rule->condition != NULL && !condition_holds(rule->condition, counts)) {
            rule++;
            g_assert_true(rule < model->rules + model->rule_count);
        }
        *code = rule->output;
        return true;
    }
    if (kind != OUTPUT_FLOOR && kind != OUTPUT_CEIL && kind != OUTPUT_INTERVAL) {
        return false;
    }
    SCOPED_RATIONAL(mean);
    SCOPED_INTEGER(below);
    SCOPED_INTEGER(above);
    form_mean(model->term->form, counts, mean);
    mpz_fdiv_q(below, mpq_numref(mean), mpq_denref(mean));
    mpz_cdiv_q(above, mpq_numref(mean), mpq_denref(mean));
    *code = (kind != OUTPUT_CEIL ? mpz_get_si(below) : 0) +
            (kind != OUTPUT_FLOOR ? mpz_get_si(above) : 0);
    return true;
}

Model *load_valid_spec(const char *text) {
    g_auto(Diagnostics) diagnostics = {0};
    Model *model = model_from_text("test.freq", text, strlen(text), &diagnostics);
    if (model == NULL) {
        fail_msg("%s\n%s", text, diagnostics_text(&diagnostics));
    }
    return model;
}
