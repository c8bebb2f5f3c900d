/* The link layer's calls, one promise at a time. tests/link has the searches for faults. */
#include "sim/timed/run.h"
#include "support/graphs.h"
#include "support/link_pair.h"
#include "support/specs.h"
#include "support/testing.h"

#include <string.h>

enum {
    NO,
    BLANK,
    YES
};

enum {
    LOST,
    TIE,
    WON
};

enum {
    LIFETIME_MS = 100,
    SETTLING_MS = 1000
};

static const freqc_link_timing SILENT = {.retry_ms = 10, .lifetime_ms = LIFETIME_MS};
static const freqc_link_timing BEATING = {
    .retry_ms = 10, .lifetime_ms = LIFETIME_MS, .heartbeat_ms = 200, .misses = 3};

static Machine *vote;

static LinkPair *settled_pair(freqc_link_timing timing) {
    LinkPair *pair = link_pair_new(vote, timing, NO, YES);
    link_pair_run(pair, SETTLING_MS);
    return pair;
}

static void assert_outputs(const LinkPair *pair, int32_t first, int32_t second) {
    assert_int_equal(freqc_link_output(pair->links[0]), first);
    assert_int_equal(freqc_link_output(pair->links[1]), second);
}

static void a_node_is_silent_for_two_lifetimes(G_GNUC_UNUSED void **state) {
    g_autoptr(LinkPair) pair = link_pair_new(vote, BEATING, NO, YES);
    link_pair_run(pair, 2 * LIFETIME_MS - 1);
    assert_outputs(pair, LOST, WON);
    assert_int_equal(pair->frame_count, 0);
    link_pair_run(pair, 1);
    assert_outputs(pair, TIE, TIE);
    assert_true(freqc_link_connected(pair->links[0], 0));
    assert_false(freqc_link_connected(pair->links[0], 1));
}

static void a_settled_network_sleeps_and_wakes_with_no_restart(G_GNUC_UNUSED void **state) {
    g_autoptr(LinkPair) pair = settled_pair(SILENT);
    const uint64_t frame_count = pair->frame_count;
    const uint64_t starts = pair->engines[0]->starts + pair->engines[1]->starts;
    assert_int_equal(pair->wait, FREQC_FOREVER);
    assert_int_equal(freqc_link_set_input(pair->links[0], NO), FREQC_OK);
    link_pair_run(pair, UINT32_MAX);
    assert_int_equal(pair->frame_count, frame_count);
    assert_int_equal(freqc_link_held_ms(pair->links[0]), UINT32_MAX);

    assert_int_equal(freqc_link_set_input(pair->links[0], BLANK), FREQC_OK);
    link_pair_run(pair, SETTLING_MS);
    assert_outputs(pair, WON, WON);
    assert_int_equal(pair->engines[0]->starts + pair->engines[1]->starts, starts);
    assert_int_equal(pair->wait, FREQC_FOREVER);
}

static void a_settled_network_sends_only_its_heartbeat(G_GNUC_UNUSED void **state) {
    g_autoptr(LinkPair) pair = settled_pair(BEATING);
    pair->frame_count = 0;
    link_pair_run(pair, 50 * BEATING.heartbeat_ms);
    assert_int_equal(pair->frame_count, 2 * 50);
}

static void a_link_that_works_one_way_is_left_out_for_good(G_GNUC_UNUSED void **state) {
    for (uint32_t cut_at = 0; cut_at < SETTLING_MS; cut_at += LIFETIME_MS) {
        g_autoptr(LinkPair) pair = link_pair_new(vote, BEATING, NO, YES);
        link_pair_run(pair, cut_at);
        pair->lost[0] = true;
        link_pair_run(pair, 10000);
        const uint64_t starts = pair->engines[0]->starts + pair->engines[1]->starts;
        link_pair_run(pair, 100000);
        assert_outputs(pair, LOST, WON);
        assert_int_equal(pair->engines[0]->starts + pair->engines[1]->starts, starts);
        pair->lost[0] = false;
        link_pair_run(pair, SETTLING_MS);
        assert_outputs(pair, TIE, TIE);
    }
}

