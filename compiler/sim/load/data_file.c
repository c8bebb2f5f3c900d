#include "sim/load/data_file.h"

#include "sim/load/size_limits.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* What to do about a file that starts as a well-known binary format, or NULL. */
static const char *binary_advice(const char *path) {
    static const char *const MAGIC[][2] = {
        {"\x1f\x8b", "is compressed with gzip; unpack it, or pipe it from zcat to the name -"},
        {"PK\x03\x04", "is a workbook or a zip archive; save the sheet as CSV, or unpack it"},
        {"\xd0\xcf\x11\xe0", "is an Excel workbook; save the sheet as CSV"},
    };
    char head[8] = {0};
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        return NULL;
    }
    const size_t length = fread(head, 1, sizeof head - 1, stream);
    fclose(stream);
    for (size_t i = 0; i < G_N_ELEMENTS(MAGIC) && length > 0; i++) {
        if (g_str_has_prefix(head, MAGIC[i][0])) {
            return MAGIC[i][1];
        }
    }
    return NULL;
}

/* A pipe can be read only once, so this looks at regular files alone. */
static bool passes_quick_checks(const char *path, Diagnostics *diagnostics) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return true;
    }
    if (status.st_size > MOST_FILE_BYTES) {
        report_error(diagnostics, NULL, NO_SPAN, "%s is past the size limit of %d MiB", path,
                     MOST_FILE_BYTES >> 20);
        return false;
    }
    const char *advice = binary_advice(path);
    if (advice != NULL) {
        report_error(diagnostics, NULL, NO_SPAN, "%s %s", path, advice);
    }
    return advice == NULL;
}

Source *data_file_read(const char *path, Diagnostics *diagnostics) {
    if (!passes_quick_checks(path, diagnostics)) {
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    Source *source = source_read(path, MOST_FILE_BYTES, &error);
    if (source == NULL) {
        report_error(diagnostics, NULL, NO_SPAN, "%s", error->message);
    } else if (source->legacy_encoding) {
        report_note(diagnostics, NULL, NO_SPAN,
                    "%s: not all UTF-8, so read as Windows-1252; if names look wrong, save it as "
                    "UTF-8",
                    source->name);
    }
    return source;
}
