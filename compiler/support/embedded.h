/* Text files compiled into the tool, so that it works with no checkout beside it: everything
 * under runtime/, and every folder named assets under compiler/. */
#ifndef SUPPORT_EMBEDDED_H
#define SUPPORT_EMBEDDED_H

typedef struct {
    const char *path; /* from the top of the source tree */
    const char *text;
} EmbeddedFile;

/* Ends with an entry whose path is NULL. */
extern const EmbeddedFile embedded_files[];

/* The text of the file at `path`, or NULL if there is none. */
const char *embedded_text(const char *path);

#endif
