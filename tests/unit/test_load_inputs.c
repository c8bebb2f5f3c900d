/* Files of inputs. */
#include "support/load_cases.h"
#include "support/testing.h"

static const char PAIR[] = "1 2\n";

#define VOTED "1=yes 2=no"

static void finds_nodes_and_values(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"node,vote\n1,yes\n2,no\n", "", VOTED, NULL},
        {"2 no\n1 yes\n1 yes\n", "", VOTED, NULL},
        {"Vote;Thing\r\n\"YES\";1.0\r\n;\r\n No ;2.0\r\n", "", VOTED, NULL},
        {",id,vote\n2,1,yes\n1,2,no\n", "", VOTED, NULL},
        {"Poll of May\nRows,2\n\nwho,id,vote\nx,1,yes\ny,2,no\n", "--column vote", VOTED, "title"},
        {"Poll of May\n1 yes\n2 no\n", "", VOTED, "skipped a title"},
        {"id,room,vote\n1,A,yes\n2,B,no\n", "", VOTED, "from column 'vote'"},
        {"id,May,June\n1,no,yes\n2,no,no\n", "--column june", VOTED, NULL},
        {"1,no,yes\n2,no,no\n", "--column 3", VOTED, NULL},
        {"id,May,June\n1,no,yes\n2,no,no\n", "", NULL, "pick one with --column: 'May', 'June'"},
        {"id,May\n1,no\n2,no\n", "--column June", NULL, "no column 'June'"},
        {"yes\nno\n", "", NULL, "a node and its value"},
        {"1,yes\n2,maybe\n", "", NULL, ":2:3: error: 'maybe' is not one of the spec's inputs: no,"},
        {"1,maybe\n2,no\n", "", NULL, ":1:3: error: 'maybe'"},
        {"1,yes\n2,no\n1,no\n", "", NULL, ":3:1: error: node '1' has another input"},
        {"0,yes\n1,no\n", "", NULL, ":1:1: error: the network has no node '0'"},
        {"1,yes\n2,no\n3,no\n", "--drop-missing", VOTED, "left out 1 row"},
        {"1,yes\n2,\n", "", NULL, "1 node has no input: 2"},
        {"1,N/A\n2,no\n", "--drop-missing", "2=no", "left out 1 node with no input: 1"},
        {"id,vote\n7,yes\n", "--drop-missing", NULL, "none of the network's nodes"},
    };
    assert_inputs(&VOTES, PAIR, CASES);
}

static void matches_labels_loosely(void **state G_GNUC_UNUSED) {
    const Domain houses = {6, 0,
                           (char *[]){"night_s_watch", "st_louis", "NA", "a_b", "A_B", "a", NULL}};
    static const LoadCase CASES[] = {
        {"1,Night's Watch\n2,St. Louis\n", "", "1=night_s_watch 2=st_louis", NULL},
        {"1,NIGHT\xe2\x80\x99S-WATCH\n2,na\n", "", "1=night_s_watch 2=NA", NULL},
        {"1,a_b\n2,A_B\n", "", "1=a_b 2=A_B", NULL},
        {"1,a b\n2,a\n", "", NULL, "fits several"},
        {"1,A+\n2,a\n", "", NULL, "'A+' is not one of"},
    };
    assert_inputs(&houses, PAIR, CASES);
}

static void scales_readings_exactly(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"1,-100\n2,1.0e3\n", "", "1=-100 2=1000", NULL},
        {"1,TRUE\n2,\xe2\x88\x92"
         "4\n",
         "", "1=1 2=-4", NULL},
        {"1,0.29\n2,4.35\n", "--scale 100", "1=29 2=435", NULL},
        {"1,-0.01\n2,18.99\n", "--scale 1", "1=-1 2=18", NULL},
        {"1,3\n2,2.99999999999999999999\n", "--scale 1/3", "1=1 2=0", NULL},
        {"mote;t\n1;18,61\n2;1,234\n", "--scale 10", "1=186 2=12", NULL},
        {"1 18,6\n2 19\n", "--scale 10", "1=186 2=190", NULL},
        {"1,\"18,6\"\n2,19\n", "--scale 10", "1=186 2=190", NULL},
        {"1,1.234\n2,5\n", "--scale 10", "1=12 2=50", NULL},
        {"mote,1,2\n1,5,6\n2,7,8\n", "--column 2", "1=6 2=8", NULL},
        {"1,18.61\n2,19\n", "", NULL, ":1:3: error: 18.61 is not a whole number; --scale"},
        {"1,101\n2,0\n", "--scale 10", NULL, "outside the spec's input range, -100..1000"},
        {"1,1e999\n2,0\n", "", NULL, "outside"},
        {"1,\"1,234\"\n2,5\n", "--scale 0.1", NULL, "could mark decimals or thousands"},
        {"1;1.234\n2;5,5\n", "--scale 0.1", NULL, "could mark decimals or thousands"},
        {"mote,t\n1,18,61\n2,19,5\n", "--scale 1", NULL, "3 fields, but the header has 2"},
        {"mote,t\n,\xc2\xb0"
         "C\n1,18\n2,19\n",
         "", NULL, ":2:1: error: this row has no node"},
        {"1,18 C\n2,19 C\n", "", NULL, "'18 C' is not a plain number"},
        {"1,NaN\n2,19\n", "", NULL, "1 node has no input: 1"},
    };
    assert_inputs(&READINGS, PAIR, CASES);
}

static void tells_ids_from_labels(void **state G_GNUC_UNUSED) {
    static const LoadCase NAMED[] = {
        {"1,yes\n2,no\n", "", VOTED, NULL},
        {"Bo,no\nAl,yes\n", "", VOTED, NULL},
    };
    assert_inputs(&VOTES, "graph [ node [ id 1 label \"Al\" ] node [ id 2 label \"Bo\" ] ]", NAMED);
    static const LoadCase CROSSED[] = {
        {"id,vote\n1,yes\n2,no\n", "", VOTED, NULL},
        {"label,vote\n2,yes\n1,no\n", "", VOTED, NULL},
        {"node,vote\n1,yes\n2,no\n", "", NULL, "one node's id and another's label"},
    };
    assert_inputs(&VOTES, "graph [ node [ id 1 label \"2\" ] node [ id 2 label \"1\" ] ]", CROSSED);
    static const LoadCase SHIFTED[] = {{"1,yes\n2,no\n", "", "0=yes 1=no", NULL}};
    assert_inputs(&VOTES, "graph [ node [ id 0 label \"1\" ] node [ id 1 label \"2\" ] ]", SHIFTED);
}

static void dropping_nodes_keeps_ports_and_positions(void **state G_GNUC_UNUSED) {
    g_auto(Loaded) loaded = load_texts(&VOTES, "--drop-missing --graph links:3-2,0-1,3-0,1-3,2-0",
                                       NULL, "0 no\n2 no\n3 yes");
    g_autofree char *ports = describe_ports(loaded.scenario.network);
    assert_string_equal(ports, "0:3,2 2:3,0 3:2,0");
    assert_true(network_is_simple(loaded.scenario.network));
    g_auto(Loaded) line = load_texts(&VOTES, "--drop-missing --graph line:3", NULL, "2 no\n");
    assert_true(line.scenario.network->positions[0] == 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_nodes_and_values),
        cmocka_unit_test(matches_labels_loosely),
        cmocka_unit_test(scales_readings_exactly),
        cmocka_unit_test(tells_ids_from_labels),
        cmocka_unit_test(dropping_nodes_keeps_ports_and_positions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
