/* Edge lists, link-quality tables and positions, as people save them. */
#include "support/load_cases.h"
#include "support/testing.h"

#include <math.h>
#include <string.h>

#define ABC "a:b b:a,c c:b"
#define NUMBERED "1:2 2:1,3 3:2"

static void reads_edge_lists(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"a b\nb c\n", "", ABC, NULL},
        {"a b", "", "a:b b:a", NULL},
        {"2 10\n2 1\n10 1\n", "", "1:2,10 2:10,1 10:2,1", NULL},
        {"007 7\n7 8\n", "--header no", "007:7 7:007,8 8:7", NULL},
        {"# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\r\n2\t3\r\n", "", NUMBERED, NULL},
        {"% sym\n1 2 # first\n\n  2   3  \n", "", NUMBERED, NULL},
        {"1\t2\n2 3\n", "", NUMBERED, NULL},
        {"1 2 {'weight': 4, 'kind': 'x'}\n2 3 {}\n", "", NUMBERED, "1 link has no quality"},
        {"1,2,{'a': 1, 'b': 2}\n2,3,{}\n", "", NUMBERED, NULL},
        {"1.0,2.0\n2.000000e+00,3\n", "", NUMBERED, NULL},
        {"1,2 # spare, old\n2,3\n", "", NUMBERED, NULL},
        {"Room # 5,Hall\n", "", "Room # 5:Hall Hall:Room # 5", NULL},
        {"a -> b\nb -> c\n", "", ABC, NULL},
        {"a|b\nb|c\n", "", ABC, NULL},
        {"10.0.0.1 10.0.0.2\n", "", "10.0.0.1:10.0.0.2 10.0.0.2:10.0.0.1", NULL},
        {"New York,Los Angeles\n", "", "New York:Los Angeles Los Angeles:New York", NULL},
        {"\"a,\"\"1\"\"\",b\n", "", "a,\"1\":b b:a,\"1\"", NULL},
        {"a b\nb a\na a\nb c\na b\n", "", ABC,
         "dropped 1 self-loop, 2 repeated or reversed links\n"},
        {"Al,Bo\nAl,bo.\n", "", "Al:Bo,bo. Bo:Al bo.:Al", "'Bo' and 'bo.' are two nodes"},
        {"1 2 0.5\n2 3\n3 1\n1 4 0\n3 2\n", "--graph-format links", "1:2,3 2:1,3 3:2,1 4",
         "of quality 0"},
        {"a,b\n#x,a\nb,c\n", "", ABC, "skipped 1 comment that could be data"},
    };
    assert_networks(CASES);
}

static void reads_spreadsheets(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"\xef\xbb\xbfSource,Target\ra,b\rb,c\r", "", ABC, NULL},
        {"Id;Type;Target;Source;\n7;x;b;a;\n;;;;\n8;x;c;b;\n;;;;\n", "", ABC, NULL},
        {" \"From node\" , \"To node\" \n \"a\" , b\xc2\xa0\n b , \"c\"\n", "", ABC, NULL},
        {"sep=;\nsrc;dst\na;b\nb;c\n", "", ABC, NULL},
        {",source,target\n0,a,b\n1,b,c\n", "", ABC, NULL},
        {",,a,b\n,,b,c\n", "", ABC, NULL},
        {"source,target\na,b\nsource,target\nb,c\n", "", ABC, NULL},
        {"Router A\tRouter B\na\tb\nb\tc\n", "", ABC, NULL},
        {"source,target\nZo\xc3\xab,a\nZoe\xcc\x88,b\n", "", "Zoë:a,b a:Zoë b:Zoë", NULL},
        {"source,target\nZo\xeb,a\n", "", "Zoë:a a:Zoë", "read as Windows-1252"},
        {"Lab links, May\nAuthor,Kim\n\nsource,target\na,b\nb,c\n", "", ABC, "up to line 2"},
        {"Links of the lab\n1 2\n2 3\n", "", NUMBERED, "skipped a title"},
        {"edge,left,right\n9,a,b\n8,b,c\n", "--ends Left,right", ABC, NULL},
        {"9 a b\n8 b c\n", "--ends 2,3", ABC, NULL},
    };
    assert_networks(CASES);
}

