#include "support/load_cases.h"

#include <stdio.h>
#include <string.h>

static bool is_wrong(const LoadCase *expected, const Loaded *loaded, const char *result) {
    const char *messages = diagnostics_text(&loaded->diagnostics);
    if (g_strcmp0(result, expected->result) == 0 &&
        (result != NULL ? network_is_simple(loaded->scenario.network)
                        : loaded->status == SCENARIO_BAD_DATA) &&
        (expected->message != NULL ? strstr(messages, expected->message) != NULL
                                   : messages[0] == '\0')) {
        return false;
    }
    g_autofree char *shown = g_strescape(expected->file, NULL);
    fprintf(stderr, "\"%s\" %s\n  expected: %s | %s\n       got: %s | %s\n", shown, expected->flags,
            expected->result != NULL ? expected->result : "a refusal",
            expected->message != NULL ? expected->message : "",
            result != NULL ? result : "a refusal", messages);
    return true;
}

int count_wrong_networks(const LoadCase *cases, size_t count) {
    int wrong = 0;
    for (size_t i = 0; i < count; i++) {
        g_auto(Loaded) loaded = load_texts(&VOTES, cases[i].flags, cases[i].file, NULL);
        g_autofree char *ports =
            loaded.status == SCENARIO_LOADED ? describe_ports(loaded.scenario.network) : NULL;
        wrong += is_wrong(&cases[i], &loaded, ports);
    }
    return wrong;
}

int count_wrong_inputs(const Domain *domain, const char *network, const LoadCase *cases,
                       size_t count) {
    int wrong = 0;
    for (size_t i = 0; i < count; i++) {
        g_auto(Loaded) loaded = network != NULL
                                    ? load_texts(domain, cases[i].flags, network, cases[i].file)
                                    : load_texts(domain, cases[i].flags, cases[i].file, NULL);
        g_autofree char *inputs =
            loaded.status == SCENARIO_LOADED ? describe_inputs(&loaded.scenario, domain) : NULL;
        wrong += is_wrong(&cases[i], &loaded, inputs);
    }
    return wrong;
}
