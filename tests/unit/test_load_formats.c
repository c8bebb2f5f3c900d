/* GraphML, GML, Pajek, DOT, graph6 and Matrix Market. */
#include "support/load_cases.h"
#include "support/testing.h"

#include <math.h>

#define ABC "a:b b:a,c c:b"
#define NUMBERED "1:2 2:1,3 3:2"

#define GRAPHML(keys, body)                                                                        \
    "<?xml version='1.0' encoding='UTF-16'?>\n"                                                    \
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>" keys                                 \
    "\n<graph edgedefault='undirected'>\n" body "</graph></graphml>\n"
#define KEY(name, type) "<key id='" name "' for='node' attr.name='" name "' attr.type='" type "'/>"
#define NODE(id, key, value) "<node id='" id "'><data key='" key "'>" value "</data></node>"
#define PATH "<edge source='a' target='b'/><edge source='b' target='c'/>"

static void reads_graphml(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {GRAPHML("", "<node id='a'/><node id='b'/><node id='c'/><node id='d'/>" PATH), "", ABC " d",
         NULL},
        {GRAPHML(KEY("id", "int"), NODE("a", "id", "7") PATH), "", ABC, NULL},
        {GRAPHML("", "<!-- <graph> --><node id='R&amp;D'/>"), "", "R&D", NULL},
        {"<graphml><graph edgedefault='directed'>" PATH "</graph></graphml>", "", ABC,
         "dropped the links' directions"},
        {GRAPHML("<key id='w' for='edge' attr.name='weight' attr.type='double'/>",
                 "<edge source='a' target='b'><data key='w'>0.5</data></edge>"
                 "<edge source='b' target='c'><data key='w'>0.4</data></edge>"),
         "--min-quality 0.5", "a:b b:a c", "1 link below"},
        {GRAPHML("", "<node id='a'><graph/></node>"), "", NULL, ":4:14: error: this is a second"},
        {GRAPHML("", "<hyperedge/>"), "", NULL, "hyperedges"},
        {GRAPHML("", "<node id='a'>"), "", NULL, "mismatch"},
        {GRAPHML("", ""), "", NULL, "no nodes"},
        {GRAPHML("", PATH), "--range 3", NULL, "--range is for tables"},
        {"<!DOCTYPE graphml [<!ENTITY e 'x'>]><graphml></graphml>", "", NULL, "entities"},
    };
    assert_networks(CASES);
}

static void reads_gml(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"Creator \"x [y]\"\n# note\ngraph\n[\n node [ id 1 ] node [ id 2 label \"a ] b\" ]\n"
         " node [ id 3 ] edge [ source 1 target 2 ] edge [ target 3 source 2 ] ]",
         "", NUMBERED, NULL},
        {"graph[node[id a]node[id \"b\"]node[id c]edge[source a target b]edge[source b target c]]",
         "", ABC, NULL},
        {"graph [ directed 1 node [ id 5 ] node [ id 9 ] edge [ source 5 target 9 ] "
         "edge [ source 9 target 5 ] edge [ source 5 target 5 ] ]",
         "", "5:9 9:5", "dropped 1 self-loop, 1 repeated or reversed link, and the links' dir"},
        {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 ] ]",
         "--quality value --min-quality 4", "1 2", "1 link below"},
        {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "", NULL, ":3:1: error: Unknown"},
        {"graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "", NULL, ":3:1: error: Duplicate"},
        {"graph [ node [ label \"a\" ] ]", "", NULL, "no id"},
        {"graph [ node [ id 1 ]", "", NULL, "closing bracket"},
        {"graph [ node [ id 1 label \"a ] ]", "", NULL, "never closed"},
        {"graph [ node [ id 1 ] ] graph [ ]", "", NULL, "second graph"},
    };
    assert_networks(CASES);
}

