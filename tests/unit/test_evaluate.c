#include "model/evaluate.h"
#include "support/small_counts.h"
#include "support/testing.h"

#include <string.h>

static Counts parse_counts(const Domain *domain, const char *text) {
    g_auto(GStrv) words = g_strsplit_set(text, " =", -1);
    const uint32_t length = g_strv_length(words) / 2;
    g_autofree Tally *tallies = g_new(Tally, length);
    for (size_t i = 0; i < length; i++) {
        assert_true(domain_find(domain, words[2 * i], &tallies[i].index));
        tallies[i].count = g_ascii_strtoull(words[2 * i + 1], NULL, 10);
    }
    return counts_from_tallies(tallies, length);
}

/* Where the model's forms give the output too, they must give the same. */
static void expect(const char *spec, const char *counts_text, const char *expected) {
    g_autoptr(Model) model = load_valid_spec(spec);
    g_auto(Counts) counts = parse_counts(&model->input, counts_text);
    g_auto(Evaluation) evaluation = evaluate(model, &counts);
    int64_t code = evaluation.code;
    code_by_forms(model, &counts, &code);
    if (strcmp(evaluation.text, expected) != 0 || code != evaluation.code) {
        fail_msg("%s at %s gives %s, not %s", spec, counts_text, evaluation.text, expected);
    }
}

static void expect_truth(const char *input, const char *condition, const char *counts, bool holds) {
    g_autofree char *spec =
        g_strdup_printf("input %s output { t, f } t when %s f otherwise", input, condition);
    expect(spec, counts, holds ? "t" : "f");
}

static void numbers_are_exact(void **state) {
    (void)state;
    expect_truth("{a, b}", "p(a) == 0.1 + 0.2", "a=3 b=7", true);
    expect_truth("{a, b}", "p(a) == 12.5%", "a=1 b=7", true);
    expect_truth("{a, b}", "p(a) == .5 and p(a) == 010 / 20", "a=1 b=1", true);
    expect_truth("{a, b}", "p(a) > 1/2", "a=4000000000000000001 b=4000000000000000000", true);
    expect_truth("{a, b}", "p(a) > 1/2 + 10^-30", "a=1 b=1", false);
}

static void operators_bind_as_documented(void **state) {
    (void)state;
    static const char *const truths[] = {
        "-2^2 == -4",
        "2^3^2 == 512",
        "2^-1 == 1/2",
        "1/2^2 == 1/4",
        "8 / 4 / 2 == 1",
        "8 - 4 - 2 == 2",
        "8 - (4 - 2) == 6",
        "2 * 7 mod 4 == 2",
        "-7 mod 3 == 2",
        "7 mod -3 == -2",
        "0^0 == 1",
        "1 < 2 < 3 != 4",
        "not 1 > 2 or 1 > 2",
        "1 > 2 and 1 > 2 or 1 < 2",
        "not (not 1 < 2 and 1 > 2)",
        "floor(-1/2) == -1",
        "ceil(-1/2) == 0",
        "sqrt(4/9) == 2/3",
        "not 1 < 3 < 2",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(truths); i++) {
        expect_truth("{a}", truths[i], "a=1", true);
    }
}

static void a_comparison_is_false_where_a_divisor_is_zero(void **state) {
    (void)state;
    expect_truth("{a, b, c}", "p(a) / p(a, b) >= 2/3", "a=2 b=1 c=9", true);
    expect_truth("{a, b, c}", "p(a) / p(a, b) >= 0", "c=9", false);
    expect_truth("{a, b, c}", "p(a) / p(a, b) != 1/2", "c=9", false);
    expect_truth("{a, b, c}", "not p(a) / p(a, b) >= 0", "c=9", true);
    expect_truth("{a, b, c}", "0 * (p(a) / p(b)) == 0", "a=1", false);
    expect_truth("{a, b, c}", "p(a) / (p(b) - p(c)) < -1", "a=2 c=1", true);
    expect_truth("{a, b, c}", "p(a) / p(a, b) > p(b) / p(a, b)", "a=2 b=1", true);
    expect_truth("-1..1", "p(1 / x <= 1) == 1/2", "0=1 -1=1", true);
}

