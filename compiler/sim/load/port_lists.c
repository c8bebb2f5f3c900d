#include "sim/load/port_lists.h"

#include "sim/load/names.h"

#include <string.h>

/* Appends a link from the node to each neighbour that it lists. */
static bool read_list(const char *list, uint32_t node, uint32_t node_count, GArray *listed) {
    g_auto(GStrv) items = g_strsplit(list, ",", -1);
    for (char **item = items; *item != NULL; item++) {
        Link link = {node, 0};
        if (!name_as_number(g_strstrip(*item), &link.b) || link.b >= node_count || link.b == node) {
            return false;
        }
        g_array_append_val(listed, link);
    }
    return true;
}

/* Fails unless the lists name each of the network's slots once. */
static bool order_ports(Network *network, const GArray *listed) {
    for (uint32_t slot = 0; slot < listed->len; slot++) {
        const Link *wanted = &g_array_index(listed, Link, slot);
        const uint32_t end = network->first_slot[wanted->a + 1];
        uint32_t found = slot;
        while (found < end && network->neighbour[found] != wanted->b) {
            found++;
        }
        if (slot < network->first_slot[wanted->a] || found >= end) {
            return false;
        }
        network_swap_ports(network, slot, found);
    }
    return listed->len == 2 * network->link_count;
}

Network *port_lists_build(const char *text, Diagnostics *diagnostics) {
    g_auto(GStrv) lists = g_strsplit(text + strlen(PORT_LISTS_PREFIX), "/", -1);
    const uint32_t node_count = g_strv_length(lists);
    g_autoptr(GArray) listed = g_array_new(FALSE, FALSE, sizeof(Link));
    bool sound = node_count > 0;
    for (uint32_t node = 0; node < node_count && sound; node++) {
        sound = read_list(lists[node], node, node_count, listed);
    }
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    g_autofree uint32_t *last_lister = g_new0(uint32_t, node_count + 1);
    for (uint32_t i = 0; i < listed->len && sound; i++) {
        const Link link = g_array_index(listed, Link, i);
        sound = last_lister[link.b] != link.a + 1;
        last_lister[link.b] = link.a + 1;
        if (link.a < link.b) {
            g_array_append_val(links, link);
        }
    }
    g_autoptr(Network) network =
        sound ? network_new(node_count, (const Link *)links->data, links->len) : NULL;
    if (network == NULL || !order_ports(network, listed)) {
        report_error(diagnostics, NULL, NO_SPAN,
                     "'%s' must list each node's neighbours, with every link once at each end, as "
                     "in ports:1,2/2,0/0,1",
                     text);
        return NULL;
    }
    return g_steal_pointer(&network);
}
