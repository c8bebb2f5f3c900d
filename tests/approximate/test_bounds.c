/* Tables of approximated specs against the true functions, and the verifier against faults. */
#include "model/evaluate.h"
#include "support/random.h"
#include "support/small_counts.h"
#include "support/specs.h"
#include "support/testing.h"
#include "verify/approximate/bounds.h"

#include <math.h>

enum {
    MOST_VALUES = 16
};

#define RULE(inputs, share, condition)                                                             \
    "input " inputs " output { yes, no } approximate " share " yes when " condition " no "         \
    "otherwise"
#define PRODUCT RULE("{ a, b, c }", "1%", "p(a) * p(b) <= 1/8")
#define STDDEV "input 0..15 output = stddev(x) within 0.25"

static Counts counts_of(const uint64_t *numbers, uint32_t size) {
    Tally tallies[MOST_VALUES];
    for (uint32_t index = 0; index < size; index++) {
        tallies[index] = (Tally){index, numbers[index]};
    }
    return counts_from_tallies(tallies, size);
}

static bool is_wrong(const Program *program, const Counts *counts) {
    g_auto(Evaluation) truth = evaluate(program->model, counts);
    int32_t code = 0;
    assert_true(settled_output(&program->table->program, counts, &code));
    const double scale = (double)program->approximation->scale;
    return scale == 0 ? code != truth.code
                      : !(fabs(code / scale - truth.number) < mpq_get_d(program->model->tolerance));
}

static bool is_wrong_at(const Program *program, const uint64_t *numbers) {
    g_auto(Counts) counts = counts_of(numbers, program->model->input.size);
    return is_wrong(program, &counts);
}

static ProofResult proof_result(const Program *program) {
    g_auto(Proof) proof = prove_bound(program);
    if (proof.result == PROOF_REFUTED) {
        assert_true(is_wrong(program, &proof.witness));
    }
    return proof.result;
}

/* Few values, often neighbours: the edges of the region are where roots are steep. */
static void random_numbers(Random *random, uint32_t size, uint64_t *numbers) {
    uint32_t index = random_below(random, size);
    for (uint32_t i = random_below(random, 3); i < 3; i++) {
        numbers[index] += 1 + random_below(random, 1U << random_below(random, 12));
        index = (index + (random_chance(random, 0.5) ? 1 : random_below(random, size))) % size;
    }
}

/* Bisects between two networks to a change of the table's output, checking all on the way. The last
 * have billions of nodes, and lie on either side of a cut. */
static void check_towards_boundary(Random *random, const Program *program) {
    const uint32_t size = program->model->input.size;
    uint64_t ends[2][MOST_VALUES] = {{0}};
    random_numbers(random, size, ends[0]);
    random_numbers(random, size, ends[1]);
    g_auto(Counts) first = counts_of(ends[0], size);
    const int32_t code = table_evaluate(program->table, &first);
    for (uint32_t step = 0; step < 30; step++) {
        uint64_t middle[MOST_VALUES];
        for (uint32_t i = 0; i < size; i++) {
            middle[i] = ends[0][i] + ends[1][i];
        }
        g_auto(Counts) counts = counts_of(middle, size);
        assert_false(is_wrong(program, &counts));
        const bool moved = table_evaluate(program->table, &counts) != code;
        for (uint32_t i = 0; i < size; i++) {
            ends[moved][i] = middle[i];
            ends[!moved][i] *= 2;
        }
    }
}

