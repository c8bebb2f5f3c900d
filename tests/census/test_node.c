/* One node of a census, fed messages by hand. For up to 200 nodes and 8-bit stamps, a message of
 * FREQUENCIES_SPEC is four bytes: the nodes with b, those with c, the stamp and the count. */
#include "census/census_specs.h"
#include "sim/machine.h"
#include "support/random.h"
#include "support/testing.h"

#include <string.h>

#define MESSAGE(...) ((const uint8_t[4]){__VA_ARGS__})

typedef struct {
    Lowered lowered;
    Machine *machine;
    void *node;
    uint8_t out[4];
} Bench;

/* A node with input b, and one port. */
static int set_up(void **state) {
    Bench *bench = g_new0(Bench, 1);
    LowerOptions options = census_for(200);
    options.stamp_bits = 8;
    bench->lowered = lower_text(FREQUENCIES_SPEC, options);
    bench->machine = machine_new(bench->lowered.program);
    bench->node = g_malloc0(bench->machine->node_bytes);
    *state = bench;
    return bench->machine->init(bench->machine, bench->node, 1, 1);
}

static int tear_down(void **state) {
    Bench *bench = *state;
    g_free(bench->node);
    machine_free(bench->machine);
    lowered_clear(&bench->lowered);
    g_free(bench);
    return 0;
}

static int32_t feed(Bench *bench, const uint8_t *in) {
    return bench->machine->step(bench->machine, bench->node, in, bench->out);
}

static void exchange(Bench *bench, const uint8_t *in, const uint8_t *out) {
    assert_int_equal(feed(bench, in), FREQC_OK);
    assert_memory_equal(bench->out, out, sizeof bench->out);
}

static void refuse(Bench *bench, const uint8_t *in, int32_t status) {
    g_autofree void *before = g_memdup2(bench->node, bench->machine->node_bytes);
    memset(bench->out, 0xA5, sizeof bench->out);
    assert_int_equal(feed(bench, in), status);
    assert_memory_equal(bench->node, before, bench->machine->node_bytes);
    assert_memory_equal(bench->out, MESSAGE(0xA5, 0xA5, 0xA5, 0xA5), sizeof bench->out);
}

static int32_t frequency(const Bench *bench, int32_t input, freqc_fraction *share) {
    const Program *program = bench->lowered.program;
    return freqc_census_frequency(&program->table->program, &program->census->code, bench->node,
                                  input, share);
}

static void expect_shares(const Bench *bench, const char *expected) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (int32_t input = 0; input < 3; input++) {
        freqc_fraction share = {0, 0};
        assert_int_equal(frequency(bench, input, &share), FREQC_OK);
        g_string_append_printf(text, " %u/%u", share.numerator, share.denominator);
    }
    assert_string_equal(text->str + 1, expected);
}

static int32_t digest(const Bench *bench) {
    return ((const freqc_node *)bench->node)->output;
}

static void writes_the_documented_bytes(void **state) {
    Bench *bench = *state;
    expect_shares(bench, "0/1 1/1 0/1");
    exchange(bench, MESSAGE(0), MESSAGE(1, 0, 1, 1));
    exchange(bench, MESSAGE(1, 2, 0, 5), MESSAGE(2, 2, 1, 6));
    expect_shares(bench, "1/3 1/3 1/3");
    exchange(bench, MESSAGE(0, 0xFF, 0, 0), MESSAGE(2, 1, 2, 6));
    exchange(bench, MESSAGE(0, 6, 1, 8), MESSAGE(2, 1, 0, 6));
    expect_shares(bench, "1/4 0/1 3/4");
    exchange(bench, MESSAGE(0, 6, 1, 8), MESSAGE(0));
    bench->machine->set_input(bench->machine, bench->node, 2);
    exchange(bench, MESSAGE(0, 6, 1, 8), MESSAGE(0xFF, 1, 0, 0));
    assert_int_equal(frequency(bench, 3, &(freqc_fraction){0, 0}), FREQC_BAD_INPUT);
}

static void refuses_what_no_node_could_send(void **state) {
    Bench *bench = *state;
    refuse(bench, MESSAGE(0, 0, 1, 201), FREQC_BAD_MESSAGE);
    refuse(bench, MESSAGE(0, 0, 0, 201), FREQC_BAD_MESSAGE);
    refuse(bench, MESSAGE(6, 0, 1, 5), FREQC_BAD_MESSAGE);
    refuse(bench, MESSAGE(0, 6, 0, 5), FREQC_BAD_MESSAGE);
    refuse(bench, MESSAGE(0, 0, 3, 0), FREQC_BAD_MESSAGE);
    refuse(bench, MESSAGE(1, 0, 1, 0), FREQC_BAD_MESSAGE);
}

static void keeps_what_a_message_cannot_hold(void **state) {
    Bench *bench = *state;
    for (uint32_t i = 0; i < 3; i++) {
        exchange(bench, MESSAGE(0x80, 0x7F, 0, 0), MESSAGE(0, 1, 1, 1));
    }
    expect_shares(bench, "0/1 0/1 1/1");
    exchange(bench, MESSAGE(5, 5, 1, 6), MESSAGE(0, 1, 0, 1));
    expect_shares(bench, "0/1 5/6 1/6");
    exchange(bench, MESSAGE(5, 5, 1, 6), MESSAGE(0x80, 0x7F, 0, 0));
    exchange(bench, MESSAGE(5, 5, 1, 6), MESSAGE(0x80, 0x7F, 0, 0));
    exchange(bench, MESSAGE(5, 5, 1, 6), MESSAGE(0x81, 0x7E, 0, 0));
    exchange(bench, MESSAGE(5, 5, 1, 6), MESSAGE(0));
}

