/* The grammar of a spec. Its actions only build the tree. */

%require "3.6"
%define api.pure full
%define api.prefix {grammar_}
%define api.token.prefix {TOKEN_}
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%param {Parser *parser}
%expect 0

%code requires {
#include "front/parse.h"
}

%code {
#include <string.h>

#define YYLLOC_DEFAULT(result, parts, count) \
    ((result) = (count) > 0 ? span_join(YYRHSLOC(parts, 1), YYRHSLOC(parts, count)) \
                            : YYRHSLOC(parts, 0))

/* A statement is kept from its first word on, so that a broken one still counts as present. */
#define OPEN(kind, span) \
    (yyerrok, parser->recovering = false, syntax_add_statement(parser->syntax, kind, span))

static int yylex(YYSTYPE *value, Span *span, Parser *parser) {
    (void)value;
    const Token token = parser_advance(parser);
    *span = token.span;
    return token.kind;
}

/* Called only when the stack is full. */
static void yyerror(const Span *span, Parser *parser, const char *message) {
    (void)message;
    report_nesting(parser->diagnostics, parser->source, *span);
    parser->syntax->abandoned = true;
}
}

/* The reserved words run from SPEC to MOD, and those that open a statement up to APPROXIMATE. */
%token SPEC INPUT OUTPUT LET APPROXIMATE WHEN OTHERWISE WITHIN AND OR NOT MOD
%token NAME RULE_NAME NUMBER DOTS AT_MOST AT_LEAST EQUAL UNEQUAL STRAY

%type <Statement *> spec input output let let_name approximate rule name_list names
%type <Expr *> name number atom value parameter expr conjunction negation comparison sum product
%type <Expr *> unary primary arguments argument range
%type <Operator> relation

%%

file: %empty | file statement | file ';' | file error ;

statement:
    spec name                   { $1->name = $2; parser_finish($1, @$, NULL); }
  | input range                 { parser_finish($1, @$, $2); }
  | names '}'                   { parser_finish($1, @$, NULL); }
  | names ',' '}'               { parser_finish($1, @$, NULL); }
  | output '=' value            { parser_finish($1, @$, $3); }
  | output '=' value WITHIN sum { $1->tolerance = $5; parser_finish($1, @$, $3); }
  | let_name '=' expr           { parser_finish($1, @$, $3); }
  | approximate sum             { parser_finish($1, @$, $2); }
  | rule WHEN expr              { parser_finish($1, @$, $3); }
  | rule OTHERWISE              { parser_finish($1, @$, NULL); }
  ;

spec:        SPEC        { $$ = OPEN(STATEMENT_SPEC, @1); } ;
input:       INPUT       { $$ = OPEN(STATEMENT_INPUT, @1); } ;
output:      OUTPUT      { $$ = OPEN(STATEMENT_OUTPUT, @1); } ;
let:         LET         { $$ = OPEN(STATEMENT_LET, @1); } ;
approximate: APPROXIMATE { $$ = OPEN(STATEMENT_APPROXIMATE, @1); } ;
rule:        RULE_NAME   { $$ = OPEN(STATEMENT_RULE, @1); $$->name = parser_name(parser, @1); } ;
let_name:    let name    { $$ = $1; $$->name = $2; } ;

name_list: input '{' { $$ = $1; } | output '{' { $$ = $1; } ;

names:
    name_list name { $$ = $1; $$->names = g_ptr_array_new(); g_ptr_array_add($$->names, $2); }
  | names ',' name { $$ = $1; g_ptr_array_add($$->names, $3); }
  ;

value: expr | name parameter { $$ = parser_call($1, $2); } ;

parameter:
    atom
  | atom '/' atom { $$ = parser_chain(parser, EXPR_PRODUCT, $1, OPERATOR_DIVIDE, $3); }
  ;

expr:
    conjunction
  | expr OR conjunction { $$ = parser_chain(parser, EXPR_OR, $1, OPERATOR_NONE, $3); }
  ;

conjunction:
    negation
  | conjunction AND negation { $$ = parser_chain(parser, EXPR_AND, $1, OPERATOR_NONE, $3); }
  ;

negation: comparison | NOT negation { $$ = parser_unary(parser, EXPR_NOT, @$, $2); } ;

comparison:
    sum
  | comparison relation sum { $$ = parser_chain(parser, EXPR_COMPARISON, $1, $2, $3); }
  ;

relation:
    '<'      { $$ = OPERATOR_LESS; }
  | AT_MOST  { $$ = OPERATOR_AT_MOST; }
  | EQUAL    { $$ = OPERATOR_EQUAL; }
  | UNEQUAL  { $$ = OPERATOR_UNEQUAL; }
  | AT_LEAST { $$ = OPERATOR_AT_LEAST; }
  | '>'      { $$ = OPERATOR_GREATER; }
  | '='      { $$ = OPERATOR_EQUAL;
               report_error(parser->diagnostics, parser->source, @1,
                            "`=` defines a name; write `==` to compare"); }
  ;

sum:
    product
  | sum '+' product { $$ = parser_chain(parser, EXPR_SUM, $1, OPERATOR_ADD, $3); }
  | sum '-' product { $$ = parser_chain(parser, EXPR_SUM, $1, OPERATOR_SUBTRACT, $3); }
  ;

product:
    unary
  | product '*' unary { $$ = parser_chain(parser, EXPR_PRODUCT, $1, OPERATOR_MULTIPLY, $3); }
  | product '/' unary { $$ = parser_chain(parser, EXPR_PRODUCT, $1, OPERATOR_DIVIDE, $3); }
  | product MOD unary { $$ = parser_chain(parser, EXPR_PRODUCT, $1, OPERATOR_MOD, $3); }
  ;

unary:
    primary
  | primary '^' unary { $$ = parser_binary(parser, EXPR_POWER, $1, OPERATOR_POWER, $3); }
  | '-' unary         { $$ = parser_unary(parser, EXPR_NEGATE, @$, $2); }
  | '+' unary         { $$ = $2; }
  ;

primary:
    atom
  | arguments ')' { $$ = $1; $$->span = @$; }
  | '(' expr ')'  { $$ = $2; $$->span = @$; $$->bracketed = true; }
  ;

arguments:
    name '(' argument      { $$ = parser_call($1, $3); }
  | arguments ',' argument { $$ = $1; expr_add_operand($$, $3); }
  ;

argument: expr | range ;

range: sum DOTS sum { $$ = parser_binary(parser, EXPR_RANGE, $1, OPERATOR_NONE, $3); } ;

atom:   name | number ;
name:   NAME   { $$ = parser_name(parser, @1); } ;
number: NUMBER { $$ = parser_number(parser, @1); } ;

%%

static void expect(Expected *expected, yysymbol_kind_t symbol) {
    const char *name = yysymbol_name(symbol);
    expected->term |= symbol == YYSYMBOL_NUMBER;
    expected->name |= symbol == YYSYMBOL_NAME;
    expected->operator_sign |= symbol == YYSYMBOL_MOD;
    expected->statement |= symbol == YYSYMBOL_LET;
    const char character = symbol == YYSYMBOL_DOTS ? '.' : name[0] == '\'' ? name[1] : ' ';
    if (strchr("{}),=.", character) != NULL) {
        expected->punctuation[strlen(expected->punctuation)] = character;
    }
}

static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser) {
    yysymbol_kind_t symbols[YYNTOKENS];
    const int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    Expected expected = {0};
    for (int i = 0; i < count; i++) {
        expect(&expected, symbols[i]);
    }
    report_syntax_error(parser, &expected);
    parser->recovering = true;
    return 0;
}
