#include "support/specs.h"

#include <string.h>

Lowered lower_text(const char *text, LowerOptions options) {
    g_auto(Diagnostics) diagnostics = {0};
    Lowered lowered = {model_from_text("test.freq", text, strlen(text), &diagnostics), NULL};
    if (lowered.model != NULL) {
        lowered.program = program_lower(lowered.model, &options, &diagnostics);
    }
    if (lowered.program == NULL) {
        g_error("%s\n%s", text, diagnostics_text(&diagnostics));
    }
    return lowered;
}

Lowered lower_file(const char *path, LowerOptions options) {
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL)) {
        g_error("cannot read %s", path);
    }
    return lower_text(text, options);
}

void lowered_clear(Lowered *lowered) {
    program_free(lowered->program);
    model_free(lowered->model);
}
