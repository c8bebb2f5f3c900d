#include "front/syntax.h"

static void statement_free(gpointer data) {
    Statement *statement = data;
    if (statement->names != NULL) {
        g_ptr_array_unref(statement->names);
    }
    g_free(statement);
}

static void expr_free(gpointer data) {
    Expr *expr = data;
    if (expr->number != NULL) {
        mpq_clear(expr->number);
        g_free(expr->number);
    }
    if (expr->runs != NULL) {
        g_array_unref(expr->runs);
    }
    g_free(expr->operands);
    g_free(expr);
}

Syntax *syntax_new(void) {
    Syntax *syntax = g_new0(Syntax, 1);
    syntax->statements = g_ptr_array_new_with_free_func(statement_free);
    syntax->exprs = g_ptr_array_new_with_free_func(expr_free);
    syntax->names = g_string_chunk_new(1024);
    return syntax;
}

void syntax_free(Syntax *syntax) {
    if (syntax != NULL) {
        g_ptr_array_unref(syntax->statements);
        g_ptr_array_unref(syntax->exprs);
        g_string_chunk_free(syntax->names);
        g_free(syntax);
    }
}

Statement *syntax_add_statement(Syntax *syntax, StatementKind kind, Span span) {
    Statement *statement = g_new0(Statement, 1);
    statement->kind = kind;
    statement->span = span;
    g_ptr_array_add(syntax->statements, statement);
    return statement;
}

Expr *syntax_add_expr(Syntax *syntax, ExprKind kind, Span span) {
    Expr *expr = g_new0(Expr, 1);
    expr->kind = kind;
    expr->span = span;
    g_ptr_array_add(syntax->exprs, expr);
    return expr;
}

void expr_add_operand(Expr *expr, Expr *operand) {
    const uint32_t count = expr->operand_count;
    /* The array doubles whenever the count reaches a power of two. */
    if ((count & (count - 1)) == 0) {
        expr->operands = g_renew(Expr *, expr->operands, MAX(1, 2 * count));
    }
    expr->operands[expr->operand_count++] = operand;
    expr->span.end = MAX(expr->span.end, operand->span.end);
}

void expr_become_number(Expr *expr, mpq_srcptr number) {
    if (expr->number == NULL) {
        expr->number = g_malloc(sizeof(mpq_t));
        mpq_init(expr->number);
    }
    mpq_set(expr->number, number);
    expr->kind = EXPR_NUMBER;
    expr->operand_count = 0;
}

bool operator_holds(Operator relation, int sign) {
    switch (relation) {
    case OPERATOR_LESS:
        return sign < 0;
    case OPERATOR_AT_MOST:
        return sign <= 0;
    case OPERATOR_EQUAL:
        return sign == 0;
    case OPERATOR_UNEQUAL:
        return sign != 0;
    case OPERATOR_AT_LEAST:
        return sign >= 0;
    default:
        return sign > 0;
    }
}
