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

bool condition_holds(const Condition *condition, const Counts *counts) {
    assert_int_not_equal(condition->kind, CONDITION_NONLINEAR);
    if (condition->kind == CONDITION_LINEAR) {
        SCOPED_RATIONAL(mean);
        form_mean(condition->form, counts, mean);
        return (condition->signs & (1 << (mpq_sgn(mean) + 1))) != 0;
    }
    if (condition->kind == CONDITION_NOT) {
        return !condition_holds(condition->operands[0], counts);
    }
    const bool decisive = condition->kind == CONDITION_OR;
    for (uint32_t i = 0; i < condition->operand_count; i++) {
        if (condition_holds(condition->operands[i], counts) == decisive) {
            return decisive;
        }
    }
    return !decisive;
}

Model *load_valid_spec(const char *text) {
    g_auto(Diagnostics) diagnostics = {0};
    Model *model = model_from_text("test.freq", text, strlen(text), &diagnostics);
    if (model == NULL) {
        fail_msg("%s\n%s", text, diagnostics_text(&diagnostics));
    }
    return model;
}
