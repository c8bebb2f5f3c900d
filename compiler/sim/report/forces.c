/* Kamada and Kawai's layout untangles a graph but takes quadratic time, and Fruchterman and
 * Reingold's on a grid is quick but only local. So a large graph is shrunk until the first can
 * take it, and the second tidies up after each step back. */
#include "sim/report/forces.h"

#include "sim/load/igraph_session.h"
#include "support/random.h"

#include <math.h>

enum {
    MOST_UNSHRUNK_NODES = 300,
    MOST_TIDY_STEPS = 80,
    TIDY_BUDGET = 300000, /* nodes times steps */
};

static const double PART_GAP = 1.5;

static uint32_t node_count_of(const igraph_t *graph) {
    return (uint32_t)igraph_vcount(graph);
}

/* Groups each node with at least one neighbour, and returns the number of groups. Links are taken
 * in random order, or a grid would shrink along one side only. */
static uint32_t group_nodes(const igraph_t *graph, igraph_integer_t *group) {
    const uint32_t link_count = (uint32_t)igraph_ecount(graph);
    g_autofree uint32_t *order = g_new(uint32_t, link_count);
    for (uint32_t link = 0; link < link_count; link++) {
        order[link] = link;
        group[IGRAPH_FROM(graph, link)] = group[IGRAPH_TO(graph, link)] = -1;
    }
    random_shuffle(&(Random){1}, order, link_count);
    uint32_t count = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < link_count; i++) {
            igraph_integer_t *a = &group[IGRAPH_FROM(graph, order[i])];
            igraph_integer_t *b = &group[IGRAPH_TO(graph, order[i])];
            if (*a < 0 && *b < 0) {
                *a = *b = count++;
            } else if (pass == 1 && (*a < 0 || *b < 0)) {
                *a = *b = MAX(*a, *b);
            }
        }
    }
    return count;
}

/* Gives the layout about one unit of area for each node. */
static void spread(igraph_matrix_t *layout, uint32_t count) {
    double squares = 0;
    for (int axis = 0; axis < 2; axis++) {
        double mean = 0;
        for (uint32_t node = 0; node < count; node++) {
            mean += MATRIX(*layout, node, axis) / count;
        }
        for (uint32_t node = 0; node < count; node++) {
            MATRIX(*layout, node, axis) -= mean;
            squares += pow(MATRIX(*layout, node, axis), 2);
        }
    }
    if (squares > 0) {
        igraph_matrix_scale(layout, count / sqrt(6 * squares));
    }
}

static bool lay_out_connected(const igraph_t *graph, igraph_matrix_t *layout);

/* Lays out the graph of the groups, and puts each group's nodes in a disc at its place. */
static bool lay_out_groups(const igraph_t *graph, igraph_matrix_t *layout) {
    const uint32_t count = node_count_of(graph);
    g_autofree igraph_integer_t *group = g_new0(igraph_integer_t, count);
    igraph_vector_int_t groups = {0};
    igraph_vector_int_view(&groups, group, count);
    const uint32_t group_count = group_nodes(graph, group);
    igraph_t small;
    if (igraph_copy(&small, graph) != IGRAPH_SUCCESS) {
        return false;
    }
    bool done = igraph_contract_vertices(&small, &groups, NULL) == IGRAPH_SUCCESS &&
                igraph_simplify(&small, true, true, NULL) == IGRAPH_SUCCESS &&
                lay_out_connected(&small, layout);
    igraph_destroy(&small);
    g_autofree Spot *centres = g_new0(Spot, count);
    g_autofree uint32_t *placed = g_new0(uint32_t, count);
    const double growth = sqrt((double)count / group_count);
    for (uint32_t i = 0; done && i < group_count; i++) {
        centres[i] = (Spot){growth * MATRIX(*layout, i, 0), growth * MATRIX(*layout, i, 1)};
    }
    done = done && igraph_matrix_resize(layout, count, 2) == IGRAPH_SUCCESS;
    for (uint32_t node = 0; done && node < count; node++) {
        const uint32_t rank = placed[group[node]]++;
        const double angle = GOLDEN_ANGLE * rank + (double)group[node];
        MATRIX(*layout, node, 0) = centres[group[node]].x + sqrt(rank / G_PI) * cos(angle);
        MATRIX(*layout, node, 1) = centres[group[node]].y + sqrt(rank / G_PI) * sin(angle);
    }
    return done;
}

/* The links of busy nodes pull less, or dense graphs would collapse. */
static double *pulls_new(const igraph_t *graph) {
    const igraph_integer_t link_count = igraph_ecount(graph);
    g_autofree double *degrees = g_new0(double, node_count_of(graph));
    double *pulls = g_new(double, link_count);
    for (igraph_integer_t link = 0; link < link_count; link++) {
        degrees[IGRAPH_FROM(graph, link)]++;
        degrees[IGRAPH_TO(graph, link)]++;
    }
    for (igraph_integer_t link = 0; link < link_count; link++) {
        pulls[link] = 4 / (degrees[IGRAPH_FROM(graph, link)] * degrees[IGRAPH_TO(graph, link)] + 4);
    }
    return pulls;
}

static bool tidy(const igraph_t *graph, igraph_matrix_t *layout) {
    const uint32_t count = node_count_of(graph);
    const igraph_integer_t link_count = igraph_ecount(graph);
    g_autofree double *pulls = pulls_new(graph);
    igraph_vector_t weights = {0};
    igraph_vector_view(&weights, pulls, link_count);
    return igraph_layout_fruchterman_reingold(
               graph, layout, true, CLAMP(TIDY_BUDGET / count, 1, MOST_TIDY_STEPS), 0.7,
               IGRAPH_LAYOUT_GRID, &weights, NULL, NULL, NULL, NULL) == IGRAPH_SUCCESS;
}