static void reads_pajek(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"% c\n*Network x\n*Vertices 4\n1 \"a b\" 0.1 0.2 0.5\n*Edges\n1 2\n2 3 2.5 c Blue\n", "",
         NUMBERED " 4", NULL},
        {"*vertices 3\n*arcs :1 \"r\"\n1 2 1\n*edges\n2 3 1\n", "", NUMBERED, "directions"},
        {"*Vertices 3\n*Edgeslist\n2 1 3\n*Partition p\n*Vertices 3\n1\n2\n1\n", "", NUMBERED,
         NULL},
        {"*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n", "", NUMBERED, "directions"},
        {"*Vertices 3 1\n*Matrix\n1 1\n", "", "1:2,3 2:1 3:1", NULL},
        {"*Vertices 3\n*Edges\n1 2 5\n2 3 1\n", "--min-quality 2", "1:2 2:1 3", "1 link below"},
        {"*Vertices 3\n*Edges\n1 2 0.5\n*Edgeslist\n2 3\n", "", NUMBERED, NULL},
        {"*Vertices 2\n", "", "1 2", NULL},
        {"*Vertices 2\n*Edges\n0 1\n", "", NULL, ":3:1: error: expected a vertex from 1 to 2"},
        {"*Vertices 2\n*Matrix\n0 1\n", "", NULL, "1 rows, not 2"},
        {"*Vertices 2000000000\n", "", NULL, "past the limit"},
    };
    assert_networks(CASES);
}

static void reads_dot(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"/* c\n*/ // d\nstrict graph \"my net\" {\n graph [x=1]\n a -- b -- c [len=2]\n}", "", ABC,
         NULL},
        {"digraph{a->b; subgraph s {b->c} d [label=\"two\nlines\"]}", "", ABC " d", "directions"},
        {"graph { \"say \\\"a\\\"\" -- b [\"my key\"=1, source=x] }", "", "say \"a\":b b:say \"a\"",
         NULL},
        {"graph { a -- b [weight=3]; b -- c [weight=1] }", "--min-quality 2", "a:b b:a c", "below"},
        {"graph {\n a -- \n}", "", NULL, ":3:1: error: Graphviz: syntax error"},
        {"graph { 1a -- b }", "", NULL, "badly delimited number"},
        {"graph { a } graph { b }", "", NULL, "several graphs"},
    };
    assert_networks(CASES);
}

static void reads_graph6(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"DQc\n", "", "0:2,4 1:3 2:0 3:1,4 4:0,3", NULL},
        {">>graph6<<Bg\r\n", "", "0:1 1:0,2 2:1", NULL},
        {"@", "", "0", NULL},
        {"Bg\nBw\n", "", NULL, ":2:1: error: more follows"},
        {"DQ\n", "", NULL, "whole graph6 string"},
        {"~~~~~~~~\n", "", NULL, "whole graph6 string"},
        {":Fa@x^\n", "", NULL, "sparse6"},
    };
    assert_networks(CASES);
    g_autofree char *triangle = g_strnfill(63 * 62 / 2 / 6 + 1, '~');
    g_autofree char *complete = g_strconcat("~??~", triangle, NULL);
    g_auto(Loaded) loaded = load_texts(&VOTES, "", complete, NULL);
    assert_int_equal(loaded.scenario.network->node_count, 63);
    assert_int_equal(loaded.scenario.network->link_count, 63 * 62 / 2);
}

#define MATRIX "%%MatrixMarket matrix "

static void reads_matrix_market(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {MATRIX "coordinate pattern symmetric\n% c\n4 4 2\n2 1\n3 2\n", "", NUMBERED " 4", NULL},
        {MATRIX "coordinate real general\n3 3 3\n1 2 -1e-3\n2 3 4\n1 3 0\n", "", NUMBERED,
         "1 link of quality 0, and the links' directions"},
        {MATRIX "array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", "", NUMBERED, "quality 0"},
        {MATRIX "array real skew-symmetric\n3 3\n1\n0\n1\n", "", NUMBERED, "quality 0"},
        {MATRIX "coordinate pattern general\n2 3 0\n", "", NULL, "square"},
        {MATRIX "coordinate pattern general\n3 3 2\n1 2\n", "", NULL, "promises 2 entries"},
        {MATRIX "coordinate pattern general\n3 3 1\n1 4\n", "", NULL,
         ":3:3: error: expected a node"},
        {MATRIX "coordinate pattern general\n99999999 99999999 1\n", "", NULL, "past the limit"},
    };
    assert_networks(CASES);
}

