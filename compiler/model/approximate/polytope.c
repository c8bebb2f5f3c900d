#include "model/approximate/polytope.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define LEFT_OUT UINT32_MAX

/* Times DOT_ERROR, more than a coordinate can lose by being too small for a double. */
#define UNDERFLOW_MARGIN 0x1p-800

void vector_init(Vector *vector) {
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        mpz_init(vector->exact[i]);
        vector->rough[i] = 0;
    }
}

void vector_clear(Vector *vector) {
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        mpz_clear(vector->exact[i]);
    }
}

void vector_finish(Vector *vector) {
    int64_t exponents[MAX_COORDINATES];
    int64_t greatest = 0;
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        vector->rough[i] = mpz_get_d_2exp(&exponents[i], vector->exact[i]);
        greatest = MAX(greatest, exponents[i]);
    }
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        vector->rough[i] = ldexp(vector->rough[i], (int)(exponents[i] - greatest));
    }
}

void vector_set_rationals(Vector *vector, const mpq_srcptr *numbers, uint32_t count) {
    SCOPED_INTEGER(common);
    mpz_set_ui(common, 1);
    for (uint32_t i = 0; i < count; i++) {
        mpz_lcm(common, common, mpq_denref(numbers[i]));
    }
    for (uint32_t i = 0; i < count; i++) {
        mpz_divexact(vector->exact[i], common, mpq_denref(numbers[i]));
        mpz_mul(vector->exact[i], vector->exact[i], mpq_numref(numbers[i]));
    }
    vector_finish(vector);
}

void vector_set_plane(Vector *plane, const double slope[MAX_AXES], double constant) {
    int exponents[MAX_COORDINATES];
    int least = DBL_MAX_EXP;
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        const double fraction = frexp(i == 0 ? constant : slope[i - 1], &exponents[i]);
        mpz_set_d(plane->exact[i], ldexp(fraction, DBL_MANT_DIG));
        least = fraction != 0 ? MIN(least, exponents[i]) : least;
    }
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        mpz_mul_2exp(plane->exact[i], plane->exact[i], (mp_bitcnt_t)MAX(exponents[i] - least, 0));
    }
    vector_finish(plane);
}

static void exact_product(mpz_ptr product, const Vector *plane, const Vector *point) {
    mpz_set_ui(product, 0);
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        mpz_addmul(product, plane->exact[i], point->exact[i]);
    }
}

static Sign side_of(const Vector *plane, const Vector *point) {
    double sum = 0;
    double size = 0;
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        sum += plane->rough[i] * point->rough[i];
        size += fabs(plane->rough[i] * point->rough[i]);
    }
    if (fabs(sum) <= size * DOT_ERROR + DBL_MIN) {
        SCOPED_INTEGER(product);
        exact_product(product, plane, point);
        sum = mpz_sgn(product);
    }
    return sum < 0 ? SIGN_NEGATIVE : sum > 0 ? SIGN_POSITIVE : SIGN_ZERO;
}

static Vertex *vertex_alloc(uint32_t most_facets) {
    Vertex *vertex = g_rc_box_alloc0(sizeof *vertex + most_facets * sizeof *vertex->facets);
    vector_init(&vertex->point);
    return vertex;
}

static void vertex_locate(Vertex *vertex) {
    vector_finish(&vertex->point);
    const double *rough = vertex->point.rough;
    for (uint32_t i = 0; i < MAX_AXES && rough[0] != 0; i++) {
        vertex->at[i] = rough[i + 1] / rough[0];
    }
}

/* Leaves room for one more facet. */
Vertex *vertex_new(const Vector *point, const uint32_t *facets, uint32_t facet_count) {
    Vertex *vertex = vertex_alloc(facet_count + 1);
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        mpz_set(vertex->point.exact[i], point->exact[i]);
    }
    vertex_locate(vertex);
    for (uint32_t i = 0; i < facet_count; i++) {
        vertex->facets[vertex->facet_count++] = facets[i];
    }
    return vertex;
}

static void vertex_clear(gpointer vertex) {
    vector_clear(&((Vertex *)vertex)->point);
}

void vertex_free(Vertex *vertex) {
    g_rc_box_release_full(vertex, vertex_clear);
}

bool vertex_on_facet(const Vertex *vertex, uint32_t facet) {
    uint32_t low = 0;
    uint32_t high = vertex->facet_count;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        if (vertex->facets[middle] < facet) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < vertex->facet_count && vertex->facets[low] == facet;
}

static uint32_t common_facets(const Vertex *one, const Vertex *other, uint32_t *common) {
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < one->facet_count && j < other->facet_count;) {
        const uint32_t left = one->facets[i];
        const uint32_t right = other->facets[j];
        if (left == right) {
            common[count++] = left;
        }
        i += left <= right;
        j += right <= left;
    }
    return count;
}

