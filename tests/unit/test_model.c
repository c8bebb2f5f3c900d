/* The model's forms and terms, and what the checks say of them, against the evaluator. */
#include "model/evaluate.h"
#include "model/overlap.h"
#include "support/random_spec.h"
#include "support/small_counts.h"
#include "support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* MODEL_TRIALS asks for a longer run. */
static uint64_t trials(void) {
    const char *const asked = getenv("MODEL_TRIALS");
    return asked != NULL ? g_ascii_strtoull(asked, NULL, 10) : 200;
}

static GArray *counts_for(const Model *model) {
    return small_counts(model->input.size, model->input.size > 4 ? 2 : 4);
}

static void forms_agree_with_the_evaluator(void **state) {
    (void)state;
    uint64_t compared = 0;
    for (uint64_t seed = 0; seed < trials(); seed++) {
        Random random = {seed};
        g_autofree char *text = random_spec(&random);
        g_autoptr(Model) model = load_valid_spec(text);
        g_autoptr(GArray) all = counts_for(model);
        for (guint i = 0; i < all->len; i++) {
            g_auto(Evaluation) evaluation = evaluate(model, &g_array_index(all, Counts, i));
            int64_t code = evaluation.code;
            compared += code_by_forms(model, &g_array_index(all, Counts, i), &code);
            if (code != evaluation.code) {
                fail_msg("counts %u of\n%s", i, text);
            }
        }
    }
    assert_true(compared > 10 * trials());
}

static double term_value(const Term *term, const Counts *counts) {
    const double left = term->left != NULL ? term_value(term->left, counts) : 0;
    const double right = term->right != NULL ? term_value(term->right, counts) : 0;
    SCOPED_RATIONAL(mean);
    if (term->kind == TERM_LINEAR) {
        form_mean(term->form, counts, mean);
    }
    const double values[] = {
        [TERM_LINEAR] = mpq_get_d(mean),
        [TERM_PI] = G_PI,
        [TERM_ADD] = left + right,
        [TERM_SUBTRACT] = left - right,
        [TERM_MULTIPLY] = left * right,
        [TERM_DIVIDE] = right != 0 ? left / right : NAN,
        [TERM_POWER] = pow(left, term->exponent),
        [TERM_SQRT] = sqrt(left),
        [TERM_ABS] = fabs(left),
        [TERM_EXP] = exp(left),
        [TERM_LOG] = left > 0 ? log(left) : NAN,
    };
    assert_false(term->never_negative && values[term->kind] < -1e-9);
    return values[term->kind];
}

static void terms_agree_with_the_evaluator(void **state) {
    (void)state;
    static const char *const terms[] = {
        "stddev(x) - 2 * variance(x^2 mod 3)",
        "p(0) - p(1) * p(2) + 1/2 - pi / 4 - mean(x)",
        "-(p(0) / p(1, 2))^-2 + abs(p(0) - 1/2)",
        "count(0) * count(1) / n^2 + sqrt(count(0) * count(2)) / n",
        "exp(-mean(x)) * log(p(3)) / 3",
        "sqrt(p(0) - p(1)) + (p(0) * p(0))^3",
    };
    g_autoptr(GArray) all = small_counts(4, 4);
    for (size_t i = 0; i < G_N_ELEMENTS(terms); i++) {
        g_autofree char *text = g_strdup_printf("input 0..3 output = %s within 1", terms[i]);
        g_autoptr(Model) model = load_valid_spec(text);
        for (guint j = 0; j < all->len; j++) {
            g_auto(Evaluation) evaluation = evaluate(model, &g_array_index(all, Counts, j));
            const double value = term_value(model->term, &g_array_index(all, Counts, j));
            if (isnan(value) ? !isnan(evaluation.number)
                             : !(fabs(value - evaluation.number) < 1e-6)) {
                fail_msg("%s: %g against %s", terms[i], value, evaluation.text);
            }
        }
    }
}

static void linear_parts_fold_into_one_form(void **state) {
    (void)state;
    g_autoptr(Model) model =
        load_valid_spec("input {a, b, c} output = p(a) + p(a) * p(b) - p(c) / 2 + 1 within 1");
    assert_int_equal(model->term->kind, TERM_ADD);
    assert_int_equal(model->term->left->kind, TERM_MULTIPLY);
    assert_int_equal(model->term->right->kind, TERM_LINEAR);
}

typedef struct {
    int a;
    int b;
    int bound;
    int relation;
} Margin;

static const char *const RELATIONS[] = {"<", "==", "<=", ">", "!=", ">="};

static bool margin_holds(Margin margin, uint64_t a, uint64_t b) {
    const int64_t gap = 2 * (margin.a * (int64_t)a + margin.b * (int64_t)b) - margin.bound;
    return ((margin.relation + 1) & (gap < 0 ? 1 : gap == 0 ? 2 : 4)) != 0;
}

static uint64_t count_in(const char *text, const char *name) {
    const char *const found = strstr(text, name);
    return found != NULL ? g_ascii_strtoull(found + strlen(name), NULL, 10) : 0;
}

static void check_rings(Margin margin, const char *message) {
    g_auto(GStrv) parts = g_regex_split_simple(" but |, and|; an", message, 0, 0);
    assert_true(g_strv_length(parts) >= 3);
    const uint64_t a = count_in(parts[0], " a=");
    const uint64_t b = count_in(parts[0], " b=");
    const uint64_t more_a = count_in(parts[1], " a=");
    const uint64_t more_b = count_in(parts[1], " b=");
    assert_true(a * more_b == b * more_a && a + b > 0 && (more_a + more_b) % (a + b) == 0);
    assert_true(a + b >= 3 || strstr(message, "on a ring") == NULL);
    assert_int_equal(margin_holds(margin, a, b), strstr(parts[0], "true") != NULL);
    assert_int_not_equal(margin_holds(margin, a, b), margin_holds(margin, more_a, more_b));
}