static void reads_utf16(void **state G_GNUC_UNUSED) {
    gsize size = 0;
    char *wide = g_convert("\xef\xbb\xbfSource\tTarget\r\na\tb\r\nb\tc\r\n", -1, "UTF-16LE",
                           "UTF-8", NULL, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(wide, size);
    g_auto(Loaded) loaded = load_bytes(&VOTES, "", bytes, NULL);
    assert_int_equal(loaded.status, SCENARIO_LOADED);
    g_autofree char *ports = describe_ports(loaded.scenario.network);
    assert_string_equal(ports, ABC);
}

static void never_takes_a_header_for_a_link(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"u v\n1 2\n2 3\n", "", NUMBERED, "read line 1 as a header"},
        {"node1,node2\na,b\nb,c\n", "", ABC, NULL},
        {"node1,node2\nnode2,node3\n", "", "node1:node2 node2:node1,node3 node3:node2", NULL},
        {"x y\ny z\n", "", "x:y y:x,z z:y", NULL},
        {"source target\nsource a\n", "", "source:target,a target:source a:source", NULL},
        {"hub gw\ngw 1\ngw 2\n", "", "hub:gw gw:hub,1,2 1:gw 2:gw", NULL},
        {"Person,Friend\na,b\nb,c\n", "", NULL,
         ":1:1: error: this row could be a link or a header"},
        {"Person,Friend\na,b\nb,c\n", "--header yes", ABC, NULL},
        {"p,q\na,b\nb,c\n", "--header no", "p:q q:p " ABC, NULL},
        {"0,1\na,b\nb,c\n", "", NULL, "--header yes"},
        {"Floor 3\n1 2\n2 3\n", "", NULL, "all other nodes are numbers"},
        {"3 2\n1 2\n1 3\n", "", NULL, "the numbers of nodes and links"},
        {"3 2\n1 2\n2 3\n", "--header yes", NUMBERED, NULL},
        {"3 2\n1 2\n3 2\n", "--header yes", NUMBERED, NULL},
        {"from,to\nid,id\n1,2\n2,3\n", "", NULL, ":2:1: error: this row has words"},
        {"from,to\n1,2\n2,3\nTotal,2\n", "", NULL, ":4:1: error: this is a total"},
        {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n", "", NULL, "3 fields, but the header has 2"},
    };
    assert_networks(CASES);
}

static void refuses_what_is_no_edge_list(void **state G_GNUC_UNUSED) {
    static const LoadCase CASES[] = {
        {"", "", NULL, "is empty"},
        {"# nothing\n", "", NULL, "is empty but for comments"},
        {"source,target\n", "", NULL, "no rows follow this header"},
        {"1 2\n2 3\n3\n", "", NULL, ":3:1: error: a link needs two ends"},
        {"source,target\na,#REF!\n", "", NULL, "a link needs two ends"},
        {"0 1 3\n1 2\n2 3\n", "", NULL, "3 fields, but most rows have 2"},
        {"a knows b\nb knows c\n", "", NULL, "--ends A,B"},
        {"1,2\n#REF!,2\n", "", NULL, ":2:1: error: a link needs two ends"},
        {"0 2\n1 {}\n2 {}\n", "", NULL, ":2:1: error: a link needs two ends"},
        {"a b {}\nb c {}\nc New York {}\n", "", NULL, "4 fields, but most rows have 3"},
        {"| from | to |\n|---|---|\n| a | b |\n", "", NULL, ":2:1: error: a link needs two ends"},
        {"0 1 1\n1 0 0\n1 0 0\n", "", NULL, "adjacency matrix"},
        {"a,b\n\"c,d\n", "", NULL, ":2:1: error: this quote is never closed"},
        {"a,b\n\"c\"x,d\n", "", NULL, "closing quote"},
        {"edge,left,right\n9,a,b\n8,b,c\n", "", NULL, "--ends A,B"},
        {"source,target\na,b\n", "--ends source,goal", NULL, "no column 'goal'"},
        {"source,target\na,b\n", "--range 5", NULL, "this file lists links"},
        {"source,target\na,b\n", "--attribute vote", NULL, "--inputs FILE"},
        {"{\"nodes\": []}", "", NULL, "this is JSON"},
        {"<?xml version=\"1.0\"?>\n<gexf>\n", "", NULL, "not GraphML"},
        {"c a graph\np edge 2 1\ne 1 2\n", "", NULL, "DIMACS"},
        {"\x1f\x8b\x08", "", NULL, "gzip"},
    };
    assert_networks(CASES);
}

static void weighs_link_quality(void **state G_GNUC_UNUSED) {
    static const char HEARD[] = "1 2 0.9\n2 1 0.5\n2 3 0.4\n3 2 0\n1 3 0\n3 1 0.0\n1 4 0.8\n";
    static const LoadCase CASES[] = {
        {HEARD, "", "1:2,4 2:1,3 3:2 4:1", "dropped 3 links of quality 0"},
        {HEARD, "--quality none", "1:2,3,4 2:1,3 3:2,1 4:1", "reversed"},
        {HEARD, "--min-quality 0.5", "1:2 2:1 3 4",
         "2 links below --min-quality, 1 link listed in"},
        {HEARD, "--min-quality 51%", "1 2 3 4", "3 links below"},
        {HEARD, "--min-quality 0", "1:2 2:1 3 4", "2 links below"},
        {"from;to;PRR\na;b;0,7\nb;c;70 %\na;c;0,69\n", "--min-quality 0.7", ABC, "1 link below"},
        {"a b 0,7\nb c 0,7\na c 0\n", "", ABC, "1 link of quality 0"},
        {"tx,rx,RSSI (dBm)\na,b,-70\nb,c,-85\na,c,-91\n", "--min-quality=-85", ABC, "1 link"},
        {"a b {'q': np.float64(0.5)}\nb c {'q': 1}\na c {'q': 0}\n", "--quality q", ABC, "1 link"},
        {"from,to,delay\na,b,0\nb,c,3\n", "", NULL,
         ":2:5: error: does a 'delay' of 0 mean no link"},
        {"from,to,delay\na,b,0\nb,c,3\n", "--quality none", ABC, NULL},
        {"from,to,rssi,lqi\na,b,-70,99\n", "", NULL, "both 'rssi' and 'lqi'"},
        {"from,to,prr\na,b,1\nb,c,good\n", "", NULL, ":3:5: error: this link's quality is not"},
        {"a b\nb c\n", "--min-quality 1", NULL, "finds no quality"},
    };
    assert_networks(CASES);
}

