#include "model/approximate/space.h"

#include "model/solver.h"

#include <math.h>

enum {
    SAMPLES = 64,
    WITNESS_STEPS = 4000000
};

Echelon echelon_start(void) {
    return (Echelon){g_ptr_array_new_with_free_func((GDestroyNotify)form_free),
                     g_array_new(FALSE, FALSE, sizeof(uint32_t))};
}

static Form *base_of(const Form *form) {
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(offset);
    return form_base(form, scale, offset);
}

static uint32_t first_weighted_index(const Form *form) {
    const FormPiece *piece = form->pieces;
    while (mpq_sgn(piece->value) == 0 && mpq_sgn(piece->slope) == 0) {
        piece++;
    }
    return piece->first + (mpq_sgn(piece->value) == 0);
}

bool echelon_add(Echelon *echelon, const Form *form) {
    SCOPED_RATIONAL(factor);
    SCOPED_RATIONAL(lead);
    g_autoptr(Form) rest = base_of(form);
    for (uint32_t i = 0; i < echelon->rows->len; i++) {
        const Form *row = g_ptr_array_index(echelon->rows, i);
        const uint32_t pivot = g_array_index(echelon->pivots, uint32_t, i);
        form_weight(rest, pivot, factor);
        if (mpq_sgn(factor) != 0) {
            form_weight(row, pivot, lead);
            mpq_div(factor, factor, lead);
            mpq_neg(factor, factor);
            g_autoptr(Form) before = rest;
            rest = form_add(before, row, factor);
        }
    }
    if (form_is_constant(rest)) {
        return false;
    }
    const uint32_t pivot = first_weighted_index(rest);
    g_ptr_array_add(echelon->rows, base_of(rest));
    g_array_append_val(echelon->pivots, pivot);
    return true;
}

void echelon_clear(Echelon *echelon) {
    g_ptr_array_unref(echelon->rows);
    g_array_unref(echelon->pivots);
}

/* The multiple of the form with the smallest whole weights, shifted so that the least is 0. */
static Form *axis_of(const Form *form, double *top) {
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    g_autoptr(Form) base = base_of(form);
    form_bounds(base, least, greatest);
    mpq_sub(greatest, greatest, least);
    *top = mpz_sizeinbase(mpq_numref(greatest), 2) < 500 ? mpq_get_d(greatest) : INFINITY;
    mpq_neg(least, least);
    return form_affine(base, NULL, least);
}

/* The slope of the line that best fits one form against another, over a sample of the inputs. */
static double regression(const Form *form, const Form *against) {
    SCOPED_RATIONAL(weight);
    const uint32_t count = MIN(form->size, SAMPLES);
    double sum_x = 0;
    double sum_y = 0;
    double sum_xx = 0;
    double sum_xy = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = i * (form->size - 1) / (count - 1);
        form_weight(against, index, weight);
        const double x = mpq_get_d(weight);
        form_weight(form, index, weight);
        const double y = mpq_get_d(weight);
        sum_x += x;
        sum_y += y;
        sum_xx += x * x;
        sum_xy += x * y;
    }
    return (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
}

static bool shrink_axis(Space *space, uint32_t axis, uint32_t other) {
    if (axis == other || space->axes[axis]->piece_count == 1 || isinf(space->tops[axis]) ||
        isinf(space->tops[other])) {
        return false;
    }
    const double slope = round(regression(space->axes[axis], space->axes[other]));
    if (!isfinite(slope) || slope == 0) {
        return false;
    }
    SCOPED_RATIONAL(factor);
    mpq_set_d(factor, -slope);
    g_autoptr(Form) difference = form_add(space->axes[axis], space->axes[other], factor);
    double top = 0;
    g_autoptr(Form) smaller = axis_of(difference, &top);
    if (top > 0.75 * space->tops[axis]) {
        return false;
    }
    form_free(space->axes[axis]);
    space->axes[axis] = g_steal_pointer(&smaller);
    space->tops[axis] = top;
    return true;
}

