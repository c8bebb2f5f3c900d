#include "sim/load/scenario.h"

#include "sim/load/draft.h"
#include "sim/load/families.h"
#include "sim/load/names.h"
#include "sim/load/placement.h"
#include "sim/load/size_limits.h"

#include <string.h>

/* The first two fields of each line that is not blank or a comment. */
static GPtrArray *read_pairs(const char *path, Diagnostics *diagnostics) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Source) source = source_read(path, MOST_FILE_BYTES, &error);
    if (source == NULL) {
        report_error(diagnostics, NULL, NO_SPAN, "%s", error->message);
        return NULL;
    }
    g_autoptr(GPtrArray) pairs = g_ptr_array_new_with_free_func(g_free);
    char *lines = NULL;
    for (char *line = strtok_r(source->text, "\n", &lines); line != NULL;
         line = strtok_r(NULL, "\n", &lines)) {
        char *fields = NULL;
        const char *first = strtok_r(line, " \t,", &fields);
        if (first == NULL || first[0] == '#') {
            continue;
        }
        const char *second = strtok_r(NULL, " \t,", &fields);
        if (second == NULL) {
            report_error(diagnostics, NULL, NO_SPAN, "%s: '%s' stands alone", path, first);
            return NULL;
        }
        g_ptr_array_add(pairs, g_strdup(first));
        g_ptr_array_add(pairs, g_strdup(second));
    }
    if (pairs->len == 0) {
        report_error(diagnostics, NULL, NO_SPAN, "%s has no rows", path);
        return NULL;
    }
    return g_steal_pointer(&pairs);
}

static Network *read_edge_list(const char *path, Diagnostics *diagnostics) {
    g_autoptr(GPtrArray) pairs = read_pairs(path, diagnostics);
    if (pairs == NULL) {
        return NULL;
    }
    g_auto(Draft) draft = draft_new(path);
    for (uint32_t i = 0; i < pairs->len; i += 2) {
        Link link;
        link.a = draft_node(&draft, pairs->pdata[i]);
        link.b = draft_node(&draft, pairs->pdata[i + 1]);
        g_array_append_val(draft.links, link);
    }
    draft_sort_numbered_nodes(&draft);
    return draft_finish(&draft, diagnostics);
}

static bool read_inputs(const char *path, const Domain *domain, Scenario *scenario,
                        Diagnostics *diagnostics) {
    g_autoptr(GPtrArray) pairs = read_pairs(path, diagnostics);
    if (pairs == NULL) {
        return false;
    }
    g_autoptr(NodeLookup) lookup = node_lookup_new(scenario->network);
    memset(scenario->inputs, 0xFF, scenario->network->node_count * sizeof(uint32_t));
    for (uint32_t i = 0, node = 0; i < pairs->len; i += 2) {
        const bool known = node_lookup_find(lookup, pairs->pdata[i], &node);
        if (known ? !domain_find(domain, pairs->pdata[i + 1], &scenario->inputs[node]) : i > 0) {
            report_error(diagnostics, NULL, NO_SPAN, "%s: '%s,%s' is not a node and its input",
                         path, (char *)pairs->pdata[i], (char *)pairs->pdata[i + 1]);
            return false;
        }
    }
    for (uint32_t node = 0; node < scenario->network->node_count; node++) {
        if (scenario->inputs[node] == UINT32_MAX) {
            report_error(diagnostics, NULL, NO_SPAN, "%s leaves a node with no input", path);
            return false;
        }
    }
    return true;
}

static const char *usage_fault(const ScenarioRequest *request) {
    const int sources = (request->inputs != NULL) + (request->counts != NULL) +
                        (request->values != NULL) + (request->random != FALSE);
    if (request->graph == NULL) {
        return "name the network with --graph FILE, or with a family such as --graph ring:20";
    }
    if (sources != 1) {
        return "give the inputs with one of --inputs, --counts, --values and --random";
    }
    if (request->place != NULL && strcmp(request->place, "random") != 0 &&
        strcmp(request->place, "ordered") != 0) {
        return "--place is random or ordered";
    }
    return NULL;
}

ScenarioStatus scenario_load(const ScenarioRequest *request, const Domain *domain,
                             Scenario *scenario, Diagnostics *diagnostics) {
    *scenario = (Scenario){0};
    const char *fault = usage_fault(request);
    if (fault != NULL) {
        report_error(diagnostics, NULL, NO_SPAN, "%s", fault);
        return SCENARIO_BAD_USAGE;
    }
    const bool family = names_family(request->graph);
    scenario->network = family ? family_build(request->graph, request->seed, diagnostics)
                               : read_edge_list(request->graph, diagnostics);
    if (scenario->network == NULL) {
        return family ? SCENARIO_BAD_USAGE : SCENARIO_BAD_DATA;
    }
    const uint32_t node_count = scenario->network->node_count;
    scenario->inputs = g_new(uint32_t, node_count);
    if (request->inputs != NULL
            ? read_inputs(request->inputs, domain, scenario, diagnostics)
            : place_inputs(request, domain, node_count, scenario->inputs, diagnostics)) {
        return SCENARIO_LOADED;
    }
    scenario_clear(scenario);
    return request->inputs != NULL ? SCENARIO_BAD_DATA : SCENARIO_BAD_USAGE;
}

void scenario_clear(Scenario *scenario) {
    network_free(scenario->network);
    g_free(scenario->inputs);
    *scenario = (Scenario){0};
}
