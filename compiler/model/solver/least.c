/* Finds the solution of a system with the fewest nodes, as an integer program for isl.
 *
 * A lone value has one variable, its count. A stretch of values has two: its count, and the sum of
 * its nodes' distances from its first value. */
#include "model/solver/polyhedron.h"

enum {
    MOST_CLASSES = 32
};

typedef struct {
    GArray *values;       /* of Column */
    GPtrArray *stretches; /* of the system's columns that start one */
    bool complete;
} Classes;

static void classes_clear(Classes *classes) {
    g_array_unref(classes->values);
    g_ptr_array_unref(classes->stretches);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Classes, classes_clear)

static void find_step(const Column *stretch, uint32_t row, mpz_ptr step) {
    mpz_sub(step, stretch[1].entries[row], stretch->entries[row]);
    mpz_divexact_ui(step, step, stretch->reach);
}

/* The inside of a stretch matters only if some row rises along it and another falls. */
static bool has_trade_off(const System *system, const Column *column) {
    bool rises = false;
    bool falls = false;
    for (uint32_t row = 0; row < system->row_count && column->reach > 1; row++) {
        const int order = mpz_cmp(column[1].entries[row], column->entries[row]);
        rises |= order > 0;
        falls |= order < 0;
    }
    return rises && falls;
}

/* Narrows the distances from the column at which one node meets the row. */
static void narrow(const System *system, const Column *column, uint32_t row, mpz_ptr nearest,
                   mpz_ptr farthest) {
    SCOPED_INTEGER(lack);
    SCOPED_INTEGER(step);
    mpz_sub(lack, system->rows[row].least, column->entries[row]);
    if (column->reach > 0) {
        find_step(column, row, step);
    }
    if (mpz_sgn(step) > 0) {
        mpz_cdiv_q(lack, lack, step);
        mpz_set(nearest, mpz_cmp(lack, nearest) > 0 ? lack : nearest);
    } else if (mpz_sgn(step) < 0) {
        mpz_fdiv_q(lack, lack, step);
        mpz_set(farthest, mpz_cmp(lack, farthest) < 0 ? lack : farthest);
    } else if (mpz_sgn(lack) > 0) {
        mpz_set_si(farthest, -1);
    }
}

static bool find_lone_node(const System *system, Point *point) {
    SCOPED_INTEGER(nearest);
    SCOPED_INTEGER(farthest);
    for (guint i = 0; i < system->columns->len; i++) {
        const Column *column = column_at(system->columns, i);
        mpz_set_ui(nearest, 0);
        mpz_set_ui(farthest, column->reach);
        for (uint32_t row = 0; row < system->row_count && mpz_cmp(nearest, farthest) <= 0; row++) {
            narrow(system, column, row, nearest, farthest);
        }
        if (mpz_cmp(nearest, farthest) <= 0) {
            point_set_single(point, column->index + (uint32_t)mpz_get_ui(nearest));
            return true;
        }
    }
    return false;
}

static bool holds_value(const Point *point, uint32_t index) {
    for (guint i = 0; i < point->shares->len; i++) {
        if (g_array_index(point->shares, Share, i).index == index) {
            return true;
        }
    }
    return false;
}

static Classes choose_classes(const System *system, const Point *hint) {
    Classes classes = {system_best_columns(system, MOST_CLASSES), g_ptr_array_new(), true};
    for (guint i = 0; i < system->columns->len; i++) {
        if (has_trade_off(system, column_at(system->columns, i))) {
            g_ptr_array_add(classes.stretches, column_at(system->columns, i));
        }
    }
    if (classes.values->len <= MOST_CLASSES && classes.stretches->len <= MOST_CLASSES) {
        return classes;
    }
    classes.complete = false;
    g_ptr_array_set_size(classes.stretches, 0);
    g_array_set_size(classes.values, hint != NULL ? 0 : MIN(classes.values->len, MOST_CLASSES / 4));
    for (guint i = 0; i < system->columns->len && hint != NULL; i++) {
        const Column *column = column_at(system->columns, i);
        g_array_append_vals(classes.values, column, holds_value(hint, column->index));
    }
    return classes;
}

/* The variables are the values' counts, the stretches' counts, and the stretches' distances. */
static Polyhedron *make_program(const System *system, const Classes *classes, mpz_srcptr limit) {
    const uint32_t values = classes->values->len;
    const uint32_t stretches = classes->stretches->len;
    const uint32_t rows = system->row_count;
    Polyhedron *program =
        polyhedron_new(system->workspace, values + 2 * stretches, rows + stretches + 1);
    for (uint32_t row = 0; row < rows; row++) {
        for (uint32_t i = 0; i < values; i++) {
            mpz_set(polyhedron_coefficient(program, row, i),
                    column_at(classes->values, i)->entries[row]);
        }
        for (uint32_t i = 0; i < stretches; i++) {
            const Column *stretch = classes->stretches->pdata[i];
            mpz_set(polyhedron_coefficient(program, row, values + i), stretch->entries[row]);
            find_step(stretch, row, polyhedron_coefficient(program, row, values + stretches + i));
        }
        mpz_set(polyhedron_bound(program, row), system->rows[row].least);
    }
    for (uint32_t i = 0; i < stretches; i++) {
        const Column *stretch = classes->stretches->pdata[i];
        mpz_set_ui(polyhedron_coefficient(program, rows + i, values + i), stretch->reach);
        mpz_set_si(polyhedron_coefficient(program, rows + i, values + stretches + i), -1);
    }
    if (limit != NULL) {
        for (uint32_t i = 0; i < values + stretches; i++) {
            mpz_set_si(polyhedron_coefficient(program, rows + stretches, i), -1);
        }
        mpz_ui_sub(polyhedron_bound(program, rows + stretches), 1, limit);
    }
    return program;
}

/* Puts the nodes on two neighbouring values. */
static void place_on_stretch(Point *point, uint32_t first, mpz_srcptr count, mpz_srcptr distance) {
    SCOPED_INTEGER(each);
    SCOPED_INTEGER(further);
    if (mpz_sgn(count) > 0) {
        mpz_fdiv_qr(each, further, distance, count);
        const uint32_t index = first + (uint32_t)mpz_get_ui(each);
        mpz_sub(each, count, further);
        point_add(point, index, each);
        point_add(point, index + 1, further);
    }
}

SolverResult system_find_least(const System *system, mpz_srcptr limit, const Point *hint,
                               Point *point) {
    if (find_lone_node(system, point)) {
        return limit == NULL || mpz_cmp_ui(limit, 1) > 0 ? SOLVER_FOUND : SOLVER_NONE;
    }
    if (limit != NULL && mpz_cmp_ui(limit, 2) <= 0) {
        return SOLVER_NONE;
    }
    g_auto(Classes) classes = choose_classes(system, hint);
    const uint32_t values = classes.values->len;
    const uint32_t stretches = classes.stretches->len;
    g_autoptr(Polyhedron) program = make_program(system, &classes, limit);
    const SolverResult result = polyhedron_solve(program, values + stretches);
    if (result != SOLVER_FOUND) {
        return classes.complete ? result : SOLVER_GAVE_UP;
    }
    point_reset(point);
    for (uint32_t i = 0; i < values; i++) {
        point_add(point, column_at(classes.values, i)->index, polyhedron_coordinate(program, i));
    }
    for (uint32_t i = 0; i < stretches; i++) {
        place_on_stretch(point, ((const Column *)classes.stretches->pdata[i])->index,
                         polyhedron_coordinate(program, values + i),
                         polyhedron_coordinate(program, values + stretches + i));
    }
    return SOLVER_FOUND;
}