/* Beside x on 0..15, x^2 (up to 225) becomes (x - 7)(x - 8) / 2 (up to 28). That keeps the weights
 * of cuts small, however far from 0 the inputs are. */
static void shrink_axes(Space *space) {
    for (bool shrunk = true; shrunk;) {
        shrunk = false;
        for (uint32_t axis = 0; axis < space->dimension; axis++) {
            for (uint32_t other = 0; other < space->dimension; other++) {
                shrunk |= shrink_axis(space, axis, other);
            }
        }
    }
}

static int64_t *whole_weights(const Form *form) {
    int64_t *weights = g_new0(int64_t, form->size);
    for (const FormPiece *piece = form->pieces; piece < form->pieces + form->piece_count; piece++) {
        for (uint32_t i = 0; i < piece->length; i++) {
            weights[piece->first + i] =
                mpz_get_si(mpq_numref(piece->value)) + i * mpz_get_si(mpq_numref(piece->slope));
        }
    }
    return weights;
}

typedef mpq_t AugmentedRow[2 * MAX_COORDINATES];

static void clear_column(AugmentedRow *rows, uint32_t size, uint32_t step) {
    SCOPED_RATIONAL(factor);
    SCOPED_RATIONAL(product);
    uint32_t pivot = step;
    while (mpq_sgn(rows[pivot][step]) == 0) {
        pivot++;
    }
    mpq_set(factor, rows[pivot][step]);
    for (uint32_t column = 0; column < 2 * size; column++) {
        mpq_swap(rows[step][column], rows[pivot][column]);
        mpq_div(rows[step][column], rows[step][column], factor);
    }
    for (uint32_t row = 0; row < size; row++) {
        mpq_set(factor, rows[row][step]);
        for (uint32_t column = 0; column < 2 * size && row != step; column++) {
            mpq_mul(product, factor, rows[step][column]);
            mpq_sub(rows[row][column], rows[row][column], product);
        }
    }
}

static void invert_at_pivots(Space *space) {
    const uint32_t size = space->dimension + 1;
    g_auto(Echelon) echelon = echelon_start();
    for (uint32_t axis = 0; axis < space->dimension; axis++) {
        echelon_add(&echelon, space->axes[axis]);
        space->pivots[axis + 1] = g_array_index(echelon.pivots, uint32_t, axis);
    }
    AugmentedRow rows[MAX_COORDINATES];
    for (uint32_t row = 0; row < size; row++) {
        for (uint32_t column = 0; column < size; column++) {
            mpq_inits(rows[row][column], rows[row][size + column], NULL);
            mpq_set_si(rows[row][column],
                       column == 0 ? 1 : space->weights[column - 1][space->pivots[row]], 1);
        }
        mpq_set_ui(rows[row][size + row], 1, 1);
    }
    for (uint32_t step = 0; step < size; step++) {
        clear_column(rows, size, step);
    }
    for (uint32_t row = 0; row < size; row++) {
        for (uint32_t column = 0; column < size; column++) {
            mpq_set(space->inverse[row][column], rows[row][size + column]);
            mpq_clears(rows[row][column], rows[row][size + column], NULL);
        }
    }
}

Space *space_new(uint32_t size, const Form *const *forms, uint32_t count, SpaceFault *fault) {
    g_autoptr(Space) space = g_new0(Space, 1);
    space->dimension = count;
    space->size = size;
    for (uint32_t i = 0; i < MAX_COORDINATES * MAX_COORDINATES; i++) {
        mpq_init(space->inverse[i / MAX_COORDINATES][i % MAX_COORDINATES]);
    }
    for (uint32_t axis = 0; axis < count; axis++) {
        space->axes[axis] = axis_of(forms[axis], &space->tops[axis]);
    }
    shrink_axes(space);
    for (uint32_t axis = 0; axis < count; axis++) {
        if (space->tops[axis] > INT32_MAX) {
            *fault = SPACE_TOO_HEAVY;
            return NULL;
        }
        space->weights[axis] = whole_weights(space->axes[axis]);
    }
    invert_at_pivots(space);
    space->region = space_hull(space);
    *fault = SPACE_TOO_DETAILED;
    return space->region != NULL ? g_steal_pointer(&space) : NULL;
}

