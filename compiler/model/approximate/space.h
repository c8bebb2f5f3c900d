/* Coordinates for the few linear forms on which a term depends. Each axis is a form of whole
 * weights from 0 up, and together with the constants they span those forms. They are independent,
 * so the region that networks can reach always has a volume. */
#ifndef MODEL_APPROXIMATE_SPACE_H
#define MODEL_APPROXIMATE_SPACE_H

#include "model/approximate/polytope.h"

enum {
    SPACE_MAX_FACES = 4096
};

/* Tells which forms are combinations of a constant and of those added before. */
typedef struct {
    GPtrArray *rows;
    GArray *pivots; /* for each row, an index at which the later rows are 0 and it is not */
} Echelon;

Echelon echelon_start(void);
bool echelon_add(Echelon *echelon, const Form *form); /* true if it is new */
void echelon_clear(Echelon *echelon);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Echelon, echelon_clear)

typedef struct {
    uint32_t dimension;
    uint32_t size; /* the number of input values */
    Form *axes[MAX_AXES];
    int64_t *weights[MAX_AXES]; /* by index */
    double tops[MAX_AXES];

    /* A form's weights at these indices, times `inverse`, give its coordinates. */
    uint32_t pivots[MAX_COORDINATES];
    mpq_t inverse[MAX_COORDINATES][MAX_COORDINATES];

    Polytope *region; /* the convex hull of the input values */
} Space;

typedef enum {
    SPACE_TOO_HEAVY,   /* an axis needs weights past 31 bits */
    SPACE_TOO_DETAILED /* the region has more than SPACE_MAX_FACES faces */
} SpaceFault;

/* For at most MAX_AXES forms that echelon_add found new. Gives NULL and the fault on failure. */
Space *space_new(uint32_t size, const Form *const *forms, uint32_t count, SpaceFault *fault);
void space_free(Space *space);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Space, space_free)

/* The constant (0) or the factor of an axis (from 1), in a form that the axes span. */
void space_coordinate(const Space *space, const Form *form, uint32_t which, mpq_ptr coordinate);

/* The plane that has the sign of a form of whole, 64-bit weights. False if the axes do not span it.
 */
bool space_plane_of(const Space *space, const Form *form, Vector *plane);

/* The smallest network that the solver finds whose means are within `reach` times each axis's top
 * of a point. */
bool space_counts_near(const Space *space, const Vector *point, double reach, Counts *counts);

/* For space_new: NULL if the region is too detailed. */
Polytope *space_hull(const Space *space);

#endif
