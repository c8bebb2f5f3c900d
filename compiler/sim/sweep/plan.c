#include "sim/sweep/plan.h"

#include "sim/load/size_limits.h"
#include "sim/load/values.h"
#include "sim/sweep/refuse.h"

#include <math.h>
#include <string.h>

const char *const SWEEP_FAMILIES[] = {"line",     "ring", "complete",  "star", "grid",
                                      "dumbbell", "tree", "geometric", NULL};

/* Never empty: an empty text gives one empty item. */
static char **split_list(const char *text) {
    char **items = g_strsplit(text[0] == '\0' ? " " : text, ",", -1);
    for (char **item = items; *item != NULL; item++) {
        g_strstrip(*item);
    }
    return items;
}

static bool is_repeated(char *const *item) {
    return g_strv_contains((const char *const *)item + 1, *item);
}

bool plan_read_families(Plan *plan, const char *text, Diagnostics *diagnostics) {
    plan->families = split_list(text);
    for (char **item = plan->families; *item != NULL; item++) {
        if (!g_strv_contains(SWEEP_FAMILIES, *item)) {
            g_autofree char *names = g_strjoinv(", ", (char **)SWEEP_FAMILIES);
            return REFUSE(diagnostics, "--families: `%s` is not one of %s", *item, names);
        }
        if (is_repeated(item)) {
            return REFUSE(diagnostics, "--families lists `%s` twice", *item);
        }
    }
    return true;
}

bool plan_read_engines(Plan *plan, const char *text, Diagnostics *diagnostics) {
    g_auto(GStrv) items = split_list(text);
    for (char **item = items; *item != NULL; item++) {
        Engine engine = 0;
        while (strcmp(*item, engine_name(engine)) != 0) {
            if (++engine == ENGINE_COUNT) {
                return REFUSE(diagnostics, "--engines: `%s` is not cancel, paper or census", *item);
            }
        }
        if (is_repeated(item)) {
            return REFUSE(diagnostics, "--engines lists `%s` twice", *item);
        }
        plan->engines[plan->engine_count++] = engine;
    }
    return true;
}

/* Moves past the number. Gives 0 if there is none from 1 to MOST_NODES. */
static uint64_t take_size(const char **text) {
    char *end = NULL;
    if (!g_ascii_isdigit(**text)) {
        return 0;
    }
    const uint64_t size = g_ascii_strtoull(*text, &end, 10);
    *text = end;
    return size <= MOST_NODES ? size : 0;
}

/* N, FIRST..LAST, FIRST..LAST+STEP or FIRST..LASTxFACTOR. */
static bool add_sizes(GArray *sizes, const char *text) {
    const uint64_t first = take_size(&text);
    uint64_t last = first;
    uint64_t step = 1;
    bool multiplies = false;
    if (g_str_has_prefix(text, "..")) {
        text += 2;
        last = take_size(&text);
        multiplies = *text == 'x';
        if (multiplies || *text == '+') {
            text++;
            step = take_size(&text);
        }
    }
    if (*text != '\0' || first == 0 || last < first || step < (multiplies ? 2 : 1)) {
        return false;
    }
    for (uint64_t size = first; size <= last && sizes->len <= MOST_RUNS;
         size = multiplies ? size * step : size + step) {
        g_array_append_vals(sizes, &(uint32_t){(uint32_t)size}, 1);
    }
    return true;
}

static int compare_sizes(gconstpointer a, gconstpointer b) {
    return (int)*(const uint32_t *)a - (int)*(const uint32_t *)b;
}

bool plan_read_sizes(Plan *plan, const char *text, Diagnostics *diagnostics) {
    g_auto(GStrv) items = split_list(text);
    g_autoptr(GArray) listed = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (char **item = items; *item != NULL; item++) {
        if (!add_sizes(listed, *item)) {
            return REFUSE(diagnostics,
                          "--sizes: `%s` is not a number of nodes from 1 to %d, or a rising series "
                          "such as 10..100+10 or 8..512x2",
                          *item, MOST_NODES);
        }
    }
    if (listed->len > MOST_RUNS) {
        return REFUSE(diagnostics, "--sizes lists more than the limit of %d runs", MOST_RUNS);
    }
    g_array_sort(listed, compare_sizes);
    plan->sizes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    const uint32_t *sizes = (const uint32_t *)listed->data;
    for (uint32_t i = 0; i < listed->len; i++) {
        if (i == 0 || sizes[i] != sizes[i - 1]) {
            g_array_append_val(plan->sizes, sizes[i]);
        }
    }
    return true;
}

bool plan_read_shares(Plan *plan, const char *text, Diagnostics *diagnostics) {
    plan->share_values = split_list(text);
    plan->share_weights = g_new0(uint64_t, g_strv_length(plan->share_values));
    uint64_t total = 0;
    for (uint32_t i = 0; plan->share_values[i] != NULL; i++) {
        char *sign = strchr(plan->share_values[i], '=');
        if (sign == NULL || !g_ascii_string_to_unsigned(g_strchug(sign + 1), 10, 0, UINT32_MAX,
                                                        &plan->share_weights[i], NULL)) {
            return REFUSE(diagnostics,
                          "--shares: `%s` is not a value and its whole weight, as in yes=51",
                          plan->share_values[i]);
        }
        *sign = '\0';
        total += plan->share_weights[i];
    }
    return total > 0 || REFUSE(diagnostics, "--shares needs a weight above 0");
}

uint64_t plan_run_count(const Plan *plan) {
    return plan->seed_count * plan->sizes->len * plan->engine_count * g_strv_length(plan->families);
}

