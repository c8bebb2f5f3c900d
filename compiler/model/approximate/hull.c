/* The convex hull of the input values, by duality. The planes that have every value on their
 * positive side form a cone, which each value clips; its edges are the hull's facets. */
#include "model/approximate/space.h"

static void set_point(const Space *space, uint32_t index, Vector *point) {
    mpz_set_ui(point->exact[0], 1);
    for (uint32_t axis = 0; axis < space->dimension; axis++) {
        mpz_set_si(point->exact[axis + 1], space->weights[axis][index]);
    }
    vector_finish(point);
}

static bool midway_between_neighbours(const Space *space, uint32_t index) {
    bool midway = index > 0 && index + 1 < space->size;
    for (uint32_t axis = 0; axis < space->dimension && midway; axis++) {
        const int64_t *weights = space->weights[axis];
        midway = weights[index - 1] + weights[index + 1] == 2 * weights[index];
    }
    return midway;
}

/* The cone for the pivots alone. Each of its edges is a plane through all of them but one. */
static Polytope *first_cone(const Space *space) {
    const uint32_t count = space->dimension + 1;
    Vertex *planes[MAX_COORDINATES];
    SCOPED_VECTOR(plane);
    for (uint32_t missed = 0; missed < count; missed++) {
        mpq_srcptr column[MAX_COORDINATES];
        uint32_t touched[MAX_COORDINATES];
        for (uint32_t i = 0; i < count; i++) {
            column[i] = space->inverse[i][missed];
            touched[i] = i + (i >= missed);
        }
        vector_set_rationals(&plane, column, count);
        planes[missed] = vertex_new(&plane, touched, count - 1);
    }
    return polytope_new(space->dimension, planes, count, count);
}

/* For each value that clipped the cone, the hull's facets through it. */
static GPtrArray *facets_by_value(const Polytope *cone) {
    GPtrArray *lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (uint32_t value = 0; value < cone->next_facet; value++) {
        g_ptr_array_add(lists, g_array_new(FALSE, FALSE, sizeof(uint32_t)));
    }
    for (uint32_t facet = 0; facet < cone->vertex_count; facet++) {
        const Vertex *plane = cone->vertices[facet];
        for (uint32_t i = 0; i < plane->facet_count; i++) {
            g_array_append_val(g_ptr_array_index(lists, plane->facets[i]), facet);
        }
    }
    return lists;
}

/* A corner is the only value that lies on all of its facets. */
static bool is_corner(const Polytope *cone, uint32_t value, const GArray *facets) {
    if (facets->len == 0) {
        return cone->dimension == 0;
    }
    const Vertex *first = cone->vertices[g_array_index(facets, uint32_t, 0)];
    for (uint32_t i = 0; i < first->facet_count; i++) {
        bool rival = first->facets[i] != value;
        for (uint32_t j = 1; j < facets->len && rival; j++) {
            rival = vertex_on_facet(cone->vertices[g_array_index(facets, uint32_t, j)],
                                    first->facets[i]);
        }
        if (rival) {
            return false;
        }
    }
    return true;
}

static Polytope *dual_of(const Space *space, const Polytope *cone, const GArray *indices) {
    g_autoptr(GPtrArray) lists = facets_by_value(cone);
    g_autoptr(GPtrArray) corners = g_ptr_array_new();
    SCOPED_VECTOR(point);
    for (uint32_t value = 0; value < lists->len; value++) {
        const GArray *facets = g_ptr_array_index(lists, value);
        if (is_corner(cone, value, facets)) {
            set_point(space, g_array_index(indices, uint32_t, value), &point);
            g_ptr_array_add(corners,
                            vertex_new(&point, (const uint32_t *)facets->data, facets->len));
        }
    }
    return polytope_new(space->dimension, (Vertex *const *)corners->pdata, corners->len,
                        cone->vertex_count);
}

Polytope *space_hull(const Space *space) {
    g_autoptr(Polytope) cone = first_cone(space);
    g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_array_append_vals(indices, space->pivots, space->dimension + 1);
    SCOPED_VECTOR(point);
    for (uint32_t index = 0; index < space->size; index++) {
        if (midway_between_neighbours(space, index)) {
            continue;
        }
        set_point(space, index, &point);
        g_autoptr(Polytope) before = cone;
        cone = polytope_clip(before, &point, SIGN_POSITIVE);
        if (cone != before) {
            g_array_append_val(indices, index);
        }
        if (cone->vertex_count > SPACE_MAX_FACES) {
            return NULL;
        }
    }
    return dual_of(space, cone, indices);
}