/* Starts from the distances' two main axes, which also makes the layout wider than it is tall. */
static bool untangle(const igraph_t *graph, igraph_matrix_t *layout) {
    const uint32_t count = node_count_of(graph);
    if (count <= 2) {
        return igraph_layout_circle(graph, layout, igraph_vss_all()) == IGRAPH_SUCCESS;
    }
    if (igraph_layout_mds(graph, layout, NULL, 2) != IGRAPH_SUCCESS) {
        return false;
    }
    spread(layout, count);
    for (uint32_t node = 0; node < count; node++) { /* twins start at one point */
        MATRIX(*layout, node, 0) += 0.1 * cos(GOLDEN_ANGLE * node);
        MATRIX(*layout, node, 1) += 0.1 * sin(GOLDEN_ANGLE * node);
    }
    return igraph_layout_kamada_kawai(graph, layout, true, 50 * (igraph_integer_t)count, 0, count,
                                      NULL, NULL, NULL, NULL, NULL) == IGRAPH_SUCCESS;
}

static bool lay_out_connected(const igraph_t *graph, igraph_matrix_t *layout) {
    const uint32_t count = node_count_of(graph);
    const bool done = count > MOST_UNSHRUNK_NODES
                          ? lay_out_groups(graph, layout) && tidy(graph, layout)
                          : untangle(graph, layout);
    if (done) {
        spread(layout, count);
    }
    return done;
}

/* One connected part, whose nodes are numbered from 0. */
typedef struct {
    uint32_t node_count;
    GArray *ends; /* of igraph_integer_t, two for each link */
    Spot *spots;
    Spot size;
} Island;

static void lay_out_island(Island *island) {
    island->spots = g_new(Spot, island->node_count);
    for (uint32_t node = 0; node < island->node_count; node++) { /* kept if igraph fails */
        island->spots[node] =
            (Spot){sqrt(node) * cos(GOLDEN_ANGLE * node), sqrt(node) * sin(GOLDEN_ANGLE * node)};
    }
    igraph_vector_int_t ends = {0};
    igraph_t graph;
    igraph_matrix_t layout;
    if (island->node_count > 2 && igraph_matrix_init(&layout, 0, 0) == IGRAPH_SUCCESS) {
        igraph_vector_int_view(&ends, (igraph_integer_t *)island->ends->data, island->ends->len);
        if (igraph_create(&graph, &ends, island->node_count, false) == IGRAPH_SUCCESS) {
            const bool done = lay_out_connected(&graph, &layout);
            for (uint32_t node = 0; done && node < island->node_count; node++) {
                island->spots[node] = (Spot){MATRIX(layout, node, 0), MATRIX(layout, node, 1)};
            }
            igraph_destroy(&graph);
        }
        igraph_matrix_destroy(&layout);
    }
    island->size = spots_move_to_origin(island->spots, island->node_count);
}

static int taller_first(gconstpointer a, gconstpointer b) {
    const double first = (*(const Island *const *)a)->size.y;
    const double second = (*(const Island *const *)b)->size.y;
    return (first < second) - (first > second);
}

/* Stacks the islands in columns, the tallest on the left. */
static void pack_islands(Island *islands, uint32_t count) {
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    double area = 0;
    for (uint32_t i = 0; i < count; i++) {
        g_ptr_array_add(order, &islands[i]);
        area += (islands[i].size.x + PART_GAP) * (islands[i].size.y + PART_GAP);
    }
    g_ptr_array_sort(order, taller_first);
    const double height = fmax(sqrt(area / 1.5), ((const Island *)order->pdata[0])->size.y);
    Spot corner = {0, 0};
    double next_column = 0;
    for (uint32_t i = 0; i < count; i++) {
        Island *island = order->pdata[i];
        if (corner.y + island->size.y > height) {
            corner = (Spot){next_column, 0};
        }
        for (Spot *spot = island->spots; spot < island->spots + island->node_count; spot++) {
            *spot = (Spot){spot->x + corner.x, -spot->y - corner.y};
        }
        corner.y += island->size.y + PART_GAP;
        next_column = fmax(next_column, corner.x + island->size.x + PART_GAP);
    }
}

void lay_out_by_forces(const Network *network, Spot *spots) {
    g_autofree uint32_t *part_of = g_new(uint32_t, network->node_count);
    g_autofree uint32_t *number = g_new(uint32_t, network->node_count);
    const uint32_t count = network_parts(network, part_of);
    g_autofree Island *islands = g_new0(Island, count);
    for (uint32_t i = 0; i < count; i++) {
        islands[i].ends = g_array_new(FALSE, FALSE, sizeof(igraph_integer_t));
    }
    for (uint32_t node = 0; node < network->node_count; node++) {
        Island *island = &islands[part_of[node]];
        number[node] = island->node_count++;
        for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
             slot++) {
            if (network->neighbour[slot] < node) {
                const igraph_integer_t ends[] = {number[network->neighbour[slot]], number[node]};
                g_array_append_vals(island->ends, ends, 2);
            }
        }
    }
    IgraphSession *session = session_begin();
    igraph_rng_seed(igraph_rng_default(), 1);
    for (uint32_t i = 0; i < count; i++) {
        lay_out_island(&islands[i]);
    }
    session_end(session);
    pack_islands(islands, count);
    for (uint32_t node = 0; node < network->node_count; node++) {
        spots[node] = islands[part_of[node]].spots[number[node]];
    }
    for (uint32_t i = 0; i < count; i++) {
        g_array_unref(islands[i].ends);
        g_free(islands[i].spots);
    }
}
