#include "sim/load/draft.h"

#include "sim/load/names.h"

#include <math.h>
#include <stdlib.h>

Draft draft_new(const char *origin) {
    return (Draft){.origin = g_strdup(origin),
                   .links = g_array_new(FALSE, FALSE, sizeof(Link)),
                   .dropped = g_string_new(NULL)};
}

void draft_clear(Draft *draft) {
    g_free(draft->origin);
    g_clear_pointer(&draft->links, g_array_unref);
    g_clear_pointer(&draft->names, g_ptr_array_unref);
    g_clear_pointer(&draft->by_name, g_hash_table_unref);
    g_free(draft->positions);
    g_clear_pointer(&draft->qualities, g_array_unref);
    g_clear_pointer(&draft->labels, g_ptr_array_unref);
    g_clear_pointer(&draft->attribute, g_ptr_array_unref);
    if (draft->dropped != NULL) {
        g_string_free(draft->dropped, TRUE);
    }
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

void draft_number_from_one(Draft *draft, uint32_t count) {
    draft->names = g_ptr_array_new_full(count + 1, g_free);
    for (uint32_t node = 0; node < count; node++) {
        char digits[sizeof "4294967295"];
        g_snprintf(digits, sizeof digits, "%u", node + 1);
        g_ptr_array_add(draft->names, g_strdup(digits));
    }
    draft->node_count = count;
}

void draft_place(Draft *draft, uint32_t node, double x, double y) {
    if (!isfinite(x) || !isfinite(y)) {
        return;
    }
    if (draft->positions == NULL) {
        draft->positions = g_new(double, 2 * (size_t)draft->node_count);
        for (size_t i = 0; i < 2 * (size_t)draft->node_count; i++) {
            draft->positions[i] = NAN;
        }
    }
    draft->positions[2 * (size_t)node] = x;
    draft->positions[2 * (size_t)node + 1] = y;
}

void draft_add_quality(Draft *draft, double quality) {
    if (draft->qualities == NULL) {
        draft->qualities = g_array_new(FALSE, FALSE, sizeof quality);
    }
    g_array_append_val(draft->qualities, quality);
}

void add_text(GPtrArray **texts, const char *text) {
    if (*texts == NULL) {
        *texts = g_ptr_array_new_with_free_func(g_free);
    }
    g_ptr_array_add(*texts, g_strdup(text));
}

/* The links are chained by their lower node, so that this takes linear time. */
uint32_t *draft_first_listings(const Draft *draft) {
    const Link *links = (const Link *)draft->links->data;
    g_autofree uint32_t *head = g_new0(uint32_t, draft->node_count); /* a link plus 1 */
    g_autofree uint32_t *next = g_new(uint32_t, draft->links->len);
    for (uint32_t i = draft->links->len; i-- > 0;) {
        const uint32_t lower = MIN(links[i].a, links[i].b);
        next[i] = head[lower];
        head[lower] = i + 1;
    }
    uint32_t *first = g_new0(uint32_t, draft->links->len);
    g_autofree uint32_t *seen = g_new0(uint32_t, draft->node_count); /* a link plus 1 */
    for (uint32_t node = 0; node < draft->node_count; node++) {
        for (uint32_t at = head[node]; at != 0; at = next[at - 1]) {
            uint32_t *earlier = &seen[MAX(links[at - 1].a, links[at - 1].b)];
            if (*earlier == 0 || MIN(links[*earlier - 1].a, links[*earlier - 1].b) != node) {
                *earlier = at;
            }
            first[at - 1] = *earlier - 1;
        }
    }
    return first;
}

void draft_count_dropped(Draft *draft, uint32_t count, const char *noun, const char *rest) {
    if (count > 0) {
        g_string_append_printf(draft->dropped, "%s%u %s%s%s", draft->dropped->len > 0 ? ", " : "",
                               count, noun, count == 1 ? "" : "s", rest);
    }
}

static void simplify(Draft *draft, Diagnostics *diagnostics) {
    g_autofree uint32_t *first = draft_first_listings(draft);
    Link *links = (Link *)draft->links->data;
    uint32_t kept = 0;
    uint32_t loops = 0;
    for (uint32_t i = 0; i < draft->links->len; i++) {
        if (links[i].a == links[i].b) {
            loops++;
        } else if (first[i] == i) {
            links[kept++] = links[i];
        }
    }
    draft_count_dropped(draft, loops, "self-loop", "");
    draft_count_dropped(draft, draft->links->len - kept - loops, "repeated or reversed link", "");
    if (draft->directed) {
        g_string_append(draft->dropped, draft->dropped->len > 0 ? ", and " : "");
        g_string_append(draft->dropped, "the links' directions");
    }
    if (draft->dropped->len > 0) {
        report_note(diagnostics, NULL, NO_SPAN, "%s: dropped %s", draft->origin,
                    draft->dropped->str);
    }
    g_array_set_size(draft->links, kept);
}

/* Degrees of longitude shrink away from the equator. This keeps shapes true near the middle. */
static void flatten_earth(double *positions, uint32_t count) {
    double south = 90;
    double north = -90;
    for (size_t node = 0; node < count; node++) {
        south = fmin(south, positions[2 * node + 1]);
        north = fmax(north, positions[2 * node + 1]);
    }
    const double shrink = cos((fmax(south, -90) + fmin(north, 90)) / 2 * G_PI / 180);
    for (size_t node = 0; node < count; node++) {
        positions[2 * node] *= shrink;
    }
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
    if (draft->geographic && draft->positions != NULL) {
        flatten_earth(draft->positions, draft->node_count);
    }
    network->positions = g_steal_pointer(&draft->positions);
    return network;
}