static void values_are_within_their_tolerance(G_GNUC_UNUSED void **state) {
    static const struct {
        const char *spec;
        uint32_t small_nodes;
    } CASES[] = {
        {STDDEV, 4},
        {"input -1000003..-1000000 output = stddev(x) within 0.05", 12},
        {"input 0..5 output = sqrt(mean(x^2) - mean(x)^2) within 1/3", 8},
        {"input 1..6 output = stddev(x) / mean(x) within 0.05", 8},
        {"input -5..5 output = mean(x) within 0.1", 4},
        {"input { a, b } output = (2 * p(a) - 1)^3 - pi within 0.01", 100},
        {"input { a, b } output = sqrt(sqrt(p(a))) within 0.02", 100},
        {"input { a, b, c } output = sqrt(p(a) * p(b)) within 0.02", 25},
        {"input { a, b, c } output = abs(p(a) - p(b)) * exp(p(c)) - log(1 + p(b)) within 0.05", 20},
        {"input { a, b, c, d } output = 1 - p(a)^2 - p(b)^2 - p(c)^2 - p(d)^2 within 0.05", 12},
        {"input { a, b, c, d, e } output = p(a) * p(b) - p(c) * p(d) within 0.05", 10},
    };
    Random random = {7};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(CASES); i++) {
        g_auto(Lowered) lowered = lower_text(CASES[i / 2].spec, (LowerOptions){.engine = i % 2});
        g_autoptr(GArray) all = small_counts(lowered.model->input.size, CASES[i / 2].small_nodes);
        for (uint32_t j = 0; j < all->len; j++) {
            assert_false(is_wrong(lowered.program, &g_array_index(all, Counts, j)));
        }
        for (uint32_t j = 0; j < (i < 2 ? 300 : 30); j++) {
            check_towards_boundary(&random, lowered.program);
        }
        assert_int_equal(proof_result(lowered.program), PROOF_HOLDS);
    }
}

/* Of seeded networks spread evenly over the simplex, as exponential counts are. */
static double wrong_share(const Program *program, uint32_t samples) {
    Random random = {11};
    uint32_t wrong = 0;
    for (uint32_t sample = 0; sample < samples; sample++) {
        uint64_t numbers[MOST_VALUES] = {0};
        for (uint32_t i = 0; i < program->model->input.size; i++) {
            numbers[i] = 1 + (uint64_t)(-1e9 * log(1 - random_unit(&random)));
        }
        wrong += is_wrong_at(program, numbers);
    }
    return (double)wrong / samples;
}

static double stated_share(const Program *program) {
    return mpq_get_d(program->approximation->doubt);
}

/* By more than four standard errors of the sample. */
static bool breaks_its_bound(const Program *program, uint32_t samples) {
    const double stated = stated_share(program);
    return wrong_share(program, samples) > stated + 4 * sqrt(stated / samples);
}

static void rules_are_wrong_in_at_most_the_stated_share(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {
        RULE("{ a, b }", "1%", "p(a)^2 <= 1/2"),
        RULE("{ a, b }", "1%", "p(a) <= pi/4"),
        RULE("{ a, b }", "1%", "p(a) * p(b) <= 1/8"),
        PRODUCT,
        RULE("{ a, b, c }", "2%", "(p(a) - 0.3)^2 + (p(b) - 0.3)^2 <= 0.04"),
        RULE("{ a, b, c }", "2%", "p(a) / p(b) >= p(c)"),
        RULE("{ a, b, c }", "2%", "log(p(a)) * p(b) < -0.2 or sqrt(p(c)^2 - 1/4) > 0.3"),
        RULE("{ a, b, c }", "2%", "p(a)^2 < p(b) and not p(b)^2 > p(c) and p(a) > 1/10"),
        /* The linear comparisons make the region the whole simplex, in which the cases near
         * p(a) = 0 weigh three times what they do on their own axis. */
        RULE("{ a, b, c, d }", "3%", "p(a)^2 > 0.011 or p(b) > 9/10 or p(c) > 9/10"),
        /* A cut that is also one of the linear comparisons, and a term that is undefined over much
         * of the region: the verifier must not take either for a fault. */
        RULE("{ a, b }", "10%", "p(a) <= 1/2 or p(a)^3 > 0.1"),
        RULE("{ a, b, c }", "5%", "log(p(a) - p(b)) <= -2 or sqrt(p(b) - 1/3) < 1/4"),
        RULE("{ a, b, c, d }", "5%", "p(d) < 1/2 and sqrt(p(a) - p(b)) <= 0.3"),
        RULE("{ a, b, c, d }", "5%", "p(a) * p(b) * p(c) <= 1/100"),
        RULE("{ a, b, c, d, e }", "20%", "p(a) * p(b) > p(c) * p(d) + 1/100"),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(SPECS); i++) {
        g_auto(Lowered) lowered = lower_text(SPECS[i], (LowerOptions){.engine = i % 2});
        assert_true(mpq_cmp(lowered.program->approximation->doubt, lowered.model->tolerance) <= 0);
        if (breaks_its_bound(lowered.program, 15000)) {
            fail_msg("%s: wrong in more than %g", SPECS[i], stated_share(lowered.program));
        }
        assert_int_equal(proof_result(lowered.program), PROOF_HOLDS);
    }
}