/* Each such port answers, gives up and calls again, so one of them is always being connected. */
static void many_ports_that_only_hear_do_not_hold_up_a_restart(G_GNUC_UNUSED void **state) {
    enum {
        PORTS = 40
    };
    freqc_link_timing timing = SILENT;
    timing.refresh_s = 5;
    g_autoptr(LinkPair) pair = link_pair_new(vote, timing, NO, NO);
    pair->log = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    link_pair_run(pair, SETTLING_MS);
    gsize length = 0;
    const uint8_t *hello = g_bytes_get_data(pair->log->pdata[0], &length);

    g_autofree freqc_link *link = g_malloc0(linked_node_bytes(pair->engines[0], PORTS));
    assert_int_equal(linked_node_boot(link, pair->engines[0], PORTS, &timing, NO, 0), FREQC_OK);
    for (uint32_t now = 0; now < 9000; now++) {
        for (uint32_t port = 0; port < PORTS && port <= now / 100; port++) {
            freqc_link_receive(link, port, hello, length);
        }
        freqc_link_set_input(link, now < 6000 ? NO : YES);
        freqc_link_poll(link, now);
    }
    assert_int_equal(freqc_link_output(link), WON);
}

static void a_quick_heartbeat_asks_a_neighbour_that_has_none(G_GNUC_UNUSED void **state) {
    g_autoptr(LinkPair) pair = link_pair_new(vote, SILENT, NO, YES);
    pair->timing.heartbeat_ms = pair->timing.retry_ms;
    pair->timing.misses = 20;
    link_pair_boot(pair, 0, NO);
    link_pair_run(pair, SETTLING_MS);
    const uint64_t starts = pair->engines[0]->starts;
    link_pair_run(pair, 10 * SETTLING_MS);
    assert_int_equal(pair->engines[0]->starts, starts);
    assert_outputs(pair, TIE, TIE);
}

static void a_reboot_is_noticed_with_no_heartbeat(G_GNUC_UNUSED void **state) {
    g_autoptr(LinkPair) pair = settled_pair(SILENT);
    link_pair_boot(pair, 1, BLANK);
    link_pair_run(pair, 2 * LIFETIME_MS);
    assert_outputs(pair, LOST, LOST);
}

static void a_closed_port_is_left_out_at_once(G_GNUC_UNUSED void **state) {
    g_autoptr(LinkPair) pair = settled_pair(SILENT);
    freqc_link_set_port(pair->links[0], 0, true);
    assert_true(freqc_link_connected(pair->links[0], 0));
    freqc_link_set_port(pair->links[0], 0, false);
    link_pair_run(pair, 0);
    assert_outputs(pair, LOST, TIE);
    freqc_link_set_port(pair->links[0], 0, true);
    link_pair_run(pair, SETTLING_MS);
    assert_outputs(pair, TIE, TIE);
}

static void a_change_is_shown_once_it_has_lasted(G_GNUC_UNUSED void **state) {
    freqc_link_timing timing = SILENT;
    timing.hold_ms = 300;
    g_autoptr(LinkPair) pair = settled_pair(timing);
    const uint32_t held = SETTLING_MS - 2 * LIFETIME_MS - timing.hold_ms;
    assert_int_equal(freqc_link_held_ms(pair->links[0]), held);
    freqc_link_set_input(pair->links[0], YES);
    link_pair_run(pair, 299);
    freqc_link_set_input(pair->links[0], NO);
    link_pair_run(pair, 1000);
    assert_int_equal(freqc_link_held_ms(pair->links[0]), held + 1299);

    freqc_link_set_input(pair->links[0], YES);
    link_pair_run(pair, 299);
    assert_outputs(pair, TIE, TIE);
    link_pair_run(pair, 8);
    assert_outputs(pair, WON, WON);
    assert_int_equal(freqc_link_held_ms(pair->links[0]), 7);
}

