#include "sim/sweep/plot.h"

#include "sim/report/quoting.h"

#include <math.h>

enum {
    PANEL_WIDTH = 420,
    PANEL_HEIGHT = 340,
    TITLE_HEIGHT = 30,
    CAPTION_HEIGHT = 22,
    LEFT = 68, /* of the area between the axes, within a panel */
    RIGHT = 400,
    TOP = 52,
    BOTTOM = 294,
    LEGEND_WIDTH = 128,
};

static const char *const AXIS_NAMES[MEASURE_COUNT] = {"rounds until every output is right",
                                                      "rounds until quiet", "messages", "bytes"};

/* Okabe and Ito's colours, each with a shape of its own. */
static const struct {
    const char *colour;
    const char *marker; /* a path, from the marker's centre */
} STYLES[ENGINE_COUNT] = {
    [ENGINE_CANCEL] = {"#0072b2", "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"},
    [ENGINE_PAPER] = {"#d55e00", "m-3.2-3.2h6.4v6.4h-6.4z"},
    [ENGINE_CENSUS] = {"#009e73", "m0-4.6l4.2 7.4h-8.4z"},
};

typedef struct {
    double least; /* the values at its ends */
    double most;
    double from; /* and their places */
    double to;
} Axis;

typedef struct {
    const char *family;
    Axis x;
    Axis y;
} Panel;

static double place(const Axis *axis, double value) {
    const double share =
        log(fmax(value, axis->least) / axis->least) / log(axis->most / axis->least);
    return axis->from + share * (axis->to - axis->from);
}

static void include(Axis *axis, double value) {
    if (value > 0) {
        axis->least = fmin(axis->least, value);
        axis->most = fmax(axis->most, value);
    }
}

/* Leaves a margin, and room for at least two ticks. */
static void widen(Axis *axis) {
    if (axis->most == 0) {
        include(axis, 2);
    }
    const double ratio = axis->most / axis->least;
    const double margin = fmax(pow(ratio, 0.05), sqrt(5 / ratio));
    axis->least /= margin;
    axis->most *= margin;
}

static Panel panel_for(const GArray *growths, const char *family) {
    Panel panel = {family, {INFINITY, 0, LEFT, RIGHT}, {INFINITY, 0, BOTTOM, TOP}};
    for (uint32_t i = 0; i < growths->len; i++) {
        const Growth *growth = &g_array_index(growths, Growth, i);
        for (uint32_t size = 0; growth->family == family && size < growth->samples->len; size++) {
            const Sample *sample = &g_array_index(growth->samples, Sample, size);
            include(&panel.x, sample->nodes);
            include(&panel.y, sample->low);
            include(&panel.y, sample->mean);
            include(&panel.y, sample->high);
        }
    }
    widen(&panel.x);
    widen(&panel.y);
    return panel;
}

static void append_tick(GString *text, const Axis *axis, double value, bool vertical) {
    static const char *const SUFFIXES[] = {"", "k", "M", "G", "T", "P", "E"};
    const double at = place(axis, value);
    size_t thousands = 0;
    while (value >= 1000 && thousands + 1 < G_N_ELEMENTS(SUFFIXES)) {
        value /= 1000;
        thousands++;
    }
    if (vertical) {
        g_string_append_printf(text,
                               "<path class='rule' d='M%d %.1fH%d'/>"
                               "<text class='quiet' x='%d' y='%.1f' text-anchor='end'>",
                               LEFT, at, RIGHT, LEFT - 7, at + 4);
    } else {
        g_string_append_printf(text,
                               "<path class='rule' d='M%.1f %dV%d'/>"
                               "<text class='quiet' x='%.1f' y='%d' text-anchor='middle'>",
                               at, TOP, BOTTOM, at, BOTTOM + 16);
    }
    g_string_append_printf(text, "%g%s</text>\n", value, SUFFIXES[thousands]);
}

static void append_ticks(GString *text, const Axis *axis, bool vertical) {
    static const double FACTORS[] = {1, 2, 5};
    const size_t factor_count = axis->most / axis->least > 1000 ? 1 : G_N_ELEMENTS(FACTORS);
    for (int power = (int)floor(log10(axis->least)); pow(10, power) <= axis->most; power++) {
        for (size_t i = 0; i < factor_count; i++) {
            const double value = FACTORS[i] * pow(10, power);
            if (value >= axis->least && value <= axis->most) {
                append_tick(text, axis, value, vertical);
            }
        }
    }
}

static void append_point(GString *text, const Panel *panel, char command, double nodes,
                         double cost) {
    g_string_append_printf(text, "%c%.1f %.1f", command, place(&panel->x, nodes),
                           place(&panel->y, cost));
}

static void append_fit(GString *text, const Panel *panel, const Growth *growth) {
    const Sample *samples = (const Sample *)growth->samples->data;
    const double ends[] = {samples[0].nodes, samples[growth->samples->len - 1].nodes};
    g_string_append_printf(text, "<path class='fit' stroke='%s' d='",
                           STYLES[growth->engine].colour);
    for (size_t end = 0; end < G_N_ELEMENTS(ends); end++) {
        /* Where the line would leave the panel, it ends at the edge. */
        const double fitted = growth->factor * pow(ends[end], growth->exponent);
        const double cost = CLAMP(fitted, panel->y.least, panel->y.most);
        const double nodes =
            cost == fitted ? ends[end] : pow(cost / growth->factor, 1 / growth->exponent);
        append_point(text, panel, end == 0 ? 'M' : 'L', nodes, cost);
    }
    g_string_append(text, "'/>\n");
}

