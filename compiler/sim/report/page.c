#include "sim/report/page.h"

#include "sim/report/page_data.h"
#include "sim/report/quoting.h"
#include "support/embedded.h"

#include <string.h>

#define ASSETS "compiler/sim/report/assets/"

static const char *const SCRIPTS[] = {ASSETS "run.js",   ASSETS "marks.js",  ASSETS "map.js",
                                      ASSETS "chart.js", ASSETS "panels.js", ASSETS "controls.js"};

static void append_script(GString *text) {
    for (size_t i = 0; i < G_N_ELEMENTS(SCRIPTS); i++) {
        g_string_append(text, embedded_text(SCRIPTS[i]));
    }
}

/* The page's security policy lets only the script with this hash run. */
static void append_script_hash(GString *text) {
    g_autoptr(GString) script = g_string_new(NULL);
    append_script(script);
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(checksum, (const guchar *)script->str, (gssize)script->len);
    uint8_t digest[32];
    gsize length = sizeof digest;
    g_checksum_get_digest(checksum, digest, &length);
    g_autofree char *encoded = g_base64_encode(digest, length);
    g_string_append(text, encoded);
}

/* Without the folders, which say nothing to those who are sent the page. */
static void append_title(GString *text, const RunSetting *setting) {
    g_autofree char *spec = g_path_get_basename(setting->machine->program->model->source->name);
    g_autofree char *graph = g_path_get_basename(setting->graph);
    append_markup(text, spec);
    g_string_append(text, " on ");
    append_markup(text, graph);
}

static void fill_gap(GString *text, const char *gap, const Recording *recording,
                     const Outcome *outcome) {
    if (g_str_has_prefix(gap, "{{title}}")) {
        append_title(text, &recording->setting);
    } else if (g_str_has_prefix(gap, "{{style}}")) {
        g_string_append(text, embedded_text(ASSETS "page.css"));
    } else if (g_str_has_prefix(gap, "{{data}}")) {
        append_page_data(text, recording, outcome);
    } else if (g_str_has_prefix(gap, "{{hash}}")) {
        append_script_hash(text);
    } else {
        g_assert(g_str_has_prefix(gap, "{{script}}"));
        append_script(text);
    }
}

void append_page(GString *text, const Recording *recording, const Outcome *outcome) {
    const char *rest = embedded_text(ASSETS "page.html");
    for (const char *gap = strstr(rest, "{{"); gap != NULL; gap = strstr(rest, "{{")) {
        g_string_append_len(text, rest, gap - rest);
        fill_gap(text, gap, recording, outcome);
        rest = strstr(gap, "}}") + 2;
    }
    g_string_append(text, rest);
}
