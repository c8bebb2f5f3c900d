/* The state of model_build, and arithmetic on forms that the model keeps and counts against its
 * limits. Once a limit is passed, every operation gives `one` at once and nothing is reported. */
#ifndef MODEL_BUILDER_H
#define MODEL_BUILDER_H

#include "model/pointwise.h"
#include "model/solver.h"
#include "model/storage.h"

typedef struct {
    Model *model;
    Diagnostics *diagnostics;
    Span span; /* of the expression at hand */
    uint64_t steps;
    uint64_t search_steps; /* spent on looking for networks that nodes cannot tell apart */
    Solver *solver;        /* NULL until it is needed */
    GHashTable *results;   /* of costly operations on forms */
    bool stopped;
    const Form *zero;
    const Form *one;
    /* What each let has become, by its index. A constant one may be used both ways. */
    const void **node_lets;
    const void **network_lets;
} Builder;

/* Zeroed memory that lasts as long as the model. */
void *builder_alloc(Builder *builder, size_t size);

void builder_fail(Builder *builder, Span span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Reports that the expression at hand is past a limit, and stops. */
void builder_stop(Builder *builder, const char *limit, int size, const char *unit);

/* Takes the form, or NULL for one with too many digits. Equal forms come back as one. */
const Form *builder_keep(Builder *builder, Form *form);

const Form *builder_constant(Builder *builder, mpq_srcptr value);
const Form *builder_integer(Builder *builder, long value);

/* left + sign * right. */
const Form *builder_add(Builder *builder, const Form *left, int sign, const Form *right);
const Form *builder_multiply(Builder *builder, const Form *left, const Form *right);
const Form *builder_power(Builder *builder, const Form *base, const Form *exponent);
const Form *builder_where(Builder *builder, const Form *form, SignSet signs);

/* The weights of an expression in x; NULL after reporting a value at which it has none. */
const Form *build_weights(Builder *builder, const Expr *expr);

/* 1 for the values in the set of a call, and 0 for the others; NULL after an error. */
const Form *build_set(Builder *builder, const Expr *call);

SignSet relation_signs(Operator relation);

#endif