static void sets_take_values_ranges_and_conditions(void **state) {
    (void)state;
    expect_truth("-5..5", "p(-5..-3, 0, -4..-2) == 3/4", "-5=1 -2=1 0=1 -1=1", true);
    expect_truth("-5..5", "all(x mod 2 == 1 and not x > 3)", "-5=1 3=2", true);
    expect_truth("{n, p, x}", "count(n) > n / 2 and p(p) > p(x)", "n=2 p=1", true);
    expect("let top = 2^4 - 1 let hot = x > top / 2 input 0..top output = floor(10 * p(hot))",
           "7=1 8=3", "7");
}

static void value_outputs_break_ties_as_documented(void **state) {
    (void)state;
    expect("input {c, b, a} output = plurality", "a=2 b=2 c=1", "b");
    expect("input {c, b, a} output = rank 2", "a=2 b=2 c=1", "a");
    expect("input {c, b, a} output = rank 3", "b=1", "a");
    expect("input -3..3 output = rank(3)", "-2=1 3=5", "-3");
    expect("input -3..3 output = median", "-2=2 3=2", "-2");
    expect("input 0..9 output = quantile 90%", "1=9 8=1", "1");
    expect("input 0..9 output = quantile 90%", "1=8 8=1", "8");
    expect("input -3..3 output = max", "-2=2 -1=1", "-1");
    expect("input -3..3 output = min", "-2=2 -1=1", "-2");
    expect("input -3..3 output = floor(mean(x))", "-2=1 -1=1", "-2");
    expect("input -3..3 output = ceil(mean(x))", "-2=1 -1=1", "-1");
    expect("input -3..3 output = interval(mean(x))", "-1=1 0=1", "(-1,0)");
    expect("input -3..3 output = interval(mean(x))", "-3=1 1=1", "-1");
    expect("input {a, b, c} output = frequencies", "a=2 c=4", "1/3 0 2/3");
    expect("input 2147483646..2147483647 output = max", "2147483647=1", "2147483647");
}

static void irrational_terms_keep_their_ties(void **state) {
    (void)state;
    expect_truth("{a, b}", "sqrt(p(a)) == 1/2", "a=1 b=3", true);
    expect_truth("{a, b}", "sqrt(p(a)) * sqrt(p(b)) == 1/2", "a=1 b=1", true);
    expect_truth("{a, b}", "log(p(a)) < log(p(b))", "a=1 b=1", false);
    expect_truth("{a, b}", "exp(log(p(a))) < p(a) + 10^-900", "a=1 b=2", true);
    expect_truth("{a, b}", "log(p(a)) < 0 or sqrt(-p(b)) >= 0", "b=1", false);
    expect_truth("{a, b}", "p(a) <= pi/4", "a=785398163397448309 b=214601836602551691", true);
    expect_truth("{a, b}", "p(a) <= pi/4", "a=785398163397448310 b=214601836602551690", false);
    expect_truth("0..9", "stddev(x)^2 == variance(x)", "0=1 3=2", true);
    expect("input 0..9 output = stddev(x) within 1", "0=1 3=2", "1.41421356237");
    expect("input 0..9 output = variance(2 * x) within 1", "0=1 3=2", "8");
    expect("input 0..9 output = log(mean(x)) within 1", "0=1", "undefined");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_exact),
        cmocka_unit_test(operators_bind_as_documented),
        cmocka_unit_test(a_comparison_is_false_where_a_divisor_is_zero),
        cmocka_unit_test(sets_take_values_ranges_and_conditions),
        cmocka_unit_test(value_outputs_break_ties_as_documented),
        cmocka_unit_test(irrational_terms_keep_their_ties),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