static void takes_inputs_from_attributes(void **state G_GNUC_UNUSED) {
    static const char PARTLY[] = "graph [ node [ id 1 Vote \"YES\" ] node [ id 2 ] ]";
    static const LoadCase VOTED[] = {
        {PARTLY, "--attribute vote", NULL, "1 node has no input: 2; --drop-missing"},
        {PARTLY, "--attribute vote --drop-missing", "1=yes", "left out 1 node with no input: 2"},
        {PARTLY, "--attribute party", NULL,
         "no attribute is named 'party'; the file has id, Vote\n"},
        {"graph [ node [ id 1 v \"&#121;es\" ] ]", "--attribute v", "1=yes", NULL},
        {"graph [ node [ id 1 v 2 ] ]", "--attribute v", NULL, "node 1: '2' is not one of"},
        {GRAPHML(
             "<key id='v' for='node' attr.name='v' attr.type='string'><default>no</default></key>",
             NODE("a", "v", "\n yes ") "<node id='b'/>"),
         "--attribute v", "a=yes b=no", NULL},
        {"graph { node [vote=no]; a; b [vote=Yes] }", "--attribute vote", "a=no b=yes", NULL},
        {"*vertices 2\n1 a 0.0 0.0 ellipse vote yes\n2 b 0.0 0.0 ellipse vote no\n*edges\n",
         "--attribute vote", "1=yes 2=no", NULL},
        {"x,y,vote\n0,0,yes\n0,1,no\n", "--attribute vote --range 1", "0=yes 1=no", NULL},
    };
    assert_inputs(&VOTES, NULL, VOTED);
    static const LoadCase MEASURED[] = {
        {"graph [ node [ id 1 t 0.29 ] ]", "--attribute t --scale 100", "1=29", NULL},
        {GRAPHML(KEY("t", "double"), NODE("a", "t", "1.15")), "--attribute t --scale 100", "a=115",
         NULL},
        {GRAPHML(KEY("on", "boolean"), NODE("a", "on", "true") "<node id='b'/>"), "--attribute on",
         NULL, "1 node has no input: b"},
    };
    assert_inputs(&READINGS, NULL, MEASURED);
}

static void assert_positions(const char *file, double x, double y) {
    g_auto(Loaded) loaded = load_texts(&VOTES, "", file, NULL);
    assert_int_equal(loaded.status, SCENARIO_LOADED);
    const double *positions = loaded.scenario.network->positions;
    assert_non_null(positions);
    assert_true(fabs(positions[0] - x) < 1e-9 && positions[1] == y && isnan(positions[2]));
}

static void keeps_coordinates(void **state G_GNUC_UNUSED) {
    assert_positions("graph [ node [ id 1 graphics [ w 9 x 1.5 y -2 ] ] node [ id 2 ] ]", 1.5, -2);
    assert_positions("graph [ node [ id 1 Latitude 60 Longitude 8 ] node [ id 2 ] ]", 4, 60);
    assert_positions(GRAPHML(KEY("x", "float") KEY("y", "float"),
                             "<node id='a'><data key='x'>3</data><data key='y'>4</data></node>"
                             "<node id='b'/>"),
                     3, 4);
    assert_positions("*Vertices 2\n1 a 0.25 0.5\n", 0.25, 0.5);
    assert_positions("graph { a [pos=\"7,8!\"]; b }", 7, 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_graphml),
        cmocka_unit_test(reads_gml),
        cmocka_unit_test(reads_pajek),
        cmocka_unit_test(reads_dot),
        cmocka_unit_test(reads_graph6),
        cmocka_unit_test(reads_matrix_market),
        cmocka_unit_test(takes_inputs_from_attributes),
        cmocka_unit_test(keeps_coordinates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