static void only_the_refresh_heals_a_forged_charge(G_GNUC_UNUSED void **state) {
    for (uint16_t refresh_s = 0; refresh_s <= 5; refresh_s += 5) {
        freqc_link_timing timing = SILENT;
        timing.refresh_s = refresh_s;
        g_autoptr(LinkPair) pair = settled_pair(timing);
        const freqc_link_port *port = &pair->links[0]->ports[0];
        uint8_t frame[8] = {FREQC_FRAME_VERSION | FREQC_FRAME_MESSAGE, (uint8_t)(port->got + 1),
                            port->sent, 0, 9};
        link_pair_seal(pair, frame, sizeof frame);
        assert_int_equal(freqc_link_receive(pair->links[0], 0, frame, sizeof frame), FREQC_OK);
        link_pair_run(pair, 12000);
        assert_int_equal(freqc_link_output(pair->links[0]) == TIE &&
                             freqc_link_output(pair->links[1]) == TIE,
                         refresh_s != 0);
    }
}

static void any_other_fingerprint_is_ignored(G_GNUC_UNUSED void **state) {
    for (uint32_t bit = 0; bit < 32; bit++) {
        g_autoptr(LinkPair) pair = link_pair_new(vote, BEATING, NO, YES);
        pair->engines[1]->calls.fingerprint ^= 1U << bit;
        link_pair_run(pair, SETTLING_MS);
        const uint64_t starts = pair->engines[0]->starts;
        link_pair_run(pair, 10 * SETTLING_MS);
        assert_outputs(pair, LOST, WON);
        assert_int_equal(pair->engines[0]->starts, starts);
        assert_false(freqc_link_connected(pair->links[0], 0));
        assert_int_not_equal(freqc_link_rejected(pair->links[0], FREQC_REJECTED_CHECK), 0);
    }
}

static void assert_rejects(LinkPair *pair, const uint8_t *frame, size_t length,
                           freqc_link_rejection cause) {
    const size_t bytes = linked_node_bytes(pair->engines[0], 2);
    g_autofree freqc_link *expected = g_memdup2(pair->links[0], bytes);
    expected->rejected[cause]++;
    assert_int_equal(freqc_link_receive(pair->links[0], 0, frame, length), FREQC_REJECTED);
    assert_memory_equal(pair->links[0], expected, bytes);
}

static void rejected_frames_change_only_their_count(G_GNUC_UNUSED void **state) {
    g_autoptr(LinkPair) pair = settled_pair(SILENT);
    const freqc_link_port port = pair->links[0]->ports[0];
    uint8_t frame[9] = {FREQC_FRAME_VERSION | FREQC_FRAME_MESSAGE, (uint8_t)(port.got - 2),
                        port.sent};
    link_pair_seal(pair, frame, 8);
    assert_rejects(pair, NULL, 0, FREQC_REJECTED_FORMAT);
    assert_rejects(pair, frame, 7, FREQC_REJECTED_FORMAT);
    assert_rejects(pair, frame, 9, FREQC_REJECTED_FORMAT);
    assert_rejects(pair, frame, 8, FREQC_REJECTED_STALE);
    frame[FREQC_FRAME_BODY] ^= 1;
    assert_rejects(pair, frame, 8, FREQC_REJECTED_CHECK);
    frame[FREQC_FRAME_HEAD] += FREQC_FRAME_VERSION;
    link_pair_seal(pair, frame, 8);
    assert_rejects(pair, frame, 8, FREQC_REJECTED_FORMAT);
    frame[FREQC_FRAME_HEAD] = FREQC_FRAME_VERSION | (FREQC_FRAME_MESSAGE + 1);
    link_pair_seal(pair, frame, 5);
    assert_rejects(pair, frame, 5, FREQC_REJECTED_FORMAT);
}

