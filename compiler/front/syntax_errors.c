/* Words for what the scanner and the grammar refuse, with hints for the common slips. */
#include "front/parse.h"

#include "front/parser.h"
#include "front/spec_limits.h"
#include "front/spelling.h"

#include <string.h>

enum {
    LONGEST_QUOTED = 40
};

#define NAME_RULE "a name is ASCII letters, digits and `_`, and does not start with a digit"

static char *token_text(const Parser *parser, Token token) {
    const char *const text = parser->source->text + token.span.begin;
    const uint32_t length = token.span.end - token.span.begin;
    if (length <= LONGEST_QUOTED) {
        return g_strndup(text, length);
    }
    const char *const cut = g_utf8_find_prev_char(text, text + LONGEST_QUOTED);
    return g_strdup_printf("%.*s...", (int)(cut - text), text);
}

/* Further errors on a line are nearly always echoes of the first. */
static void silence_line(Parser *parser, Span span) {
    if (span.begin >= parser->quiet_until) {
        parser->quiet_until =
            span.begin + 1 + (uint32_t)strcspn(parser->source->text + span.begin, "\n");
    }
}

void report_slip(Parser *parser, Token token) {
    static const char *const advice[] = {
        [SLIP_AND] = "is not an operator; write `and`",
        [SLIP_OR] = "is not an operator; write `or`",
        [SLIP_NOT] = "is not an operator; write `not`",
        [SLIP_AT_MOST] = "is not an operator; write `<=`",
        [SLIP_AT_LEAST] = "is not an operator; write `>=`",
        [SLIP_UNEQUAL] = "is not an operator; write `!=`",
        [SLIP_POWER] = "is not an operator; write `^`",
        [SLIP_RANGE] = "does not make a range; write `..`",
        [SLIP_EXPONENT] = "is not a number; write a power of ten as in `5 * 10^-3`",
        [SLIP_BLOCK_COMMENT] = "does not start a comment; write `#` or `//`",
        [SLIP_FOREIGN_NAME] = ("is a name that C cannot spell: " NAME_RULE),
        [SLIP_RESERVED_NAME] = "is a reserved word, and cannot be a name",
    };
    g_autofree char *text = token_text(parser, token);
    const bool in_name = token.slip == SLIP_FOREIGN_NAME || token.slip == SLIP_RESERVED_NAME;
    if (token.span.begin < parser->quiet_until ||
        (in_name && !g_hash_table_add(parser->reported_names, g_strdup(text)))) {
        return;
    }
    report_error(parser->diagnostics, parser->source, token.span, "`%s` %s", text,
                 advice[token.slip]);
    if (token.kind == TOKEN_STRAY) {
        silence_line(parser, token.span);
    }
}

void report_nesting(Diagnostics *diagnostics, const Source *source, Span span) {
    report_error(diagnostics, source, span, "this is past the nesting limit of %d levels",
                 LIMIT_NESTING);
}

bool note_decimal_comma(Diagnostics *diagnostics, const Source *source, Span before) {
    const char *const comma = source->text + before.end;
    if (before.end == 0 || !g_ascii_isdigit(comma[-1]) || comma[0] != ',' ||
        !g_ascii_isdigit(comma[1])) {
        return false;
    }
    report_note(diagnostics, source, (Span){before.end, before.end + 1},
                "a decimal takes a point, as in `0.5`, and digits are not grouped");
    return true;
}

static bool is_name(Token token) {
    return token.kind == TOKEN_NAME || token.kind == TOKEN_RULE_NAME;
}

static bool is_reserved(Token token) {
    return token.kind >= TOKEN_SPEC && token.kind <= TOKEN_MOD;
}

static bool opens_statement(Token token) {
    return token.kind == TOKEN_RULE_NAME ||
           (token.kind >= TOKEN_SPEC && token.kind <= TOKEN_APPROXIMATE);
}

static bool touch(Token first, Token second) {
    return first.span.end == second.span.begin;
}

static bool share_a_line(const Parser *parser, Token first, Token second) {
    return first.span.end <= second.span.begin &&
           memchr(parser->source->text + first.span.end, '\n',
                  second.span.begin - first.span.end) == NULL;
}

static char *explain_stray(const Parser *parser, Token token) {
    const char *const text = parser->source->text + token.span.begin;
    const gunichar character = g_utf8_get_char(text);
    if (character == '%') {
        return g_strdup("`%` only ends a number, as in `50%`; for a remainder write `mod`");
    }
    if (character == '|') {
        return g_strdup("`|` is not an operator; write `or`, or `abs(...)`");
    }
    if (character == '"' || character == '\'') {
        return g_strdup("names take no quotes: " NAME_RULE);
    }
    if (character < 128 && g_ascii_isgraph((char)character)) {
        return g_strdup_printf("unexpected character `%c`", (char)character);
    }
    return g_strdup_printf("unexpected character U+%04X", character);
}

/* For `2nd`, `dark-red` and `1` where a name is declared. */
static char *explain_bad_name(const Parser *parser, const Expected *expected) {
    const Token before = parser_token(parser, -1);
    const Token token = parser_token(parser, 0);
    const Token after = parser_token(parser, 1);
    if (expected->term || expected->operator_sign) {
        return NULL;
    }
    const bool starts_badly = token.kind == TOKEN_NUMBER && touch(token, after) && is_name(after);
    const bool goes_on_badly = is_name(before) && touch(before, token) && touch(token, after) &&
                               (token.kind == '-' || token.kind == TOKEN_STRAY) &&
                               (is_name(after) || is_reserved(after) || after.kind == TOKEN_NUMBER);
    if (starts_badly || goes_on_badly) {
        g_autofree char *text = token_text(
            parser,
            (Token){.span = span_join(starts_badly ? token.span : before.span, after.span)});
        return g_strdup_printf("`%s` is a name that C cannot spell: " NAME_RULE, text);
    }
    if (expected->name && token.kind == TOKEN_NUMBER) {
        return g_strdup("C cannot spell a number as a name; numeric values are a range, as in "
                        "`input 0..9`");
    }
    if (expected->name && is_reserved(token) && share_a_line(parser, before, token)) {
        g_autofree char *text = token_text(parser, token);
        return g_strdup_printf("`%s` is a reserved word, and cannot be a name", text);
    }
    return NULL;
}