static void links_positions_in_range(void **state G_GNUC_UNUSED) {
    static const char MOTES[] = "1 0 0\n2 3 4\n3 6 8\n";
    static const LoadCase CASES[] = {
        {MOTES, "--range 5", NUMBERED, "read the columns as node, x, y\n"},
        {MOTES, "--range 4.999999", "1 2 3", "read the columns"},
        {MOTES, "", NULL, "could be positions (node, x, y) or weighted links"},
        {"1 2 5\n2 3 7\n", "--graph-format links", NUMBERED, NULL},
        {"1 0.5 0\n1 3 4\n", "", NULL, "looks like a coordinate"},
        {"1 2 1\n1 3 1\n", "--range 5", NULL, "has a position already"},
        {"1 2\n2 3\n", "--range 5", NULL, "could be links or positions"},
        {"1 2\n2 3\n", "--range 5 --graph-format positions", "0:1 1:0", "as x, y\n"},
        {"50 0 0\n20 0 1\n", "--range 5", NULL, "add a header"},
        {"0.5 0 0\n0.5 0 1\n0.5 0 3\n", "--range 1", "0:1 1:0 2", "as x, y, z\n"},
        {"a 0,1 0\nb 0,4 0\nc 0,7 0\n", "--range 0.3", ABC, "node, x, y"},
        {"# id x y\na 0 0\nb 0 1\nc 0 2\n", "--range 1", ABC, NULL},
        {"mac,x,y,z\na,0,0,0.93\nb,0,0,1.93\nc,0,0,2.93\n", "--range 1", ABC, NULL},
        {"Y (m);X (m);Tag\n0;-1;a\n0;0;b\n0;1;c\n", "--range 1", ABC, NULL},
        {"id,easting,northing\na,1,5300000.1\nb,1,5300000.2\nc,1,5300000.3\n", "--range 0.1", ABC,
         NULL},
        /* At 60 degrees north a thousandth of a degree is 55.8 m east and 111.4 m north. */
        {"name,lat,lon\na,60,10\nb,60,10.001\nc,60.001,10\n", "--range 56", "a:b b:a c", NULL},
        {"name,lat,lon\na,60,10\nb,60,10.001\nc,60.001,10\n", "--range 55", "a b c", NULL},
        {"name,lat,lon\na,100,10\n", "--range 5", NULL, "not a latitude"},
        {"id,x,y\na,0,0\n", "", NULL, "--range METRES"},
        {"id,x,y\na,0,0\nb,1,\n", "--range 1", NULL, ":3:5: error: a coordinate is missing"},
        {"id,x,y\na,1,2\nTotal,1,2\n", "--range 1", NULL, "this is a total"},
        {"id,latitude\n1,0.5\n2,0.6\n", "--range 1", NULL, "both latitude and longitude"},
        {"id,x,y\na,1e300,0\n", "--range 1", NULL, "too far out"},
        {"id,x,y\na,1,5,2,5\n", "--range 1", NULL, "5 fields, but the header has 3"},
    };
    assert_networks(CASES);
}

static void keeps_positions(void **state G_GNUC_UNUSED) {
    g_auto(Loaded) plain = load_texts(&VOTES, "--range 1", "id,y,x\na,1,2\nb,3,4.5\n", NULL);
    assert_memory_equal(plain.scenario.network->positions, ((double[]){2, 1, 4.5, 3}),
                        4 * sizeof(double));
    g_auto(Loaded) earth = load_texts(&VOTES, "--range 1", "lon,lat\n10,59\n12,61\n", NULL);
    const double *positions = earth.scenario.network->positions;
    assert_true(fabs(positions[2] - positions[0] - 1) < 1e-9 && positions[3] == 61);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_edge_lists),
        cmocka_unit_test(reads_spreadsheets),
        cmocka_unit_test(reads_utf16),
        cmocka_unit_test(never_takes_a_header_for_a_link),
        cmocka_unit_test(refuses_what_is_no_edge_list),
        cmocka_unit_test(weighs_link_quality),
        cmocka_unit_test(links_positions_in_range),
        cmocka_unit_test(keeps_positions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
