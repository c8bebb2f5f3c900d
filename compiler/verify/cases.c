#include "verify/cases.h"

#include "sim/load/igraph_session.h"

enum {
    ATLAS_SIZE = 1253,
    MOST_WEIGHTS_COMPARED = 100000000
};

static gint by_ends(gconstpointer left, gconstpointer right) {
    const Link *one = left;
    const Link *other = right;
    return (gint)(MAX(one->a, one->b) * MOST_VERIFIED_NODES + MIN(one->a, one->b)) -
           (gint)(MAX(other->a, other->b) * MOST_VERIFIED_NODES + MIN(other->a, other->b));
}

static Network *atlas_network(igraph_integer_t number) {
    igraph_t graph;
    if (igraph_atlas(&graph, number) != IGRAPH_SUCCESS) {
        g_error("out of memory");
    }
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    append_igraph_links(&graph, links);
    g_array_sort(links, by_ends);
    const uint32_t node_count = (uint32_t)igraph_vcount(&graph);
    igraph_destroy(&graph);
    return network_new(node_count, (const Link *)links->data, links->len);
}

GPtrArray *small_connected_networks(uint32_t most_nodes) {
    IgraphSession *session = session_begin();
    GPtrArray *networks = g_ptr_array_new_with_free_func((GDestroyNotify)network_free);
    for (igraph_integer_t number = 1; number < ATLAS_SIZE; number++) {
        g_autoptr(Network) network = atlas_network(number);
        uint32_t part_of[MOST_VERIFIED_NODES];
        if (network->node_count > most_nodes) {
            break;
        }
        if (network_parts(network, part_of) == 1) {
            g_ptr_array_add(networks, g_steal_pointer(&network));
        }
    }
    session_end(session);
    return networks;
}

double numbering_count(const Network *network) {
    double count = 1;
    for (uint32_t node = 0; node < network->node_count; node++) {
        for (uint32_t ports = network_degree(network, node); ports > 1; ports--) {
            count *= ports;
        }
    }
    return count;
}

/* The next order of one node's neighbours, as in a dictionary. */
static bool next_order(Network *network, uint32_t first, uint32_t end) {
    const uint32_t *neighbour = network->neighbour;
    uint32_t tail = end - 1;
    while (tail > first && neighbour[tail - 1] > neighbour[tail]) {
        tail--;
    }
    if (tail > first) {
        uint32_t greater = end - 1;
        while (neighbour[greater] < neighbour[tail - 1]) {
            greater--;
        }
        network_swap_ports(network, tail - 1, greater);
    }
    for (uint32_t low = tail, high = end - 1; low < high; low++, high--) {
        network_swap_ports(network, low, high);
    }
    return tail > first;
}

bool next_numbering(Network *network) {
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (network_degree(network, node) > 1 &&
            next_order(network, network->first_slot[node], network->first_slot[node + 1])) {
            return true;
        }
    }
    return false;
}

/* A digest, as the weights themselves could fill the memory. */
static char *weights_of(const freqc_table *table, uint32_t index) {
    int32_t *weights = g_new(int32_t, table->row_count);
    for (uint32_t row = 0; row < table->row_count; row++) {
        weights[row] = freqc_table_weight(table, row, index);
    }
    g_autoptr(GBytes) all = g_bytes_new_take(weights, table->row_count * sizeof *weights);
    return g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, all);
}

GArray *input_classes(const Program *program) {
    const uint32_t size = program->model->input.size;
    const Table *table = program->census != NULL ? program->census->sums : program->table;
    const bool by_weights = !freqc_tracks_input(&table->program) &&
                            (uint64_t)size * table->row_count <= MOST_WEIGHTS_COMPARED;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GArray *classes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t index = 0; index < size; index++) {
        if (!by_weights || g_hash_table_add(seen, weights_of(&table->program.table, index))) {
            g_array_append_val(classes, index);
        }
    }
    return classes;
}
