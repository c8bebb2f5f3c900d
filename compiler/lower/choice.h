/* Reduced, ordered decision diagrams in which a node cuts one family's mean at several thresholds.
 * Rules are combined in this shape, where tests on one form can never contradict each other, and
 * only then spread into rows. */
#ifndef LOWER_CHOICE_H
#define LOWER_CHOICE_H

#include "lower/diagram.h"

typedef struct Choice Choice;

/* Owns its choices. It reports to the diagram when they grow past its limits. */
typedef struct Choices Choices;

Choices *choices_new(Diagram *diagram, Span span);
void choices_free(Choices *choices);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Choices, choices_free)

/* A leaf gives a target or nothing. As a condition, a choice holds where it gives a target. */
const Choice *choice_nothing(Choices *choices);
const Choice *choice_of_target(Choices *choices, Target target);

/* By how the family's mean compares with the threshold. The three must be leaves. */
const Choice *choice_at_threshold(Choices *choices, const Family *family, mpq_srcptr threshold,
                                  Span span, const Choice *const leaves[3]);

typedef enum {
    CHOICE_FIRST, /* what the first that holds gives */
    CHOICE_ALL    /* what the last gives, where all hold */
} ChoiceOperation;

/* Of one or more choices. */
const Choice *choice_combine(Choices *choices, ChoiceOperation operation,
                             const Choice *const *operands, uint32_t count);

/* Adds rows to the diagram. Cases that give nothing are taken never to occur. */
Target choice_spread(Choices *choices, const Choice *choice);

#endif
