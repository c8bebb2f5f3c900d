#include "sim/load/draft.h"

#include "sim/load/names.h"

#include <stdlib.h>

Draft draft_new(const char *origin) {
    return (Draft){.origin = g_strdup(origin), .links = g_array_new(FALSE, FALSE, sizeof(Link))};
}

void draft_clear(Draft *draft) {
    g_free(draft->origin);
    g_clear_pointer(&draft->links, g_array_unref);
    g_clear_pointer(&draft->names, g_ptr_array_unref);
    g_clear_pointer(&draft->by_name, g_hash_table_unref);
    g_free(draft->positions);
    *draft = (Draft){0};
}

uint32_t draft_node(Draft *draft, const char *name) {
    if (draft->names == NULL) {
        draft->names = g_ptr_array_new_with_free_func(g_free);
        draft->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    }
    const uint32_t found = GPOINTER_TO_UINT(g_hash_table_lookup(draft->by_name, name));
    if (found != 0) {
        return found - 1;
    }
    char *copy = g_strdup(name);
    g_ptr_array_add(draft->names, copy);
    g_hash_table_insert(draft->by_name, copy, GUINT_TO_POINTER(++draft->node_count));
    return draft->node_count - 1;
}

typedef struct {
    uint32_t number;
    uint32_t node;
} NumberedNode;

static int compare_numbers(const void *left, const void *right) {
    const uint32_t one = ((const NumberedNode *)left)->number;
    const uint32_t other = ((const NumberedNode *)right)->number;
    return (one > other) - (one < other);
}

void draft_sort_numbered_nodes(Draft *draft) {
    if (draft->names == NULL) {
        return;
    }
    g_clear_pointer(&draft->by_name, g_hash_table_unref);
    g_autofree NumberedNode *order = g_new(NumberedNode, draft->node_count);
    for (uint32_t node = 0; node < draft->node_count; node++) {
        order[node].node = node;
        if (!name_as_number(draft->names->pdata[node], &order[node].number)) {
            return;
        }
    }
    qsort(order, draft->node_count, sizeof *order, compare_numbers);
    g_autofree uint32_t *rank = g_new(uint32_t, draft->node_count);
    g_autofree char **names = g_memdup2(draft->names->pdata, draft->node_count * sizeof(char *));
    for (uint32_t i = 0; i < draft->node_count; i++) {
        rank[order[i].node] = i;
        draft->names->pdata[i] = names[order[i].node];
    }
    for (uint32_t i = 0; i < draft->links->len; i++) {
        Link *link = &g_array_index(draft->links, Link, i);
        *link = (Link){rank[link->a], rank[link->b]};
    }
}

/* Marks each link that an earlier one repeats, in either direction. The links are chained by their
 * lower node, so that this takes linear time. */
static bool *find_repeats(const Draft *draft) {
    const Link *links = (const Link *)draft->links->data;
    bool *repeated = g_new0(bool, draft->links->len);
    g_autofree uint32_t *first = g_new0(uint32_t, draft->node_count); /* a link plus 1 */
    g_autofree uint32_t *next = g_new(uint32_t, draft->links->len);
    for (uint32_t i = draft->links->len; i-- > 0;) {
        const uint32_t lower = MIN(links[i].a, links[i].b);
        next[i] = first[lower];
        first[lower] = i + 1;
    }
    g_autofree uint32_t *seen_from = g_new0(uint32_t, draft->node_count); /* a node plus 1 */
    for (uint32_t node = 0; node < draft->node_count; node++) {
        for (uint32_t at = first[node]; at != 0; at = next[at - 1]) {
            const uint32_t higher = MAX(links[at - 1].a, links[at - 1].b);
            repeated[at - 1] = seen_from[higher] == node + 1;
            seen_from[higher] = node + 1;
        }
    }
    return repeated;
}

static void append_dropped(GString *text, uint32_t count, const char *what) {
    if (count > 0) {
        g_string_append_printf(text, "%s%u %s%s", text->len > 0 ? ", " : "", count, what,
                               count == 1 ? "" : "s");
    }
}

static void simplify(Draft *draft, Diagnostics *diagnostics) {
    g_autofree bool *repeated = find_repeats(draft);
    Link *links = (Link *)draft->links->data;
    uint32_t kept = 0;
    uint32_t loops = 0;
    for (uint32_t i = 0; i < draft->links->len; i++) {
        if (links[i].a == links[i].b) {
            loops++;
        } else if (!repeated[i]) {
            links[kept++] = links[i];
        }
    }
    g_autoptr(GString) dropped = g_string_new(draft->directed ? "the links' directions" : "");
    append_dropped(dropped, loops, "self-loop");
    append_dropped(dropped, draft->links->len - kept - loops, "repeated or reversed link");
    if (dropped->len > 0) {
        report_note(diagnostics, NULL, NO_SPAN, "%s: dropped %s", draft->origin, dropped->str);
    }
    g_array_set_size(draft->links, kept);
}

static bool names_are_indices(const GPtrArray *names) {
    for (uint32_t node = 0, number = 0; node < names->len; node++) {
        if (!name_as_number(names->pdata[node], &number) || number != node) {
            return false;
        }
    }
    return true;
}

Network *draft_finish(Draft *draft, Diagnostics *diagnostics) {
    g_clear_pointer(&draft->by_name, g_hash_table_unref);
    if (draft->names != NULL && names_are_indices(draft->names)) {
        g_clear_pointer(&draft->names, g_ptr_array_unref);
    }
    simplify(draft, diagnostics);
    Network *network =
        network_new(draft->node_count, (const Link *)draft->links->data, draft->links->len);
    g_clear_pointer(&draft->links, g_array_unref);
    if (draft->names != NULL) {
        g_ptr_array_add(draft->names, NULL);
        network->names = (char **)g_ptr_array_free(g_steal_pointer(&draft->names), FALSE);
    }
    network->positions = g_steal_pointer(&draft->positions);
    return network;
}
