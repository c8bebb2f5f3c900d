#include "support/loading.h"

#include "cli/scenario_options.h"
#include "sim/load/names.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

const Domain VOTES = {2, 0, (char *[]){"no", "yes", NULL}};
const Domain READINGS = {1101, -100, NULL};

void loaded_clear(Loaded *loaded) {
    scenario_clear(&loaded->scenario);
    diagnostics_clear(&loaded->diagnostics);
}

static char *write_temporary(GBytes *bytes) {
    char *path = NULL;
    const int descriptor = g_file_open_tmp("freqc-test-XXXXXX", &path, NULL);
    gsize size = 0;
    const void *data = g_bytes_get_data(bytes, &size);
    if (descriptor < 0 || write(descriptor, data, size) != (ssize_t)size) {
        g_error("cannot write a temporary file");
    }
    close(descriptor);
    return path;
}

static void parse_flags(const char *flags, ScenarioRequest *request) {
    g_autofree char *command = g_strconcat("freqc ", flags, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    scenario_options_add(context, request);
    g_auto(GStrv) words = NULL;
    g_autoptr(GError) error = NULL;
    if (!g_shell_parse_argv(command, NULL, &words, &error) ||
        !g_option_context_parse_strv(context, &words, &error)) {
        g_error("%s: %s", flags, error->message);
    }
}

Loaded load_bytes(const Domain *domain, const char *flags, GBytes *network, GBytes *inputs) {
    g_auto(ScenarioRequest) request = {0};
    parse_flags(flags, &request);
    request.graph = network != NULL ? write_temporary(network) : request.graph;
    request.inputs = inputs != NULL ? write_temporary(inputs) : request.inputs;
    if (request.inputs == NULL && request.attribute == NULL && request.counts == NULL &&
        request.values == NULL) {
        request.random = TRUE;
    }
    Loaded loaded = {0};
    loaded.status = scenario_load(&request, domain, &loaded.scenario, &loaded.diagnostics);
    if (network != NULL) {
        g_unlink(request.graph);
    }
    if (inputs != NULL) {
        g_unlink(request.inputs);
    }
    return loaded;
}

static GBytes *bytes_of(const char *text) {
    return text != NULL ? g_bytes_new_static(text, strlen(text)) : NULL;
}

Loaded load_texts(const Domain *domain, const char *flags, const char *network,
                  const char *inputs) {
    g_autoptr(GBytes) network_bytes = bytes_of(network);
    g_autoptr(GBytes) input_bytes = bytes_of(inputs);
    return load_bytes(domain, flags, network_bytes, input_bytes);
}

char *describe_ports(const Network *network) {
    GString *text = g_string_new(NULL);
    for (uint32_t node = 0; node < network->node_count; node++) {
        g_string_append(text, node > 0 ? " " : "");
        network_append_name(network, node, text);
        for (uint32_t port = 0; port < network_degree(network, node); port++) {
            g_string_append_c(text, port == 0 ? ':' : ',');
            network_append_name(network, network->neighbour[network->first_slot[node] + port],
                                text);
        }
    }
    return g_string_free(text, FALSE);
}

char *describe_inputs(const Scenario *scenario, const Domain *domain) {
    GString *text = g_string_new(NULL);
    for (uint32_t node = 0; node < scenario->network->node_count; node++) {
        g_string_append(text, node > 0 ? " " : "");
        network_append_name(scenario->network, node, text);
        g_string_append_c(text, '=');
        domain_append_value(domain, scenario->inputs[node], text);
    }
    return g_string_free(text, FALSE);
}

bool network_is_simple(const Network *network) {
    g_autofree uint32_t *seen_from = g_new0(uint32_t, network->node_count);
    for (uint32_t node = 0; node < network->node_count; node++) {
        for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
             slot++) {
            const uint32_t other = network->neighbour[slot];
            const uint32_t back = network->facing[slot];
            if (other == node || other >= network->node_count || seen_from[other] == node + 1 ||
                back < network->first_slot[other] || back >= network->first_slot[other + 1] ||
                network->facing[back] != slot) {
                return false;
            }
            seen_from[other] = node + 1;
        }
    }
    return network->first_slot[network->node_count] == 2 * network->link_count;
}

bool loaded_is_sound(const Loaded *loaded, const Domain *domain) {
    const Network *network = loaded->scenario.network;
    if (loaded->status != SCENARIO_LOADED) {
        return loaded->diagnostics.error_count > 0 && network == NULL;
    }
    g_autoptr(NodeLookup) lookup = node_lookup_new(network);
    for (uint32_t node = 0, found = 0; node < network->node_count; node++) {
        const char *name = network->names != NULL ? network->names[node] : NULL;
        if (loaded->scenario.inputs[node] >= domain->size ||
            (name != NULL && (!g_utf8_validate(name, -1, NULL) ||
                              !node_lookup_find(lookup, name, &found) || found != node))) {
            return false;
        }
    }
    return loaded->diagnostics.error_count == 0 && network->node_count > 0 &&
           (network->names == NULL || g_strv_length(network->names) == network->node_count) &&
           network_is_simple(network);
}
