/* Runs one fuzz target on its seeds and its kept findings, with no libFuzzer, and prints TAP. The
 * program is named replay_NAME. */
#include "fuzz/fuzz.h"

#include <glib.h>
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static bool replay_file(const char *path) {
    g_autofree char *text = NULL;
    gsize size = 0;
    printf("# %s\n", path);
    fflush(stdout);
    if (!g_file_get_contents(path, &text, &size, NULL)) {
        return false;
    }
    /* Without the final NUL, so that reading past the end is caught. */
    g_autofree uint8_t *data = g_malloc(MAX(size, 1));
    memcpy(data, text, size);
    return LLVMFuzzerTestOneInput(data, size) == 0;
}

static void replay_matches(const char *name, const char *pattern, bool required) {
    glob_t matches = {0};
    bool passed = glob(pattern, 0, NULL, &matches) == 0;
    for (size_t i = 0; i < matches.gl_pathc; i++) {
        passed &= replay_file(matches.gl_pathv[i]);
    }
    if (required || matches.gl_pathc > 0) {
        printf("%s - the %s fuzzer takes %s (%zu files)\n", passed ? "ok" : "not ok", name, pattern,
               matches.gl_pathc);
    }
    globfree(&matches);
}

int main(int argc, char **argv) {
    const char *const program = argc > 0 ? g_strrstr(argv[0], "replay_") : NULL;
    if (program == NULL) {
        fputs("this program must be named replay_NAME\n", stderr);
        return 2;
    }
    const char *const name = program + strlen("replay_");
    g_autofree char *list_path = g_strdup_printf("tests/fuzz/%s.seeds", name);
    g_autofree char *list = NULL;
    g_file_get_contents(list_path, &list, NULL, NULL);
    g_auto(GStrv) patterns = g_strsplit(list != NULL ? list : "", "\n", -1);
    for (char **pattern = patterns; *pattern != NULL; pattern++) {
        if (**pattern != '\0') {
            replay_matches(name, *pattern, true);
        }
    }
    g_autofree char *findings = g_strdup_printf("tests/fuzz/corpus/%s/*", name);
    replay_matches(name, findings, false);
    return 0;
}
