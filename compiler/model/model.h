/* What a spec means: its inputs, and its output as a function of their frequencies. Names, `let`,
 * counts and ratios are gone; what remains is exact linear forms and terms over them. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "front/diagnostics.h"
#include "model/domain.h"
#include "model/form.h"

typedef enum {
    SIGN_NEGATIVE = 1,
    SIGN_ZERO = 2,
    SIGN_POSITIVE = 4,
    SIGN_ANY = 7,
} Sign;

/* A union of signs. */
typedef uint8_t SignSet;

typedef enum {
    TERM_LINEAR, /* `form`; a rational constant is one too */
    TERM_PI,
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_POWER, /* left ^ `exponent` */
    TERM_SQRT,
    TERM_ABS,
    TERM_EXP,
    TERM_LOG,
} TermKind;

/* A real function of the frequencies. Each largest linear part is folded into one TERM_LINEAR.
 * variance(E) is mean(E^2) - mean(E)^2, and stddev(E) its root. Parts may be shared. */
typedef struct Term {
    TermKind kind;
    Span span;
    const Form *form;
    const struct Term *left; /* the only operand of a function */
    const struct Term *right;
    int32_t exponent;
    bool never_negative; /* known from how it was built, as for a variance */
} Term;

typedef enum {
    CONDITION_LINEAR,    /* the sign of `form` is in `signs`; the form may be constant */
    CONDITION_NONLINEAR, /* `term` is defined, and its sign is in `signs` */
    CONDITION_NOT,
    CONDITION_AND,
    CONDITION_OR,
} ConditionKind;

/* Parts may be shared, so a walk that does not remember them can take exponential time. */
typedef struct Condition {
    ConditionKind kind;
    Span span;
    const Form *form;
    const Term *term;
    SignSet signs;
    const struct Condition **operands;
    uint32_t operand_count;
} Condition;

typedef struct {
    const Condition *condition; /* NULL for `otherwise` */
    uint32_t output;
    Span span;
} Rule;

typedef enum {
    OUTPUT_RULES,    /* code: an index into `output_names` */
    OUTPUT_RANK,     /* code: an input value (its number, or its name's index); so for these: */
    OUTPUT_QUANTILE, /* with the median as 1/2 */
    OUTPUT_MAX,
    OUTPUT_MIN,
    OUTPUT_FLOOR,      /* code: the number */
    OUTPUT_CEIL,       /* code: the number */
    OUTPUT_INTERVAL,   /* code: twice the lower end, plus 1 if open */
    OUTPUT_CONTINUOUS, /* code: of a table alone, a fixed-point number */
    OUTPUT_FREQUENCIES,
} OutputKind;

typedef struct ModelStorage ModelStorage;

typedef struct {
    const Source *source;
    char *name;     /* from the `spec` statement, or NULL */
    Span name_span; /* of that name */
    Domain input;

    OutputKind output_kind;
    Span output_span;
    char **output_names; /* OUTPUT_RULES */
    uint32_t output_count;
    Rule *rules;
    uint32_t rule_count;
    uint32_t rank;    /* OUTPUT_RANK: 1 for the plurality */
    mpq_t quantile;   /* OUTPUT_QUANTILE: above 0 and at most 1 */
    const Term *term; /* floor, ceil and interval (TERM_LINEAR), and continuous outputs */

    bool has_nonlinear_rules;
    mpq_t tolerance; /* of `approximate` or `within`; 0 if there is neither */
    Span tolerance_span;

    ModelStorage *storage;
} Model;

/* Each reads, resolves and checks a spec, and gives NULL after reporting errors. */
Model *model_load(const char *path, Diagnostics *diagnostics);
Model *model_from_text(const char *name, const void *bytes, size_t length,
                       Diagnostics *diagnostics);

void model_free(Model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Model, model_free)

/* Appends an output code as users read it: `won`, `7` or `(7,8)`. */
void model_append_output(const Model *model, int64_t code, GString *text);

#endif
