/* Faults planted in tables and in the runtime's rules, and the verifier catching each. */
#include "model/evaluate.h"
#include "sim/rounds.h"
#include "support/compiled.h"
#include "support/small_counts.h"
#include "support/specs.h"
#include "support/testing.h"
#include "verify/proof.h"
#include "verify/shape.h"
#include "verify/trial.h"
#include "verify/verification.h"

#include <string.h>

static bool is_wrong_at(const Lowered *lowered, const Counts *counts) {
    g_auto(Evaluation) truth = evaluate(lowered->model, counts);
    return table_evaluate(lowered->program->table, counts) != truth.code;
}

static uint64_t fewest_wrong_nodes(const Lowered *lowered, const GArray *all) {
    for (uint32_t i = 0; i < all->len; i++) {
        if (is_wrong_at(lowered, &g_array_index(all, Counts, i))) {
            return counts_total(&g_array_index(all, Counts, i));
        }
    }
    return UINT64_MAX;
}

/* A change that the proof lets pass must be harmless, which running the table then shows. */
static bool proof_catches(const Lowered *lowered, const GArray *all, bool in_lane) {
    g_autofree char *misshapen = table_shape_fault(&lowered->program->table->program);
    if (misshapen != NULL) {
        return true;
    }
    g_auto(Proof) proof = prove_table(lowered->model, &lowered->program->table->program);
    assert_int_not_equal(proof.result, PROOF_GAVE_UP);
    if (proof.result == PROOF_HOLDS) {
        g_autoptr(Machine) machine = machine_new(lowered->program);
        g_auto(Trial) trial = run_trial(machine, 4, 300);
        assert_null(trial.network);
    } else if (proof.result == PROOF_REFUTED && proof.fault == NULL && !in_lane &&
               lowered->program->table->program.fixed_count == lowered->program->table->row_count) {
        assert_true(is_wrong_at(lowered, &proof.witness));
        assert_true(counts_total(&proof.witness) <= fewest_wrong_nodes(lowered, all));
    }
    return proof.result != PROOF_HOLDS;
}

static void change_each_byte(const char *spec, Engine engine) {
    g_auto(Lowered) lowered = lower_text(spec, (LowerOptions){.engine = engine});
    const Table *table = lowered.program->table;
    const freqc_table *packed = &table->program.table;
    g_autoptr(GArray) all = small_counts(lowered.model->input.size, 5);
    assert_false(proof_catches(&lowered, all, false));
    uint32_t planted = 0;
    uint32_t caught = 0;
    for (size_t at = 0; at < table_size(table); at++) {
        const bool in_rows = at < table->row_bytes->len;
        const size_t column = at % packed->row_bytes;
        /* The offset of a stored form is trusted as a pointer is. */
        if (in_rows && table->form_bytes->len > 0 && column > 0 &&
            column <= packed->terms[0].argument.offset) {
            continue;
        }
        uint8_t *byte = in_rows ? &table->row_bytes->data[at]
                                : &table->form_bytes->data[at - table->row_bytes->len];
        *byte ^= 1;
        caught += proof_catches(&lowered, all, in_rows && column < packed->lane.bytes);
        *byte ^= 1;
        planted++;
    }
    assert_true(caught * 10 >= planted * 7);
}

static void every_harmful_change_to_a_table_is_caught(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {
        VOTE_SPEC,
        "input 0..5 output = median",
        "input 0..3 output = plurality",
        "input 0..4 output = interval(mean(x))",
        "input 0..4 output { a, b, c } a when any(4); b when mean(x^2) > 3 and p(1) < 1/3; c "
        "otherwise",
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(SPECS); i++) {
        change_each_byte(SPECS[i / 2], i % 2);
    }
}

static void a_fault_that_only_large_networks_show_is_caught(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(
        "input { a, b } output { f, t } t when p(a) > 40/81; f otherwise", (LowerOptions){0});
    const freqc_table *packed = &lowered.program->table->program.table;
    lowered.program->table->program.table.zero_offset =
        packed->zero_offset == packed->negative_offset ? packed->positive_offset
                                                       : packed->negative_offset;
    g_autoptr(GString) text = g_string_new(NULL);
    assert_int_equal(verify_table(text, lowered.program, "freqc sim s.freq"), VERIFY_FAILED);
    assert_string_equal(text->str, "1. The table is WRONG. This is the smallest case.\n"
                                   "   For a=40 b=41 it gives t and the spec f. To replay it:\n"
                                   "     freqc sim s.freq --graph line:81 --counts a=40,b=41\n");
}