static void a_threshold_is_wrong_only_between_it_and_its_cut(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(RULE("{ a, b }", "1%", "p(a) <= pi/4"), (LowerOptions){0});
    for (uint64_t nodes = 1; nodes <= 200; nodes++) {
        for (uint64_t a = 0; a <= nodes; a++) {
            const uint64_t numbers[MOST_VALUES] = {a, nodes - a};
            assert_int_equal(is_wrong_at(lowered.program, numbers),
                             (double)a > G_PI / 4 * (double)nodes && 14 * a <= 11 * nodes);
        }
    }
    assert_true(11.0 / 14 - G_PI / 4 <= stated_share(lowered.program));
}

/* Each mean is reached by mixing its two neighbouring values with the two extremes, and the height
 * of the region there is the difference of their variances. */
static void the_share_is_of_the_region_that_means_reach(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(RULE("0..15", "1%", "stddev(x) > 6"), (LowerOptions){0});
    const uint64_t steps = 16;
    const uint64_t mixes = 200;
    double whole = 0;
    double wrong = 0;
    for (uint64_t at = 1; at < 15 * steps; at += 2) {
        const double mean = (double)at / (double)steps;
        const double height = mean * (15 - mean) - (mean - floor(mean)) * (ceil(mean) - mean);
        for (uint64_t mix = 1; mix < mixes; mix += 2) {
            uint64_t numbers[MOST_VALUES] = {[0] = mix * (15 * steps - at), [15] = mix * at};
            numbers[at / steps] += (mixes - mix) * 15 * (steps - at % steps);
            numbers[at / steps + 1] += (mixes - mix) * 15 * (at % steps);
            whole += height;
            wrong += is_wrong_at(lowered.program, numbers) ? height : 0;
        }
    }
    assert_true(wrong > 0 && wrong / whole <= stated_share(lowered.program));
}

static void mistakes_lie_near_the_boundary(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(PRODUCT, (LowerOptions){0});
    g_autoptr(GArray) all = small_counts(3, 40);
    for (uint32_t i = 0; i < all->len; i++) {
        const Counts *counts = &g_array_index(all, Counts, i);
        if (is_wrong(lowered.program, counts)) {
            const double nodes = (double)counts_total(counts);
            assert_true(counts->length >= 2 && counts->tallies[1].index == 1);
            const double product = (double)(counts->tallies[0].count * counts->tallies[1].count);
            assert_true(fabs(product / nodes / nodes - 0.125) < 0.01);
        }
    }
    Random random = {3};
    uint32_t mistakes = 0;
    for (uint32_t i = 0; i < 20000; i++) {
        const double a = 0.15 + 0.7 * random_unit(&random);
        const double product = 0.125 + 0.04 * (random_unit(&random) - 0.5);
        const double b = MIN(product / a, 1 - a);
        const uint64_t numbers[MOST_VALUES] = {(uint64_t)(a * 1e12), (uint64_t)(b * 1e12),
                                               (uint64_t)((1 - a - b) * 1e12)};
        if (is_wrong_at(lowered.program, numbers)) {
            mistakes++;
            assert_true(fabs(a * b - 0.125) < 0.01);
        }
    }
    assert_true(mistakes > 0);
}