/* A comparison is refused with a true witness, or else its forms are right at every size. */
static void margins_are_refused_just_where_size_matters(void **state) {
    (void)state;
    Random random = {1};
    g_autoptr(GArray) all = small_counts(2, 9);
    uint64_t refused = 0;
    for (uint64_t trial = 0; trial < trials(); trial++) {
        const Margin margin = {(int)random_below(&random, 9) - 3, (int)random_below(&random, 9) - 3,
                               (int)random_below(&random, 17) - 8, (int)random_below(&random, 6)};
        g_autofree char *text = g_strdup_printf(
            "input {a, b} output {f, t} t when %d * count(a) + %d * count(b) %s %d/2 f otherwise",
            margin.a, margin.b, RELATIONS[margin.relation], margin.bound);
        g_auto(Diagnostics) diagnostics = {0};
        g_autoptr(Model) model = model_from_text("test", text, strlen(text), &diagnostics);
        if (model == NULL) {
            refused++;
            check_rings(margin, diagnostics_text(&diagnostics));
        }
        for (guint i = 0; i < all->len && model != NULL; i++) {
            const Counts *counts = &g_array_index(all, Counts, i);
            const uint64_t a = counts->tallies[0].index == 0 ? counts->tallies[0].count : 0;
            assert_int_equal(condition_holds(model->rules[0].condition, counts),
                             margin_holds(margin, a, counts_total(counts) - a));
        }
    }
    assert_in_range(refused, trials() / 10, 9 * trials() / 10);
}

static uint32_t first_rule(const Model *model, const Counts *counts) {
    uint32_t rule = 0;
    while (model->rules[rule].condition != NULL &&
           !condition_holds(model->rules[rule].condition, counts)) {
        rule++;
    }
    return rule;
}

static bool is_called_dead(const Model *model, const Diagnostics *diagnostics, uint32_t rule) {
    g_autofree char *warning =
        g_strdup_printf("test:%u:1: warning: this rule can never fire",
                        source_position(model->source, model->rules[rule].span.begin).line);
    return strstr(diagnostics_text(diagnostics), warning) != NULL;
}

static const Overlap *find_overlap(const Overlaps *overlaps, uint32_t winner, uint32_t loser) {
    for (uint32_t i = 0; i < overlaps->count; i++) {
        if (overlaps->items[i].winner == winner && overlaps->items[i].loser == loser) {
            return &overlaps->items[i];
        }
    }
    return NULL;
}

static void check_overlaps_at(const Model *model, const Overlaps *overlaps, const Counts *counts) {
    const uint32_t winner = first_rule(model, counts);
    for (uint32_t loser = winner + 1; loser + 1 < model->rule_count; loser++) {
        if (model->rules[loser].output != model->rules[winner].output &&
            condition_holds(model->rules[loser].condition, counts)) {
            const Overlap *overlap = find_overlap(overlaps, winner, loser);
            assert_true(overlap != NULL && counts_total(&overlap->witness) <= counts_total(counts));
        }
    }
}

static void dead_rules_and_overlaps_agree_with_brute_force(void **state) {
    (void)state;
    uint64_t dead = 0;
    uint64_t overlapping = 0;
    for (uint64_t seed = 0; seed < trials(); seed++) {
        Random random = {seed};
        g_autofree char *text = random_rules_spec(&random);
        g_auto(Diagnostics) diagnostics = {0};
        g_autoptr(Model) model = model_from_text("test", text, strlen(text), &diagnostics);
        g_auto(Overlaps) overlaps = overlaps_find(model, 100);
        g_autoptr(GArray) all = counts_for(model);
        assert_true(overlaps.complete);
        for (guint i = 0; i < all->len; i++) {
            const Counts *counts = &g_array_index(all, Counts, i);
            assert_false(is_called_dead(model, &diagnostics, first_rule(model, counts)));
            check_overlaps_at(model, &overlaps, counts);
        }
        for (uint32_t i = 0; i < overlaps.count; i++) {
            const Overlap *overlap = &overlaps.items[i];
            assert_int_equal(first_rule(model, &overlap->witness), overlap->winner);
            assert_true(condition_holds(model->rules[overlap->loser].condition, &overlap->witness));
        }
        dead += is_called_dead(model, &diagnostics, 1);
        overlapping += overlaps.count;
    }
    assert_true(dead > trials() / 20 && overlapping > trials() / 20);
}

static void overlaps_say_when_there_may_be_more(void **state) {
    (void)state;
    g_autoptr(Model) linear = load_valid_spec(
        "input {a, b} output {x, y, z} x when p(a) > 2/3 y when any(a) z when any(b)");
    g_auto(Overlaps) some = overlaps_find(linear, 2);
    assert_true(some.count == 2 && !some.complete);
    g_autoptr(Model) nonlinear = load_valid_spec(
        "input {a, b} output {x, y} x when p(a) * p(b) > 1 y when any(a) x otherwise");
    g_auto(Overlaps) none = overlaps_find(nonlinear, 2);
    assert_true(none.count == 0 && !none.complete);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forms_agree_with_the_evaluator),
        cmocka_unit_test(terms_agree_with_the_evaluator),
        cmocka_unit_test(linear_parts_fold_into_one_form),
        cmocka_unit_test(margins_are_refused_just_where_size_matters),
        cmocka_unit_test(dead_rules_and_overlaps_agree_with_brute_force),
        cmocka_unit_test(overlaps_say_when_there_may_be_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