void space_free(Space *space) {
    if (space == NULL) {
        return;
    }
    for (uint32_t axis = 0; axis < space->dimension; axis++) {
        form_free(space->axes[axis]);
        g_free(space->weights[axis]);
    }
    for (uint32_t i = 0; i < MAX_COORDINATES * MAX_COORDINATES; i++) {
        mpq_clear(space->inverse[i / MAX_COORDINATES][i % MAX_COORDINATES]);
    }
    polytope_free(space->region);
    g_free(space);
}

void space_coordinate(const Space *space, const Form *form, uint32_t which, mpq_ptr coordinate) {
    SCOPED_RATIONAL(weight);
    mpq_set_ui(coordinate, 0, 1);
    for (uint32_t i = 0; i <= space->dimension; i++) {
        form_weight(form, space->pivots[i], weight);
        mpq_mul(weight, weight, space->inverse[which][i]);
        mpq_add(coordinate, coordinate, weight);
    }
}

bool space_plane_of(const Space *space, const Form *form, Vector *plane) {
    g_autofree int64_t *weights = whole_weights(form);
    SCOPED_INTEGER(scale);
    mpq_t coordinates[MAX_COORDINATES];
    mpq_srcptr numbers[MAX_COORDINATES];
    mpz_set_ui(scale, 1);
    for (uint32_t which = 0; which <= space->dimension; which++) {
        mpq_init(coordinates[which]);
        numbers[which] = coordinates[which];
        space_coordinate(space, form, which, coordinates[which]);
        mpz_lcm(scale, scale, mpq_denref(coordinates[which]));
    }
    vector_set_rationals(plane, numbers, space->dimension + 1);
    for (uint32_t which = 0; which <= space->dimension; which++) {
        mpq_clear(coordinates[which]);
    }
    SCOPED_INTEGER(gap);
    for (uint32_t index = 0; index < space->size && mpz_sgn(gap) == 0; index++) {
        mpz_mul_si(gap, scale, weights[index]);
        mpz_sub(gap, gap, plane->exact[0]);
        for (uint32_t axis = 0; axis < space->dimension; axis++) {
            mpz_submul_ui(gap, plane->exact[axis + 1], (uint64_t)space->weights[axis][index]);
        }
    }
    return mpz_sgn(gap) == 0;
}

bool space_counts_near(const Space *space, const Vector *point, double reach, Counts *counts) {
    g_autoptr(GPtrArray) forms = g_ptr_array_new_with_free_func((GDestroyNotify)form_free);
    g_autofree Condition *walls = g_new(Condition, 2 * (size_t)space->dimension);
    const Condition *conditions[2 * MAX_AXES] = {NULL};
    SCOPED_RATIONAL(centre);
    SCOPED_RATIONAL(offset);
    for (uint32_t i = 0; i < 2 * space->dimension; i++) {
        const uint32_t axis = i / 2;
        const bool upper = i % 2 != 0;
        mpq_set_num(centre, point->exact[axis + 1]);
        mpq_set_den(centre, point->exact[0]);
        mpq_canonicalize(centre);
        mpq_set_d(offset, (upper ? -reach : reach) * space->tops[axis]);
        mpq_sub(offset, offset, centre);
        Form *form = form_affine(space->axes[axis], NULL, offset);
        g_ptr_array_add(forms, form);
        walls[i] = (Condition){.kind = CONDITION_LINEAR,
                               .form = form,
                               .signs = SIGN_ZERO | (upper ? SIGN_NEGATIVE : SIGN_POSITIVE)};
        conditions[i] = &walls[i];
    }
    g_autoptr(Solver) solver = solver_new(space->size, WITNESS_STEPS);
    return solver_find(solver, conditions, 2 * space->dimension, counts) == SOLVER_FOUND;
}
