#include "sim/load/families.h"

#include "sim/load/draft.h"
#include "sim/load/igraph_session.h"
#include "sim/load/names.h"
#include "sim/load/port_lists.h"
#include "sim/load/proximity.h"
#include "sim/load/size_limits.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

const char FAMILY_LIST[] = "line:N, ring:N, complete:N, star:N, grid:WxH, dumbbell:N, tree:N, "
                           "geometric:N and links:0-1,1-2";

static const char WRITTEN_PREFIX[] = "links:";
static const double GEOMETRIC_DEGREE = 10;

/* One member of a family, while it is built. */
typedef struct {
    uint32_t nodes;
    uint32_t width; /* of a grid */
    Random random;
    GArray *links;
    double *positions;
} Member;

static void place(Member *member, uint32_t node, double x, double y) {
    if (member->positions == NULL) {
        member->positions = g_new(double, 2 * (size_t)member->nodes);
    }
    member->positions[2 * (size_t)node] = x;
    member->positions[2 * (size_t)node + 1] = y;
}

static void place_on_circle(Member *member, uint32_t node, double centre, double radius,
                            double turns) {
    place(member, node, centre + radius * cos(2 * G_PI * turns), radius * sin(2 * G_PI * turns));
}

/* Takes the links of a graph that igraph was asked to make. */
static bool adopt(Member *member, igraph_t *graph, igraph_error_t status) {
    if (status == IGRAPH_SUCCESS) {
        append_igraph_links(graph, member->links);
        igraph_destroy(graph);
    }
    return status == IGRAPH_SUCCESS;
}

static bool build_line(Member *member) {
    for (uint32_t node = 0; node < member->nodes; node++) {
        place(member, node, node, 0);
    }
    igraph_t graph;
    return adopt(member, &graph, igraph_ring(&graph, member->nodes, false, false, false));
}

static bool build_ring(Member *member) {
    for (uint32_t node = 0; node < member->nodes; node++) {
        place_on_circle(member, node, 0, 1, (double)node / member->nodes);
    }
    igraph_t graph;
    const bool closed = member->nodes >= 3;
    return adopt(member, &graph, igraph_ring(&graph, member->nodes, false, false, closed));
}

static bool build_complete(Member *member) {
    igraph_t graph;
    return adopt(member, &graph, igraph_full(&graph, member->nodes, false, false));
}

static bool build_star(Member *member) {
    igraph_t graph;
    return adopt(member, &graph, igraph_star(&graph, member->nodes, IGRAPH_STAR_UNDIRECTED, 0));
}

static bool build_grid(Member *member) {
    const igraph_integer_t sides[] = {member->width, member->nodes / member->width};
    igraph_vector_int_t view = {0};
    igraph_vector_int_view(&view, sides, 2);
    igraph_t graph;
    if (!adopt(member, &graph, igraph_square_lattice(&graph, &view, 1, false, false, NULL))) {
        return false;
    }
    for (uint32_t node = 0; node < member->nodes; node++) {
        const uint32_t row = node / member->width;
        place(member, node, node % member->width, row);
    }
    return true;
}

/* The Prüfer sequence is drawn here, so that a seed means one tree in every version of igraph. */
static bool build_tree(Member *member) {
    if (member->nodes < 2) {
        return true;
    }
    g_autofree igraph_integer_t *sequence = g_new(igraph_integer_t, member->nodes);
    for (uint32_t i = 0; i < member->nodes - 2; i++) {
        sequence[i] = random_below(&member->random, member->nodes);
    }
    igraph_vector_int_t view = {0};
    igraph_vector_int_view(&view, sequence, member->nodes - 2);
    igraph_t graph;
    return adopt(member, &graph, igraph_from_prufer(&graph, &view));
}

static void link_clique(Member *member, uint32_t first, uint32_t size) {
    for (Link link = {first, first}; link.a < first + size; link.a++) {
        for (link.b = link.a + 1; link.b < first + size; link.b++) {
            g_array_append_val(member->links, link);
        }
    }
}

