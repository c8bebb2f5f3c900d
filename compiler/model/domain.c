#include "model/domain.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void domain_append_value(const Domain *domain, uint32_t index, GString *text) {
    if (domain->names != NULL) {
        g_string_append(text, domain->names[index]);
    } else {
        g_string_append_printf(text, "%" PRId64, (int64_t)domain->first + index);
    }
}

bool domain_find(const Domain *domain, const char *text, uint32_t *index) {
    if (domain->names == NULL) {
        gint64 value = 0;
        const gint64 last = (gint64)domain->first + domain->size - 1;
        if (!g_ascii_string_to_signed(text, 10, domain->first, last, &value, NULL)) {
            return false;
        }
        *index = (uint32_t)(value - domain->first);
        return true;
    }
    for (uint32_t i = 0; i < domain->size; i++) {
        if (strcmp(domain->names[i], text) == 0) {
            *index = i;
            return true;
        }
    }
    return false;
}

static int compare_tallies(const void *left, const void *right) {
    const uint32_t one = ((const Tally *)left)->index;
    const uint32_t other = ((const Tally *)right)->index;
    return (one > other) - (one < other);
}

Counts counts_from_tallies(const Tally *tallies, uint32_t length) {
    Counts counts = {g_memdup2(tallies, length * sizeof *tallies), 0};
    if (length > 0) {
        qsort(counts.tallies, length, sizeof *tallies, compare_tallies);
    }
    for (uint32_t i = 0; i < length; i++) {
        const Tally tally = counts.tallies[i];
        if (counts.length > 0 && counts.tallies[counts.length - 1].index == tally.index) {
            counts.tallies[counts.length - 1].count += tally.count;
        } else if (tally.count > 0) {
            counts.tallies[counts.length++] = tally;
        }
    }
    return counts;
}

Counts counts_from_inputs(const uint32_t *inputs, uint32_t node_count) {
    uint32_t greatest = 0;
    for (uint32_t node = 0; node < node_count; node++) {
        greatest = MAX(greatest, inputs[node]);
    }
    /* A tally for each value, or for each node: whichever leaves less to sort. */
    const bool by_value = greatest < node_count;
    const uint32_t length = by_value ? greatest + 1 : node_count;
    g_autofree Tally *tallies = g_new0(Tally, length);
    for (uint32_t node = 0; node < node_count; node++) {
        Tally *tally = &tallies[by_value ? inputs[node] : node];
        *tally = (Tally){inputs[node], tally->count + 1};
    }
    return counts_from_tallies(tallies, length);
}

uint64_t counts_total(const Counts *counts) {
    uint64_t total = 0;
    for (uint32_t i = 0; i < counts->length; i++) {
        total += counts->tallies[i].count;
    }
    return total;
}

void counts_append(const Counts *counts, const Domain *domain, const char *separator,
                   GString *text) {
    for (uint32_t i = 0; i < counts->length; i++) {
        g_string_append(text, i > 0 ? separator : "");
        domain_append_value(domain, counts->tallies[i].index, text);
        g_string_append_printf(text, "=%" PRIu64, counts->tallies[i].count);
    }
}

void counts_clear(Counts *counts) {
    g_free(counts->tallies);
    *counts = (Counts){NULL, 0};
}
