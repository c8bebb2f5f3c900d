#include "sim/load/names.h"

#include "sim/load/decimal.h"

struct NodeLookup {
    uint32_t node_count;
    GHashTable *by_name; /* to the node plus 1, or 0 if shared; NULL where nodes are numbered */
};

NodeLookup *node_lookup_from_names(char *const *names, uint32_t count) {
    NodeLookup *lookup = g_new0(NodeLookup, 1);
    lookup->node_count = count;
    lookup->by_name = names != NULL ? g_hash_table_new(g_str_hash, g_str_equal) : NULL;
    for (uint32_t node = 0; names != NULL && node < count; node++) {
        if (!g_hash_table_insert(lookup->by_name, names[node], GUINT_TO_POINTER(node + 1))) {
            g_hash_table_insert(lookup->by_name, names[node], NULL);
        }
    }
    return lookup;
}

NodeLookup *node_lookup_new(const Network *network) {
    return node_lookup_from_names(network->names, network->node_count);
}

void node_lookup_free(NodeLookup *lookup) {
    if (lookup != NULL) {
        g_clear_pointer(&lookup->by_name, g_hash_table_unref);
        g_free(lookup);
    }
}

static bool find_exactly(const NodeLookup *lookup, const char *name, uint32_t *node) {
    if (lookup->by_name == NULL) {
        return name_as_number(name, node) && *node < lookup->node_count;
    }
    const uint32_t found = GPOINTER_TO_UINT(g_hash_table_lookup(lookup->by_name, name));
    *node = found - 1;
    return found != 0 && name[0] != '\0';
}

bool node_lookup_find(const NodeLookup *lookup, const char *name, uint32_t *node) {
    Decimal storage;
    return find_exactly(lookup, name, node) ||
           find_exactly(lookup, plain_name(name, &storage), node);
}

bool name_as_number(const char *name, uint32_t *number) {
    uint64_t value = 0;
    const char *at = name;
    for (; g_ascii_isdigit(*at) && value < UINT32_MAX; at++) {
        value = 10 * value + (uint64_t)(*at - '0');
    }
    *number = (uint32_t)value;
    return at > name && *at == '\0' && value < UINT32_MAX && (name[0] != '0' || name[1] == '\0');
}
