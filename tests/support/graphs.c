#include "support/graphs.h"

static Network *from_graph6(const char *line) {
    const uint32_t node_count = (uint32_t)(line[0] - '?');
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    uint32_t bit = 0;
    for (uint32_t b = 1; b < node_count; b++) {
        for (uint32_t a = 0; a < b; a++, bit++) {
            if (((line[1 + bit / 6] - '?') >> (5 - bit % 6) & 1) != 0) {
                g_array_append_vals(links, &(Link){a, b}, 1);
            }
        }
    }
    return network_new(node_count, (const Link *)(void *)links->data, links->len);
}

GPtrArray *connected_graphs(uint32_t node_count) {
    g_autofree char *command = g_strdup_printf("nauty-geng -c -q %u", node_count);
    g_autofree char *printed = NULL;
    g_autoptr(GError) error = NULL;
    if (!g_spawn_command_line_sync(command, &printed, NULL, NULL, &error)) {
        g_error("%s", error->message);
    }
    GPtrArray *graphs = g_ptr_array_new_with_free_func((GDestroyNotify)network_free);
    g_auto(GStrv) lines = g_strsplit(g_strstrip(printed), "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_ptr_array_add(graphs, from_graph6(*line));
    }
    return graphs;
}

Network *random_network(Random *random, uint32_t node_count) {
    static const double DENSITIES[] = {0, 0, 0.05, 0.15, 0.5, 1};
    const double density = DENSITIES[random_below(random, G_N_ELEMENTS(DENSITIES))];
    const uint32_t reach = 1 + random_below(random, 1 + random_below(random, node_count));
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    for (uint32_t b = 1; b < node_count; b++) {
        const uint32_t parent = b - 1 - random_below(random, MIN(b, reach));
        for (uint32_t a = 0; a < b; a++) {
            if (a == parent || random_chance(random, density)) {
                g_array_append_vals(links, &(Link){a, b}, 1);
            }
        }
    }
    Network *network = network_new(node_count, (const Link *)(void *)links->data, links->len);
    network_shuffle_ports(network, random);
    return network;
}
