/* Published network files load as they are, with the counts that their FACTS.tsv gives. The files
 * belong to others, so they are read from $SHARED/data, and the tests skip where it is absent. */
#include "support/loading.h"
#include "support/testing.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    FILE_NAME,
    RULE,
    NODES,
    LINKS,
    CONNECTED,
    PART_SIZES,
    MOST_PORTS,
    DIAMETER,
    ATTRIBUTE,
    LABEL_COUNTS,
    QUIRKS,
};

/* How each rule of FACTS.tsv is asked for. */
static char *flags_for(char **fact) {
    const char *rule = fact[RULE];
    const char *bound = strstr(rule, "= ");
    const double number = bound != NULL ? g_ascii_strtod(bound + 2, NULL) : 0;
    if (g_str_has_prefix(rule, "distance")) {
        return g_strdup_printf("--range %g %s", number,
                               strstr(fact[QUIRKS], "without motes") != NULL
                                   ? "--inputs intel_temperatures.csv --scale 10 --drop-missing"
                                   : "");
    }
    if (g_str_has_suffix(rule, "both ways")) {
        return g_strdup_printf("--min-quality %g", number);
    }
    return g_strdup(strstr(rule, "weight ignored") != NULL ? "--quality none" : "");
}

static Loaded load_fact(char **fact, const Domain *domain, const char *flags) {
    g_autofree char *all = g_strdup_printf("--graph %s %s", fact[FILE_NAME], flags);
    Loaded loaded = load_texts(domain, all, NULL, NULL);
    if (loaded.status != SCENARIO_LOADED) {
        fail_msg("%s: %s", all, diagnostics_text(&loaded.diagnostics));
    }
    return loaded;
}

static void check_shape(char **fact) {
    g_autofree char *flags = flags_for(fact);
    g_auto(Loaded) loaded = load_fact(fact, &READINGS, flags);
    const Network *network = loaded.scenario.network;
    uint32_t most_ports = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        most_ports = MAX(most_ports, network_degree(network, node));
    }
    g_autofree uint32_t *parts = g_new(uint32_t, network->node_count);
    g_autofree char *found = g_strdup_printf(
        "%s, %s: %u %u %s %u", fact[FILE_NAME], fact[RULE], network->node_count,
        network->link_count, network_parts(network, parts) == 1 ? "yes" : "no", most_ports);
    g_autofree char *expected =
        g_strdup_printf("%s, %s: %s %s %s %s", fact[FILE_NAME], fact[RULE], fact[NODES],
                        fact[LINKS], fact[CONNECTED], fact[MOST_PORTS]);
    assert_string_equal(found, expected);
    assert_true(network_is_simple(network));
}

/* The labels become the inputs of a spec, spelled as a spec would. */
static void check_labels(char **fact) {
    json_t *counts = json_loads(fact[LABEL_COUNTS], 0, NULL);
    assert_non_null(counts);
    json_object_del(counts, "(missing)");
    g_auto(GStrv) names = g_new0(char *, json_object_size(counts) + 1);
    g_autofree json_int_t *left = g_new(json_int_t, json_object_size(counts));
    Domain domain = {.names = names};
    const char *label = NULL;
    json_t *count = NULL;
    json_object_foreach(counts, label, count) {
        left[domain.size] = json_integer_value(count);
        names[domain.size++] = g_strdelimit(g_ascii_strdown(label, -1), " '", '_');
    }
    json_decref(counts);
    g_autofree char *flags =
        strstr(fact[ATTRIBUTE], "got_nodes.csv") != NULL
            ? g_strdup("--inputs got_nodes.csv --column House")
            : g_strconcat("--drop-missing --attribute ", fact[ATTRIBUTE], NULL);
    g_auto(Loaded) loaded = load_fact(fact, &domain, flags);
    for (uint32_t node = 0; node < loaded.scenario.network->node_count; node++) {
        left[loaded.scenario.inputs[node]]--;
    }
    for (uint32_t i = 0; i < domain.size; i++) {
        assert_int_equal(left[i], 0);
    }
}

static void files_have_their_published_counts(void **state G_GNUC_UNUSED) {
    const char *shared = getenv("SHARED");
    g_autofree char *folder = g_build_filename(shared != NULL ? shared : "../shared", "data", NULL);
    g_autofree char *facts = NULL;
    if (chdir(folder) != 0 || !g_file_get_contents("FACTS.tsv", &facts, NULL, NULL)) {
        skip();
    }
    g_auto(GStrv) lines = g_strsplit(facts, "\n", -1);
    uint32_t checked = 0;
    for (char **line = lines + 1; *line != NULL; line++) {
        g_auto(GStrv) fact = g_strsplit(*line, "\t", -1);
        if (g_strv_length(fact) <= QUIRKS || fact[LINKS][0] == '\0') {
            continue;
        }
        check_shape(fact);
        if (fact[LABEL_COUNTS][0] != '\0') {
            check_labels(fact);
        }
        checked++;
    }
    assert_true(checked > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(files_have_their_published_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