static const char *nearest_keyword(const char *word, const char *const *keywords) {
    Spelling spelling = {.written = word};
    for (; *keywords != NULL; keywords++) {
        spelling_consider(&spelling, *keywords);
    }
    return spelling.best;
}

/* For a name where a statement could start. */
static char *explain_word(const Parser *parser, bool starts_line) {
    static const char *const openers[] = {"input", "output", "spec", "let", "approximate", NULL};
    static const char *const joiners[] = {"and", "or", "mod", "within", NULL};
    static const char *const seconds[] = {"when", "otherwise", NULL};
    const Token after = parser_token(parser, 1);
    g_autofree char *word = token_text(parser, parser_token(parser, 0));
    g_autofree char *next = token_text(parser, after);
    const char *second = strcmp(next, "if") == 0     ? "when"
                         : strcmp(next, "else") == 0 ? "otherwise"
                                                     : nearest_keyword(next, seconds);
    if (second != NULL && is_name(after)) {
        return g_strdup_printf("`%s %s` does not start a rule; did you mean `%s %s`?", word, next,
                               word, second);
    }
    const char *keyword = starts_line ? nearest_keyword(word, openers) : NULL;
    keyword = keyword != NULL ? keyword : nearest_keyword(word, joiners);
    if (keyword != NULL) {
        return g_strdup_printf("unexpected `%s`; did you mean `%s`?", word, keyword);
    }
    if (!starts_line) {
        return NULL;
    }
    if (after.kind == '=') {
        return g_strdup_printf("to name a term or a condition, write `let %s = ...`", word);
    }
    if (after.kind == '-' && touch(parser_token(parser, 0), after)) {
        return g_strdup_printf("`%s-` starts a name that C cannot spell: " NAME_RULE, word);
    }
    return g_strdup_printf("expected `when` or `otherwise` after `%s`", word);
}

static char *explain_slip(const Parser *parser, const Expected *expected) {
    const Token before = parser_token(parser, -1);
    const Token token = parser_token(parser, 0);
    const bool starts_line = !share_a_line(parser, before, token);
    char *message = explain_bad_name(parser, expected);
    if (message == NULL && token.kind == TOKEN_STRAY) {
        message = explain_stray(parser, token);
    }
    if (message == NULL && token.kind == TOKEN_NAME && expected->statement &&
        !touch(before, token)) {
        message = explain_word(parser, starts_line);
    }
    if (message == NULL && expected->operator_sign && !starts_line && !is_name(before) &&
        (token.kind == TOKEN_NAME || token.kind == '(')) {
        g_autofree char *text = token_text(parser, token);
        message = g_strdup_printf("expected an operator before `%s`; a product needs `*`, as in "
                                  "`2 * p(a)`",
                                  text);
    }
    if (message == NULL && (token.kind == TOKEN_WHEN || token.kind == TOKEN_OTHERWISE)) {
        g_autofree char *text = token_text(parser, token);
        message = g_strdup_printf("expected the name of an output before `%s`", text);
    }
    return message;
}

static void append_choices(GString *text, const Expected *expected) {
    g_autoptr(GPtrArray) choices = g_ptr_array_new_with_free_func(g_free);
    if (expected->operator_sign) {
        g_ptr_array_add(choices, g_strdup("an operator"));
    } else if (expected->term || expected->name) {
        g_ptr_array_add(choices, g_strdup(expected->term ? "a term" : "a name"));
    }
    for (const char *at = expected->punctuation; *at != '\0'; at++) {
        /* After a term, `=` is taken only in order to correct it. */
        if (*at != '=' || !expected->operator_sign) {
            g_ptr_array_add(choices, *at == '.' ? g_strdup("`..`") : g_strdup_printf("`%c`", *at));
        }
    }
    if (expected->statement) {
        g_ptr_array_add(choices, g_strdup("a new statement"));
    }
    for (guint i = 0; i < choices->len; i++) {
        g_string_append(text, i == 0 ? "" : i + 1 < choices->len ? ", " : " or ");
        g_string_append(text, choices->pdata[i]);
    }
}

void report_syntax_error(Parser *parser, const Expected *expected) {
    const Token before = parser_token(parser, -1);
    const Token token = parser_token(parser, 0);
    const bool cut_short = token.kind == TOKEN_YYEOF ||
                           (opens_statement(token) && !share_a_line(parser, before, token));
    const Span span = cut_short ? (Span){before.span.end, before.span.end} : token.span;
    if (parser->syntax->abandoned || span.begin < parser->quiet_until) {
        return;
    }
    silence_line(parser, span);
    g_autofree char *hint = explain_slip(parser, expected);
    g_autoptr(GString) message = g_string_new(hint != NULL ? hint : "expected ");
    if (hint == NULL) {
        g_autofree char *text = token_text(parser, cut_short ? before : token);
        append_choices(message, expected);
        g_string_append_printf(message, cut_short ? " after `%s`" : ", not `%s`", text);
    }
    report_error(parser->diagnostics, parser->source, span, "%s", message->str);
    if (token.kind == ',') {
        note_decimal_comma(parser->diagnostics, parser->source, before.span);
    }
}
