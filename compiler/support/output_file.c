#include "support/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool fail(GError **error, const char *path, const char *reason) {
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "cannot write %s: %s", path, reason);
    return false;
}

/* One spelling for each file, whether or not it exists yet. */
static char *resolve(const char *path) {
    char real[PATH_MAX];
    if (realpath(path, real) != NULL) {
        return g_strdup(real);
    }
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    return g_build_filename(realpath(folder, real) != NULL ? real : folder, name, NULL);
}

static bool is_target(const OutputFile *file, const char *path) {
    g_autofree char *resolved = path != NULL ? resolve(path) : NULL;
    return resolved != NULL && g_strcmp0(file->target, resolved) == 0;
}

static FILE *open_draft(OutputFile *file) {
    g_autofree char *folder = g_path_get_dirname(file->target);
    g_autofree char *draft = g_build_filename(folder, ".freqc-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(draft, O_RDWR, 0666);
    if (descriptor < 0) {
        return NULL;
    }
    file->draft = g_steal_pointer(&draft);
    return fdopen(descriptor, "w+b");
}

static void drop_draft(OutputFile *file) {
    if (file->draft != NULL) {
        g_unlink(file->draft);
        g_free(g_steal_pointer(&file->draft));
    }
}

/* As /dev/stdout is, even where the shell has sent that to a file. */
static bool is_standard_output(const GStatBuf *status) {
    GStatBuf output;
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == status->st_dev &&
           output.st_ino == status->st_ino;
}

static bool open_stream(OutputFile *file, GError **error) {
    const char *path = file->path;
    GStatBuf status;
    const bool exists = g_stat(path, &status) == 0;
    if (path[0] == '\0') {
        return fail(error, "a file", "its name is empty");
    }
    if (exists ? g_access(path, W_OK) != 0 : errno != ENOENT) {
        return fail(error, path, g_strerror(errno));
    }
    if (strcmp(path, "-") == 0 || (exists && is_standard_output(&status))) {
        const int copy = dup(STDOUT_FILENO);
        file->stream = copy >= 0 ? fdopen(copy, "wb") : NULL;
    } else if (exists && !S_ISREG(status.st_mode)) {
        file->stream = fopen(path, "wb");
    } else if (g_str_has_suffix(path, "/")) {
        errno = EISDIR;
    } else {
        file->target = resolve(path);
        file->stream = open_draft(file);
    }
    const bool opened = file->stream != NULL || fail(error, path, g_strerror(errno));
    drop_draft(file); /* the text waits in a file with no name, which no signal can leave behind */
    return opened;
}

bool output_files_open(OutputFile **files, const char *const *paths, size_t count,
                       const char *const *inputs, size_t input_count, GError **error) {
    for (size_t i = 0; i < count; i++) {
        if (paths[i] == NULL) {
            continue;
        }
        files[i] = g_new0(OutputFile, 1);
        files[i]->path = g_strdup(paths[i]);
        if (!open_stream(files[i], error)) {
            return false;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (g_strcmp0(paths[i], paths[earlier]) == 0 || is_target(files[i], paths[earlier])) {
                return fail(error, paths[i], "two outputs have that name");
            }
        }
        for (size_t input = 0; input < input_count; input++) {
            if (is_target(files[i], inputs[input])) {
                return fail(error, paths[i], "this command reads that file");
            }
        }
    }
    return true;
}

static bool copy_to_draft(OutputFile *file) {
    FILE *draft = fseek(file->stream, 0, SEEK_SET) == 0 ? open_draft(file) : NULL;
    if (draft == NULL) {
        return false;
    }
    char block[1 << 16];
    size_t length = 0;
    do {
        length = fread(block, 1, sizeof block, file->stream);
    } while (fwrite(block, 1, length, draft) == sizeof block);
    GStatBuf earlier;
    const bool copied =
        !ferror(file->stream) && !ferror(draft) &&
        (g_stat(file->target, &earlier) != 0 || fchmod(fileno(draft), earlier.st_mode & 0777) == 0);
    return fclose(draft) == 0 && copied;
}

static bool finish_text(OutputFile *file, GError **error) {
    errno = EIO; /* in case only an earlier write failed */
    return (fflush(file->stream) == 0 && !ferror(file->stream) &&
            (file->target == NULL || copy_to_draft(file))) ||
           fail(error, file->path, g_strerror(errno));
}

bool output_files_commit(OutputFile *const *files, size_t count, GError **error) {
    for (size_t i = 0; i < count; i++) {
        if (files[i] != NULL && !finish_text(files[i], error)) {
            return false;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (files[i] == NULL || files[i]->draft == NULL) {
            continue;
        }
        if (g_rename(files[i]->draft, files[i]->target) != 0) {
            return fail(error, files[i]->path, g_strerror(errno));
        }
        g_free(g_steal_pointer(&files[i]->draft));
    }
    return true;
}

void output_file_free(OutputFile *file) {
    if (file == NULL) {
        return;
    }
    if (file->stream != NULL) {
        fclose(file->stream);
    }
    drop_draft(file);
    g_free(file->path);
    g_free(file->target);
    g_free(file);
}
