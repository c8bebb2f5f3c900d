#include "model/evaluate.h"
#include "support/random_spec.h"
#include "support/small_counts.h"
#include "support/specs.h"
#include "support/testing.h"
#include "verify/proof.h"

#include <string.h>

static void expect_agreement(const Lowered *lowered, const Counts *counts) {
    g_auto(Evaluation) truth = evaluate(lowered->model, counts);
    if (table_evaluate(lowered->program->table, counts) != truth.code) {
        g_autoptr(GString) shown = g_string_new(NULL);
        counts_append(counts, &lowered->model->input, " ", shown);
        fail_msg("%s\nat %s", lowered->model->source->text, shown->str);
    }
}

static void expect_proof(const Lowered *lowered) {
    g_auto(Proof) proof = prove_table(lowered->model, &lowered->program->table->program);
    if (proof.result != PROOF_HOLDS) {
        fail_msg("%s\nproof %d", lowered->model->source->text, proof.result);
    }
}

static void random_tables_agree_with_the_evaluator_and_are_proved(G_GNUC_UNUSED void **state) {
    Random random = {11};
    for (uint32_t i = 0; i < 250; i++) {
        g_autofree char *spec = random_spec(&random);
        g_auto(Lowered) lowered = lower_text(spec, (LowerOptions){.engine = i % 2});
        g_autoptr(GArray) all = small_counts(lowered.model->input.size, 3);
        for (uint32_t k = 0; k < all->len; k++) {
            expect_agreement(&lowered, &g_array_index(all, Counts, k));
        }
        if (lowered.program->table->row_count < 60) {
            expect_proof(&lowered);
        }
    }
}

static void large_tables_agree_with_the_evaluator(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {
        "input 0..255 output = median",
        "input 0..256 output = quantile 90%",
        "input -40000..25535 output = median",
        "input -300..300 output = interval(mean(x) / 3 - 7)",
        "input 0..999 output = floor(mean(abs(x - 400)))",
        "input 0..99 output = ceil(mean(x^2))",
        "input 1..40 output = plurality",
        "input 1..9 output = rank 7",
        "input 1..14 output = rank 7",
        "input 2147483640..2147483647 output = max",
        "input -2147483648..-2147483640 output = median",
        "input 0..1 output = floor(2147483647 - 5*mean(x))",
        "input 0..300 output {f, t} t when mean(x^3) > 100*mean(x^2) + p(7, 9..200); f otherwise",
    };
    Random random = {12};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(SPECS); i++) {
        g_auto(Lowered) lowered = lower_text(SPECS[i / 2], (LowerOptions){.engine = i % 2});
        for (uint32_t trial = 0; trial < 200; trial++) {
            Tally tallies[12];
            const uint32_t length = 1 + random_below(&random, G_N_ELEMENTS(tallies));
            for (uint32_t k = 0; k < length; k++) {
                tallies[k] = (Tally){random_below(&random, lowered.model->input.size),
                                     1 + random_below(&random, 3)};
            }
            g_auto(Counts) counts = counts_from_tallies(tallies, length);
            expect_agreement(&lowered, &counts);
        }
    }
}

typedef struct {
    const char *spec;
    Engine engine;
    uint32_t rows, lanes, fixed, trackers, message_bytes;
} Shape;

#define ABC "input { a, b, c } output { f, t, u } "

static void tests_and_lanes_are_shared(G_GNUC_UNUSED void **state) {
    static const Shape SHAPES[] = {
        {VOTE_SPEC, ENGINE_CANCEL, 1, 1, 1, 0, 3},
        {VOTE_SPEC, ENGINE_PAPER, 1, 1, 1, 0, 2},
        {ABC "t when 6*p(a) > 2; u when p(b, c) > 2/3; f otherwise", ENGINE_CANCEL, 1, 1, 1, 0, 3},
        {ABC "t when any(a); u when count(b) >= 1; f otherwise", ENGINE_CANCEL, 2, 2, 2, 2, 2},
        {ABC "t when all(a) or not any(b, c); f otherwise", ENGINE_PAPER, 1, 1, 1, 1, 1},
        {ABC "t when p(a) > 2; f otherwise", ENGINE_CANCEL, 0, 0, 0, 0, 1},
        {ABC "t when p(a) > 1/2 and p(b) > 1/4 or p(c) > 1/3; f otherwise", ENGINE_CANCEL, 3, 3, 3,
         0, 9},
        {ABC "t when p(a) > 1/2 and p(b) > 1/4; u when p(a) <= 1/2 and p(c) > 1/3; f otherwise",
         ENGINE_CANCEL, 3, 2, 1, 0, 6},
        {"input 0..7 output = median", ENGINE_CANCEL, 7, 3, 1, 0, 9},
        {"input 0..6 output = interval(mean(x))", ENGINE_CANCEL, 7, 3, 1, 0, 9},
        {"input 0..6 output = interval(mean(x))", ENGINE_PAPER, 7, 1, 1, 0, 2},
        {"input 0..254 output = max", ENGINE_CANCEL, 0, 1, 1, 1, 1},
        {"input 0..255 output = min", ENGINE_CANCEL, 0, 1, 1, 1, 2},
        {ABC "t when 127*p(a) > p(b); f otherwise", ENGINE_CANCEL, 1, 1, 1, 0, 3},
        {ABC "t when 128*p(a) > p(b); f otherwise", ENGINE_CANCEL, 1, 1, 1, 0, 5},
        /* One multiplier for both thresholds would be too many pebbles. */
        {ABC "t when p(a) < 1/999983; u when p(a) < 2/999979; f otherwise", ENGINE_PAPER, 2, 2, 2,
         0, 24},
    };
    for (const Shape *shape = SHAPES; shape < SHAPES + G_N_ELEMENTS(SHAPES); shape++) {
        g_auto(Lowered) lowered = lower_text(shape->spec, (LowerOptions){.engine = shape->engine});
        const freqc_program *code = &lowered.program->table->program;
        if (code->table.row_count != shape->rows || code->lane_count != shape->lanes ||
            code->fixed_count != shape->fixed || code->tracker_count != shape->trackers ||
            code->message_bytes != shape->message_bytes) {
            fail_msg("%s: %u rows, %zu lanes, %zu fixed, %zu trackers, %zu bytes", shape->spec,
                     code->table.row_count, code->lane_count, code->fixed_count,
                     code->tracker_count, code->message_bytes);
        }
        expect_proof(&lowered);
    }
}

