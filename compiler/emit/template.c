#include "emit/template.h"

#include "support/embedded.h"

void append_template(GString *text, const Names *names, const char *asset) {
    g_autofree char *path = g_strconcat("compiler/emit/assets/", asset, NULL);
    const char *body = embedded_text(path);
    g_assert(body != NULL);
    append_named(text, names, "%s", body);
}

void fill_field(GString *text, const char *field, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *hole = g_strconcat("{{", field, "}}", NULL);
    const uint32_t filled = g_string_replace(text, hole, value, 0);
    g_assert(filled > 0);
}