/* Where the plane crosses the edge from a vertex below it to one above it. */
static Vertex *vertex_between(const Vertex *below, const Vertex *above, const Vector *plane) {
    Vertex *vertex = vertex_alloc(MIN(below->facet_count, above->facet_count) + 1);
    SCOPED_INTEGER(depth);
    SCOPED_INTEGER(height);
    SCOPED_INTEGER(divisor);
    exact_product(depth, plane, &below->point);
    exact_product(height, plane, &above->point);
    mpz_t *exact = vertex->point.exact;
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        if (mpz_sgn(below->point.exact[i]) != 0 || mpz_sgn(above->point.exact[i]) != 0) {
            mpz_mul(exact[i], height, below->point.exact[i]);
            mpz_submul(exact[i], depth, above->point.exact[i]);
            mpz_gcd(divisor, divisor, exact[i]);
        }
    }
    for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
        mpz_divexact(exact[i], exact[i], divisor);
    }
    vertex_locate(vertex);
    vertex->facet_count = common_facets(below, above, vertex->facets);
    return vertex;
}

static Polytope *polytope_alloc(Polytope shape, uint32_t most_vertices, uint32_t most_edges) {
    Polytope *polytope = g_rc_box_new(Polytope);
    *polytope = (Polytope){.dimension = shape.dimension,
                           .flat = shape.flat,
                           .next_facet = shape.next_facet,
                           .vertices = g_new(Vertex *, most_vertices),
                           .edges = g_new(Edge, most_edges)};
    return polytope;
}

static bool on_all(const Vertex *vertex, const uint32_t *facets, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (!vertex_on_facet(vertex, facets[i])) {
            return false;
        }
    }
    return true;
}

/* Two vertices are joined where no third lies on all the facets that they share. */
static void connect(Polytope *polytope) {
    Vertex *const *vertices = polytope->vertices;
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    g_autofree uint32_t *common = g_new(uint32_t, polytope->next_facet + 1);
    for (uint32_t one = 0; one < polytope->vertex_count; one++) {
        for (uint32_t other = 0; other < one; other++) {
            const uint32_t count = common_facets(vertices[one], vertices[other], common);
            bool joined = count + 1 >= polytope->dimension;
            for (uint32_t third = 0; joined && third < polytope->vertex_count; third++) {
                joined = third == one || third == other || !on_all(vertices[third], common, count);
            }
            if (joined) {
                const Edge edge = {{other, one}};
                g_array_append_val(edges, edge);
            }
        }
    }
    polytope->edge_count = edges->len;
    polytope->edges = (Edge *)g_array_free(edges, FALSE);
}

Polytope *polytope_new(uint32_t dimension, Vertex *const *vertices, uint32_t count,
                       uint32_t next_facet) {
    Polytope *polytope =
        polytope_alloc((Polytope){.dimension = dimension, .next_facet = next_facet}, count, 0);
    for (uint32_t i = 0; i < count; i++) {
        polytope->vertices[polytope->vertex_count++] = vertices[i];
    }
    connect(polytope);
    return polytope;
}

Polytope *polytope_share(Polytope *polytope) {
    return g_rc_box_acquire(polytope);
}

static void polytope_clear(gpointer data) {
    Polytope *polytope = data;
    for (uint32_t i = 0; i < polytope->vertex_count; i++) {
        vertex_free(polytope->vertices[i]);
    }
    g_free(polytope->vertices);
    g_free(polytope->edges);
}

void polytope_free(Polytope *polytope) {
    if (polytope != NULL) {
        g_rc_box_release_full(polytope, polytope_clear);
    }
}

static bool crosses(const Sign *sides, Edge edge) {
    return (sides[edge.ends[0]] | sides[edge.ends[1]]) == (SIGN_NEGATIVE | SIGN_POSITIVE);
}

/* Its vertices are the whole's on the plane, and then one for each edge that crosses, in order. */
static Polytope *slice_of(const Polytope *whole, const Vector *plane, const Sign *sides) {
    Polytope *slice = polytope_alloc(*whole, whole->vertex_count + whole->edge_count, 0);
    for (uint32_t i = 0; i < whole->vertex_count; i++) {
        const Vertex *old = whole->vertices[i];
        if (sides[i] == SIGN_ZERO) {
            slice->vertices[slice->vertex_count++] =
                vertex_new(&old->point, old->facets, old->facet_count);
        }
    }
    for (const Edge *edge = whole->edges; edge < whole->edges + whole->edge_count; edge++) {
        if (crosses(sides, *edge)) {
            const bool falls = sides[edge->ends[0]] == SIGN_POSITIVE;
            slice->vertices[slice->vertex_count++] = vertex_between(
                whole->vertices[edge->ends[falls]], whole->vertices[edge->ends[!falls]], plane);
        }
    }
    for (uint32_t i = 0; i < slice->vertex_count; i++) {
        slice->vertices[i]->facets[slice->vertices[i]->facet_count++] = whole->next_facet;
    }
    slice->next_facet++;
    slice->flat = true;
    connect(slice);
    return slice;
}

