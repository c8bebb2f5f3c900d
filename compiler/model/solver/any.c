/* Finds some solution of a system whose solutions can be scaled up. Signs and pairs of values
 * settle most systems; isl decides the rest. */
#include "model/solver/polyhedron.h"

enum {
    MOST_PAIRED_COLUMNS = 12,
    MOST_DIRECT_COLUMNS = 32,
};

static bool is_strict(const System *system, uint32_t row) {
    return mpz_sgn(system->rows[row].least) > 0;
}

/* Where no value adds to a row, no node can hold a value that takes from it. */
static bool drop_columns_for_row(System *system, uint32_t row) {
    GArray *columns = system->columns;
    for (guint i = 0; i < columns->len; i++) {
        if (mpz_sgn(column_at(columns, i)->entries[row]) > 0) {
            return false;
        }
    }
    const guint before = columns->len;
    guint kept = 0;
    for (guint i = 0; i < before && !is_strict(system, row); i++) {
        if (mpz_sgn(column_at(columns, i)->entries[row]) == 0) {
            *column_at(columns, kept++) = *column_at(columns, i);
        }
    }
    g_array_set_size(columns, kept);
    return kept < before;
}

static void drop_unusable_columns(System *system) {
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t row = 0; row < system->row_count; row++) {
            changed |= drop_columns_for_row(system, row);
        }
    }
}

static bool try_single(const System *system, const Column *column, Point *point) {
    for (uint32_t row = 0; row < system->row_count; row++) {
        if (mpz_sgn(column->entries[row]) < (int)is_strict(system, row)) {
            return false;
        }
    }
    point_set_single(point, column->index);
    return true;
}

static bool try_mix(const System *system, const Column *one, const Column *other, mpq_srcptr ratio,
                    Point *point) {
    SCOPED_INTEGER(sum);
    for (uint32_t row = 0; row < system->row_count; row++) {
        mpz_mul(sum, one->entries[row], mpq_numref(ratio));
        mpz_addmul(sum, other->entries[row], mpq_denref(ratio));
        if (mpz_sgn(sum) < (int)is_strict(system, row)) {
            return false;
        }
    }
    point_reset(point);
    point_add(point, one->index, mpq_numref(ratio));
    point_add(point, other->index, mpq_denref(ratio));
    return true;
}

/* Each row bounds the ratio of the two counts from below or above; this tries one between. */
static bool try_pair(const System *system, const Column *one, const Column *other, Point *point) {
    SCOPED_RATIONAL(low);
    SCOPED_RATIONAL(high);
    SCOPED_RATIONAL(ratio);
    for (uint32_t row = 0; row < system->row_count; row++) {
        const int sign = mpz_sgn(one->entries[row]);
        const int other_sign = mpz_sgn(other->entries[row]);
        if (sign + other_sign < 0) {
            return false;
        }
        if (sign * other_sign < 0) {
            mpz_abs(mpq_numref(ratio), other->entries[row]);
            mpz_abs(mpq_denref(ratio), one->entries[row]);
            if (sign > 0 ? mpq_cmp(ratio, low) > 0
                         : mpq_sgn(high) == 0 || mpq_cmp(ratio, high) < 0) {
                mpq_set(sign > 0 ? low : high, ratio);
            }
        }
    }
    if (mpq_sgn(high) == 0) {
        mpz_add_ui(mpq_numref(high), mpq_numref(low), 1);
    }
    mpz_add(mpq_numref(ratio), mpq_numref(low), mpq_numref(high));
    mpz_add(mpq_denref(ratio), mpq_denref(low), mpq_denref(high));
    mpq_canonicalize(ratio);
    return try_mix(system, one, other, ratio, point);
}

static bool try_pairs(const System *system, const GArray *columns, Point *point) {
    workspace_spend(system->workspace, (uint64_t)columns->len * columns->len * system->row_count);
    for (guint i = 0; i < columns->len; i++) {
        for (guint j = 0; j < i; j++) {
            if (try_pair(system, column_at(columns, i), column_at(columns, j), point)) {
                return true;
            }
        }
    }
    return false;
}

