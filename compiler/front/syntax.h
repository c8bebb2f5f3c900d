/* The syntax tree of a spec. The parser builds it, and model/resolve.c says what its names mean. */
#ifndef FRONT_SYNTAX_H
#define FRONT_SYNTAX_H

#include "front/diagnostics.h"
#include "support/rational.h"

typedef enum {
    EXPR_NUMBER,
    EXPR_NAME,
    EXPR_CALL,
    EXPR_RANGE,
    EXPR_NEGATE,
    EXPR_NOT,
    EXPR_POWER,
    /* Chains, of two operands or more, so that a long one is not a deep one. */
    EXPR_PRODUCT,
    EXPR_SUM,
    EXPR_COMPARISON,
    EXPR_AND,
    EXPR_OR,
    /* What a name resolves to. */
    EXPR_X,
    EXPR_N,
    EXPR_PI,
    EXPR_LET,
} ExprKind;

typedef enum {
    OPERATOR_NONE,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_MOD,
    OPERATOR_POWER,
    OPERATOR_LESS,
    OPERATOR_AT_MOST,
    OPERATOR_EQUAL,
    OPERATOR_UNEQUAL,
    OPERATOR_AT_LEAST,
    OPERATOR_GREATER,
} Operator;

typedef enum {
    /* Of a set. */
    FUNCTION_P,
    FUNCTION_COUNT,
    FUNCTION_ANY,
    FUNCTION_ALL,
    /* Of an expression in x. */
    FUNCTION_MEAN,
    FUNCTION_VARIANCE,
    FUNCTION_STDDEV,
    /* Of a number. */
    FUNCTION_ABS,
    FUNCTION_FLOOR,
    FUNCTION_CEIL,
    FUNCTION_SQRT,
    FUNCTION_EXP,
    FUNCTION_LOG,
} Function;

/* What an expression depends on. */
typedef enum {
    SCOPE_CONSTANT,
    SCOPE_NODE,
    SCOPE_NETWORK,
} Scope;

/* Input values by index; `end` is one past the last. */
typedef struct {
    uint32_t first;
    uint32_t end;
} Run;

typedef struct Expr {
    ExprKind kind;
    Operator joint; /* in a chain or a power, what stands before this operand */
    Span span;
    Span name_span;
    const char *name; /* of a name or a call */
    mpq_ptr number;   /* EXPR_NUMBER */
    struct Expr **operands;
    uint32_t operand_count;
    bool bracketed;

    /* The rest is filled in by the resolver, which also turns rational constants into numbers. */
    bool is_condition;
    bool irrational; /* a constant that is not a rational one, or holds such a constant */
    Scope scope;
    Function function;
    uint32_t height;
    uint32_t let_index;            /* EXPR_LET: from 0, in order of definition */
    const struct Expr *definition; /* EXPR_LET */
    GArray *runs;                  /* of a call on a list of values: rising and apart */
} Expr;

typedef enum {
    STATEMENT_SPEC,
    STATEMENT_INPUT,
    STATEMENT_OUTPUT,
    STATEMENT_LET,
    STATEMENT_APPROXIMATE,
    STATEMENT_RULE,
} StatementKind;

typedef struct {
    StatementKind kind;
    bool complete; /* false after a syntax error in it */
    Span span;
    Expr *name;       /* of a spec, a let or a rule's output */
    GPtrArray *names; /* of Expr: a list in braces, or NULL */
    Expr *value;      /* NULL for `otherwise`; `rank 2` is a call */
    Expr *tolerance;  /* after `within` */
} Statement;

typedef struct {
    GPtrArray *statements;
    GPtrArray *exprs;
    GStringChunk *names;
    bool abandoned; /* the parser stopped at a limit */
} Syntax;

/* Reports every syntax error, and gives the statements that it could make out. */
Syntax *syntax_parse(const Source *source, Diagnostics *diagnostics);

Syntax *syntax_new(void);
void syntax_free(Syntax *syntax);
Statement *syntax_add_statement(Syntax *syntax, StatementKind kind, Span span);
Expr *syntax_add_expr(Syntax *syntax, ExprKind kind, Span span);

void expr_add_operand(Expr *expr, Expr *operand);
void expr_become_number(Expr *expr, mpq_srcptr number);

/* Whether `left OPERATOR right` holds when left - right has this sign. */
bool operator_holds(Operator relation, int sign);

static inline Span span_join(Span first, Span last) {
    return (Span){first.begin, last.end};
}

#endif
