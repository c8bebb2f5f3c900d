#include "sim/load/missing.h"

#include "sim/load/values.h"

#include <string.h>

enum {
    LISTED_NODES = 10
};

static uint32_t list_missing(const Scenario *scenario, GString *list) {
    uint32_t count = 0;
    for (uint32_t node = 0; node < scenario->network->node_count; node++) {
        if (scenario->inputs[node] == NO_INPUT && count++ < LISTED_NODES) {
            g_string_append(list, count > 1 ? ", " : "");
            network_append_name(scenario->network, node, list);
        }
    }
    if (count > LISTED_NODES) {
        g_string_append_printf(list, " and %u more", count - LISTED_NODES);
    }
    return count;
}

/* Moves the slots between nodes that stay to the front. `renumbered` is NO_INPUT for the others. */
static void compact_slots(Network *network, const uint32_t *renumbered) {
    g_autofree uint32_t *moved_to = g_new(uint32_t, 2 * (size_t)network->link_count);
    uint32_t kept = 0;
    uint32_t slot = 0;
    uint32_t nodes = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        const uint32_t end = network->first_slot[node + 1];
        const bool stays = renumbered[node] != NO_INPUT;
        if (stays) {
            network->first_slot[nodes++] = kept;
        }
        for (; slot < end; slot++) {
            if (stays && renumbered[network->neighbour[slot]] != NO_INPUT) {
                network->neighbour[kept] = renumbered[network->neighbour[slot]];
                network->facing[kept] = network->facing[slot];
                moved_to[slot] = kept++;
            }
        }
    }
    network->first_slot[nodes] = kept;
    for (slot = 0; slot < kept; slot++) {
        network->facing[slot] = moved_to[network->facing[slot]];
    }
    network->node_count = nodes;
    network->link_count = kept / 2;
}

static void drop_nodes(Scenario *scenario) {
    Network *network = scenario->network;
    g_autofree uint32_t *renumbered = g_new(uint32_t, network->node_count);
    char **names = g_new0(char *, (size_t)network->node_count + 1);
    uint32_t kept = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (scenario->inputs[node] == NO_INPUT) {
            renumbered[node] = NO_INPUT;
            continue;
        }
        names[kept] =
            network->names != NULL ? g_strdup(network->names[node]) : g_strdup_printf("%u", node);
        if (network->positions != NULL) {
            memmove(&network->positions[2 * (size_t)kept], &network->positions[2 * (size_t)node],
                    2 * sizeof(double));
        }
        scenario->inputs[kept] = scenario->inputs[node];
        renumbered[node] = kept++;
    }
    g_strfreev(network->names);
    network->names = names;
    compact_slots(network, renumbered);
}

bool settle_missing(Scenario *scenario, const char *origin, bool drop, Diagnostics *diagnostics) {
    g_autoptr(GString) list = g_string_new(NULL);
    const uint32_t count = list_missing(scenario, list);
    if (count == 0) {
        return true;
    }
    if (count == scenario->network->node_count) {
        report_error(diagnostics, NULL, NO_SPAN, "%s: none of the network's nodes has an input: %s",
                     origin, list->str);
        return false;
    }
    if (!drop) {
        report_error(diagnostics, NULL, NO_SPAN,
                     "%s: %u node%s no input: %s; --drop-missing leaves out such nodes", origin,
                     count, count == 1 ? " has" : "s have", list->str);
        return false;
    }
    report_note(diagnostics, NULL, NO_SPAN, "%s: left out %u node%s with no input: %s", origin,
                count, count == 1 ? "" : "s", list->str);
    drop_nodes(scenario);
    return true;
}
