#include "emit/bundle.h"

#include "support/embedded.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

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

static bool write_draft(const char *path, const char *draft, const BundleFile *file,
                        GError **error) {
    g_autofree char *parent = g_path_get_dirname(path);
    FILE *stream = g_mkdir_with_parents(parent, 0777) == 0 ? fopen(draft, "wb") : NULL;
    if (stream == NULL) {
        return fail(error, path, g_strerror(errno));
    }
    const bool written = fwrite(file->text->str, 1, file->text->len, stream) == file->text->len;
    return (fclose(stream) == 0 && written) || fail(error, path, g_strerror(errno));
}

bool bundle_write(const Bundle *bundle, const char *folder, GError **error) {
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) drafts = g_ptr_array_new_with_free_func(g_free);
    bool good = true;
    for (uint32_t i = 0; i < bundle->files->len && good; i++) {
        char *path = g_build_filename(folder, file_at(bundle, i)->path, NULL);
        char *draft = g_strdup_printf("%s.%d.tmp", path, (int)getpid());
        g_ptr_array_add(paths, path);
        g_ptr_array_add(drafts, draft);
        good = may_replace(path, file_at(bundle, i), error) &&
               write_draft(path, draft, file_at(bundle, i), error);
    }
    for (uint32_t i = 0; i < drafts->len; i++) {
        if (good && g_rename(drafts->pdata[i], paths->pdata[i]) != 0) {
            good = fail(error, paths->pdata[i], g_strerror(errno));
        }
        if (!good) {
            g_unlink(drafts->pdata[i]);
        }
    }
    return good;
}
