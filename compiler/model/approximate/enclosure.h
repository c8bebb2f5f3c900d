/* Rigorous bounds on a term over a cell. All that is certified rests on these. */
#ifndef MODEL_APPROXIMATE_ENCLOSURE_H
#define MODEL_APPROXIMATE_ENCLOSURE_H

#include "model/approximate/space.h"

typedef enum {
    DEFINED_EVERYWHERE,
    DEFINED_PERHAPS,
    DEFINED_NOWHERE
} Definedness;

/* At each point y of the cell where the term is defined, it lies in `range`, and in
 * slope . y + rest. The slope is finite. */
typedef struct {
    Definedness definedness;
    const Term *suspect; /* the part that may be undefined, if any */
    Extent range;
    double slope[MAX_AXES];
    Extent rest;
} Enclosure;

typedef struct Encloser Encloser;

/* The signs that one of a term's operands must have for the term to be defined; SIGN_ANY if it
 * always is. */
SignSet term_domain(const Term *term, const Term **operand);

/* For terms whose forms the space spans. With `guarded`, the caller tests for itself that each
 * linear operand is in its domain, and "everywhere" means wherever they all are. */
Encloser *encloser_new(const Space *space, bool guarded);
void encloser_free(Encloser *encloser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Encloser, encloser_free)

/* The cell must be part of the space's region. */
Enclosure enclose(Encloser *encloser, const Term *term, const Polytope *cell);
Enclosure enclose_point(Encloser *encloser, const Term *term, const double at[MAX_AXES]);

/* The range over a part of the cell, without enclosing the term again. */
Extent enclosure_range_on(const Enclosure *enclosure, const Polytope *part);

/* The part of a cell that is left once that where the term surely has the sign `side` is taken
 * away. NULL if nothing is. */
Polytope *enclosure_remove_side(const Enclosure *enclosure, Polytope *cell, Sign side);

#endif
