#include "sim/load/separator.h"

#include "sim/load/decimal.h"

#include <glib.h>
#include <stdint.h>
#include <string.h>

enum {
    SAMPLED_LINES = 200,
    SAMPLED_LINE_BYTES = 4096,
};

/* The earlier one wins a tie. */
static const char SEPARATORS[] = "\t;,| ";

bool starts_spreadsheet_error(const char *text) {
    if (text[0] != '#') {
        return false;
    }
    const size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(text, "#N/A", 4) == 0 ||
           (length >= 3 && (text[1 + length] == '!' || text[1 + length] == '?'));
}

size_t comment_mark(const char *line) {
    if (line[0] == '#' && !starts_spreadsheet_error(line)) {
        return 1;
    }
    if (line[0] == '`' && line[1] == '`' && line[2] == '`') { /* pasted with its code fence */
        return 3;
    }
    return line[0] == '/' && line[1] == '/' ? 2 : line[0] == '%';
}

bool starts_dictionary(const char *text) {
    return text[0] == '{' && (text[1] == '}' || text[1] == '\'' || text[1] == '"');
}

/* The line with each quoted text as one letter, and without a dictionary or a closing comment. */
static char *outline_of(const char *line) {
    GString *outline = g_string_new(NULL);
    bool quoted = false;
    for (const char *at = line; *at != '\n' && *at != '\0' && at - line < SAMPLED_LINE_BYTES;
         at++) {
        const bool comment =
            strncmp(at, " # ", 3) == 0 && strpbrk(outline->str, SEPARATORS) != NULL;
        if (!quoted && (starts_dictionary(at) || comment)) {
            break;
        }
        if (*at == '"' && (quoted || at == line || strchr(SEPARATORS, at[-1]) || at[-1] == '"')) {
            quoted = !quoted;
            g_string_append_c(outline, 'q');
        } else if (!quoted) {
            g_string_append_c(outline, *at);
        }
    }
    return g_strstrip(g_string_free(outline, FALSE));
}

/* As in `7;21,5` or `7 21,5`: something else splits the line, and each comma is inside a number. */
static bool commas_are_decimal(const char *outline) {
    g_auto(GStrv) words = g_strsplit_set(outline, "\t;| ", -1);
    if (g_strv_length(words) < 2) {
        return false;
    }
    const bool nameless = strchr(words[0], ',') != NULL; /* `0,5 2,5` is, but `7,21 C` is not */
    for (char **word = words; *word != NULL; word++) {
        const char *comma = strchr(*word, ',');
        if (comma != NULL ? comma == *word || comma[1] == '\0' || !is_number(*word)
                          : nameless && **word != '\0' && !is_number(*word) &&
                                strpbrk(outline, "\t;|") == NULL) {
            return false;
        }
    }
    return true;
}

static void vote(const char *line, uint32_t votes[]) {
    g_autofree char *outline = outline_of(line);
    bool voted = false;
    for (size_t i = 0; SEPARATORS[i] != '\0'; i++) {
        const char *found = strchr(outline, SEPARATORS[i]);
        if (found == NULL || (*found == ',' && commas_are_decimal(outline)) ||
            (*found == ' ' && voted)) {
            continue;
        }
        votes[i]++;
        voted = true;
    }
}

char find_separator(const char *text) {
    uint32_t votes[sizeof SEPARATORS] = {0};
    for (uint32_t lines = 0; lines < SAMPLED_LINES; text += strcspn(text, "\n")) {
        text += strspn(text, " \t\n");
        if (*text == '\0') {
            break;
        }
        if (comment_mark(text) == 0) {
            vote(text, votes);
            lines++;
        }
    }
    size_t best = 0;
    for (size_t i = 1; SEPARATORS[i] != '\0'; i++) {
        best = votes[i] > votes[best] ? i : best;
    }
    return SEPARATORS[votes[best] > 0 ? best : strlen(SEPARATORS) - 1];
}
