#include "front/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    SNIFFED_BYTES = 4096
};

static bool starts_with(const uint8_t *bytes, size_t length, const char *mark, size_t mark_length) {
    return length >= mark_length && memcmp(bytes, mark, mark_length) == 0;
}

/* The name of a 16- or 32-bit encoding that the bytes show, or NULL. */
static const char *wide_encoding(const uint8_t *bytes, size_t length) {
    if (starts_with(bytes, length, "\xff\xfe\0\0", 4)) {
        return "UTF-32LE";
    }
    if (starts_with(bytes, length, "\0\0\xfe\xff", 4)) {
        return "UTF-32BE";
    }
    if (starts_with(bytes, length, "\xff\xfe", 2)) {
        return "UTF-16LE";
    }
    if (starts_with(bytes, length, "\xfe\xff", 2)) {
        return "UTF-16BE";
    }
    /* With no mark, UTF-16 shows in the zero half of each ASCII character. */
    const size_t sniffed = MIN(length, (size_t)SNIFFED_BYTES);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sniffed; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    if (zeros[1] > sniffed / 8 && zeros[1] > 8 * zeros[0]) {
        return "UTF-16LE";
    }
    return zeros[0] > sniffed / 8 && zeros[0] > 8 * zeros[1] ? "UTF-16BE" : NULL;
}

static void append_legacy_byte(GString *text, char byte, char *known[128]) {
    char **decoded = &known[(uint8_t)byte & 127];
    if (*decoded == NULL) {
        *decoded = g_convert(&byte, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    }
    if (*decoded == NULL) {
        *decoded = g_convert(&byte, 1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
    }
    g_string_append(text, *decoded != NULL ? *decoded : "\xef\xbf\xbd");
}

/* Keeps what is UTF-8 and reads each other byte as Windows-1252, since files get mixed. */
static GString *decode_narrow(const char *bytes, size_t length, bool *legacy) {
    GString *text = g_string_sized_new(length);
    char *known[128] = {NULL};
    const char *const end = bytes + length;
    const char *valid_end = NULL;
    while (!g_utf8_validate(bytes, end - bytes, &valid_end)) {
        g_string_append_len(text, bytes, valid_end - bytes);
        append_legacy_byte(text, *valid_end, known);
        bytes = valid_end + 1;
        *legacy = true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++) {
        g_free(known[i]);
    }
    return g_string_append_len(text, bytes, end - bytes);
}

static void normalize(GString *text) {
    size_t from = 0;
    size_t to = 0;
    while (strncmp(text->str + from, "\xef\xbb\xbf", 3) == 0) {
        from += 3;
    }
    for (; from < text->len; from++) {
        if (text->str[from] != '\r') {
            text->str[to++] = text->str[from];
        } else if (text->str[from + 1] != '\n') {
            text->str[to++] = '\n';
        }
    }
    g_string_truncate(text, to);
}

Source *source_from_bytes(const char *name, const void *bytes, size_t length, GError **error) {
    const char *const encoding = wide_encoding(bytes, length);
    const char *narrow = length > 0 ? bytes : "";
    g_autofree char *converted = NULL;
    if (encoding != NULL) {
        converted = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        if (converted == NULL) {
            g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                        "%s starts as %s text, but is cut short or damaged", name, encoding);
            return NULL;
        }
        narrow = converted;
    }
    const char *const nul = memchr(narrow, 0, length);
    if (nul != NULL) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                    "%s is not a text file: it has a zero byte at offset %td", name, nul - narrow);
        return NULL;
    }
    Source *source = g_new0(Source, 1);
    GString *text = decode_narrow(narrow, length, &source->legacy_encoding);
    normalize(text);
    source->name = g_strdup(name);
    source->length = (uint32_t)text->len;
    source->text = g_string_free(text, FALSE);
    return source;
}

static bool read_stream(FILE *stream, const char *name, size_t byte_limit, GString *bytes,
                        GError **error) {
    char block[65536];
    size_t count = 0;
    while ((count = fread(block, 1, sizeof block, stream)) > 0) {
        if (bytes->len + count > byte_limit) {
            g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                        "%s is larger than the file size limit of %zu bytes", name, byte_limit);
            return false;
        }
        g_string_append_len(bytes, block, (gssize)count);
    }
    if (ferror(stream)) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_IO, "cannot read %s: %s", name,
                    g_strerror(errno));
        return false;
    }
    return true;
}

Source *source_read(const char *path, size_t byte_limit, GError **error) {
    const bool from_stdin = strcmp(path, "-") == 0;
    const char *const name = from_stdin ? SOURCE_STANDARD_INPUT : path;
    FILE *stream = from_stdin ? stdin : fopen(path, "rb");
    if (stream == NULL) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_IO, "cannot open %s: %s", name,
                    g_strerror(errno));
        return NULL;
    }
    g_autoptr(GString) bytes = g_string_new(NULL);
    const bool complete = read_stream(stream, name, byte_limit, bytes, error);
    if (!from_stdin) {
        fclose(stream);
    }
    return complete ? source_from_bytes(name, bytes->str, bytes->len, error) : NULL;
}

void source_free(Source *source) {
    if (source != NULL) {
        g_free(source->name);
        g_free(source->text);
        g_free(source);
    }
}

Position source_position(const Source *source, uint32_t offset) {
    const char *const at = source->text + MIN(offset, source->length);
    const char *line = source->text;
    Position position = {.line = 1};
    for (const char *next; (next = memchr(line, '\n', (size_t)(at - line))) != NULL;) {
        line = next + 1;
        position.line++;
    }
    position.column = 1 + (uint32_t)g_utf8_strlen(line, at - line);
    position.line_span.begin = (uint32_t)(line - source->text);
    position.line_span.end = position.line_span.begin + (uint32_t)strcspn(line, "\n");
    return position;
}
