#include "model/solver.h"
#include "support/random_spec.h"
#include "support/small_counts.h"
#include "support/testing.h"

#include <stdlib.h>

enum {
    BUDGET = 1000000000
};

static bool all_hold(const Condition *const *conditions, uint32_t count, const Counts *counts) {
    for (uint32_t i = 0; i < count; i++) {
        if (!condition_holds(conditions[i], counts)) {
            return false;
        }
    }
    return true;
}

static SolverResult compare_with_brute_force(Solver *solver, const Condition *const *conditions,
                                             uint32_t count, const GArray *all, const char *text) {
    const Counts *first = NULL;
    for (guint i = 0; i < all->len && first == NULL; i++) {
        const Counts *counts = &g_array_index(all, Counts, i);
        first = all_hold(conditions, count, counts) ? counts : NULL;
    }
    g_auto(Counts) witness = {0};
    const SolverResult result = solver_find(solver, conditions, count, &witness);
    const bool sound = result == SOLVER_FOUND
                           ? all_hold(conditions, count, &witness) &&
                                 (first == NULL || counts_total(first) == counts_total(&witness))
                           : result == SOLVER_NONE && first == NULL;
    if (!sound || solver_find(solver, conditions, count, NULL) != result) {
        fail_msg("result %d with %u nodes for\n%s", result, (unsigned)counts_total(&witness), text);
    }
    return result;
}

/* SOLVER_TRIALS asks for a longer run. */
static void agrees_with_brute_force(void **state) {
    (void)state;
    const char *const asked = getenv("SOLVER_TRIALS");
    const uint64_t trials = asked != NULL ? g_ascii_strtoull(asked, NULL, 10) : 250;
    uint64_t results[2] = {0, 0};
    for (uint64_t seed = 0; seed < trials; seed++) {
        Random random = {seed};
        g_autofree char *text = random_rules_spec(&random);
        g_autoptr(Model) model = load_valid_spec(text);
        g_autoptr(Solver) solver = solver_new(model->input.size, BUDGET);
        g_autoptr(GArray) all = small_counts(model->input.size, model->input.size > 4 ? 3 : 6);
        const uint32_t count = model->rule_count - 1;
        for (uint32_t negated = 0; negated < 1U << count; negated++) {
            Condition negations[3];
            const Condition *conditions[3];
            for (uint32_t i = 0; i < count; i++) {
                negations[i] = (Condition){.kind = CONDITION_NOT,
                                           .operands = &model->rules[i].condition,
                                           .operand_count = 1};
                conditions[i] = (negated >> i & 1) != 0 ? &negations[i] : model->rules[i].condition;
            }
            results[compare_with_brute_force(solver, conditions, count, all, text)]++;
        }
    }
    assert_true(results[SOLVER_NONE] > trials / 2 && results[SOLVER_FOUND] > trials / 2);
}

/* The number of nodes in the witness, or 0 if there is none. */
static uint64_t nodes_needed(const char *input, const char *condition) {
    g_autofree char *text =
        g_strdup_printf("input %s output { y, z } y when %s z otherwise", input, condition);
    g_autoptr(Model) model = load_valid_spec(text);
    g_autoptr(Solver) solver = solver_new(model->input.size, BUDGET);
    g_auto(Counts) witness = {0};
    const SolverResult result = solver_find(solver, &model->rules[0].condition, 1, &witness);
    assert_int_not_equal(result, SOLVER_GAVE_UP);
    assert_true(result == SOLVER_NONE || condition_holds(model->rules[0].condition, &witness));
    return counts_total(&witness);
}

static void finds_the_fewest_nodes_inside_wide_ranges(void **state) {
    (void)state;
    assert_int_equal(nodes_needed("0..65535", "mean(x) == 1234"), 1);
    assert_int_equal(nodes_needed("0..65535", "mean(x) == 1234 + 3/7"), 7);
    assert_int_equal(nodes_needed("0..65535", "mean(x) == 1000 and p(x > 2999) == 1/3"), 3);
    assert_int_equal(nodes_needed("0..65535", "mean(x) < 1000 and p(x > 2999) == 1/3"), 0);
    assert_int_equal(nodes_needed("{a, b}", "1/1000000 < p(a) < 1/999999"), 1999999);
}

static void decides_forms_with_a_piece_for_each_value(void **state) {
    (void)state;
    assert_int_equal(nodes_needed("0..4095", "mean(x) >= 1000 and mean(x^2) < 1000000"), 0);
    assert_int_equal(nodes_needed("0..4095", "mean(x) >= 1000 and mean(x^2) <= 1000000"), 1);
    assert_true(nodes_needed("0..4095", "mean(x) == 1000.5 and mean(x^2) < 1001001") >= 2);
    assert_int_equal(nodes_needed("0..4095", "mean(x) == 1000.5 and mean(x^2) < 1001000.5"), 0);
    assert_int_equal(nodes_needed("0..4095", "p(x mod 2 == 0) == 2/5"), 5);
}

static void decides_more_bounds_than_it_takes_at_once(void **state) {
    (void)state;
    g_autoptr(GString) rising = g_string_new("p(0)");
    for (int value = 1; value < 30; value++) {
        g_string_append_printf(rising, " <= p(%d)", value);
    }
    g_autofree char *possible = g_strdup_printf("%s and any(0)", rising->str);
    g_autofree char *impossible = g_strdup_printf("%s and p(0) > 1/30", rising->str);
    assert_true(nodes_needed("0..29", possible) >= 30);
    assert_int_equal(nodes_needed("0..29", impossible), 0);
}

static void keeps_exclusions_and_gives_up_without_a_budget(void **state) {
    (void)state;
    g_autoptr(Model) model = load_valid_spec("input {a, b, c} output {y, z}\n"
                                             "y when p(a) > p(b) or p(b) > p(c)\n"
                                             "y when p(c) > p(a) z otherwise");
    g_autoptr(Solver) solver = solver_new(3, BUDGET);
    solver_exclude(solver, model->rules[0].condition);
    assert_int_equal(solver_find(solver, &model->rules[0].condition, 1, NULL), SOLVER_NONE);
    solver_exclude(solver, model->rules[1].condition);
    g_auto(Counts) witness = {0};
    assert_int_equal(solver_find(solver, NULL, 0, &witness), SOLVER_FOUND);
    assert_int_equal(witness.length, 3);
    assert_int_equal(counts_total(&witness), 3);

    for (uint64_t budget = 0; budget < 3000; budget += 7) {
        g_autoptr(Solver) poor = solver_new(3, budget);
        solver_exclude(poor, model->rules[0].condition);
        const SolverResult result = solver_find(poor, &model->rules[0].condition, 1, NULL);
        assert_true(result == SOLVER_GAVE_UP || (budget > 0 && result == SOLVER_NONE));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_brute_force),
        cmocka_unit_test(finds_the_fewest_nodes_inside_wide_ranges),
        cmocka_unit_test(decides_forms_with_a_piece_for_each_value),
        cmocka_unit_test(decides_more_bounds_than_it_takes_at_once),
        cmocka_unit_test(keeps_exclusions_and_gives_up_without_a_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
