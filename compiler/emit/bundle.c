#include "emit/bundle.h"

#include "support/embedded.h"
#include "support/output_file.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static void file_free(gpointer data) {
    BundleFile *file = data;
    g_free(file->path);
    g_string_free(file->text, TRUE);
    g_free(file);
}

Bundle *bundle_new(void) {
    Bundle *bundle = g_new(Bundle, 1);
    bundle->files = g_ptr_array_new_with_free_func(file_free);
    return bundle;
}

void bundle_free(Bundle *bundle) {
    if (bundle != NULL) {
        g_ptr_array_unref(bundle->files);
        g_free(bundle);
    }
}

GString *bundle_add(Bundle *bundle, const char *path_format, ...) {
    BundleFile *file = g_new(BundleFile, 1);
    va_list arguments;
    va_start(arguments, path_format);
    *file = (BundleFile){g_strdup_vprintf(path_format, arguments), g_string_new(NULL)};
    va_end(arguments);
    g_ptr_array_add(bundle->files, file);
    return file->text;
}

static const BundleFile *file_at(const Bundle *bundle, uint32_t index) {
    return g_ptr_array_index(bundle->files, index);
}

static void add_runtime_file(Bundle *bundle, const char *stem, const char *extension) {
    g_autofree char *path = g_strconcat("runtime/", stem, extension, NULL);
    const char *name = strchr(path, '/') + 1;
    const char *text = embedded_text(path);
    for (uint32_t i = 0; i < bundle->files->len; i++) {
        text = strcmp(file_at(bundle, i)->path, name) == 0 ? NULL : text;
    }
    if (text != NULL) {
        g_string_append(bundle_add(bundle, "%s", name), text);
    }
}

void bundle_add_runtime(Bundle *bundle) {
    static const char INCLUDE[] = "\n#include \"";
    for (uint32_t i = 0; i < bundle->files->len; i++) {
        const char *at = file_at(bundle, i)->text->str;
        while ((at = strstr(at, INCLUDE)) != NULL) {
            at += strlen(INCLUDE);
            g_autofree char *stem = g_strndup(at, strcspn(at, ".\""));
            add_runtime_file(bundle, stem, ".h");
            add_runtime_file(bundle, stem, ".c");
        }
    }
}

static bool fail(GError **error, const char *path, const char *reason) {
    g_autofree char *shown = g_filename_display_name(path);
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "cannot write %s: %s", shown, reason);
    return false;
}

static bool starts_generated(const char *text) {
    return g_strstr_len(text, (gssize)strcspn(text, "\n"), GENERATED_MARK) != NULL;
}

static bool may_replace(const char *path, const BundleFile *file, GError **error) {
    GStatBuf status;
    if (g_stat(path, &status) != 0) {
        return errno == ENOENT || fail(error, path, g_strerror(errno));
    }
    if (!S_ISREG(status.st_mode)) {
        return fail(error, path, "something other than a file has that name");
    }
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        return fail(error, path, g_strerror(errno));
    }
    char line[256];
    const bool foreign = fgets(line, sizeof line, stream) != NULL && !starts_generated(line);
    fclose(stream);
    return !foreign || !starts_generated(file->text->str) ||
           fail(error, path,
                "freqc did not write the file that is there; move it, or use -o or --name");
}

static bool make_parent(const char *path, GError **error) {
    g_autofree char *parent = g_path_get_dirname(path);
    return g_mkdir_with_parents(parent, 0777) == 0 || fail(error, path, g_strerror(errno));
}

bool bundle_write(const Bundle *bundle, const char *folder, GError **error) {
    const uint32_t count = bundle->files->len;
    g_auto(GStrv) paths = g_new0(char *, (size_t)count + 1);
    for (uint32_t i = 0; i < count; i++) {
        paths[i] = g_build_filename(folder, file_at(bundle, i)->path, NULL);
        if (!may_replace(paths[i], file_at(bundle, i), error) || !make_parent(paths[i], error)) {
            return false;
        }
    }
    g_autofree OutputFile **files = g_new0(OutputFile *, count);
    bool good = output_files_open(files, (const char *const *)paths, count, NULL, 0, error);
    for (uint32_t i = 0; i < count && good; i++) {
        fputs(file_at(bundle, i)->text->str, files[i]->stream);
    }
    good = good && output_files_commit(files, count, error);
    for (uint32_t i = 0; i < count; i++) {
        output_file_free(files[i]);
    }
    return good;
}