/* At 50% the nonlinear comparisons are mostly guesses. */
static void linear_comparisons_stay_exact(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered =
        lower_text("input { a, b, c, d } output { first, ratio, last, rest }\n"
                   "approximate 50%\n"
                   "first when p(a) == 1/3 or all(d)\n"
                   "ratio when p(a) / p(b) > p(c) and p(d) <= 1/4\n"
                   "last when p(a) * p(b) < 1/9 and count(c) > count(d)\n"
                   "rest otherwise",
                   (LowerOptions){0});
    g_autoptr(GArray) all = small_counts(4, 18);
    uint32_t seen = 0;
    for (uint32_t i = 0; i < all->len; i++) {
        const Counts *counts = &g_array_index(all, Counts, i);
        uint64_t held[4] = {0};
        for (uint32_t j = 0; j < counts->length; j++) {
            held[counts->tallies[j].index] = counts->tallies[j].count;
        }
        const uint64_t nodes = counts_total(counts);
        const int32_t code = table_evaluate(lowered.program->table, counts);
        assert_int_equal(code == 0, 3 * held[0] == nodes || held[3] == nodes);
        assert_true(code != 1 || (held[1] > 0 && 4 * held[3] <= nodes));
        assert_true(code != 2 || held[2] > held[3]);
        seen |= 1U << code;
    }
    assert_int_equal(seen, 15);
    assert_int_equal(proof_result(lowered.program), PROOF_HOLDS);
}

/* Flips bits all over the rows. Whatever then fails against the true function must fail the proof.
 */
static void flip_bits(const char *spec, uint32_t flips, uint32_t least_caught) {
    g_auto(Lowered) lowered = lower_text(spec, (LowerOptions){0});
    GByteArray *bytes = lowered.program->table->row_bytes;
    Random random = {5};
    uint32_t caught = 0;
    for (uint32_t i = 0; i < flips; i++) {
        const uint32_t bit = random_below(&random, 8 * bytes->len);
        bytes->data[bit / 8] ^= (uint8_t)(1U << bit % 8);
        if (proof_result(lowered.program) == PROOF_HOLDS) {
            assert_false(breaks_its_bound(lowered.program, 2000));
        } else {
            caught++;
        }
        bytes->data[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    assert_true(caught >= least_caught);
}

static void flipped_bits_are_caught(G_GNUC_UNUSED void **state) {
    flip_bits(PRODUCT, 120, 60);
    flip_bits(RULE("{ a, b, c }", "2%", "p(a) * p(b) <= 1/8 and p(c) != 1/5"), 80, 40);
    flip_bits("input 0..3 output = stddev(x) within 0.1", 150, 75);
}

static void a_bound_that_is_too_small_is_refuted(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) rules = lower_text(PRODUCT, (LowerOptions){0});
    mpq_set_d(rules.program->approximation->doubt, 0.7 * wrong_share(rules.program, 50000));
    assert_int_equal(proof_result(rules.program), PROOF_REFUTED);

    g_auto(Lowered) value = lower_text(STDDEV, (LowerOptions){0});
    mpq_set_ui(value.model->tolerance, 6, 25);
    assert_int_equal(proof_result(value.program), PROOF_REFUTED);
}

/* It changes the output on a line alone, which has no volume. */
static void an_inexact_linear_comparison_is_caught(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(
        RULE("{ a, b, c }", "1%", "p(a) * p(b) <= 1/8 and p(c) >= 1/5"), (LowerOptions){0});
    g_autoptr(Model) strict =
        load_valid_spec(RULE("{ a, b, c }", "1%", "p(a) * p(b) <= 1/8 and p(c) > 1/5"));
    lowered.program->model = strict;
    g_autoptr(GString) text = g_string_new(NULL);
    assert_int_equal(verify_table(text, lowered.program, "freqc sim"), VERIFY_FAILED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_within_their_tolerance),
        cmocka_unit_test(rules_are_wrong_in_at_most_the_stated_share),
        cmocka_unit_test(a_threshold_is_wrong_only_between_it_and_its_cut),
        cmocka_unit_test(the_share_is_of_the_region_that_means_reach),
        cmocka_unit_test(mistakes_lie_near_the_boundary),
        cmocka_unit_test(linear_comparisons_stay_exact),
        cmocka_unit_test(flipped_bits_are_caught),
        cmocka_unit_test(a_bound_that_is_too_small_is_refuted),
        cmocka_unit_test(an_inexact_linear_comparison_is_caught),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
