/* The spec's value for given counts, straight from its syntax. It uses neither the model's forms
 * nor anything in lower/, so that it can judge both. */
#ifndef MODEL_EVALUATE_H
#define MODEL_EVALUATE_H

#include "model/model.h"

typedef struct {
    int64_t code;  /* see OutputKind; 0 for continuous outputs and frequencies */
    double number; /* of a continuous output; NaN where its term is undefined */
    char *text;    /* as `freqc eval` prints it */
} Evaluation;

/* Safe to call from several threads. */
Evaluation evaluate(const Model *model, const Counts *counts);

void evaluation_clear(Evaluation *evaluation);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Evaluation, evaluation_clear)

#endif
