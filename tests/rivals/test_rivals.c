#include "rivals/rivals.h"
#include "sim/load/families.h"
#include "support/random.h"
#include "support/testing.h"

enum {
    PATIENCE = 1000000
};

static void only_mass_decides_a_tie(G_GNUC_UNUSED void **state) {
    g_autoptr(Network) pair = family_build("line:2", 0, NULL);
    const int8_t tie[] = {1, -1};
    assert_int_equal(gossip_rounds(pair, tie, 1, PATIENCE), RIVAL_UNDECIDED);
    /* The masses swap, the greater one goes back and takes up the other, and the total follows. */
    assert_int_equal(mass_rounds(pair, tie, PATIENCE), 3);
    assert_int_equal(mass_rounds(pair, tie, 2), RIVAL_UNDECIDED);
}

static void one_voter_converts_a_neighbour(G_GNUC_UNUSED void **state) {
    g_autoptr(Network) pair = family_build("line:2", 0, NULL);
    const int8_t votes[] = {1, 0};
    assert_int_equal(gossip_rounds(pair, votes, 1, PATIENCE), 1);
    assert_int_equal(mass_rounds(pair, votes, PATIENCE), 1);
}

/* A rival that settled on the wrong side would never be reported as decided. */
static void random_votes_are_decided(G_GNUC_UNUSED void **state) {
    const char *const graphs[] = {"line:1", "line:9", "ring:10", "star:7", "geometric:25"};
    Random random = {1};
    for (uint32_t run = 0; run < 1000; run++) {
        g_autoptr(Network) network = family_build(graphs[run % G_N_ELEMENTS(graphs)], run, NULL);
        g_autofree int8_t *votes = g_new(int8_t, network->node_count);
        for (uint32_t node = 0; node < network->node_count; node++) {
            votes[node] = (int8_t)((int32_t)random_below(&random, 3) - 1);
        }
        assert_true(mass_rounds(network, votes, PATIENCE) != RIVAL_UNDECIDED);
        assert_int_equal(gossip_rounds(network, votes, run, PATIENCE) == RIVAL_UNDECIDED,
                         winning_sign(network, votes) == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_mass_decides_a_tie),
        cmocka_unit_test(one_voter_converts_a_neighbour),
        cmocka_unit_test(random_votes_are_decided),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
