#include "sim/load/placement.h"

#include "support/random.h"

#include <inttypes.h>
#include <string.h>

static bool read_value(const char *flag, const ValueReader *reader, char *text, uint32_t *index,
                       Diagnostics *diagnostics) {
    g_autofree char *fault = value_read(reader, g_strstrip(text), index);
    if (fault != NULL) {
        report_error(diagnostics, NULL, NO_SPAN, "%s: %s", flag, fault);
    } else if (*index == NO_INPUT) {
        report_error(diagnostics, NULL, NO_SPAN, "%s: '%s' is not a value", flag, text);
    }
    return fault == NULL && *index != NO_INPUT;
}

static bool place_counts(const char *counts, const ValueReader *reader, uint32_t node_count,
                         uint32_t *inputs, Diagnostics *diagnostics) {
    g_auto(GStrv) items = g_strsplit(counts, ",", -1);
    uint64_t total = 0;
    for (char **item = items; *item != NULL; item++) {
        g_auto(GStrv) sides = g_strsplit(*item, "=", 2);
        guint64 count = 0;
        uint32_t index = 0;
        if (g_strv_length(sides) != 2 ||
            !g_ascii_string_to_unsigned(g_strstrip(sides[1]), 10, 0, UINT32_MAX, &count, NULL)) {
            report_error(diagnostics, NULL, NO_SPAN,
                         "--counts: '%s' is not a value and its number of nodes, as in yes=51",
                         *item);
            return false;
        }
        if (!read_value("--counts", reader, sides[0], &index, diagnostics)) {
            return false;
        }
        for (uint64_t node = total; node < MIN(total + count, node_count); node++) {
            inputs[node] = index;
        }
        total += count;
    }
    if (total != node_count) {
        report_error(diagnostics, NULL, NO_SPAN,
                     "--counts adds up to %" PRIu64 ", but the network has %u node%s", total,
                     node_count, node_count == 1 ? "" : "s");
    }
    return total == node_count;
}

static bool place_values(const char *values, const ValueReader *reader, uint32_t node_count,
                         uint32_t *inputs, Diagnostics *diagnostics) {
    g_auto(GStrv) items = g_strsplit(values, ",", -1);
    if (g_strv_length(items) != node_count) {
        report_error(diagnostics, NULL, NO_SPAN, "--values lists %u, but the network has %u node%s",
                     g_strv_length(items), node_count, node_count == 1 ? "" : "s");
        return false;
    }
    for (uint32_t node = 0; node < node_count; node++) {
        if (!read_value("--values", reader, items[node], &inputs[node], diagnostics)) {
            return false;
        }
    }
    return true;
}

bool place_inputs(const ScenarioRequest *request, const Domain *domain, const ValueReader *reader,
                  uint32_t node_count, uint32_t *inputs, Diagnostics *diagnostics) {
    /* Not the family's sequence, or a node's input would follow from where it lies. */
    Random random = {request->seed ^ 0x696E70757473U};
    if (request->values != NULL) {
        return place_values(request->values, reader, node_count, inputs, diagnostics);
    }
    if (request->counts == NULL) {
        for (uint32_t node = 0; node < node_count; node++) {
            inputs[node] = random_below(&random, domain->size);
        }
        return true;
    }
    if (!place_counts(request->counts, reader, node_count, inputs, diagnostics)) {
        return false;
    }
    if (g_strcmp0(request->place, "ordered") != 0) {
        random_shuffle(&random, inputs, node_count);
    }
    return true;
}
