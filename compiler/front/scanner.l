/* Text to tokens. The text is valid UTF-8 with LF line ends. */

%option reentrant noyywrap nounput noinput nodefault never-interactive 8bit warn
%option prefix="spec_" extra-type="struct Scan *"

%top{
#include "front/parse.h"
#include "front/parser.h"

struct Scan {
    GArray *tokens;
    Span span;
};
}

%{
#define YY_USER_ACTION \
    yyextra->span = (Span){yyextra->span.end, yyextra->span.end + (uint32_t)yyleng};
#define EMIT(kind) emit(yyextra, kind, SLIP_NONE)

static void emit(struct Scan *scan, int kind, Slip slip) {
    const Token token = {kind, slip, scan->span};
    g_array_append_val(scan->tokens, token);
}

static bool is_word(int kind) {
    return kind == TOKEN_NAME || (kind >= TOKEN_SPEC && kind <= TOKEN_MOD);
}

/* Letters outside ASCII join the words that they touch, so that `café` is one name. */
static void emit_word(struct Scan *scan, int kind, Slip slip) {
    GArray *tokens = scan->tokens;
    Token *last = tokens->len > 0 ? &g_array_index(tokens, Token, tokens->len - 1) : NULL;
    if (last != NULL && last->span.end == scan->span.begin && is_word(last->kind) &&
        (slip == SLIP_FOREIGN_NAME || last->slip == SLIP_FOREIGN_NAME)) {
        *last = (Token){TOKEN_NAME, SLIP_FOREIGN_NAME, span_join(last->span, scan->span)};
    } else {
        emit(scan, kind, slip);
    }
}

static void emit_character(struct Scan *scan, gunichar character) {
    if (g_unichar_isalpha(character) || g_unichar_ismark(character)) {
        emit_word(scan, TOKEN_NAME, SLIP_FOREIGN_NAME);
    } else if (!g_unichar_isspace(character)) {
        emit(scan, TOKEN_STRAY, SLIP_NONE);
    }
}
%}

DECIMAL    [0-9]+|[0-9]*"."[0-9]+
ZERO_WIDTH \xe2\x80\x8b|\xe2\x81\xa0|\xef\xbb\xbf

%%

[ \t\n\f\v]+|{ZERO_WIDTH}
("#"|"//").*
"/*"                     emit(yyextra, TOKEN_STRAY, SLIP_BLOCK_COMMENT);

"spec"                   emit_word(yyextra, TOKEN_SPEC, SLIP_NONE);
"input"                  emit_word(yyextra, TOKEN_INPUT, SLIP_NONE);
"output"                 emit_word(yyextra, TOKEN_OUTPUT, SLIP_NONE);
"let"                    emit_word(yyextra, TOKEN_LET, SLIP_NONE);
"approximate"            emit_word(yyextra, TOKEN_APPROXIMATE, SLIP_NONE);
"when"                   emit_word(yyextra, TOKEN_WHEN, SLIP_NONE);
"otherwise"              emit_word(yyextra, TOKEN_OTHERWISE, SLIP_NONE);
"within"                 emit_word(yyextra, TOKEN_WITHIN, SLIP_NONE);
"and"                    emit_word(yyextra, TOKEN_AND, SLIP_NONE);
"or"                     emit_word(yyextra, TOKEN_OR, SLIP_NONE);
"not"                    emit_word(yyextra, TOKEN_NOT, SLIP_NONE);
"mod"                    emit_word(yyextra, TOKEN_MOD, SLIP_NONE);
[A-Za-z_][A-Za-z0-9_]*   emit_word(yyextra, TOKEN_NAME, SLIP_NONE);

{DECIMAL}"%"?            EMIT(TOKEN_NUMBER);
{DECIMAL}[eE][-+]?[0-9]+ emit(yyextra, TOKEN_NUMBER, SLIP_EXPONENT);

"<="|"≤"|"⩽"             EMIT(TOKEN_AT_MOST);
">="|"≥"|"⩾"             EMIT(TOKEN_AT_LEAST);
"!="|"≠"                 EMIT(TOKEN_UNEQUAL);
"=="                     EMIT(TOKEN_EQUAL);
".."                     EMIT(TOKEN_DOTS);
"−"                      EMIT('-');
"×"|"·"|"⋅"              EMIT('*');
[-+*/^<>=(){},;]         EMIT(yytext[0]);

"&&"|"&"|"∧"             emit(yyextra, TOKEN_AND, SLIP_AND);
"||"|"∨"                 emit(yyextra, TOKEN_OR, SLIP_OR);
"!"|"¬"                  emit(yyextra, TOKEN_NOT, SLIP_NOT);
"=<"                     emit(yyextra, TOKEN_AT_MOST, SLIP_AT_MOST);
"=>"                     emit(yyextra, TOKEN_AT_LEAST, SLIP_AT_LEAST);
"<>"|"~="|"/="           emit(yyextra, TOKEN_UNEQUAL, SLIP_UNEQUAL);
"**"                     emit(yyextra, '^', SLIP_POWER);
"..."|"…"                emit(yyextra, TOKEN_DOTS, SLIP_RANGE);

[\xc2-\xf4][\x80-\xbf]+  emit_character(yyextra, g_utf8_get_char(yytext));
.                        EMIT(TOKEN_STRAY);

%%

static bool is_one_of(int kind, const char *characters) {
    return kind > 0 && kind < 128 && strchr(characters, kind) != NULL;
}

static bool stands_for_a_name(int before, int after) {
    return (is_one_of(before, "{(,") && is_one_of(after, "}),")) ||
           (before == TOKEN_LET && after == '=');
}

/* Nothing ends a statement, so a rule is known by its second word. Marking its first lets the
 * grammar find the next rule after an error. */
static void mark_names(GArray *tokens) {
    for (guint i = 0; i + 1 < tokens->len; i++) {
        Token *token = &g_array_index(tokens, Token, i);
        const int after = token[1].kind;
        if (token->kind == TOKEN_NAME) {
            if (after == TOKEN_WHEN || after == TOKEN_OTHERWISE) {
                token->kind = TOKEN_RULE_NAME;
            }
        } else if (i > 0 && is_word(token->kind) && token->slip == SLIP_NONE &&
                   stands_for_a_name(token[-1].kind, after)) {
            *token = (Token){TOKEN_NAME, SLIP_RESERVED_NAME, token->span};
        }
    }
}

GArray *scan_tokens(const Source *source) {
    struct Scan scan = {g_array_new(FALSE, FALSE, sizeof(Token)), {0, 0}};
    yyscan_t scanner = NULL;
    if (yylex_init_extra(&scan, &scanner) != 0) {
        g_error("out of memory");
    }
    yy_scan_bytes(source->text, (int)source->length, scanner);
    yylex(scanner);
    yylex_destroy(scanner);
    scan.span = (Span){source->length, source->length};
    emit(&scan, TOKEN_YYEOF, SLIP_NONE);
    mark_names(scan.tokens);
    return scan.tokens;
}