/* No counts lead to the heavy row, but a node that has not settled can get there. */
static void a_fault_on_an_impossible_path_is_caught(G_GNUC_UNUSED void **state) {
    g_auto(Lowered) lowered = lower_text(
        "input { a, b, c, d } output { u, v, w }\n"
        "u when p(a) > p(b) and p(b) > p(c) and p(c) > p(a) and 40000*p(d) > p(a)\n"
        "v when p(a) <= p(b) and p(b) > p(d) and p(c) > p(d) and 2*p(c) > p(b); w otherwise",
        (LowerOptions){.charge_bits = 16});
    g_autoptr(GString) text = g_string_new(NULL);
    assert_int_equal(verify_table(text, lowered.program, ""), VERIFIED);
    lowered.program->table->program.cancel.wide = false;
    assert_int_equal(verify_table(text, lowered.program, ""), VERIFY_FAILED);
    assert_non_null(strstr(text->str, "that its lane cannot hold"));
}

static void expect_replay_to_fail(const Machine *machine, const char *report) {
    g_auto(GStrv) words = g_strsplit_set(strstr(report, "--graph"), " \n", -1);
    assert_string_equal(words[2], "--values");
    const ScenarioRequest request = {.graph = words[1], .values = words[3]};
    g_auto(Diagnostics) diagnostics = {0};
    g_auto(Scenario) scenario = {0};
    assert_int_equal(
        scenario_load(&request, &machine->program->model->input, &scenario, &diagnostics),
        SCENARIO_LOADED);
    g_auto(Outcome) faulty = run_rounds(machine, &scenario, 10000, NULL);
    assert_false(faulty.correct);
    g_autoptr(Machine) sound = machine_new(machine->program);
    g_auto(Outcome) right = run_rounds(sound, &scenario, 10000, NULL);
    assert_true(right.correct);
}

typedef struct {
    const char *spec;
    LowerOptions options;
    const char *sound;
    const char *faulty;
} RuleFault;

static void faults_in_the_rules_are_caught_and_replayed(G_GNUC_UNUSED void **state) {
    static const RuleFault FAULTS[] = {
        {VOTE_SPEC, {0}, "ahead > rise", "ahead >= rise"},
        {VOTE_SPEC, {0}, "sent = load;", "sent = 0;"},
        {VOTE_SPEC, {0}, "load > 0 ? 1 : 0", "1"},
        {VOTE_SPEC, {.engine = ENGINE_PAPER}, "lane->pebbles -= (int32_t)granted;", ""},
        {VOTE_SPEC, {.engine = ENGINE_PAPER}, "!news->pointer_restarted", "true"},
        {VOTE_SPEC,
         {.engine = ENGINE_PAPER},
         "before.estimate >= request.level + 2",
         "before.estimate >= request.level + 3"},
        {"input 0..3 output = median", {0}, "row = reached;", ""},
        {"input 0..3 output = max", {0}, "word > news->greatest", "word > 0"},
    };
    for (const RuleFault *fault = FAULTS; fault < FAULTS + G_N_ELEMENTS(FAULTS); fault++) {
        g_auto(Lowered) lowered = lower_text(fault->spec, fault->options);
        g_autoptr(Compiled) compiled =
            compiled_with_fault(lowered.program, fault->sound, fault->faulty);
        g_autoptr(GString) text = g_string_new(NULL);
        if (verify_runs(text, &compiled->machine, 5, 2000, "freqc sim s.freq") != VERIFY_FAILED) {
            fail_msg("`%s` was not caught", fault->faulty);
        }
        expect_replay_to_fail(&compiled->machine, text->str);
    }
}

static void every_graph_and_numbering_is_run_once(G_GNUC_UNUSED void **state) {
    g_autoptr(GPtrArray) networks = small_connected_networks(MOST_VERIFIED_NODES);
    assert_int_equal(networks->len, 1 + 1 + 2 + 6 + 21 + 112 + 853);
    Network *complete = networks->pdata[9];
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    do {
        assert_true(
            g_hash_table_add(seen, g_bytes_new(complete->neighbour, 12 * sizeof(uint32_t))));
    } while (next_numbering(complete));
    assert_int_equal(g_hash_table_size(seen), 6 * 6 * 6 * 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_harmful_change_to_a_table_is_caught),
        cmocka_unit_test(a_fault_that_only_large_networks_show_is_caught),
        cmocka_unit_test(a_fault_on_an_impossible_path_is_caught),
        cmocka_unit_test(faults_in_the_rules_are_caught_and_replayed),
        cmocka_unit_test(every_graph_and_numbering_is_run_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
