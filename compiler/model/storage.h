/* What a model owns, and the passes that fill it. Only for compiler/model. */
#ifndef MODEL_STORAGE_H
#define MODEL_STORAGE_H

#include "front/syntax.h"
#include "model/model.h"

/* One link of a chain of comparisons, or one `any` or `all`, as it was written. */
typedef struct {
    Span span;
    const Condition *condition; /* NULL for a comparison of x, which is listed only if constant */
    bool holds;                 /* for every x, in that case */
} Comparison;

struct ModelStorage {
    Source *source;
    Syntax *syntax;
    uint32_t let_count;
    const Expr **rule_exprs;      /* beside the rules; NULL for `otherwise` */
    const GPtrArray *output_list; /* the outputs' names, as expressions */
    const Expr *output_expr;      /* the term of a value output */

    GHashTable *forms; /* each distinct form once */
    GPtrArray *blocks; /* terms, conditions and their operand lists */
    GArray *comparisons;
};

/* Reads the statements into the model, and resolves their expressions. A rule with a fault is left
 * out, so that the next pass can still report on the others. */
void model_declare(Model *model, bool syntax_is_sound, Diagnostics *diagnostics);

/* Turns the expressions into forms, terms and conditions. */
void model_build(Model *model, Diagnostics *diagnostics);

#endif