/* A clique, a line and a clique, in that order. The line takes what 3 does not divide. */
static bool build_dumbbell(Member *member) {
    const uint32_t clique = member->nodes / 3;
    if (clique == 0) {
        return build_line(member);
    }
    const uint32_t second = member->nodes - clique;
    link_clique(member, 0, clique);
    for (uint32_t node = clique; node <= second; node++) {
        const Link link = {node - 1, node};
        g_array_append_val(member->links, link);
        place(member, node, 2.0 * (node - clique + 1) / (second - clique + 1) - 1, 0);
    }
    link_clique(member, second, clique);
    for (uint32_t i = 0; i < clique; i++) {
        place_on_circle(member, i, -2, 1, (i + 1.0) / clique);
        place_on_circle(member, second + i, 2, 1, 0.5 + (double)i / clique);
    }
    return true;
}

/* Inverts the chance that two random points of the unit square lie within r of each other. */
static double geometric_range(uint32_t nodes) {
    double low = 0;
    double high = 1;
    for (int step = 0; step < 40; step++) {
        const double r = (low + high) / 2;
        const double chance = r * r * (G_PI - r * (8.0 / 3 - r / 2));
        *(chance * (nodes - 1) < GEOMETRIC_DEGREE ? &low : &high) = r;
    }
    return high;
}

/* Marks the nodes outside the largest connected part, and says whether there are any. */
static bool find_strays(const Member *member, bool *stray) {
    g_autoptr(Network) network =
        network_new(member->nodes, (const Link *)member->links->data, member->links->len);
    g_autofree uint32_t *part_of = g_new(uint32_t, member->nodes);
    const uint32_t part_count = network_parts(network, part_of);
    g_autofree uint32_t *sizes = g_new0(uint32_t, part_count);
    uint32_t largest = 0;
    for (uint32_t node = 0; node < member->nodes; node++) {
        if (++sizes[part_of[node]] > sizes[largest]) {
            largest = part_of[node];
        }
    }
    for (uint32_t node = 0; node < member->nodes; node++) {
        stray[node] = part_of[node] != largest;
    }
    return part_count > 1;
}

/* At this degree a large field always has a few stray points, so drawing whole fields until one is
 * connected would never end. Only the strays are drawn again. */
static bool build_geometric(Member *member) {
    g_autofree Point *points = g_new0(Point, member->nodes);
    g_autofree bool *stray = g_new(bool, member->nodes);
    memset(stray, true, member->nodes * sizeof *stray);
    do {
        for (uint32_t node = 0; node < member->nodes; node++) {
            if (stray[node]) {
                points[node].along[0] = random_unit(&member->random);
                points[node].along[1] = random_unit(&member->random);
                place(member, node, points[node].along[0], points[node].along[1]);
            }
        }
        g_array_set_size(member->links, 0);
        if (!link_within_range(points, member->nodes, geometric_range(member->nodes),
                               member->links)) {
            return false;
        }
    } while (find_strays(member, stray));
    return true;
}

typedef struct {
    const char *prefix;
    bool (*build)(Member *member);
    double links_per_node;
    double links_per_pair;
} Family;

static const Family FAMILIES[] = {
    {"line:", build_line, 1, 0},         {"ring:", build_ring, 1, 0},
    {"complete:", build_complete, 0, 1}, {"star:", build_star, 1, 0},
    {"grid:", build_grid, 2, 0},         {"dumbbell:", build_dumbbell, 0, 2.0 / 9},
    {"tree:", build_tree, 1, 0},         {"geometric:", build_geometric, 5.01, 0},
};

static const Family *find_family(const char *text) {
    for (size_t i = 0; i < G_N_ELEMENTS(FAMILIES); i++) {
        if (g_str_has_prefix(text, FAMILIES[i].prefix)) {
            return &FAMILIES[i];
        }
    }
    return NULL;
}

