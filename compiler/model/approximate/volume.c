/* Volumes by triangulation: a face is the union of the cones from its first vertex over those of
 * its own facets that miss that vertex. */
#include "model/approximate/polytope.h"

#include <math.h>

typedef struct {
    uint32_t dimension;
    const Vertex *corners[MAX_COORDINATES];
    mpq_ptr exact; /* NULL where a rough sum is enough */
    double rough;
    mpz_t matrix[MAX_COORDINATES][MAX_COORDINATES];
} Triangulation;

static void add_rough_simplex(Triangulation *sum) {
    const uint32_t size = sum->dimension;
    double matrix[MAX_AXES][MAX_AXES];
    for (uint32_t row = 0; row < size; row++) {
        for (uint32_t column = 0; column < size; column++) {
            matrix[row][column] = sum->corners[row]->at[column] - sum->corners[size]->at[column];
        }
    }
    double *rows[MAX_AXES] = {matrix[0], matrix[1], matrix[2], matrix[3]};
    double product = 1;
    for (uint32_t step = 0; step < size && product != 0; step++) {
        for (uint32_t row = step + 1; row < size; row++) {
            if (fabs(rows[row][step]) > fabs(rows[step][step])) {
                double *larger = rows[row];
                rows[row] = rows[step];
                rows[step] = larger;
            }
        }
        product *= rows[step][step];
        for (uint32_t row = step + 1; row < size && product != 0; row++) {
            const double factor = rows[row][step] / rows[step][step];
            for (uint32_t column = step + 1; column < size; column++) {
                rows[row][column] -= factor * rows[step][column];
            }
        }
    }
    sum->rough += fabs(product);
}

/* Bareiss's elimination, which leaves the determinant in the last entry, up to its sign. False if
 * it is plainly 0. */
static bool eliminate(mpz_t matrix[MAX_COORDINATES][MAX_COORDINATES], uint32_t size) {
    for (uint32_t step = 0; step + 1 < size; step++) {
        uint32_t pivot = step;
        while (pivot < size && mpz_sgn(matrix[pivot][step]) == 0) {
            pivot++;
        }
        if (pivot == size) {
            return false;
        }
        for (uint32_t column = step; column < size; column++) {
            mpz_swap(matrix[step][column], matrix[pivot][column]);
        }
        for (uint32_t row = step + 1; row < size; row++) {
            for (uint32_t column = step + 1; column < size; column++) {
                mpz_ptr entry = matrix[row][column];
                mpz_mul(entry, entry, matrix[step][step]);
                mpz_submul(entry, matrix[row][step], matrix[step][column]);
                if (step > 0) {
                    mpz_divexact(entry, entry, matrix[step - 1][step - 1]);
                }
            }
        }
    }
    return true;
}

static void add_exact_simplex(Triangulation *sum) {
    const uint32_t size = sum->dimension + 1;
    SCOPED_RATIONAL(volume);
    for (uint32_t row = 0; row < size; row++) {
        const Vector *point = &sum->corners[row]->point;
        mpz_mul(mpq_denref(volume), mpq_denref(volume), point->exact[0]);
        for (uint32_t column = 0; column < size; column++) {
            mpz_set(sum->matrix[row][column], point->exact[column]);
        }
    }
    if (eliminate(sum->matrix, size)) {
        mpz_abs(mpq_numref(volume), sum->matrix[size - 1][size - 1]);
        mpq_canonicalize(volume);
        mpq_add(sum->exact, sum->exact, volume);
    }
}

/* Gathers the face's vertices on a plane, unless the vertex at `first` is not the first of them. */
static uint32_t gather(Vertex *const *face, uint32_t count, uint32_t first, uint32_t facet,
                       Vertex **gathered) {
    uint32_t length = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (vertex_on_facet(face[i], facet)) {
            if (i < first) {
                return 0;
            }
            gathered[length++] = face[i];
        }
    }
    return length;
}

/* Several planes can meet a face in the same facet, which must count once. */
static bool seen_on_earlier_plane(const Vertex *apex, Vertex *const *side, uint32_t count,
                                  uint32_t facet) {
    for (const uint32_t *earlier = side[0]->facets; *earlier < facet; earlier++) {
        bool shared = !vertex_on_facet(apex, *earlier);
        for (uint32_t i = 1; i < count && shared; i++) {
            shared = vertex_on_facet(side[i], *earlier);
        }
        if (shared) {
            return true;
        }
    }
    return false;
}

/* A face with fewer dimensions than it is said to have adds nothing. */
static void add_face(Triangulation *sum, Vertex *const *face, uint32_t count, uint32_t dimension) {
    if (count == dimension + 1 || dimension == 0) {
        for (uint32_t i = 0; i <= dimension; i++) {
            sum->corners[i] = face[i];
        }
        (sum->exact != NULL ? add_exact_simplex : add_rough_simplex)(sum);
        return;
    }
    g_autofree Vertex **side = g_new(Vertex *, count);
    for (uint32_t first = 1; first < count; first++) {
        for (uint32_t i = 0; i < face[first]->facet_count; i++) {
            const uint32_t facet = face[first]->facets[i];
            const uint32_t length = gather(face, count, first, facet, side);
            if (length >= dimension && !seen_on_earlier_plane(face[0], side, length, facet)) {
                sum->corners[dimension] = face[0];
                add_face(sum, side, length, dimension - 1);
            }
        }
    }
}

void polytope_volume(const Polytope *polytope, mpq_ptr volume) {
    mpq_set_ui(volume, 0, 1);
    if (polytope->flat) {
        return;
    }
    Triangulation sum = {.dimension = polytope->dimension, .exact = volume};
    for (uint32_t i = 0; i < MAX_COORDINATES * MAX_COORDINATES; i++) {
        mpz_init(sum.matrix[i / MAX_COORDINATES][i % MAX_COORDINATES]);
    }
    add_face(&sum, polytope->vertices, polytope->vertex_count, polytope->dimension);
    for (uint32_t i = 0; i < MAX_COORDINATES * MAX_COORDINATES; i++) {
        mpz_clear(sum.matrix[i / MAX_COORDINATES][i % MAX_COORDINATES]);
    }
}

double polytope_rough_volume(const Polytope *polytope) {
    Triangulation sum = {.dimension = polytope->dimension};
    if (!polytope->flat) {
        add_face(&sum, polytope->vertices, polytope->vertex_count, polytope->dimension);
    }
    return sum.rough;
}
