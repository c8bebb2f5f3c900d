#include "emit/names.h"

#include <string.h>

/* NAME.h would hide these from every file that is compiled with the output folder on its path. */
static const char *const SYSTEM_HEADERS[] = {
    "alloca", "arduino",  "assert",      "complex",   "ctype",    "endian", "errno",
    "fcntl",  "features", "fenv",        "float",     "inttypes", "iso646", "limits",
    "locale", "math",     "newlib",      "poll",      "pthread",  "sched",  "setjmp",
    "signal", "stdalign", "stdarg",      "stdatomic", "stdbool",  "stddef", "stdint",
    "stdio",  "stdlib",   "stdnoreturn", "string",    "strings",  "tgmath", "threads",
    "time",   "uchar",    "unistd",      "wchar",     "wctype",   NULL,
};

static const char IDENTIFIER_CHARACTERS[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_";

const char *prefix_fault(const char *prefix) {
    g_autofree char *lower = g_ascii_strdown(prefix, -1);
    if (!g_ascii_isalpha(prefix[0]) || prefix[strspn(prefix, IDENTIFIER_CHARACTERS)] != '\0') {
        return "C cannot spell it: it must be an ASCII letter, then letters, digits or underscores";
    }
    if (strcmp(lower, "freqc") == 0 || g_str_has_prefix(lower, "freqc_")) {
        return "names that start with freqc_ belong to the runtime";
    }
    if (g_strv_contains(SYSTEM_HEADERS, lower)) {
        return "its header would hide the system header of that name";
    }
    return NULL;
}

char *default_prefix(const Model *model) {
    if (model->name != NULL) {
        return g_strdup(model->name);
    }
    if (strcmp(model->source->name, SOURCE_STANDARD_INPUT) == 0) {
        return g_strdup("spec");
    }
    g_autofree char *stem = g_path_get_basename(model->source->name);
    char *extension = strrchr(stem, '.');
    if (extension != NULL && extension != stem) {
        *extension = '\0';
    }
    for (char *at = stem; *at != '\0'; at++) {
        if (g_ascii_ispunct(*at) || g_ascii_isspace(*at)) {
            *at = '_';
        }
    }
    return g_strconcat(stem[0] == '_'             ? "spec"
                       : g_ascii_isdigit(stem[0]) ? "spec_"
                                                  : "",
                       stem, NULL);
}

Names names_for(const char *prefix) {
    return (Names){g_strdup(prefix), g_ascii_strup(prefix, -1)};
}

void names_clear(Names *names) {
    g_free(names->prefix);
    g_free(names->upper);
}

void append_named(GString *text, const Names *names, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *plain = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const char *at = plain; *at != '\0'; at++) {
        if (*at == '$' || *at == '@') {
            g_string_append(text, *at == '$' ? names->prefix : names->upper);
        } else {
            g_string_append_c(text, *at);
        }
    }
}

static void append_constant(GString *text, const Names *names, const char *side,
                            char *const *value_names, int64_t value) {
    if (value_names != NULL) {
        g_autofree char *upper = g_ascii_strup(value_names[value], -1);
        append_named(text, names, "@_%s_%s", side, upper);
    } else if (value == INT32_MIN) {
        g_string_append(text, "INT32_MIN");
    } else {
        g_string_append_printf(text, "%ld", value);
    }
}

void append_input_constant(GString *text, const Names *names, const Model *model, uint32_t index) {
    append_constant(text, names, "IN", model->input.names, (int64_t)model->input.first + index);
}

void append_output_constant(GString *text, const Names *names, const Model *model, int32_t code) {
    append_constant(text, names, "OUT", output_names_of(model), code);
}

char *const *output_names_of(const Model *model) {
    return model->output_kind == OUTPUT_RULES  ? model->output_names
           : model->output_kind == OUTPUT_RANK ? model->input.names
                                               : NULL;
}