/* Shares out the nodes by largest remainder, with ties to the value listed first. */
static char *counts_for(const Plan *plan, uint32_t node_count) {
    const uint32_t length = g_strv_length(plan->share_values);
    const uint64_t *weights = plan->share_weights;
    uint64_t total = 0;
    uint64_t spare = node_count;
    for (uint32_t i = 0; i < length; i++) {
        total += weights[i];
    }
    for (uint32_t i = 0; i < length; i++) {
        spare -= weights[i] * node_count / total;
    }
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < length; i++) {
        const uint64_t remainder = weights[i] * node_count % total;
        uint64_t ahead = 0;
        for (uint32_t other = 0; other < length; other++) {
            ahead += weights[other] * node_count % total + (other < i) > remainder;
        }
        g_string_append_printf(text, "%s%s=%lu", i > 0 ? "," : "", plan->share_values[i],
                               weights[i] * node_count / total + (ahead < spare));
    }
    return g_string_free(text, FALSE);
}

/* A grid is as square as it can be, so its size is only near the one asked for. */
static char *name_graph(const char *family, uint32_t *size) {
    if (strcmp(family, "grid") != 0) {
        return g_strdup_printf("%s:%u", family, *size);
    }
    const uint32_t height = (uint32_t)lround(sqrt(*size));
    const uint32_t width = (*size + height / 2) / height;
    *size = width * height;
    return g_strdup_printf("grid:%ux%u", width, height);
}

bool plan_load_run(const Plan *plan, uint64_t index, PlannedRun *run, Diagnostics *diagnostics) {
    run->seed = plan->first_seed + index % plan->seed_count;
    index /= plan->seed_count;
    uint32_t size = g_array_index(plan->sizes, uint32_t, index % plan->sizes->len);
    index /= plan->sizes->len;
    run->program = plan->programs[index % plan->engine_count];
    run->family = plan->families[index / plan->engine_count];
    run->graph = name_graph(run->family, &size);
    g_autofree char *counts = plan->share_values != NULL ? counts_for(plan, size) : NULL;
    char ordered[] = "ordered";
    const ScenarioRequest request = {.graph = run->graph,
                                     .counts = counts,
                                     .place = plan->ordered ? ordered : NULL,
                                     .random = counts == NULL,
                                     .seed = run->seed};
    return scenario_load(&request, &run->program->model->input, &run->scenario, diagnostics) ==
           SCENARIO_LOADED;
}

void planned_run_clear(PlannedRun *run) {
    scenario_clear(&run->scenario);
    g_free(g_steal_pointer(&run->graph));
}

static bool check_shares(const Plan *plan, Diagnostics *diagnostics) {
    g_autoptr(ValueReader) reader = value_reader_new(&plan->programs[0]->model->input, NULL);
    for (char **value = plan->share_values; value != NULL && *value != NULL; value++) {
        uint32_t index = NO_INPUT;
        g_autofree char *fault = value_read(reader, g_strstrip(*value), &index);
        if (fault != NULL || index == NO_INPUT) {
            return REFUSE(diagnostics, "--shares: %s",
                          fault != NULL ? fault : "a value is missing");
        }
    }
    return true;
}

static bool check_run(const Plan *plan, const PlannedRun *run, Diagnostics *diagnostics) {
    const Network *network = run->scenario.network;
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (network_degree(network, node) > FREQC_MAX_DEGREE) {
            return REFUSE(diagnostics, "a node of %s has %u links, and the limit is %d", run->graph,
                          network_degree(network, node), FREQC_MAX_DEGREE);
        }
    }
    const uint32_t chosen = run->program->options.max_nodes;
    const uint32_t most_nodes = chosen != 0 ? chosen : DEFAULT_MAX_NODES;
    for (uint32_t i = 0; i < plan->engine_count; i++) {
        if (plan->engines[i] == ENGINE_CENSUS && network->node_count > most_nodes) {
            return REFUSE(diagnostics, "%s has more nodes than the census engine's --max-nodes, %u",
                          run->graph, most_nodes);
        }
    }
    return true;
}

bool plan_check(const Plan *plan, Diagnostics *diagnostics) {
    const uint64_t runs_of_family = plan->seed_count * plan->sizes->len * plan->engine_count;
    bool good = check_shares(plan, diagnostics);
    for (uint32_t family = 0; good && plan->families[family] != NULL; family++) {
        g_auto(PlannedRun) run = {0};
        good = plan_load_run(plan, (family + 1) * runs_of_family - 1, &run, diagnostics) &&
               check_run(plan, &run, diagnostics);
    }
    return good;
}

char *plan_fingerprint(const Plan *plan) {
    g_autofree char *families = g_strjoinv(",", plan->families);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s %s %lu %lu %lu %d", FREQC_VERSION, families, plan->first_seed,
                    plan->seed_count, plan->max_rounds, plan->ordered);
    for (uint32_t i = 0; i < plan->engine_count; i++) {
        g_string_append_printf(text, " %s:%u", engine_name(plan->engines[i]),
                               plan->programs[i]->fingerprint);
    }
    for (uint32_t i = 0; i < plan->sizes->len; i++) {
        g_string_append_printf(text, " %u", g_array_index(plan->sizes, uint32_t, i));
    }
    for (uint32_t i = 0; plan->share_values != NULL && plan->share_values[i] != NULL; i++) {
        g_string_append_printf(text, " %s=%lu", plan->share_values[i], plan->share_weights[i]);
    }
    g_string_append_printf(text, "\n%s", plan->programs[0]->model->source->text);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, -1);
}

void plan_clear(Plan *plan) {
    g_strfreev(plan->families);
    for (uint32_t i = 0; i < ENGINE_COUNT; i++) {
        program_free(plan->programs[i]);
    }
    if (plan->sizes != NULL) {
        g_array_unref(plan->sizes);
    }
    g_strfreev(plan->share_values);
    g_free(plan->share_weights);
}
