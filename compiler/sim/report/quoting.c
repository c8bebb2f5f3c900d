#include "sim/report/quoting.h"

#include "front/diagnostics.h"

#include <string.h>

static bool needs_apostrophe(const char *raw) {
    char *end = NULL;
    g_ascii_strtod(raw, &end);
    const char first = raw[strspn(raw, " \t\r\n")];
    const bool number = *end == '\0' && raw[strspn(raw, "+-.0123456789eE")] == '\0';
    return raw[0] == '\'' || (first != '\0' && strchr("=+-@", first) != NULL && !number);
}

void append_csv_cell(GString *text, const char *raw) {
    /* Some spreadsheets split at semicolons and tabs too. */
    const char *quote = strpbrk(raw, ",;\"\t\r\n") != NULL ? "\"" : "";
    g_string_append(text, quote);
    if (needs_apostrophe(raw)) {
        g_string_append_c(text, '\'');
    }
    for (const char *at = raw; *at != '\0'; at++) {
        if (*at == '"') {
            g_string_append_c(text, '"');
        }
        g_string_append_c(text, *at);
    }
    g_string_append(text, quote);
}

void append_markup(GString *text, const char *raw) {
    g_autoptr(GString) visible = g_string_new(NULL);
    append_visible(visible, raw);
    g_autofree char *escaped = g_markup_escape_text(visible->str, -1);
    g_string_append(text, escaped);
}