bool names_family(const char *text) {
    return find_family(text) != NULL || g_str_has_prefix(text, WRITTEN_PREFIX) ||
           g_str_has_prefix(text, PORT_LISTS_PREFIX);
}

/* Returns 0 for what is not a positive whole number. */
static double parse_size(const char *text) {
    return text[strspn(text, "0123456789")] == '\0' ? g_ascii_strtod(text, NULL) : 0;
}

static bool read_size(const Family *family, const char *text, Member *member,
                      Diagnostics *diagnostics) {
    const bool grid = family->build == build_grid;
    g_auto(GStrv) sides = g_strsplit_set(text + strlen(family->prefix), "xX", 3);
    const double width = g_strv_length(sides) == (grid ? 2 : 1) ? parse_size(sides[0]) : 0;
    const double nodes = grid && width > 0 ? width * parse_size(sides[1]) : width;
    if (!(nodes >= 1)) {
        report_error(diagnostics, NULL, NO_SPAN, "'%s' needs %s, as in %s%s", text,
                     grid ? "a width and a height from 1 up" : "a number of nodes from 1 up",
                     family->prefix, grid ? "8x5" : "20");
        return false;
    }
    if (nodes > MOST_NODES ||
        nodes * (family->links_per_node + family->links_per_pair * (nodes - 1) / 2) > MOST_LINKS) {
        report_error(diagnostics, NULL, NO_SPAN, "'%s' is past the limit of %d nodes and %d links",
                     text, MOST_NODES, MOST_LINKS);
        return false;
    }
    member->nodes = (uint32_t)nodes;
    member->width = (uint32_t)width;
    return true;
}

static Network *build_written(const char *text, Diagnostics *diagnostics) {
    g_auto(GStrv) items = g_strsplit(text + strlen(WRITTEN_PREFIX), ",", -1);
    g_auto(Draft) draft = draft_new("links");
    for (char **item = items; *item != NULL; item++) {
        g_auto(GStrv) ends = g_strsplit(*item, "-", 3);
        Link link;
        if (g_strv_length(ends) != 2 || !name_as_number(g_strstrip(ends[0]), &link.a) ||
            !name_as_number(g_strstrip(ends[1]), &link.b) || MAX(link.a, link.b) >= MOST_NODES) {
            report_error(diagnostics, NULL, NO_SPAN,
                         "'%s' is not a link; write two node numbers below %d, as in links:0-1,1-2",
                         *item, MOST_NODES);
            return NULL;
        }
        draft.node_count = MAX(draft.node_count, MAX(link.a, link.b) + 1);
        g_array_append_val(draft.links, link);
    }
    if (draft.node_count == 0) {
        report_error(diagnostics, NULL, NO_SPAN, "'%s' has no links; a lone node is line:1", text);
        return NULL;
    }
    return draft_finish(&draft, diagnostics);
}

static bool build_member(const Family *family, Member *member) {
    if (family->build == build_geometric) { /* the slow one, which need not wait for igraph */
        return build_geometric(member);
    }
    IgraphSession *session = session_begin();
    const bool built = family->build(member);
    session_end(session);
    return built;
}

Network *family_build(const char *text, uint64_t seed, Diagnostics *diagnostics) {
    const Family *family = find_family(text);
    if (family == NULL) {
        return g_str_has_prefix(text, PORT_LISTS_PREFIX) ? port_lists_build(text, diagnostics)
                                                         : build_written(text, diagnostics);
    }
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    Member member = {.random = {seed}, .links = links};
    if (!read_size(family, text, &member, diagnostics)) {
        return NULL;
    }
    if (!build_member(family, &member)) {
        report_error(diagnostics, NULL, NO_SPAN, "there is not enough memory for '%s'", text);
        g_free(member.positions);
        return NULL;
    }
    Network *network = network_new(member.nodes, (const Link *)links->data, links->len);
    network->positions = member.positions;
    return network;
}