static SolverResult solve_over(const System *system, const GArray *columns, Point *point) {
    g_autoptr(Polyhedron) counts =
        polyhedron_new(system->workspace, columns->len, system->row_count);
    for (uint32_t row = 0; row < system->row_count; row++) {
        for (guint i = 0; i < columns->len; i++) {
            mpz_set(polyhedron_coefficient(counts, row, i), column_at(columns, i)->entries[row]);
        }
        mpz_set(polyhedron_bound(counts, row), system->rows[row].least);
    }
    const SolverResult result = polyhedron_solve(counts, 0);
    point_reset(point);
    for (guint i = 0; i < columns->len && result == SOLVER_FOUND; i++) {
        point_add(point, column_at(columns, i)->index, polyhedron_coordinate(counts, i));
    }
    return result;
}

/* By Farkas' lemma these columns admit no solution just if some sum of multiples of the rows, a
 * strict one among them, has no positive entry. The points here are those multiples. */
static Polyhedron *refutations(const System *system, const GArray *columns) {
    Polyhedron *multiples = polyhedron_new(system->workspace, system->row_count, columns->len + 1);
    for (uint32_t row = 0; row < system->row_count; row++) {
        for (guint i = 0; i < columns->len; i++) {
            mpz_neg(polyhedron_coefficient(multiples, i, row), column_at(columns, i)->entries[row]);
        }
        mpz_set(polyhedron_coefficient(multiples, columns->len, row), system->rows[row].least);
    }
    mpz_set_ui(polyhedron_bound(multiples, columns->len), 1);
    return multiples;
}

/* The column with the greatest positive entry in that sum, or NULL. */
static const Column *find_objection(const System *system, const Polyhedron *multiples) {
    SCOPED_INTEGER(greatest);
    SCOPED_INTEGER(entry);
    const Column *found = NULL;
    for (guint i = 0; i < system->columns->len; i++) {
        const Column *column = column_at(system->columns, i);
        mpz_set_ui(entry, 0);
        for (uint32_t row = 0; row < system->row_count; row++) {
            mpz_addmul(entry, column->entries[row], polyhedron_coordinate(multiples, row));
        }
        if (mpz_cmp(entry, greatest) > 0) {
            mpz_swap(greatest, entry);
            found = column;
        }
    }
    return found;
}

/* isl sees only the few columns that turn out to matter. */
static SolverResult solve_by_adding_columns(const System *system, GArray *columns, Point *point) {
    while (workspace_spend(system->workspace, (uint64_t)system->columns->len * system->row_count)) {
        g_autoptr(Polyhedron) multiples = refutations(system, columns);
        const SolverResult refuted = polyhedron_solve(multiples, 0);
        if (refuted != SOLVER_FOUND) {
            return refuted == SOLVER_NONE ? solve_over(system, columns, point) : SOLVER_GAVE_UP;
        }
        const Column *objection = find_objection(system, multiples);
        if (objection == NULL) {
            return SOLVER_NONE;
        }
        g_array_append_vals(columns, objection, 1);
    }
    return SOLVER_GAVE_UP;
}

SolverResult system_find_any(System *system, Point *point) {
    drop_unusable_columns(system);
    if (system->columns->len == 0) {
        return SOLVER_NONE;
    }
    for (guint i = 0; i < system->columns->len; i++) {
        if (try_single(system, column_at(system->columns, i), point)) {
            return SOLVER_FOUND;
        }
    }
    g_autoptr(GArray) extremes = system_extreme_columns(system);
    if (extremes->len <= MOST_PAIRED_COLUMNS && try_pairs(system, extremes, point)) {
        return SOLVER_FOUND;
    }
    const uint32_t most = MAX(MOST_DIRECT_COLUMNS, 2 * system->row_count);
    g_autoptr(GArray) best = system_best_columns(system, most);
    if (best->len > most) {
        return solve_by_adding_columns(system, extremes, point);
    }
    if (best->len <= 2) {
        /* Then trying the pair is a complete search. */
        return try_pairs(system, best, point) ? SOLVER_FOUND : SOLVER_NONE;
    }
    return solve_over(system, best, point);
}
