#include "sim/load/scenario.h"

#include "sim/load/data_file.h"
#include "sim/load/decimal.h"
#include "sim/load/families.h"
#include "sim/load/input_file.h"
#include "sim/load/missing.h"
#include "sim/load/placement.h"
#include "sim/load/request.h"

#include <string.h>

typedef struct {
    const ScenarioRequest *request;
    const Domain *domain;
    const FileOptions *options;
    const ValueReader *values;
    Draft *draft;
    Scenario *scenario;
    Diagnostics *diagnostics;
} Loading;

/* A word such as `circle:10` or `ring`, where there is no such file. */
static bool is_meant_as_family(const char *graph) {
    const size_t letters = strspn(graph, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    g_autofree char *with_colon = g_strconcat(graph, ":", NULL);
    return ((letters > 1 && graph[letters] == ':') || names_family(with_colon)) &&
           !g_file_test(graph, G_FILE_TEST_EXISTS);
}

static bool read_draft(const Loading *loading) {
    g_autoptr(Source) source = data_file_read(loading->request->graph, loading->diagnostics);
    if (source == NULL) {
        return false;
    }
    *loading->draft = draft_new(source->name);
    const NetworkFile file = {source, loading->options, loading->draft, loading->diagnostics};
    return network_file_read(&file);
}

static ScenarioStatus load_network(const Loading *loading) {
    const char *graph = loading->request->graph;
    Network **network = &loading->scenario->network;
    if (names_family(graph)) {
        *network = family_build(graph, loading->request->seed, loading->diagnostics);
        return *network != NULL ? SCENARIO_LOADED : SCENARIO_BAD_USAGE;
    }
    if (is_meant_as_family(graph)) {
        report_error(loading->diagnostics, NULL, NO_SPAN,
                     "'%s' is neither a file nor a family; the families are %s", graph,
                     FAMILY_LIST);
        return SCENARIO_BAD_USAGE;
    }
    if (!read_draft(loading)) {
        return SCENARIO_BAD_DATA;
    }
    *network = draft_finish(loading->draft, loading->diagnostics);
    return SCENARIO_LOADED;
}

static bool read_attribute(const Loading *loading) {
    const Scenario *scenario = loading->scenario;
    if (loading->draft->attribute == NULL) {
        report_error(loading->diagnostics, NULL, NO_SPAN,
                     "%s: its nodes have no attributes; give their inputs with --inputs FILE",
                     loading->draft->origin);
        return false;
    }
    for (uint32_t node = 0; node < scenario->network->node_count; node++) {
        const char *text = loading->draft->attribute->pdata[node];
        Decimal number;
        g_autofree char *fault =
            decimal_parse(text, &number) && number.maybe_grouped && number.mark == ','
                ? g_strdup_printf("the ',' in %s could mark decimals or thousands", text)
                : value_read(loading->values, text, &scenario->inputs[node]);
        if (fault != NULL) {
            g_autoptr(GString) name = g_string_new(NULL);
            network_append_name(scenario->network, node, name);
            report_error(loading->diagnostics, NULL, NO_SPAN, "%s: node %.80s: %s",
                         loading->draft->origin, name->str, fault);
            return false;
        }
    }
    return settle_missing(loading->scenario, loading->draft->origin, loading->request->drop_missing,
                          loading->diagnostics);
}

static bool read_input_file(const Loading *loading) {
    const ScenarioRequest *request = loading->request;
    g_autoptr(Source) source = data_file_read(request->inputs, loading->diagnostics);
    const InputQuery query = {loading->scenario->network, loading->draft->labels, loading->values,
                              request->column, request->drop_missing};
    return source != NULL &&
           input_file_read(source, &query, loading->scenario->inputs, loading->diagnostics) &&
           settle_missing(loading->scenario, source->name, request->drop_missing,
                          loading->diagnostics);
}

static ScenarioStatus load_inputs(const Loading *loading) {
    const ScenarioRequest *request = loading->request;
    const uint32_t node_count = loading->scenario->network->node_count;
    uint32_t *inputs = loading->scenario->inputs = g_new(uint32_t, node_count);
    for (uint32_t node = 0; node < node_count; node++) {
        inputs[node] = NO_INPUT;
    }
    if (request->inputs != NULL || request->attribute != NULL) {
        const bool read =
            request->inputs != NULL ? read_input_file(loading) : read_attribute(loading);
        return read ? SCENARIO_LOADED : SCENARIO_BAD_DATA;
    }
    return place_inputs(request, loading->domain, loading->values, node_count, inputs,
                        loading->diagnostics)
               ? SCENARIO_LOADED
               : SCENARIO_BAD_USAGE;
}

ScenarioStatus scenario_load(const ScenarioRequest *request, const Domain *domain,
                             Scenario *scenario, Diagnostics *diagnostics) {
    *scenario = (Scenario){0};
    g_auto(FileOptions) options = {0};
    if (!request_check(request, domain, &options, diagnostics)) {
        return SCENARIO_BAD_USAGE;
    }
    g_autoptr(ValueReader) values = value_reader_new(domain, request->scale);
    if (values == NULL) {
        report_error(diagnostics, NULL, NO_SPAN,
                     "--scale takes a number above 0, such as 10, 0.5 or 1/3");
        return SCENARIO_BAD_USAGE;
    }
    g_auto(Draft) draft = {0};
    const Loading loading = {request, domain, &options, values, &draft, scenario, diagnostics};
    ScenarioStatus status = load_network(&loading);
    status = status == SCENARIO_LOADED ? load_inputs(&loading) : status;
    if (status != SCENARIO_LOADED) {
        scenario_clear(scenario);
    }
    return status;
}

void scenario_clear(Scenario *scenario) {
    network_free(scenario->network);
    g_free(scenario->inputs);
    *scenario = (Scenario){0};
}