static void reports_too_many_nodes_for_good(void **state) {
    Bench *bench = *state;
    exchange(bench, MESSAGE(0, 0, 0, 199), MESSAGE(1, 0, 1, 200));
    exchange(bench, MESSAGE(0, 0, 0, 1), MESSAGE(0, 0, FREQC_CENSUS_TOO_MANY, 0));
    exchange(bench, MESSAGE(3, 3, 1, 9), MESSAGE(0, 0, FREQC_CENSUS_TOO_MANY, 0));
    assert_int_equal(digest(bench), -1);
    assert_int_equal(frequency(bench, 0, &(freqc_fraction){0, 0}), FREQC_TOO_MANY_NODES);
}

/* 2^22 is a quarter of the range of the node's three bytes. */
static void asks_for_a_restart_before_a_sum_overflows(void **state) {
    Bench *bench = *state;
    for (uint32_t i = 0; i < (1 << 22) / 64 - 1; i++) {
        exchange(bench, MESSAGE(64, 0, 0, 0), MESSAGE(1, 0, 1, 1));
    }
    exchange(bench, MESSAGE(64, 0, 0, 0), MESSAGE(0, 0, FREQC_CENSUS_SPENT, 0));
    refuse(bench, MESSAGE(0), FREQC_NEEDS_RESTART);
    assert_int_equal(frequency(bench, 0, &(freqc_fraction){0, 0}), FREQC_NEEDS_RESTART);
}

static void asks_for_a_restart_after_its_last_stamp(void **state) {
    Bench *bench = *state;
    for (uint32_t stamp = 2; stamp <= UINT8_MAX; stamp++) {
        exchange(bench, MESSAGE(0xFF, 0, 0, 0), MESSAGE(0, 0, (uint8_t)stamp, 1));
        exchange(bench, MESSAGE(1, 0, 0, 0), MESSAGE(1, 0, (uint8_t)stamp, 1));
    }
    exchange(bench, MESSAGE(0xFF, 0, 0, 0), MESSAGE(0, 0, FREQC_CENSUS_SPENT, 0));
    refuse(bench, MESSAGE(0), FREQC_NEEDS_RESTART);
}

static void passes_on_the_call_for_a_restart(void **state) {
    Bench *bench = *state;
    exchange(bench, MESSAGE(0, 0, FREQC_CENSUS_SPENT, 0), MESSAGE(0, 0, FREQC_CENSUS_SPENT, 0));
    refuse(bench, MESSAGE(0), FREQC_NEEDS_RESTART);
}

/* Of all leads of up to 30 nodes, two have one digest just where they have the same frequencies. */
static void the_digest_follows_the_frequencies(void **state) {
    Bench *bench = *state;
    g_autoptr(GHashTable) by_digest = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) by_code = g_hash_table_new(NULL, NULL);
    for (uint8_t count = 2; count <= 30; count++) {
        for (uint8_t with_c = 0; with_c <= count; with_c++) {
            for (uint8_t with_b = 0; with_b <= count - with_c; with_b++) {
                assert_int_equal(feed(bench, MESSAGE(with_b, with_c, 1, count)), FREQC_OK);
                const int64_t code = bench->machine->output(bench->machine, bench->node);
                assert_true(digest(bench) >= 0);
                assert_int_equal(g_hash_table_add(by_digest, GINT_TO_POINTER(digest(bench))),
                                 g_hash_table_add(by_code, GINT_TO_POINTER((int)code)));
            }
        }
    }
    assert_in_range(g_hash_table_size(by_code), 4000, 5000);
}

static void any_bytes_are_taken_or_refused(void **state) {
    Bench *bench = *state;
    Random random = {4};
    uint32_t taken = 0;
    for (uint32_t run = 0; run < 100000; run++) {
        uint8_t in[4];
        const uint64_t bits = random_next(&random);
        freqc_store(in, sizeof in, (uint32_t)(bits & bits >> 32));
        const int32_t status = feed(bench, in);
        taken += status == FREQC_OK;
        if (status == FREQC_OK) {
            const Census *census = bench->lowered.program->census;
            assert_true(freqc_census_is_sound(&census->code, bench->out, in));
        } else {
            refuse(bench, in, status);
        }
        if (run % 10 == 0) {
            bench->machine->init(bench->machine, bench->node, run % 3, 1);
        }
    }
    assert_in_range(taken, 10000, 90000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(writes_the_documented_bytes, set_up, tear_down),
        cmocka_unit_test_setup_teardown(refuses_what_no_node_could_send, set_up, tear_down),
        cmocka_unit_test_setup_teardown(keeps_what_a_message_cannot_hold, set_up, tear_down),
        cmocka_unit_test_setup_teardown(reports_too_many_nodes_for_good, set_up, tear_down),
        cmocka_unit_test_setup_teardown(asks_for_a_restart_before_a_sum_overflows, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(asks_for_a_restart_after_its_last_stamp, set_up, tear_down),
        cmocka_unit_test_setup_teardown(passes_on_the_call_for_a_restart, set_up, tear_down),
        cmocka_unit_test_setup_teardown(the_digest_follows_the_frequencies, set_up, tear_down),
        cmocka_unit_test_setup_teardown(any_bytes_are_taken_or_refused, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
