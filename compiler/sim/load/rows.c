#include "sim/load/rows.h"

#include "sim/load/separator.h"
#include "sim/load/size_limits.h"

#include <string.h>

enum {
    END_OF_DOS_FILE = 0x1A,
    ZERO_WIDTH_SPACE = 0x200B,
    BYTE_ORDER_MARK = 0xFEFF,
    /* Unicode normalization takes quadratic time on a long run of accents. */
    MOST_NORMALIZED_BYTES = 1024,
};

/* The length of the white-space character here, or 0. A line's end is not one. */
static uint32_t blank_at(const char *at) {
    if ((uint8_t)*at < 0x80) {
        return *at == ' ' || *at == '\t' || *at == '\f' || *at == END_OF_DOS_FILE;
    }
    if (((uint8_t)*at & 0xC0) == 0x80) {
        return 0;
    }
    const gunichar character = g_utf8_get_char(at);
    const bool blank = g_unichar_isspace(character) || character == ZERO_WIDTH_SPACE ||
                       character == BYTE_ORDER_MARK;
    return blank ? (uint32_t)(g_utf8_next_char(at) - at) : 0;
}

void tidy_text(GString *text, size_t start) {
    size_t to = start;
    size_t end = start;
    bool ascii = true;
    for (size_t from = start; from < text->len;) {
        const uint32_t blank = text->str[from] == '\n' ? 1 : blank_at(text->str + from);
        if (blank == 0) {
            ascii = ascii && (uint8_t)text->str[from] < 0x80;
            text->str[to++] = text->str[from++];
            end = to;
        } else {
            text->str[to] = ' ';
            to += to > start;
            from += blank;
        }
    }
    g_string_truncate(text, end);
    if (!ascii && end - start <= MOST_NORMALIZED_BYTES) {
        g_autofree char *composed = g_utf8_normalize(text->str + start, -1, G_NORMALIZE_NFC);
        if (composed != NULL) {
            g_string_append(g_string_truncate(text, start), composed);
        }
    }
}

/* Excel's `sep=;` line. Returns 0 where there is none. */
static char declared_separator(const char *text) {
    text += *text == '"';
    if (g_ascii_strncasecmp(text, "sep=", 4) == 0 && text[4] != '\0' && strchr("\t;,| ", text[4])) {
        return text[4];
    }
    return '\0';
}

Rows rows_open(const Source *source, char separator, Diagnostics *diagnostics) {
    Rows rows = {.source = source,
                 .diagnostics = diagnostics,
                 .separator = declared_separator(source->text),
                 .fields = g_array_new(FALSE, FALSE, sizeof(Field)),
                 .texts = g_string_new(NULL)};
    if (rows.separator != '\0') {
        rows.offset = (uint32_t)strcspn(source->text, "\n");
    } else if (separator != '\0') {
        rows.separator = separator;
    } else {
        rows.separator = find_separator(source->text);
    }
    return rows;
}

void rows_clear(Rows *rows) {
    if (rows->fields != NULL) {
        g_array_unref(rows->fields);
        g_string_free(rows->texts, TRUE);
    }
    *rows = (Rows){0};
}

static const char *here(const Rows *rows) {
    return rows->source->text + rows->offset;
}

static bool at_line_end(const Rows *rows) {
    return *here(rows) == '\n' || *here(rows) == '\0';
}

static void skip_line(Rows *rows) {
    rows->offset += (uint32_t)strcspn(here(rows), "\n");
}

static void skip_padding(Rows *rows, char separator) {
    while (blank_at(here(rows)) > 0 && (separator != '\t' || *here(rows) != '\t')) {
        rows->offset += blank_at(here(rows));
    }
}

static bool at_field_end(const Rows *rows, char separator) {
    return at_line_end(rows) ||
           (separator == ' ' ? blank_at(here(rows)) > 0 : *here(rows) == separator);
}

static bool fail(Rows *rows, Span span, const char *message) {
    if (rows->diagnostics != NULL) {
        report_error(rows->diagnostics, rows->source, span, "%s", message);
    }
    rows->failed = true;
    return false;
}

static bool read_quoted(Rows *rows, char separator) {
    const uint32_t opening = rows->offset++;
    for (;;) {
        const char *quote = strchr(here(rows), '"');
        if (quote == NULL) {
            return fail(rows, (Span){opening, opening + 1}, "this quote is never closed");
        }
        const bool doubled = quote[1] == '"';
        g_string_append_len(rows->texts, here(rows), quote - here(rows) + doubled);
        rows->offset = (uint32_t)(quote - rows->source->text) + 1 + doubled;
        if (!doubled) {
            break;
        }
    }
    if (separator != ' ') {
        skip_padding(rows, separator);
    }
    return at_field_end(rows, separator) ||
           fail(rows, (Span){opening, rows->offset},
                "text follows this field's closing quote; write a quote inside quotes as \"\"");
}

