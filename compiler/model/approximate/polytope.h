/* Exact convex polytopes in up to four dimensions, kept as vertices and edges. Doubles ride along
 * to settle the signs that are not close, and to guide searches. */
#ifndef MODEL_APPROXIMATE_POLYTOPE_H
#define MODEL_APPROXIMATE_POLYTOPE_H

#include "model/model.h"

enum {
    MAX_AXES = 4,
    MAX_COORDINATES = MAX_AXES + 1
};

/* Exceeds the relative error of a dot product of MAX_COORDINATES rounded doubles. */
#define DOT_ERROR 0x1p-48

/* Homogeneous coordinates. The first is a point's denominator, or a plane's constant. Those past
 * the dimension are 0. */
typedef struct {
    mpz_t exact[MAX_COORDINATES];
    double rough[MAX_COORDINATES]; /* the same, scaled to below 1 */
} Vector;

void vector_init(Vector *vector);
void vector_clear(Vector *vector);
#define SCOPED_VECTOR(name)                                                                        \
    __attribute__((cleanup(vector_clear))) Vector name;                                            \
    vector_init(&(name))

/* To be called once `exact` is set. */
void vector_finish(Vector *vector);

/* A positive multiple of these numbers. */
void vector_set_rationals(Vector *vector, const mpq_srcptr *numbers, uint32_t count);

/* The plane slope . y + constant, for finite numbers, exactly. */
void vector_set_plane(Vector *plane, const double slope[MAX_AXES], double constant);

typedef struct {
    Vector point;
    double at[MAX_AXES];
    uint32_t facet_count;
    uint32_t facets[]; /* the numbers of the planes that it lies on, rising */
} Vertex;

Vertex *vertex_new(const Vector *point, const uint32_t *facets, uint32_t facet_count);
void vertex_free(Vertex *vertex);
bool vertex_on_facet(const Vertex *vertex, uint32_t facet);

typedef struct {
    uint32_t ends[2];
} Edge;

/* Never empty, and never changed once made. */
typedef struct {
    uint32_t dimension; /* of the space around it */
    bool flat;          /* it has fewer dimensions than that */
    uint32_t next_facet;
    uint32_t vertex_count;
    uint32_t edge_count;
    Vertex **vertices;
    Edge *edges;
} Polytope;

/* Takes the vertices, whose facets are all below `next_facet`. */
Polytope *polytope_new(uint32_t dimension, Vertex *const *vertices, uint32_t count,
                       uint32_t next_facet);
Polytope *polytope_share(Polytope *polytope);
void polytope_free(Polytope *polytope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Polytope, polytope_free)

/* The closures of the parts where a plane has each sign; NULL where it never has that sign. */
typedef struct {
    Polytope *below;
    Polytope *on;
    Polytope *above;
} Parts;

/* Makes only the parts that are wanted. */
Parts polytope_split(Polytope *polytope, const Vector *plane, SignSet wanted);
void parts_clear(Parts *parts);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Parts, parts_clear)

/* Where the plane is 0 or has the sign `side`; NULL if nowhere. */
Polytope *polytope_clip(Polytope *polytope, const Vector *plane, Sign side);

typedef struct {
    double least;
    double greatest;
} Extent;

static inline double extent_width(Extent extent) {
    return extent.greatest - extent.least;
}

static inline double extent_middle(Extent extent) {
    return extent.least / 2 + extent.greatest / 2;
}

static inline SignSet extent_signs(Extent extent) {
    return (SignSet)((extent.least < 0 ? SIGN_NEGATIVE : 0) |
                     (extent.greatest > 0 ? SIGN_POSITIVE : 0) |
                     (extent.least <= 0 && extent.greatest >= 0 ? SIGN_ZERO : 0));
}

static inline double dot(const double one[MAX_AXES], const double other[MAX_AXES]) {
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2] + one[3] * other[3];
}

/* Holds slope . y + constant for every y of the polytope, whatever the rounding. */
Extent polytope_extent(const Polytope *polytope, const double slope[MAX_AXES], double constant);

void polytope_centre(const Polytope *polytope, double centre[MAX_AXES]);

/* Both give the volume times the factorial of the dimension. */
void polytope_volume(const Polytope *polytope, mpq_ptr volume);
double polytope_rough_volume(const Polytope *polytope);

#endif
