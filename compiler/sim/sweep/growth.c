#include "sim/sweep/growth.h"

#include "support/plural.h"

#include <math.h>

typedef struct {
    uint64_t nodes;
    uint64_t cost;
    bool correct;
} Cost;

static int compare_costs(gconstpointer a, gconstpointer b) {
    const Cost *first = a;
    const Cost *second = b;
    if (first->nodes != second->nodes) {
        return first->nodes < second->nodes ? -1 : 1;
    }
    return (first->cost > second->cost) - (first->cost < second->cost);
}

/* The costs are those of one size, in rising order. */
static void add_sample(Growth *growth, const Cost *costs, uint32_t count) {
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!costs[i].correct) {
            growth->failed_sizes++;
            return;
        }
        sum += (double)costs[i].cost;
    }
    const uint32_t tenth = count / 10;
    const Sample sample = {(double)costs[0].nodes, sum / count, (double)costs[tenth].cost,
                           (double)costs[count - 1 - tenth].cost};
    if (sum > 0) {
        g_array_append_val(growth->samples, sample);
    }
}

static void fit(Growth *growth) {
    const Sample *samples = (const Sample *)growth->samples->data;
    const uint32_t count = growth->samples->len;
    double mean_x = 0;
    double mean_y = 0;
    for (uint32_t i = 0; i < count; i++) {
        mean_x += log(samples[i].nodes) / count;
        mean_y += log(samples[i].mean) / count;
    }
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (uint32_t i = 0; i < count; i++) {
        const double x = log(samples[i].nodes) - mean_x;
        const double y = log(samples[i].mean) - mean_y;
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    growth->exponent = count >= 2 ? xy / xx : NAN;
    growth->factor = exp(mean_y - growth->exponent * mean_x);
    growth->error = count >= 3 ? sqrt(fmax(yy - xy * xy / xx, 0) / (count - 2) / xx) : NAN;
    if (fabs(growth->exponent) < 0.005) { /* or it would print as -0.00 */
        growth->exponent = fabs(growth->exponent);
    }
}

static bool is_of(const Result *result, const Growth *growth) {
    return result->family == growth->family && result->engine == growth->engine;
}

static Growth measure_growth(const GArray *results, const Result *example, Measure measure) {
    Growth growth = {.family = example->family,
                     .engine = example->engine,
                     .samples = g_array_new(FALSE, FALSE, sizeof(Sample))};
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Cost));
    for (uint32_t i = 0; i < results->len; i++) {
        const Result *result = &g_array_index(results, Result, i);
        if (is_of(result, &growth)) {
            const Cost cost = {result->nodes, result->measures[measure], result->correct};
            g_array_append_val(list, cost);
        }
    }
    g_array_sort(list, compare_costs);
    const Cost *costs = (const Cost *)list->data;
    for (uint32_t first = 0, end = 1; end <= list->len; end++) {
        if (end == list->len || costs[end].nodes != costs[first].nodes) {
            add_sample(&growth, costs + first, end - first);
            first = end;
        }
    }
    fit(&growth);
    return growth;
}

static void growth_clear(gpointer data) {
    g_array_unref(((Growth *)data)->samples);
}

GArray *growths_new(const GArray *results, Measure measure) {
    GArray *growths = g_array_new(FALSE, FALSE, sizeof(Growth));
    g_array_set_clear_func(growths, growth_clear);
    for (uint32_t i = 0; i < results->len; i++) {
        const Result *result = &g_array_index(results, Result, i);
        bool known = false;
        for (uint32_t earlier = 0; earlier < growths->len; earlier++) {
            known = known || is_of(result, &g_array_index(growths, Growth, earlier));
        }
        if (!known) {
            const Growth growth = measure_growth(results, result, measure);
            g_array_append_val(growths, growth);
        }
    }
    return growths;
}

static void append_growth(GString *text, const Growth *growth) {
    g_string_append_printf(text, "%-10s %-7s", growth->family, engine_name(growth->engine));
    if (growth->samples->len > 0) {
        const Sample *first = &g_array_index(growth->samples, Sample, 0);
        const Sample *last = first + growth->samples->len - 1;
        g_autofree char *nodes = g_strdup_printf("%.0f..%.0f", first->nodes, last->nodes);
        g_autofree char *means = g_strdup_printf("%.1f..%.1f", first->mean, last->mean);
        g_string_append_printf(text, " %-12s %-20s", nodes, means);
    } else {
        g_string_append_printf(text, " %-12s %-20s", "-", "-");
    }
    if (isnan(growth->exponent)) {
        g_string_append(text, " -");
    } else {
        g_string_append_printf(text, " %.2f", growth->exponent);
    }
    if (!isnan(growth->error)) {
        g_string_append_printf(text, " +- %.2f", growth->error);
    }
    if (growth->failed_sizes > 0) {
        g_string_append_printf(text, "  (without %u size%s where a run did not end right)",
                               growth->failed_sizes, plural(growth->failed_sizes));
    }
    g_string_append_c(text, '\n');
}

void append_growths(GString *text, const GArray *growths, Measure measure) {
    g_string_append_printf(text, "%-10s %-7s %-12s mean %-15s exponent\n", "family", "engine",
                           "nodes", MEASURE_NAMES[measure]);
    for (uint32_t i = 0; i < growths->len; i++) {
        append_growth(text, &g_array_index(growths, Growth, i));
    }
}
