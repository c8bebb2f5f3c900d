#include "front/parse.h"

#include "front/parser.h"
#include "front/spec_limits.h"

Token parser_token(const Parser *parser, int32_t offset) {
    const int64_t index = (int64_t)parser->next - 1 + offset;
    const guint last = parser->tokens->len - 1;
    return g_array_index(parser->tokens, Token, index < 0 || index > last ? last : (guint)index);
}

static void count_brackets(Parser *parser, Token token) {
    if (token.kind == ')' && parser->open_brackets > 0) {
        parser->open_brackets--;
    } else if (token.kind == TOKEN_RULE_NAME || token.kind == TOKEN_LET) {
        parser->open_brackets = 0;
    } else if (token.kind == '(' && ++parser->open_brackets > LIMIT_NESTING) {
        report_nesting(parser->diagnostics, parser->source, token.span);
        parser->syntax->abandoned = true;
        parser->next = parser->tokens->len;
    }
}

/* The grammar skips whatever does not open a statement, even a line that was meant to. */
static void check_skipped_line(Parser *parser, Token token) {
    const bool is_word =
        token.kind == TOKEN_NAME || token.kind == TOKEN_WHEN || token.kind == TOKEN_OTHERWISE;
    const int before = parser_token(parser, -1).kind;
    const bool follows_end =
        before == ')' || before == '}' || before == ';' || before == TOKEN_NUMBER;
    if (is_word && follows_end && parser->source->text[token.span.begin - 1] == '\n') {
        report_syntax_error(parser, &(Expected){.statement = true});
    }
}

Token parser_advance(Parser *parser) {
    parser->next = MIN(parser->next + 1, parser->tokens->len);
    count_brackets(parser, parser_token(parser, 0));
    const Token token = parser_token(parser, 0);
    if (token.slip != SLIP_NONE) {
        report_slip(parser, token);
    } else if (parser->recovering) {
        check_skipped_line(parser, token);
    }
    return token;
}

Expr *parser_name(Parser *parser, Span span) {
    Expr *expr = syntax_add_expr(parser->syntax, EXPR_NAME, span);
    const char *const text = parser->source->text + span.begin;
    expr->name_span = span;
    expr->name = g_string_chunk_insert_len(parser->syntax->names, text, span.end - span.begin);
    if (span.end - span.begin > LIMIT_NAME_LENGTH) {
        report_error(parser->diagnostics, parser->source, span,
                     "this name is past the length limit of %d characters", LIMIT_NAME_LENGTH);
        parser->syntax->abandoned = true;
    }
    return expr;
}

Expr *parser_number(Parser *parser, Span span) {
    g_autoptr(GString) digits = g_string_new(NULL);
    unsigned long places = 0;
    bool in_fraction = false;
    const char *const end = parser->source->text + span.end;
    for (const char *at = parser->source->text + span.begin; at < end && !g_ascii_isalpha(*at);
         at++) {
        if (g_ascii_isdigit(*at)) {
            g_string_append_c(digits, *at);
            places += in_fraction;
        }
        in_fraction |= *at == '.';
        places += *at == '%' ? 2 : 0;
    }
    SCOPED_RATIONAL(number);
    if (digits->len > LIMIT_DIGITS) {
        report_error(parser->diagnostics, parser->source, span,
                     "this number is past the limit of %d digits", LIMIT_DIGITS);
        parser->syntax->abandoned = true;
    } else {
        mpz_set_str(mpq_numref(number), digits->str, 10);
        mpz_ui_pow_ui(mpq_denref(number), 10, places);
        mpq_canonicalize(number);
    }
    Expr *expr = syntax_add_expr(parser->syntax, EXPR_NUMBER, span);
    expr_become_number(expr, number);
    return expr;
}

Expr *parser_unary(Parser *parser, ExprKind kind, Span span, Expr *operand) {
    Expr *expr = syntax_add_expr(parser->syntax, kind, span);
    expr_add_operand(expr, operand);
    return expr;
}

Expr *parser_binary(Parser *parser, ExprKind kind, Expr *left, Operator joint, Expr *right) {
    Expr *expr = parser_unary(parser, kind, left->span, left);
    right->joint = joint;
    expr_add_operand(expr, right);
    return expr;
}

Expr *parser_chain(Parser *parser, ExprKind kind, Expr *left, Operator joint, Expr *right) {
    if (left->kind != kind || left->bracketed) {
        return parser_binary(parser, kind, left, joint, right);
    }
    right->joint = joint;
    expr_add_operand(left, right);
    return left;
}

Expr *parser_call(Expr *name, Expr *argument) {
    name->kind = EXPR_CALL;
    expr_add_operand(name, argument);
    return name;
}

void parser_finish(Statement *statement, Span span, Expr *value) {
    statement->span = span;
    statement->value = value;
    statement->complete = true;
}

Syntax *syntax_parse(const Source *source, Diagnostics *diagnostics) {
    g_autoptr(GArray) tokens = scan_tokens(source);
    g_autoptr(GHashTable) reported = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Parser parser = {
        .source = source,
        .diagnostics = diagnostics,
        .syntax = syntax_new(),
        .tokens = tokens,
        .reported_names = reported,
    };
    grammar_parse(&parser);
    return parser.syntax;
}
