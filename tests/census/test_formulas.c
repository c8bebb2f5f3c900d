/* Lowering for the census: its formulas against the evaluator, its sums, and its arithmetic. */
#include "census/census_specs.h"
#include "model/evaluate.h"
#include "support/random_spec.h"
#include "support/small_counts.h"
#include "support/testing.h"
#include "verify/proof.h"

#include <string.h>

static void fill_randomly(Random *random, uint8_t *bytes, size_t length, mpz_ptr number) {
    for (size_t i = 0; i < length; i++) {
        bytes[i] = random_chance(random, 0.5) ? (uint8_t)random_next(random)
                                              : (uint8_t)(0xFF * random_below(random, 2));
    }
    mpz_import(number, length, -1, 1, 0, 0, bytes);
}

static void arithmetic_agrees_with_gmp(G_GNUC_UNUSED void **state) {
    Random random = {1};
    SCOPED_INTEGER(wanted);
    SCOPED_INTEGER(operand);
    SCOPED_INTEGER(got);
    for (uint32_t run = 0; run < 30000; run++) {
        const uint8_t length =
            run % 100 == 0 ? UINT8_MAX : (uint8_t)(1 + random_below(&random, 12));
        const uint8_t other_length = (uint8_t)(1 + random_below(&random, 8));
        g_autofree uint8_t *number = g_malloc(length);
        g_autofree uint8_t *other = g_malloc(other_length);
        fill_randomly(&random, number, length, wanted);
        fill_randomly(&random, other, other_length, operand);
        if (run % 3 == 0) {
            freqc_number_multiply(number, length, other, other_length);
            mpz_mul(wanted, wanted, operand);
        } else {
            freqc_number_add(number, length, run % 3 == 2, other, other_length, 0);
            (run % 3 == 2 ? mpz_sub : mpz_add)(wanted, wanted, operand);
        }
        mpz_fdiv_r_2exp(wanted, wanted, (size_t)8 * length);
        mpz_import(got, length, -1, 1, 0, 0, number);
        assert_int_equal(mpz_cmp(got, wanted), 0);
    }
}

static void expect_evaluator(const Program *program, const Counts *counts) {
    g_autofree uint8_t *lead = g_malloc(program->message_bytes);
    g_autofree uint8_t *scratch = g_malloc(program->census->scratch_bytes);
    census_lead_of(program->census, counts, lead);
    g_auto(Evaluation) truth = evaluate(program->model, counts);
    if (freqc_census_answer(&program->table->program.table, &program->census->code, lead,
                            scratch) != truth.code) {
        g_autoptr(GString) text = g_string_new(NULL);
        counts_append(counts, &program->model->input, " ", text);
        fail_msg("%s\nis %s for %s", program->model->source->text, truth.text, text->str);
    }
}

static void write_term(GString *text, Random *random, uint32_t depth) {
    static const char *const LEAVES[] = {"p(0)", "p(1)", "p(-1, 2)",    "mean(x)",  "(p(2) - 1/2)",
                                         "1/4",  "2",    "variance(x)", "stddev(x)"};
    static const char *const SHAPES[] = {"($ + $)", "($ - $)", "($ * $)", "($ * $)", "($ / $)",
                                         "($)^2",   "($)^-1",  "($)^3",   "abs($)",  "sqrt($)"};
    if (depth == 0) {
        g_string_append(text, LEAVES[random_below(random, G_N_ELEMENTS(LEAVES))]);
        return;
    }
    for (const char *at = SHAPES[random_below(random, G_N_ELEMENTS(SHAPES))]; *at != '\0'; at++) {
        if (*at == '$') {
            write_term(text, random, random_below(random, depth));
        } else {
            g_string_append_c(text, *at);
        }
    }
}

static char *random_algebraic_spec(Random *random) {
    static const char *const RELATIONS[] = {" < ", " <= ", " == ", " != ", " >= ", " > "};
    GString *text = g_string_new("input -1..2 output { o0, o1, o2 }\n");
    for (uint32_t rule = 0; rule < 2; rule++) {
        g_string_append_printf(text, "o%u when %s(", rule,
                               random_chance(random, 0.3) ? "not " : "");
        write_term(text, random, 1 + random_below(random, 3));
        g_string_append(text, RELATIONS[random_below(random, G_N_ELEMENTS(RELATIONS))]);
        write_term(text, random, random_below(random, 2));
        g_string_append(text, ")\n");
    }
    g_string_append(text, "o2 otherwise\n");
    return g_string_free(text, FALSE);
}

