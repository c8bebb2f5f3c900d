/* A file that a command writes. It is opened first, so that a bad path fails at once, and it takes
 * its name only when it is whole, so that a failed or killed run leaves the folder as it was. */
#ifndef SUPPORT_OUTPUT_FILE_H
#define SUPPORT_OUTPUT_FILE_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    char *path;   /* as it was given */
    char *target; /* with links followed; NULL for a pipe or a device, which is written directly */
    char *draft;  /* the whole text beside the target, between the two steps of a commit */
} OutputFile;

/* Opens `count` files, leaving NULL where a path is NULL. Refuses a path that names the same file
 * as another, or as one of `inputs`, whose NULL entries are skipped. */
bool output_files_open(OutputFile **files, const char *const *paths, size_t count,
                       const char *const *inputs, size_t input_count, GError **error);

/* Gives the files their names, once every one is safely written. Skips NULL entries. */
bool output_files_commit(OutputFile *const *files, size_t count, GError **error);

/* Drops whatever was not committed. */
void output_file_free(OutputFile *file);

#endif