static void bad_arguments_are_refused(G_GNUC_UNUSED void **state) {
    static const freqc_link_timing BAD[] = {
        {.lifetime_ms = 1},
        {.retry_ms = 1},
        {.retry_ms = 1, .lifetime_ms = 1, .heartbeat_ms = 1, .misses = 1},
    };
    g_autoptr(LinkPair) pair = settled_pair(SILENT);
    freqc_link *link = pair->links[0];
    assert_int_equal(freqc_link_set_input(link, YES + 1), FREQC_BAD_INPUT);
    assert_int_equal(freqc_link_receive(link, 2, pair->frame, 5), FREQC_BAD_PORT);
    assert_int_equal(freqc_link_set_port(link, 0x10000, false), FREQC_BAD_PORT);
    assert_int_equal(freqc_link_send(link, 2, pair->frame), 0);
    assert_false(freqc_link_connected(link, 0x10000));
    link_pair_boot(pair, 1, YES);
    link_pair_run(pair, SETTLING_MS);
    assert_outputs(pair, TIE, TIE);

    for (size_t i = 0; i < G_N_ELEMENTS(BAD); i++) {
        assert_int_equal(linked_node_boot(link, pair->engines[0], 2, &BAD[i], NO, 0),
                         FREQC_BAD_TIMING);
    }
    assert_int_equal(linked_node_boot(link, pair->engines[0], 2, NULL, YES + 1, 0),
                     FREQC_BAD_INPUT);
    assert_int_equal(linked_node_boot(link, pair->engines[0], FREQC_MAX_DEGREE + 1, NULL, NO, 0),
                     FREQC_BAD_DEGREE);
}

/* ---- An engine that counts rounds, and refuses any message but that of the round before ---- */

enum {
    LAST_ROUND = 700 /* numbers wrap twice */
};

static uint32_t restarts_to_ask_for;

typedef struct {
    uint32_t round;
    uint32_t degree;
} Counter;

static int32_t counter_init(G_GNUC_UNUSED const Machine *machine, void *node,
                            G_GNUC_UNUSED uint32_t input, size_t degree) {
    *(Counter *)node = (Counter){0, (uint32_t)degree};
    return FREQC_OK;
}

static uint8_t counter_byte(uint32_t round, size_t at) {
    return (uint8_t)(round * (2 * at + 1) % 251);
}

static int32_t counter_step(const Machine *machine, void *node, const uint8_t *in, uint8_t *out) {
    Counter *counter = node;
    const size_t bytes = counter->degree * machine->message_bytes;
    for (size_t i = 0; i < bytes; i++) {
        if (in[i] != counter_byte(counter->round, i % machine->message_bytes)) {
            return FREQC_BAD_MESSAGE;
        }
    }
    if (counter->degree > 0 && counter->round == LAST_ROUND / 2 && restarts_to_ask_for > 0) {
        restarts_to_ask_for--;
        return FREQC_NEEDS_RESTART;
    }
    counter->round = MIN(counter->round + 1, LAST_ROUND);
    for (size_t i = 0; i < bytes; i++) {
        out[i] = counter_byte(counter->round, i % machine->message_bytes);
    }
    return FREQC_OK;
}

static int64_t counter_output(G_GNUC_UNUSED const Machine *machine, const void *node) {
    return ((const Counter *)node)->round == LAST_ROUND ? TIE : LOST;
}

static Machine counter_machine(Program *program, size_t message_bytes) {
    *program = *vote->program;
    program->options.engine = ENGINE_PAPER;
    Machine machine = *vote;
    machine.program = program;
    machine.node_bytes = sizeof(Counter);
    machine.message_bytes = message_bytes;
    machine.init = counter_init;
    machine.step = counter_step;
    machine.output = counter_output;
    return machine;
}

static int64_t always_tie(G_GNUC_UNUSED const Machine *machine,
                          G_GNUC_UNUSED const Counts *counts) {
    return TIE;
}