static void append_series(GString *text, const Panel *panel, const Growth *growth) {
    const Sample *samples = (const Sample *)growth->samples->data;
    const uint32_t count = growth->samples->len;
    const char *colour = STYLES[growth->engine].colour;
    if (count >= 2) {
        g_string_append_printf(text, "<path fill='%s' opacity='0.16' d='", colour);
        for (uint32_t i = 0; i < count; i++) {
            append_point(text, panel, i == 0 ? 'M' : 'L', samples[i].nodes, samples[i].high);
        }
        for (uint32_t i = count; i-- > 0;) {
            append_point(text, panel, 'L', samples[i].nodes, samples[i].low);
        }
        g_string_append(text, "z'/>\n");
        append_fit(text, panel, growth);
    }
    for (uint32_t i = 0; i < count; i++) {
        g_string_append_printf(text, "<path fill='%s' d='", colour);
        append_point(text, panel, 'M', samples[i].nodes, samples[i].mean);
        g_string_append_printf(text, "%s'><title>%s, %.0f nodes: %.1f</title></path>\n",
                               STYLES[growth->engine].marker, engine_name(growth->engine),
                               samples[i].nodes, samples[i].mean);
    }
}

static void append_legend(GString *text, const Growth *growth, int x) {
    g_string_append_printf(text, "<path fill='%s' d='M%d %d%s'/><text x='%d' y='%d'>%s%s",
                           STYLES[growth->engine].colour, x, TOP - 14,
                           STYLES[growth->engine].marker, x + 9, TOP - 10,
                           engine_name(growth->engine), growth->failed_sizes > 0 ? "*" : "");
    if (!isnan(growth->exponent)) {
        g_string_append_printf(text,
                               " ~ <tspan font-style='italic'>n</tspan>"
                               "<tspan dy='-4' font-size='10'>%.2f</tspan>",
                               growth->exponent);
    }
    g_string_append(text, "</text>\n");
}

static void append_panel(GString *text, const GArray *growths, const char *family,
                         Measure measure) {
    const Panel panel = panel_for(growths, family);
    g_string_append_printf(text, "<text x='20' y='20' font-weight='600'>%s</text>\n", family);
    append_ticks(text, &panel.x, false);
    append_ticks(text, &panel.y, true);
    g_string_append_printf(
        text,
        "<path fill='none' stroke='#8a94a1' d='M%d %dV%dH%d'/>\n"
        "<text class='quiet' x='%d' y='%d' text-anchor='middle'>nodes</text>\n"
        "<text class='quiet' transform='translate(26 %d)rotate(-90)' text-anchor='middle'>%s"
        "</text>\n",
        LEFT, TOP, BOTTOM, RIGHT, (LEFT + RIGHT) / 2, BOTTOM + 33, (TOP + BOTTOM) / 2,
        AXIS_NAMES[measure]);
    int legend_x = 24;
    for (uint32_t i = 0; i < growths->len; i++) {
        const Growth *growth = &g_array_index(growths, Growth, i);
        if (growth->family == family) {
            append_series(text, &panel, growth);
            append_legend(text, growth, legend_x);
            legend_x += LEGEND_WIDTH;
        }
    }
}

static void append_head(GString *text, uint32_t width, uint32_t height, const char *title) {
    g_string_append_printf(
        text,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%u' height='%u' viewBox='0 0 %u %u' "
        "font-family='system-ui, sans-serif' font-size='12' fill='#1c2430'>\n"
        "<style>.quiet{fill:#5b6675;font-size:11px}.rule{stroke:#e8ebef}"
        ".fit{stroke-width:1.2;stroke-dasharray:5 3}</style>\n"
        "<rect width='100%%' height='100%%' fill='#fff'/>\n",
        width, height, width, height);
    if (title != NULL) {
        g_string_append(text, "<text x='20' y='24' font-size='14' font-weight='600'>");
        append_markup(text, title);
        g_string_append(text, "</text>\n");
    }
}

void append_plot(GString *text, const GArray *growths, Measure measure, const char *title) {
    g_autoptr(GPtrArray) families = g_ptr_array_new();
    bool any_failed = false;
    for (uint32_t i = 0; i < growths->len; i++) {
        const Growth *growth = &g_array_index(growths, Growth, i);
        any_failed = any_failed || growth->failed_sizes > 0;
        if (!g_ptr_array_find(families, growth->family, NULL)) {
            g_ptr_array_add(families, (gpointer)growth->family);
        }
    }
    const uint32_t columns = families->len == 4 ? 2 : CLAMP(families->len, 1, 3);
    const uint32_t top = title != NULL ? TITLE_HEIGHT : 0;
    const uint32_t bottom = top + (families->len + columns - 1) / columns * PANEL_HEIGHT;
    append_head(text, columns * PANEL_WIDTH, bottom + CAPTION_HEIGHT * (any_failed ? 2U : 1U),
                title);
    for (uint32_t i = 0; i < families->len; i++) {
        g_string_append_printf(text, "<g transform='translate(%u %u)'>\n",
                               i % columns * PANEL_WIDTH, top + i / columns * PANEL_HEIGHT);
        append_panel(text, growths, families->pdata[i], measure);
        g_string_append(text, "</g>\n");
    }
    g_string_append_printf(text,
                           "<text class='quiet' x='20' y='%u'>Marks: means. Bands: the middle 80%% "
                           "of runs. Dashes: fits.</text>\n",
                           bottom + 8);
    if (any_failed) {
        g_string_append_printf(text,
                               "<text class='quiet' x='20' y='%u'>* Without the sizes where a run "
                               "did not end right.</text>\n",
                               bottom + 8 + CAPTION_HEIGHT);
    }
    g_string_append(text, "</svg>\n");
}