static void expect_refusal(const char *spec, Engine engine, const char *message) {
    g_auto(Diagnostics) diagnostics = {0};
    g_autoptr(Model) model = model_from_text("s.freq", spec, strlen(spec), &diagnostics);
    assert_non_null(model);
    g_autoptr(Program) program =
        program_lower(model, &(LowerOptions){.engine = engine}, &diagnostics);
    assert_null(program);
    if (strstr(diagnostics_text(&diagnostics), message) == NULL) {
        fail_msg("%s", diagnostics_text(&diagnostics));
    }
}

static void what_would_overflow_is_refused(G_GNUC_UNUSED void **state) {
    expect_refusal(
        ABC "\nt when p(c) > 1/2 or 2147483648*p(a) > p(b); f otherwise", ENGINE_CANCEL,
        "s.freq:2:22: error: with its fractions cleared, this needs a weight of 32 bits");
    expect_refusal(ABC "t when p(a) > 0.12345678901234567; f otherwise", ENGINE_CANCEL, "31 bits");
    expect_refusal(ABC "t when 10^30*p(a) > p(b); f otherwise", ENGINE_CANCEL, "100 bits");
    expect_refusal(ABC "t when 2147483644*p(a) > p(b); f otherwise", ENGINE_PAPER, "pebbles");
    expect_refusal("input 0..1 output = floor(1000000*mean(x))", ENGINE_CANCEL, "262144 rows");
    expect_refusal("input 0..999 output = plurality", ENGINE_CANCEL, "262144 rows");
}

/* The first rule puts every p(i) before every p(30 + i), an order in which the second explodes. */
static void tangled_rules_are_refused(G_GNUC_UNUSED void **state) {
    g_autoptr(GString) spec = g_string_new("input 0..60 output { f, t, u } u when p(60) > 1/2");
    for (uint32_t i = 0; i < 30; i++) {
        g_string_append_printf(spec, " and p(%u) < 1/100", i);
    }
    g_string_append(spec, "; t when p(60) > 2/3");
    for (uint32_t i = 0; i < 30; i++) {
        g_string_append_printf(spec, " or p(%u) > 1/90 and p(%u) > 1/90", i, 30 + i);
    }
    g_string_append(spec, "; f otherwise");
    expect_refusal(spec->str, ENGINE_CANCEL, "which is the limit");
}

static uint32_t fingerprint_of(const char *spec, LowerOptions options) {
    g_auto(Lowered) lowered = lower_text(spec, options);
    return lowered.program->fingerprint;
}

static void fingerprints_follow_meaning(G_GNUC_UNUSED void **state) {
    const LowerOptions plain = {0};
    const uint32_t first = fingerprint_of(ABC "t when p(a) > p(b); f otherwise", plain);
    assert_int_equal(
        first, fingerprint_of(ABC "# again\nt when 2*count(a) > 2*count(b) f otherwise", plain));
    assert_int_not_equal(first, fingerprint_of(ABC "t when p(a) >= p(b); f otherwise", plain));
    assert_int_not_equal(first, fingerprint_of(ABC "t when p(a) > p(c); f otherwise", plain));
    assert_int_not_equal(first, fingerprint_of(ABC "u when p(a) > p(b); f otherwise", plain));
    assert_int_not_equal(first, fingerprint_of(ABC "t when p(a) > p(b); f otherwise",
                                               (LowerOptions){.engine = ENGINE_PAPER}));
    assert_int_not_equal(first, fingerprint_of(ABC "t when p(a) > p(b); f otherwise",
                                               (LowerOptions){.charge_bits = 8}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_tables_agree_with_the_evaluator_and_are_proved),
        cmocka_unit_test(large_tables_agree_with_the_evaluator),
        cmocka_unit_test(tests_and_lanes_are_shared),
        cmocka_unit_test(what_would_overflow_is_refused),
        cmocka_unit_test(tangled_rules_are_refused),
        cmocka_unit_test(fingerprints_follow_meaning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