static void append_code(G_GNUC_UNUSED const Machine *machine, int64_t code, GString *text) {
    g_string_append_printf(text, "%ld", code);
}

static void any_engine_gets_lock_step_and_its_restarts(G_GNUC_UNUSED void **state) {
    static const size_t SIZES[] = {1, 3, 4, 300};
    Random random = {1};
    for (size_t i = 0; i < G_N_ELEMENTS(SIZES); i++) {
        Program program;
        Machine machine = counter_machine(&program, SIZES[i]);
        machine.expected = always_tie;
        machine.append_output = append_code;
        g_auto(Scenario) scenario = {random_network(&random, 4), g_new0(uint32_t, 4)};
        const Conditions conditions = {
            .impairments = {.loss = 0.2, .duplicate = 0.2, .most_delay_ms = 8},
            .timing = {.retry_ms = 8, .lifetime_ms = 9},
            .patience_ms = 1000000};
        restarts_to_ask_for = 2;
        g_auto(Outcome) outcome = run_timed(&machine, &scenario, &conditions, NULL);
        assert_true(outcome.correct);
        assert_int_equal(restarts_to_ask_for, 0);
        assert_int_equal(outcome.rejected[FREQC_REJECTED_MESSAGE], 0);
    }
}

/* However fast the link, a number does not come round within a lifetime. */
static void frames_of_the_last_lifetime_do_no_harm(G_GNUC_UNUSED void **state) {
    Program program;
    const Machine machine = counter_machine(&program, 3);
    g_autoptr(LinkPair) pair = link_pair_new(&machine, SILENT, NO, NO);
    pair->log = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (uint32_t lifetime = 0; lifetime < 20; lifetime++) {
        const uint32_t older = pair->log->len;
        link_pair_run(pair, LIFETIME_MS);
        assert_in_range(pair->log->len, 0, 2 * FREQC_ROUNDS_PER_LIFETIME + 10);
        for (uint32_t i = 0; i < pair->log->len && lifetime > 2; i++) {
            gsize length = 0;
            const uint8_t *frame = g_bytes_get_data(pair->log->pdata[i], &length);
            freqc_link_receive(pair->links[1], 0, frame, length);
        }
        g_ptr_array_remove_range(pair->log, 0, lifetime > 2 ? older : pair->log->len);
    }
    assert_outputs(pair, TIE, TIE);
    assert_int_equal(freqc_link_rejected(pair->links[1], FREQC_REJECTED_MESSAGE), 0);
    assert_int_not_equal(freqc_link_rejected(pair->links[1], FREQC_REJECTED_STALE), 0);
}

int main(void) {
    g_auto(Lowered) lowered = lower_text(VOTE_SPEC, (LowerOptions){0});
    g_autoptr(Machine) machine = machine_new(lowered.program);
    vote = machine;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_node_is_silent_for_two_lifetimes),
        cmocka_unit_test(a_settled_network_sleeps_and_wakes_with_no_restart),
        cmocka_unit_test(a_settled_network_sends_only_its_heartbeat),
        cmocka_unit_test(a_link_that_works_one_way_is_left_out_for_good),
        cmocka_unit_test(many_ports_that_only_hear_do_not_hold_up_a_restart),
        cmocka_unit_test(a_quick_heartbeat_asks_a_neighbour_that_has_none),
        cmocka_unit_test(a_reboot_is_noticed_with_no_heartbeat),
        cmocka_unit_test(a_closed_port_is_left_out_at_once),
        cmocka_unit_test(a_change_is_shown_once_it_has_lasted),
        cmocka_unit_test(only_the_refresh_heals_a_forged_charge),
        cmocka_unit_test(any_other_fingerprint_is_ignored),
        cmocka_unit_test(rejected_frames_change_only_their_count),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(any_engine_gets_lock_step_and_its_restarts),
        cmocka_unit_test(frames_of_the_last_lifetime_do_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
