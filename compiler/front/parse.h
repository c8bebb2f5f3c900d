/* What the scanner, the grammar and the syntax errors share. The whole file is scanned first, so
 * that a hint can look at the tokens on both sides of an error. */
#ifndef FRONT_PARSE_H
#define FRONT_PARSE_H

#include "front/syntax.h"

/* A fault in one token, after which parsing goes on as if it were mended. */
typedef enum {
    SLIP_NONE,
    SLIP_AND,
    SLIP_OR,
    SLIP_NOT,
    SLIP_AT_MOST,
    SLIP_AT_LEAST,
    SLIP_UNEQUAL,
    SLIP_POWER,
    SLIP_RANGE,
    SLIP_EXPONENT,
    SLIP_BLOCK_COMMENT,
    SLIP_FOREIGN_NAME,
    SLIP_RESERVED_NAME,
} Slip;

typedef struct {
    int kind; /* a TOKEN_ of the grammar, or a character */
    Slip slip;
    Span span;
} Token;

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    Syntax *syntax;
    GArray *tokens; /* the last is the end of the file */
    uint32_t next;
    uint32_t open_brackets;
    bool recovering;            /* the grammar is skipping to the next statement */
    uint32_t quiet_until;       /* the end of the line of the last syntax error */
    GHashTable *reported_names; /* those that C cannot spell */
} Parser;

/* What the grammar could have taken in place of a token. */
typedef struct {
    bool term;
    bool name;
    bool operator_sign;
    bool statement;
    char punctuation[8];
} Expected;

GArray *scan_tokens(const Source *source);

/* The token that the grammar took last is at offset 0. Outside the file is its end. */
Token parser_token(const Parser *parser, int32_t offset);
Token parser_advance(Parser *parser);

Expr *parser_name(Parser *parser, Span span);
Expr *parser_number(Parser *parser, Span span);
Expr *parser_unary(Parser *parser, ExprKind kind, Span span, Expr *operand);
Expr *parser_binary(Parser *parser, ExprKind kind, Expr *left, Operator joint, Expr *right);
Expr *parser_chain(Parser *parser, ExprKind kind, Expr *left, Operator joint, Expr *right);
Expr *parser_call(Expr *name, Expr *argument);
void parser_finish(Statement *statement, Span span, Expr *value);

void report_slip(Parser *parser, Token token);
void report_syntax_error(Parser *parser, const Expected *expected);
void report_nesting(Diagnostics *diagnostics, const Source *source, Span span);

/* Adds a note if the comma after `before` looks like the one in `0,5`, and says whether it did. */
bool note_decimal_comma(Diagnostics *diagnostics, const Source *source, Span before);

#endif
