#include "model/shares.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_SUGGESTION = 160
};

typedef struct {
    const Source *source;
    GString *text;
    uint64_t size;
} Rewriter;

static const char *const SPELLINGS[] = {
    [OPERATOR_NONE] = "",        [OPERATOR_ADD] = " + ",      [OPERATOR_SUBTRACT] = " - ",
    [OPERATOR_MULTIPLY] = " * ", [OPERATOR_DIVIDE] = " / ",   [OPERATOR_MOD] = " mod ",
    [OPERATOR_POWER] = "^",      [OPERATOR_LESS] = " < ",     [OPERATOR_AT_MOST] = " <= ",
    [OPERATOR_EQUAL] = " == ",   [OPERATOR_UNEQUAL] = " != ", [OPERATOR_AT_LEAST] = " >= ",
    [OPERATOR_GREATER] = " > ",
};

static bool rewrite(Rewriter *rewriter, const Expr *expr, bool bracket);

static bool copy(Rewriter *rewriter, Span span) {
    g_string_append_len(rewriter->text, rewriter->source->text + span.begin, span.end - span.begin);
    return true;
}

static void rewrite_number(Rewriter *rewriter, mpq_srcptr number) {
    rational_append(rewriter->text, number);
    if (rewriter->size == 100 && mpz_cmp_ui(mpq_denref(number), 1) == 0) {
        g_string_append(rewriter->text, mpq_sgn(number) != 0 ? "%" : "");
    } else {
        g_string_append_printf(rewriter->text, "/%" PRIu64, rewriter->size);
    }
}

/* A sum divides each operand, and a product only the one that is not a number. */
static bool rewrite_chain(Rewriter *rewriter, const Expr *chain) {
    uint32_t divided = 0;
    for (uint32_t i = 0; i < chain->operand_count; i++) {
        const Expr *operand = chain->operands[i];
        const bool is_factor = chain->kind == EXPR_PRODUCT;
        g_string_append(rewriter->text, SPELLINGS[operand->joint]);
        if (is_factor && operand->kind == EXPR_NUMBER) {
            copy(rewriter, operand->span);
        } else if ((is_factor && (divided++ > 0 || operand->joint == OPERATOR_DIVIDE)) ||
                   !rewrite(rewriter, operand, operand->bracketed)) {
            return false;
        }
    }
    return true;
}

static bool rewrite_kind(Rewriter *rewriter, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        rewrite_number(rewriter, expr->number);
        return true;
    case EXPR_N:
        g_string_append(rewriter->text, "1");
        return true;
    case EXPR_LET:
        return rewrite(rewriter, expr->definition, expr->definition->kind == EXPR_SUM);
    case EXPR_NEGATE:
        g_string_append(rewriter->text, "-");
        return rewrite(rewriter, expr->operands[0], expr->operands[0]->bracketed);
    case EXPR_CALL:
        g_string_append(rewriter->text, "p(");
        copy(rewriter,
             span_join(expr->operands[0]->span, expr->operands[expr->operand_count - 1]->span));
        g_string_append(rewriter->text, ")");
        return expr->function == FUNCTION_COUNT;
    default:
        return (expr->kind == EXPR_SUM || expr->kind == EXPR_PRODUCT) &&
               rewrite_chain(rewriter, expr);
    }
}

static bool rewrite(Rewriter *rewriter, const Expr *expr, bool bracket) {
    g_string_append(rewriter->text, bracket ? "(" : "");
    const bool simple = rewriter->text->len <= LONGEST_SUGGESTION && rewrite_kind(rewriter, expr);
    g_string_append(rewriter->text, bracket ? ")" : "");
    return simple && rewriter->text->len <= LONGEST_SUGGESTION;
}

char *rewrite_as_shares(const Source *source, const Expr *left, const Expr *right, uint64_t size) {
    g_autoptr(GString) text = g_string_new(NULL);
    Rewriter rewriter = {source, text, size};
    const bool left_is_simple = rewrite(&rewriter, left, false);
    g_string_append(text, SPELLINGS[right->joint]);
    return left_is_simple && rewrite(&rewriter, right, false) && strchr(text->str, '\n') == NULL
               ? g_strdup(text->str)
               : NULL;
}
