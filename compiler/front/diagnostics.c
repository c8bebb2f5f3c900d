#include "front/diagnostics.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_MESSAGES = 25,
    QUOTED_BEFORE = 80,
    QUOTED_AFTER = 80
};

typedef struct {
    const char *word;
    const char *colour;
} Severity;

static const Severity ERROR = {"error", "\033[1;31m"};
static const Severity WARNING = {"warning", "\033[1;35m"};
static const Severity NOTE = {"note", "\033[1;36m"};
static const char BOLD[] = "\033[1m";
static const char PLAIN[] = "\033[0m";

static void set_style(Diagnostics *diagnostics, const char *style) {
    if (diagnostics->colour) {
        g_string_append(diagnostics->text, style);
    }
}

/* A file's control characters must not reach the terminal. */
static gunichar visible(gunichar character) {
    if (character == '\t') {
        return ' ';
    }
    return g_unichar_iscntrl(character) || g_unichar_type(character) == G_UNICODE_FORMAT
               ? 0xFFFD
               : character;
}

void append_visible(GString *text, const char *raw) {
    g_autofree char *valid = g_utf8_make_valid(raw, -1);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        g_string_append_unichar(text, visible(g_utf8_get_char(at)));
    }
}

static uint32_t character_start(const Source *source, uint32_t offset) {
    while (((uint8_t)source->text[offset] & 0xC0) == 0x80) {
        offset--;
    }
    return offset;
}

/* The part of a long line that is near the offset. */
static Span quoted_part(const Source *source, Span line, uint32_t offset) {
    return (Span){
        offset - line.begin > QUOTED_BEFORE ? character_start(source, offset - QUOTED_BEFORE)
                                            : line.begin,
        line.end - offset > QUOTED_AFTER ? character_start(source, offset + QUOTED_AFTER)
                                         : line.end,
    };
}

static void quote_line(Diagnostics *diagnostics, const Severity *severity, const Source *source,
                       Span span, Position position) {
    const uint32_t begin = character_start(source, MIN(span.begin, source->length));
    const Span part = quoted_part(source, position.line_span, begin);
    GString *text = diagnostics->text;
    g_string_append_printf(text, "%5u | ", position.line);
    uint32_t indent = 0;
    uint32_t marked = 0;
    if (part.begin > position.line_span.begin) {
        g_string_append(text, "...");
        indent = 3;
    }
    for (uint32_t at = part.begin; at < part.end;) {
        const gunichar shown = visible(g_utf8_get_char(source->text + at));
        const uint32_t width = g_unichar_iszerowidth(shown) ? 0 : g_unichar_iswide(shown) ? 2 : 1;
        g_string_append_unichar(text, shown);
        indent += at < begin ? width : 0;
        marked += at >= begin && at < span.end ? width : 0;
        at = (uint32_t)(g_utf8_next_char(source->text + at) - source->text);
    }
    g_string_append(text, part.end < position.line_span.end ? "...\n" : "\n");
    const int margin = snprintf(NULL, 0, "%5u", position.line);
    g_string_append_printf(text, "%*s | %*s", margin, "", (int)indent, "");
    set_style(diagnostics, severity->colour);
    g_string_append_c(text, '^');
    for (; marked > 1; marked--) {
        g_string_append_c(text, '~');
    }
    set_style(diagnostics, PLAIN);
    g_string_append_c(text, '\n');
}

static void append_message(Diagnostics *diagnostics, const Severity *severity, const Source *source,
                           Span span, const char *message) {
    if (diagnostics->text == NULL) {
        diagnostics->text = g_string_new(NULL);
    }
    GString *text = diagnostics->text;
    Position position = {0};
    set_style(diagnostics, BOLD);
    if (source != NULL) {
        position = source_position(source, span.begin);
        append_visible(text, source->name);
        g_string_append_printf(text, ":%u:%u: ", position.line, position.column);
    } else {
        g_string_append(text, "freqc: ");
    }
    set_style(diagnostics, severity->colour);
    g_string_append_printf(text, "%s: ", severity->word);
    set_style(diagnostics, PLAIN);
    append_visible(text, message);
    g_string_append_c(text, '\n');
    if (source != NULL) {
        quote_line(diagnostics, severity, source, span, position);
    }
}

/* Counts a message of one severity, and says whether there is still room to show it. */
static bool admit(Diagnostics *diagnostics, const Severity *severity) {
    uint32_t *count = severity == &ERROR ? &diagnostics->error_count : &diagnostics->warning_count;
    if (++*count == MOST_MESSAGES + 1) {
        g_autofree char *notice = g_strdup_printf("further %ss are not shown", severity->word);
        append_message(diagnostics, &NOTE, NULL, NO_SPAN, notice);
    }
    diagnostics->dropped_last = *count > MOST_MESSAGES;
    return !diagnostics->dropped_last;
}

void report_error(Diagnostics *diagnostics, const Source *source, Span span, const char *format,
                  ...) {
    if (!admit(diagnostics, &ERROR)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    append_message(diagnostics, &ERROR, source, span, message);
}

void report_warning(Diagnostics *diagnostics, const char *name, const Source *source, Span span,
                    const char *format, ...) {
    if (diagnostics->silenced != NULL && g_strv_contains(diagnostics->silenced, name)) {
        diagnostics->dropped_last = true;
        return;
    }
    const Severity *severity = diagnostics->warnings_are_errors ? &ERROR : &WARNING;
    if (!admit(diagnostics, severity)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *named = g_strdup_printf("%s [-W%s]", message, name);
    append_message(diagnostics, severity, source, span, named);
}

void report_note(Diagnostics *diagnostics, const Source *source, Span span, const char *format,
                 ...) {
    if (diagnostics->dropped_last) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    append_message(diagnostics, &NOTE, source, span, message);
}

const char *diagnostics_text(const Diagnostics *diagnostics) {
    return diagnostics->text != NULL ? diagnostics->text->str : "";
}

void diagnostics_flush(Diagnostics *diagnostics) {
    fputs(diagnostics_text(diagnostics), stderr);
    diagnostics_clear(diagnostics);
    diagnostics->dropped_last = false;
}

void diagnostics_clear(Diagnostics *diagnostics) {
    if (diagnostics->text != NULL) {
        g_string_free(diagnostics->text, TRUE);
        diagnostics->text = NULL;
    }
}