static Polytope *side_part(const Polytope *whole, const Polytope *slice, const Sign *sides,
                           Sign side) {
    Polytope *part = polytope_alloc(*whole, whole->vertex_count + slice->vertex_count,
                                    whole->edge_count + slice->edge_count);
    part->next_facet = slice->next_facet;
    for (uint32_t i = 0; i < slice->vertex_count; i++) {
        part->vertices[part->vertex_count++] = g_rc_box_acquire(slice->vertices[i]);
    }
    for (uint32_t i = 0; i < slice->edge_count; i++) {
        part->edges[part->edge_count++] = slice->edges[i];
    }
    g_autofree uint32_t *place = g_new(uint32_t, whole->vertex_count);
    uint32_t next_of_slice = 0;
    for (uint32_t i = 0; i < whole->vertex_count; i++) {
        place[i] = sides[i] == SIGN_ZERO ? next_of_slice++ : LEFT_OUT;
        if (sides[i] == side) {
            place[i] = part->vertex_count;
            part->vertices[part->vertex_count++] = g_rc_box_acquire(whole->vertices[i]);
        }
    }
    for (const Edge *edge = whole->edges; edge < whole->edges + whole->edge_count; edge++) {
        const bool reversed = sides[edge->ends[0]] != side;
        const uint32_t inner = edge->ends[reversed];
        if (sides[inner] == side) {
            const uint32_t outer =
                crosses(sides, *edge) ? next_of_slice++ : place[edge->ends[!reversed]];
            part->edges[part->edge_count++] = (Edge){{place[inner], outer}};
        }
    }
    return part;
}

Parts polytope_split(Polytope *polytope, const Vector *plane, SignSet wanted) {
    g_autofree Sign *sides = g_new0(Sign, polytope->vertex_count);
    uint32_t seen = 0;
    for (uint32_t i = 0; i < polytope->vertex_count; i++) {
        sides[i] = side_of(plane, &polytope->vertices[i]->point);
        seen |= sides[i];
    }
    Parts parts = {0};
    const bool divided = (seen | SIGN_ZERO) == SIGN_ANY;
    g_autoptr(Polytope) slice = NULL;
    if (seen == SIGN_ZERO) {
        slice = polytope_share(polytope);
    } else if (divided || (seen & wanted & SIGN_ZERO) != 0) {
        slice = slice_of(polytope, plane, sides);
    }
    if ((seen & wanted & SIGN_NEGATIVE) != 0) {
        parts.below =
            divided ? side_part(polytope, slice, sides, SIGN_NEGATIVE) : polytope_share(polytope);
    }
    if ((seen & wanted & SIGN_POSITIVE) != 0) {
        parts.above =
            divided ? side_part(polytope, slice, sides, SIGN_POSITIVE) : polytope_share(polytope);
    }
    if ((wanted & SIGN_ZERO) != 0) {
        parts.on = g_steal_pointer(&slice);
    }
    return parts;
}

void parts_clear(Parts *parts) {
    polytope_free(parts->below);
    polytope_free(parts->on);
    polytope_free(parts->above);
    *parts = (Parts){0};
}

Polytope *polytope_clip(Polytope *polytope, const Vector *plane, Sign side) {
    const Parts parts = polytope_split(polytope, plane, (SignSet)side);
    Polytope *part = side == SIGN_NEGATIVE ? parts.below : parts.above;
    return part != NULL ? part : polytope_split(polytope, plane, SIGN_ZERO).on;
}

Extent polytope_extent(const Polytope *polytope, const double slope[MAX_AXES], double constant) {
    Extent extent = {INFINITY, -INFINITY};
    for (uint32_t i = 0; i < polytope->vertex_count; i++) {
        const double *at = polytope->vertices[i]->at;
        double size = fabs(constant);
        for (uint32_t axis = 0; axis < polytope->dimension; axis++) {
            size += fabs(slope[axis]) * (fabs(at[axis]) + UNDERFLOW_MARGIN);
        }
        if (!isfinite(size)) {
            return (Extent){-INFINITY, INFINITY};
        }
        const double value = dot(slope, at) + constant;
        const double error = size * DOT_ERROR + DBL_MIN;
        extent.least = MIN(extent.least, value - error);
        extent.greatest = MAX(extent.greatest, value + error);
    }
    return extent;
}

void polytope_centre(const Polytope *polytope, double centre[MAX_AXES]) {
    for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
        double sum = 0;
        for (uint32_t i = 0; i < polytope->vertex_count; i++) {
            sum += polytope->vertices[i]->at[axis];
        }
        centre[axis] = sum / polytope->vertex_count;
    }
}
