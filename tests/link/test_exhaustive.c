/* The link layer survives every schedule of a few faults on 2 and 3 nodes, and the same search
 * finds the fault in protocols that are broken on purpose. LINK_DEEP adds the searches that take
 * long. */
#include "link/explorer.h"
#include "support/specs.h"
#include "support/testing.h"

#include <stdio.h>

static const Experiment PAIR_BOOTS = {
    "2 nodes boot, with any loss and duplication", 2, .cold = true, .capacity = 2,
    .budget = {[LOSSES] = UNLIMITED, [DUPLICATES] = UNLIMITED, [SLOW_FRAMES] = UNLIMITED}};

static const Experiment PAIR_CHANGES = {"2 nodes, any loss and duplication, a reboot, a cut", 2,
                                        .capacity = 2,
                                        .budget = {[LOSSES] = UNLIMITED,
                                                   [DUPLICATES] = UNLIMITED,
                                                   [SLOW_FRAMES] = UNLIMITED,
                                                   [REBOOTS] = 1,
                                                   [LINK_CHANGES] = 1}};

static const Experiment PAIR_HESITATES = {
    "2 nodes, a loss, an early retry, a late poll, a false timeout", 2, .capacity = 3,
    .budget = {[LOSSES] = 1, [EARLY_RETRIES] = 1, [LATE_POLLS] = 1, [FALSE_TIMEOUTS] = 1}};

static const Experiment PAIR_IN_STEP = {
    "2 nodes in lock-step, a duplicate, a reboot, a new input", 2, .lock_step = true, .capacity = 3,
    .budget = {[DUPLICATES] = 1, [SLOW_FRAMES] = 2, [REBOOTS] = 1, [INPUT_CHANGES] = 1}};

static const Experiment LINE_REBOOTS = {"a line of 3, a loss, a duplicate, a reboot", 3,
                                        .capacity = 2,
                                        .budget = {[LOSSES] = 1, [DUPLICATES] = 1, [REBOOTS] = 1}};

static const Experiment LINE_CHANGES = {"a line of 3, two losses, a new input", 3, .capacity = 3,
                                        .budget = {[LOSSES] = 2, [INPUT_CHANGES] = 1}};

static const Experiment LINE_BREAKS = {"a line of 3, a reboot, a cut", 3, .capacity = 2,
                                       .budget = {[REBOOTS] = 1, [LINK_CHANGES] = 1}};

static const Experiment RING_BREAKS = {"a ring of 3, a cut", 3, .ring = true, .capacity = 3,
                                       .budget = {[LINK_CHANGES] = 1}};

static const Experiment RING_CHANGES = {
    "a ring of 3, two losses, a duplicate, a new input", 3, .ring = true, .capacity = 3,
    .budget = {[LOSSES] = 2, [DUPLICATES] = 1, [INPUT_CHANGES] = 1}};

static const Experiment LINE_SUFFERS = {
    "a line of 3, a loss, a duplicate, a reboot, a cut, 2 detours", 3, .orderly = true,
    .capacity = 3,
    .budget = {[LOSSES] = 1, [DUPLICATES] = 1, [REBOOTS] = 1, [LINK_CHANGES] = 1, [DETOURS] = 2}};

static const Experiment PAIR_REBOOTS_EARLY = {
    "2 nodes boot, a duplicate, a reboot", 2, .cold = true, .capacity = 2,
    .budget = {[DUPLICATES] = 1, [SLOW_FRAMES] = 2, [REBOOTS] = 1}};

static const Experiment RING_CLOSES = {"a line of 3 closes into a ring, a loss, 2 detours",
                                       3,
                                       .ring = true,
                                       .last_link_cut = true,
                                       .orderly = true,
                                       .capacity = 3,
                                       .budget = {[LOSSES] = 1, [LINK_CHANGES] = 1, [DETOURS] = 2}};

static const Experiment RING_REBOOTS = {"a ring of 3, a loss, a reboot, 2 detours",
                                        3,
                                        .ring = true,
                                        .orderly = true,
                                        .capacity = 3,
                                        .budget = {[LOSSES] = 1, [REBOOTS] = 1, [DETOURS] = 2}};

static const Experiment RING_SUFFERS = {
    "a ring of 3, a loss, a duplicate, a reboot, a cut, no detour",
    3,
    .ring = true,
    .orderly = true,
    .capacity = 3,
    .budget = {[LOSSES] = 1, [DUPLICATES] = 1, [REBOOTS] = 1, [LINK_CHANGES] = 1}};

static Machine *vote;

static void assert_sound(const Experiment *const *experiments, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Finding finding = explore(&SOUND_PROTOCOL, vote, experiments[i]);
        printf("# %s: %u states; %s\n", experiments[i]->name, finding.state_count,
               finding.failure != NULL ? finding.failure : "sound");
        fflush(stdout);
        assert_null(finding.failure);
    }
}

static void the_protocol_is_sound(G_GNUC_UNUSED void **state) {
    static const Experiment *const QUICK[] = {&PAIR_BOOTS,     &PAIR_REBOOTS_EARLY, &PAIR_CHANGES,
                                              &PAIR_HESITATES, &PAIR_IN_STEP,       &LINE_REBOOTS,
                                              &LINE_CHANGES,   &LINE_BREAKS,        &RING_BREAKS,
                                              &RING_CHANGES,   &RING_CLOSES,        &RING_REBOOTS};
    static const Experiment *const DEEP[] = {&RING_SUFFERS, &LINE_SUFFERS};
    assert_sound(QUICK, G_N_ELEMENTS(QUICK));
    assert_sound(DEEP, g_getenv("LINK_DEEP") != NULL ? G_N_ELEMENTS(DEEP) : 0);
}

static void broken_protocols_are_caught(G_GNUC_UNUSED void **state) {
    static const struct {
        const char *name;
        const char *sound;
        const char *faulty;
        const Experiment *experiment;
    } BREAKS[] = {
        {"no silence after a reboot", "? FREQC_QUIET_GUARD :", "? 0 :", &PAIR_REBOOTS_EARLY},
        {"a stale HELLO is believed", "= FREQC_HELLO_GUARD;", "= 0;", &PAIR_BOOTS},
        {"no restart after a lost link", "if (counted) {", "if (0) {", &LINE_BREAKS},
        {"a child does not hold its parent", "port->state = FREQC_PORT_PARENT;",
         "port->state = FREQC_PORT_READY;", &RING_CLOSES},
        {"an early ack promises nothing", "outbox |= FREQC_PROMISED;", "", &LINE_CHANGES},
        {"a charge is read twice", "return ask != NULL && ask(link, message_at(link, kind, port));",
         "return true;", &LINE_BREAKS},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(BREAKS); i++) {
        Protocol protocol = protocol_with_fault(BREAKS[i].sound, BREAKS[i].faulty);
        const Finding finding = explore(&protocol, vote, BREAKS[i].experiment);
        protocol_clear(&protocol);
        printf("# %s: %s, after %u states\n", BREAKS[i].name,
               finding.failure != NULL ? finding.failure : "NOT CAUGHT", finding.state_count);
        fflush(stdout);
        assert_non_null(finding.failure);
    }
}

int main(void) {
    g_auto(Lowered) lowered = lower_text(VOTE_SPEC, (LowerOptions){0});
    g_autoptr(Machine) machine = machine_new(lowered.program);
    vote = machine;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_protocol_is_sound),
        cmocka_unit_test(broken_protocols_are_caught),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
