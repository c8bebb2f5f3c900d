#include "sim/network.h"

#include <string.h>

Network *network_new(uint32_t node_count, const Link *links, uint32_t link_count) {
    Network *network = g_new0(Network, 1);
    network->node_count = node_count;
    network->link_count = link_count;
    network->first_slot = g_new0(uint32_t, (size_t)node_count + 1);
    network->neighbour = g_new(uint32_t, 2 * (size_t)link_count);
    network->facing = g_new(uint32_t, 2 * (size_t)link_count);
    for (uint32_t i = 0; i < link_count; i++) {
        network->first_slot[links[i].a + 1]++;
        network->first_slot[links[i].b + 1]++;
    }
    for (uint32_t node = 0; node < node_count; node++) {
        network->first_slot[node + 1] += network->first_slot[node];
    }
    g_autofree uint32_t *next_slot = g_memdup2(network->first_slot, node_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < link_count; i++) {
        const uint32_t at_a = next_slot[links[i].a]++;
        const uint32_t at_b = next_slot[links[i].b]++;
        network->neighbour[at_a] = links[i].b;
        network->neighbour[at_b] = links[i].a;
        network->facing[at_a] = at_b;
        network->facing[at_b] = at_a;
    }
    return network;
}

void network_free(Network *network) {
    if (network != NULL) {
        g_free(network->first_slot);
        g_free(network->neighbour);
        g_free(network->facing);
        g_strfreev(network->names);
        g_free(network->positions);
        g_free(network);
    }
}

void network_append_name(const Network *network, uint32_t node, GString *text) {
    if (network->names != NULL) {
        g_string_append(text, network->names[node]);
    } else {
        g_string_append_printf(text, "%u", node);
    }
}

uint32_t network_parts(const Network *network, uint32_t *part_of) {
    g_autofree uint32_t *stack = g_new(uint32_t, network->node_count);
    memset(part_of, 0xFF, network->node_count * sizeof *part_of);
    uint32_t part_count = 0;
    for (uint32_t start = 0; start < network->node_count; start++) {
        if (part_of[start] != UINT32_MAX) {
            continue;
        }
        uint32_t height = 0;
        stack[height++] = start;
        part_of[start] = part_count;
        while (height > 0) {
            const uint32_t node = stack[--height];
            for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
                 slot++) {
                if (part_of[network->neighbour[slot]] == UINT32_MAX) {
                    part_of[network->neighbour[slot]] = part_count;
                    stack[height++] = network->neighbour[slot];
                }
            }
        }
        part_count++;
    }
    return part_count;
}

void network_swap_ports(Network *network, uint32_t slot, uint32_t other) {
    const uint32_t neighbour = network->neighbour[slot];
    const uint32_t facing = network->facing[slot];
    network->neighbour[slot] = network->neighbour[other];
    network->facing[slot] = network->facing[other];
    network->neighbour[other] = neighbour;
    network->facing[other] = facing;
    network->facing[network->facing[slot]] = slot;
    network->facing[facing] = other;
}

void network_shuffle_ports(Network *network, Random *random) {
    for (uint32_t node = 0; node < network->node_count; node++) {
        const uint32_t first = network->first_slot[node];
        for (uint32_t left = network_degree(network, node); left > 1; left--) {
            network_swap_ports(network, first + left - 1, first + random_below(random, left));
        }
    }
}
