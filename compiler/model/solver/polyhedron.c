#include "model/solver/polyhedron.h"

#include <isl/aff.h>
#include <isl/ilp.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/point.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val_gmp.h>

enum {
    MOST_COEFFICIENTS = 1 << 18
};

struct Polyhedron {
    Workspace *workspace;
    uint32_t variable_count;
    uint32_t row_count;
    mpz_t *numbers; /* for each row its coefficients and its bound; then the point */
};

static size_t place(const Polyhedron *polyhedron, uint32_t row, uint32_t variable) {
    return (size_t)row * (polyhedron->variable_count + 1) + variable;
}

Polyhedron *polyhedron_new(Workspace *workspace, uint32_t variable_count, uint32_t row_count) {
    Polyhedron *polyhedron = g_new(Polyhedron, 1);
    *polyhedron = (Polyhedron){workspace, variable_count, row_count, NULL};
    const size_t count = place(polyhedron, row_count + 1, 0);
    polyhedron->numbers = g_new(mpz_t, count);
    for (size_t i = 0; i < count; i++) {
        mpz_init(polyhedron->numbers[i]);
    }
    return polyhedron;
}

void polyhedron_free(Polyhedron *polyhedron) {
    for (size_t i = place(polyhedron, polyhedron->row_count + 1, 0); i-- > 0;) {
        mpz_clear(polyhedron->numbers[i]);
    }
    g_free(polyhedron->numbers);
    g_free(polyhedron);
}

mpz_ptr polyhedron_coefficient(Polyhedron *polyhedron, uint32_t row, uint32_t variable) {
    return polyhedron->numbers[place(polyhedron, row, variable)];
}

mpz_ptr polyhedron_bound(Polyhedron *polyhedron, uint32_t row) {
    return polyhedron_coefficient(polyhedron, row, polyhedron->variable_count);
}

mpz_srcptr polyhedron_coordinate(const Polyhedron *polyhedron, uint32_t variable) {
    return polyhedron->numbers[place(polyhedron, polyhedron->row_count, variable)];
}

static isl_basic_set *make_set(Polyhedron *polyhedron) {
    isl_ctx *isl = polyhedron->workspace->isl;
    const uint32_t variables = polyhedron->variable_count;
    const uint32_t rows = polyhedron->row_count;
    isl_mat *matrix = isl_mat_alloc(isl, rows + variables, variables + 1);
    for (uint32_t row = 0; row < rows + variables; row++) {
        for (uint32_t column = 0; column <= variables; column++) {
            if (row >= rows) {
                matrix =
                    isl_mat_set_element_si(matrix, (int)row, (int)column, column == row - rows);
                continue;
            }
            isl_val *entry =
                isl_val_int_from_gmp(isl, polyhedron_coefficient(polyhedron, row, column));
            matrix = isl_mat_set_element_val(matrix, (int)row, (int)column,
                                             column == variables ? isl_val_neg(entry) : entry);
        }
    }
    return isl_basic_set_from_constraint_matrices(
        isl_space_set_alloc(isl, 0, variables), isl_mat_alloc(isl, 0, variables + 1), matrix,
        isl_dim_set, isl_dim_cst, isl_dim_param, isl_dim_div);
}

/* Keeps the points at which the sum of the first variables is least. */
static isl_basic_set *keep_least(isl_basic_set *set, uint32_t minimized) {
    isl_aff *negated =
        isl_aff_zero_on_domain(isl_local_space_from_space(isl_basic_set_get_space(set)));
    for (uint32_t i = 0; i < minimized; i++) {
        negated = isl_aff_set_coefficient_si(negated, isl_dim_in, (int)i, -1);
    }
    isl_val *greatest = isl_basic_set_max_val(set, negated);
    if (isl_val_is_nan(greatest) == isl_bool_true) {
        isl_val_free(greatest);
        isl_aff_free(negated);
        return set;
    }
    negated = isl_aff_add_constant_val(negated, isl_val_neg(greatest));
    return isl_basic_set_intersect(set, isl_aff_zero_basic_set(negated));
}

static SolverResult attempt(Polyhedron *polyhedron, uint32_t minimized) {
    isl_basic_set *set = make_set(polyhedron);
    if (minimized > 0) {
        set = keep_least(set, minimized);
    }
    isl_point *point = isl_basic_set_sample_point(set);
    const isl_bool empty = isl_point_is_void(point);
    for (uint32_t i = 0; i < polyhedron->variable_count && empty == isl_bool_false; i++) {
        isl_val *value = isl_point_get_coordinate_val(point, isl_dim_set, (int)i);
        isl_val_get_num_gmp(value, polyhedron_coefficient(polyhedron, polyhedron->row_count, i));
        isl_val_free(value);
    }
    isl_point_free(point);
    if (empty == isl_bool_error ||
        isl_ctx_last_error(polyhedron->workspace->isl) != isl_error_none) {
        return SOLVER_GAVE_UP;
    }
    return empty == isl_bool_true ? SOLVER_NONE : SOLVER_FOUND;
}

static size_t widest_number(const Polyhedron *polyhedron) {
    size_t widest = 1;
    for (size_t i = place(polyhedron, polyhedron->row_count, 0); i-- > 0;) {
        widest = MAX(widest, mpz_size(polyhedron->numbers[i]));
    }
    return widest;
}

SolverResult polyhedron_solve(Polyhedron *polyhedron, uint32_t minimized) {
    Workspace *workspace = polyhedron->workspace;
    const uint64_t variables = polyhedron->variable_count;
    const uint64_t lines = variables + polyhedron->row_count;
    if (variables * lines > MOST_COEFFICIENTS) {
        return SOLVER_GAVE_UP;
    }
    if (workspace->isl == NULL) {
        workspace->isl = isl_ctx_alloc();
        isl_options_set_on_error(workspace->isl, ISL_ON_ERROR_CONTINUE);
    }
    /* isl can stop after a number of allocations and pivots, but does not tell how many it took.
     * So it gets an allowance, which is paid for in full, and then larger ones. */
    const uint64_t setting_up = place(polyhedron, polyhedron->row_count + 2, 0);
    const uint64_t steps_each = (4 + variables * lines / 32) * widest_number(polyhedron);
    for (uint64_t allowance = (minimized > 0 ? 8 : 1) * (200 + 20 * lines);
         workspace_spend(workspace, 4 * setting_up + allowance * steps_each); allowance *= 8) {
        isl_ctx_reset_error(workspace->isl);
        isl_ctx_reset_operations(workspace->isl);
        isl_ctx_set_max_operations(workspace->isl, setting_up + allowance);
        const SolverResult result = attempt(polyhedron, minimized);
        if (result != SOLVER_GAVE_UP) {
            return result;
        }
    }
    return SOLVER_GAVE_UP;
}