/* Small counts meet the ties and the undefined cases; scaled up, they fill the numbers. */
static void algebraic_rules_agree_with_the_evaluator(G_GNUC_UNUSED void **state) {
    g_autoptr(GArray) all = small_counts(4, 4);
    Random random = {2};
    uint32_t lowered_count = 0;
    for (uint32_t i = 0; i < 200; i++) {
        g_autofree char *spec = random_algebraic_spec(&random);
        g_auto(Diagnostics) diagnostics = {0};
        g_autoptr(Model) model = model_from_text("test", spec, strlen(spec), &diagnostics);
        const LowerOptions options = census_for(i % 2 == 0 ? 255 : UINT32_MAX);
        g_autoptr(Program) program = model ? program_lower(model, &options, &diagnostics) : NULL;
        lowered_count += program != NULL;
        for (uint32_t k = 0; program != NULL && k < all->len; k++) {
            const Counts *small = &g_array_index(all, Counts, k);
            g_auto(Counts) counts = counts_from_tallies(small->tallies, small->length);
            for (uint32_t t = 0; k % 2 == i / 2 % 2 && t < counts.length; t++) {
                counts.tallies[t].count *= options.max_nodes / counts_total(small);
            }
            expect_evaluator(program, &counts);
        }
    }
    assert_in_range(lowered_count, 190, 200);
}

/* 665857 / 941664 is within 10^-12 of the root of 1/2. */
static void near_ties_are_exact(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered =
        lower_text("input { a, b } output { in, out } in when p(a)^2 <= 1/2; out otherwise",
                   census_for(941664));
    for (uint64_t yes = 665856; yes <= 665857; yes++) {
        g_auto(Counts) counts =
            counts_from_tallies((const Tally[]){{0, yes}, {1, 941664 - yes}}, 2);
        g_auto(Evaluation) truth = evaluate(lowered.model, &counts);
        assert_string_equal(truth.text, yes == 665856 ? "in" : "out");
        expect_evaluator(lowered.program, &counts);
    }
}

static void linear_tables_are_proved(G_GNUC_UNUSED void **state) {
    Random random = {3};
    for (uint32_t i = 0; i < 150; i++) {
        g_autofree char *spec = random_rules_spec(&random);
        g_auto(Lowered) lowered = lower_text(spec, census_for(1U << i % 32));
        g_auto(Proof) proof = prove_census(lowered.program);
        assert_int_equal(proof.result, PROOF_HOLDS);
    }
}

static ProofResult proof_of(const Program *program) {
    g_auto(Proof) proof = prove_census(program);
    return proof.result;
}

static void the_verifier_finds_planted_faults(G_GNUC_UNUSED void **state) {
    for (size_t i = 0; i < 2; i++) {
        g_auto(Lowered) lowered = lower_text(i == 0 ? VOTE_SPEC : PRODUCT_SPEC, census_for(0));
        Census *census = lowered.program->census;
        census->code.formula_bytes--;
        assert_int_not_equal(proof_of(lowered.program), PROOF_HOLDS);
        census->code.formula_bytes++;
        census->code.max_nodes = 1 << 24;
        assert_int_equal(proof_of(lowered.program), PROOF_MALFORMED);
        census->code.max_nodes = DEFAULT_MAX_NODES;
        assert_int_equal(proof_of(lowered.program), PROOF_HOLDS);
        census->formulas->data[census->formulas->len - 2] = FREQC_FORMULA_ADD;
        assert_int_equal(proof_of(lowered.program), PROOF_REFUTED);
    }
}

static void messages_are_small(G_GNUC_UNUSED void **state) {
    static const struct {
        const char *spec;
        uint32_t max_nodes;
        uint32_t sums;
        size_t bytes;
    } CASES[] = {
        {VOTE_SPEC, 127, 1, 4},
        {VOTE_SPEC, 128, 1, 5},
        {VOTE_SPEC, 65535, 1, 7},
        {FREQUENCIES_SPEC, 255, 2, 5},
        {FREQUENCIES_SPEC, 256, 2, 8},
        {FREQUENCIES_SPEC, 65536, 2, 11},
        {"input 1..9 output = plurality", 0, 8, 20},
        {"input 0..1000 output = floor(mean(x))", 0, 1, 8},
        {"input 0..9 output { a, b } a when p(1) > 1/2 or p(2) > 1/3 or p(1) > 7 * p(2) + 0.1; b "
         "otherwise",
         0, 2, 8},
        {"input { a, b, c } output { f, t } t when p(a) > 900 * p(b) or p(c) > 700 * p(a); f "
         "otherwise",
         0, 2, 8},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_auto(Lowered) lowered = lower_text(CASES[i].spec, census_for(CASES[i].max_nodes));
        assert_int_equal(lowered.program->census->sums->row_count, CASES[i].sums);
        assert_int_equal(lowered.program->message_bytes, CASES[i].bytes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_agrees_with_gmp),
        cmocka_unit_test(algebraic_rules_agree_with_the_evaluator),
        cmocka_unit_test(near_ties_are_exact),
        cmocka_unit_test(linear_tables_are_proved),
        cmocka_unit_test(the_verifier_finds_planted_faults),
        cmocka_unit_test(messages_are_small),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