/* As in `1,2 # spare`. After a word, as in `Room # 5`, a # is part of the name. */
static void cut_comment_after_number(Rows *rows, size_t start) {
    const char *text = rows->texts->str + start;
    const size_t digits = strspn(text, "0123456789.-");
    const size_t gap = strspn(text + digits, " \t");
    if (digits > 0 && gap > 0 && text[digits + gap] == '#') {
        g_string_truncate(rows->texts, start + digits);
        skip_line(rows);
    }
}

static bool read_field(Rows *rows, char separator) {
    const size_t start = rows->texts->len;
    Field field = {.span.begin = rows->offset};
    if (*here(rows) == '"') {
        if (!read_quoted(rows, separator)) {
            return false;
        }
    } else {
        const char *begin = here(rows);
        if (rows->fields->len >= 2 && starts_dictionary(begin)) {
            skip_line(rows);
        }
        while (!at_field_end(rows, separator)) {
            rows->offset++;
        }
        g_string_append_len(rows->texts, begin, here(rows) - begin);
        cut_comment_after_number(rows, start);
    }
    field.span.end = rows->offset;
    if (rows->fields->len == MOST_COLUMNS) {
        return fail(rows, field.span, "this row is past the limit of 4096 columns");
    }
    tidy_text(rows->texts, start);
    g_string_append_c(rows->texts, '\0');
    g_array_append_val(rows->fields, field);
    return true;
}

/* Lists typed by hand mix tabs and spaces, which is harmless on a line of numbers alone. */
static bool spaces_split_numbers(const char *line) {
    bool split = false;
    for (const char *at = line; *at != '\n' && *at != '\0'; at++) {
        if (!g_ascii_isdigit(*at) && strchr("\t .,-", *at) == NULL) {
            return false;
        }
        if (*at == ' ' && at > line && g_ascii_isdigit(at[-1])) {
            const char next = at[strspn(at, " ")];
            split = split || g_ascii_isdigit(next) || next == '-';
        }
    }
    return split;
}

static bool read_fields(Rows *rows) {
    char separator = rows->separator;
    if (separator == '\t' && spaces_split_numbers(here(rows))) {
        separator = ' ';
    }
    g_array_set_size(rows->fields, 0);
    g_string_truncate(rows->texts, 0);
    for (;;) {
        skip_padding(rows, separator);
        if (separator == ' ' && here(rows)[0] == '#' && blank_at(here(rows) + 1) > 0) {
            skip_line(rows);
        }
        if (separator == ' ' && at_line_end(rows)) {
            return true;
        }
        if (!read_field(rows, separator)) {
            return false;
        }
        if (at_line_end(rows)) {
            return true;
        }
        rows->offset += separator != ' ';
    }
}

static bool skip_comment(Rows *rows) {
    const char *line = here(rows) + strspn(here(rows), " \t");
    const size_t mark = comment_mark(line);
    if (mark == 0) {
        return false;
    }
    rows->last_comment = (uint32_t)(line + mark - rows->source->text);
    skip_line(rows);
    rows->row_like_comments += (g_ascii_isalnum(line[mark]) || (uint8_t)line[mark] >= 0x80) &&
                               memchr(line, rows->separator, (size_t)(here(rows) - line)) != NULL;
    return true;
}

/* The texts are in place only now, as their buffer may have moved. */
static void finish_row(Rows *rows, uint32_t begin) {
    Row *row = &rows->row;
    *row = (Row){(Field *)rows->fields->data, 0, rows->fields->len, {begin, rows->offset}};
    const char *text = rows->texts->str;
    for (uint32_t i = 0; i < row->written; i++) {
        row->fields[i].text = text;
        row->count = *text != '\0' ? i + 1 : row->count;
        text += strlen(text) + 1;
    }
}

const Row *rows_next(Rows *rows) {
    while (!rows->failed && *here(rows) != '\0') {
        const uint32_t begin = rows->offset;
        if (*here(rows) == '\n') {
            rows->offset++;
        } else if (!skip_comment(rows) && read_fields(rows)) {
            finish_row(rows, begin);
            if (rows->row.count > 0) {
                return &rows->row;
            }
        }
    }
    return NULL;
}

Row *row_copy(const Row *row) {
    size_t size = sizeof *row + row->count * sizeof(Field);
    for (uint32_t i = 0; i < row->count; i++) {
        size += strlen(row->fields[i].text) + 1;
    }
    Row *copy = g_malloc(size);
    *copy = *row;
    copy->fields = (Field *)(copy + 1);
    char *text = (char *)(copy->fields + row->count);
    for (uint32_t i = 0; i < row->count; i++) {
        copy->fields[i] = (Field){text, row->fields[i].span};
        text = g_stpcpy(text, row->fields[i].text) + 1;
    }
    return copy;
}

Field row_field(const Row *row, uint32_t column) {
    return column < row->count ? row->fields[column] : (Field){"", {row->span.end, row->span.end}};
}
