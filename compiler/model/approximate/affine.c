#include "model/approximate/affine.h"

#include <float.h>
#include <math.h>

/* Enough for the variance of 32-bit inputs, and within MPFR's fast two-word routines. */
enum {
    BITS = 120
};

void affine_init(Affine *value) {
    for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
        mpfi_init2(value->slope[axis], BITS);
        mpfi_set_ui(value->slope[axis], 0);
    }
    mpfi_init2(value->rest, BITS);
    mpfi_init2(value->range, BITS);
}

void affine_clear(Affine *value) {
    for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
        mpfi_clear(value->slope[axis]);
    }
    mpfi_clear(value->rest);
    mpfi_clear(value->range);
}

static void init_interval(mpfi_ptr interval) {
    mpfi_init2(interval, BITS);
}

static void for_each_interval(Arithmetic *arithmetic, void (*visit)(mpfi_ptr)) {
    mpfi_ptr intervals[] = {arithmetic->swept,    arithmetic->centres[0], arithmetic->centres[1],
                            arithmetic->radii[0], arithmetic->radii[1],   arithmetic->sum,
                            arithmetic->part,     arithmetic->point,      arithmetic->image,
                            arithmetic->slope};
    for (size_t i = 0; i < G_N_ELEMENTS(intervals); i++) {
        visit(intervals[i]);
    }
}

void arithmetic_init(Arithmetic *arithmetic) {
    affine_init(&arithmetic->mixed);
    for_each_interval(arithmetic, init_interval);
}

void arithmetic_clear(Arithmetic *arithmetic) {
    affine_clear(&arithmetic->mixed);
    for_each_interval(arithmetic, mpfi_clear);
}

Extent interval_extent(mpfi_srcptr interval) {
    if (mpfi_nan_p(interval)) {
        return (Extent){-INFINITY, INFINITY};
    }
    return (Extent){mpfr_get_d(&interval->left, MPFR_RNDD),
                    mpfr_get_d(&interval->right, MPFR_RNDU)};
}

/* MPFI writes a zero end as +0 on the left and -0 on the right. */
void interval_drop_negatives(mpfi_ptr interval) {
    if (mpfr_sgn(&interval->left) < 0) {
        mpfr_set_zero(&interval->left, 1);
    }
    if (mpfr_sgn(&interval->right) < 0) {
        mpfr_set_zero(&interval->right, -1);
    }
}

static void set_everything(mpfi_ptr interval) {
    mpfr_set_inf(&interval->left, -1);
    mpfr_set_inf(&interval->right, 1);
}

static bool is_finite(mpfi_srcptr interval) {
    return mpfr_number_p(&interval->left) && mpfr_number_p(&interval->right);
}

static void narrow(mpfi_ptr interval, mpfi_srcptr other) {
    if (mpfr_greater_p(&other->left, &interval->left)) {
        mpfr_min(&interval->left, &other->left, &interval->right, MPFR_RNDD);
    }
    if (mpfr_less_p(&other->right, &interval->right)) {
        mpfr_max(&interval->right, &other->right, &interval->left, MPFR_RNDU);
    }
}

/* Sets `swept` to hold slope . y + rest over the cell. No coordinate is negative, so the slopes'
 * lower ends give the least value. */
static void sweep(Arithmetic *arithmetic, const Affine *value) {
    double lower[MAX_AXES] = {0};
    double upper[MAX_AXES] = {0};
    for (uint32_t axis = 0; axis < arithmetic->cell->dimension; axis++) {
        const Extent slope = interval_extent(value->slope[axis]);
        lower[axis] = slope.least;
        upper[axis] = slope.greatest;
    }
    mpfr_set_d(&arithmetic->swept->left, polytope_extent(arithmetic->cell, lower, 0).least,
               MPFR_RNDD);
    mpfr_set_d(&arithmetic->swept->right, polytope_extent(arithmetic->cell, upper, 0).greatest,
               MPFR_RNDU);
    mpfi_add(arithmetic->swept, arithmetic->swept, value->rest);
}

/* Keeps only the range. */
static void flatten(Affine *value) {
    if (mpfi_nan_p(value->range)) {
        set_everything(value->range);
    }
    for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
        mpfi_set_ui(value->slope[axis], 0);
    }
    mpfi_set(value->rest, value->range);
}

void affine_tighten(Arithmetic *arithmetic, Affine *value) {
    sweep(arithmetic, value);
    if (is_finite(arithmetic->swept) && !mpfi_nan_p(value->range)) {
        narrow(value->range, arithmetic->swept);
    } else {
        flatten(value);
    }
}

void affine_add(Arithmetic *arithmetic, Affine *result, const Affine *left, bool subtract,
                const Affine *right) {
    int (*const operation)(mpfi_ptr, mpfi_srcptr, mpfi_srcptr) = subtract ? mpfi_sub : mpfi_add;
    for (uint32_t axis = 0; axis < arithmetic->cell->dimension; axis++) {
        operation(result->slope[axis], left->slope[axis], right->slope[axis]);
    }
    operation(result->rest, left->rest, right->rest);
    operation(result->range, left->range, right->range);
    affine_tighten(arithmetic, result);
}

/* The slope and the rest of left_factor * left + right_factor * right. */
static void combine(Arithmetic *arithmetic, Affine *result, mpfi_srcptr left_factor,
                    const Affine *left, mpfi_srcptr right_factor, const Affine *right) {
    for (uint32_t axis = 0; axis < arithmetic->cell->dimension; axis++) {
        mpfi_mul(result->slope[axis], left_factor, left->slope[axis]);
        mpfi_mul(arithmetic->part, right_factor, right->slope[axis]);
        mpfi_add(result->slope[axis], result->slope[axis], arithmetic->part);
    }
    mpfi_mul(result->rest, left_factor, left->rest);
    mpfi_mul(arithmetic->part, right_factor, right->rest);
    mpfi_add(result->rest, result->rest, arithmetic->part);
}

/* Sets `point` to a number of the interval, near its middle. */
static void set_middle(mpfi_ptr point, mpfi_srcptr interval) {
    mpfi_mid(&point->left, interval);
    mpfi_set_fr(point, &point->left);
}

/* Sets `swept` to hold (s u + r v)^2, for u and v the operands less their centres, and s and r the
 * two radii. */
static void square_of_mix(Arithmetic *arithmetic, const Affine *left, const Affine *right) {
    Affine *mixed = &arithmetic->mixed;
    combine(arithmetic, mixed, arithmetic->radii[1], left, arithmetic->radii[0], right);
    for (uint32_t i = 0; i < 2; i++) {
        mpfi_mul(arithmetic->part, arithmetic->radii[!i], arithmetic->centres[i]);
        mpfi_sub(mixed->rest, mixed->rest, arithmetic->part);
    }
    sweep(arithmetic, mixed);
    mpfi_sqr(arithmetic->swept, arithmetic->swept);
}

/* Narrows `sum`, which holds uv, by 4rs uv = (su + rv)^2 - (su - rv)^2. In a thin cell u and v move
 * together, and one of the squares is nearly 0. */
static void narrow_by_squares(Arithmetic *arithmetic, const Affine *left, const Affine *right) {
    const double radii[] = {extent_width(interval_extent(left->range)) / 2,
                            extent_width(interval_extent(right->range)) / 2};
    if (!isnormal(radii[0] * radii[1])) {
        return;
    }
    mpfi_set_d(arithmetic->radii[0], -radii[0]);
    mpfi_set_d(arithmetic->radii[1], radii[1]);
    square_of_mix(arithmetic, left, right);
    mpfi_neg(arithmetic->image, arithmetic->swept);
    mpfi_neg(arithmetic->radii[0], arithmetic->radii[0]);
    square_of_mix(arithmetic, left, right);
    mpfi_add(arithmetic->image, arithmetic->image, arithmetic->swept);
    mpfi_mul(arithmetic->part, arithmetic->radii[0], arithmetic->radii[1]);
    mpfi_mul_2ui(arithmetic->part, arithmetic->part, 2);
    mpfi_div(arithmetic->image, arithmetic->image, arithmetic->part);
    narrow(arithmetic->sum, arithmetic->image);
}

/* With centres a and b, xy = bx + ay - ab + (x - a)(y - b). */
void affine_multiply(Arithmetic *arithmetic, Affine *result, const Affine *left,
                     const Affine *right) {
    mpfi_mul(result->range, left->range, right->range);
    if (!is_finite(left->range) || !is_finite(right->range)) {
        flatten(result);
        return;
    }
    set_middle(arithmetic->centres[0], left->range);
    set_middle(arithmetic->centres[1], right->range);
    mpfi_sub(arithmetic->sum, left->range, arithmetic->centres[0]);
    mpfi_sub(arithmetic->part, right->range, arithmetic->centres[1]);
    mpfi_mul(arithmetic->sum, arithmetic->sum, arithmetic->part);
    narrow_by_squares(arithmetic, left, right);
    combine(arithmetic, result, arithmetic->centres[1], left, arithmetic->centres[0], right);
    mpfi_mul(arithmetic->part, arithmetic->centres[0], arithmetic->centres[1]);
    mpfi_sub(result->rest, result->rest, arithmetic->part);
    mpfi_add(result->rest, result->rest, arithmetic->sum);
    affine_tighten(arithmetic, result);
}

static void set_power(mpfi_ptr result, mpfi_srcptr base, uint32_t exponent) {
    if (exponent % 2 == 0) {
        mpfi_abs(result, base);
    } else {
        mpfi_set(result, base);
    }
    mpfr_pow_ui(&result->left, &result->left, exponent, MPFR_RNDD);
    mpfr_pow_ui(&result->right, &result->right, exponent, MPFR_RNDU);
    if (mpfr_zero_p(&result->right)) {
        mpfr_set_zero(&result->right, -1);
    }
}

static void set_image(mpfi_ptr result, Curve curve, mpfi_srcptr operand) {
    static int (*const FUNCTIONS[])(mpfi_ptr, mpfi_srcptr) = {
        [CURVE_RECIPROCAL] = mpfi_inv, [CURVE_SQRT] = mpfi_sqrt, [CURVE_ABS] = mpfi_abs,
        [CURVE_EXP] = mpfi_exp,        [CURVE_LOG] = mpfi_log,
    };
    if (curve.kind == CURVE_POWER) {
        set_power(result, operand, curve.exponent);
    } else {
        FUNCTIONS[curve.kind](result, operand);
    }
}

static void set_derivative(mpfi_ptr result, Curve curve, mpfi_srcptr operand) {
    switch (curve.kind) {
    case CURVE_POWER:
        set_power(result, operand, curve.exponent - 1);
        mpfi_mul_ui(result, result, curve.exponent);
        break;
    case CURVE_RECIPROCAL:
        mpfi_sqr(result, operand);
        mpfi_si_div(result, -1, result);
        break;
    case CURVE_SQRT:
        mpfi_sqrt(result, operand);
        mpfi_mul_2ui(result, result, 1);
        mpfi_inv(result, result);
        break;
    case CURVE_ABS:
        mpfi_set_si(result, mpfr_sgn(&operand->left));
        break;
    case CURVE_EXP:
        mpfi_exp(result, operand);
        break;
    case CURVE_LOG:
        mpfi_inv(result, operand);
        break;
    }
}

/* Sets `image` to curve(point) - slope * point. */
static void set_gap(Arithmetic *arithmetic, Curve curve) {
    set_image(arithmetic->image, curve, arithmetic->point);
    mpfi_mul(arithmetic->part, arithmetic->slope, arithmetic->point);
    mpfi_sub(arithmetic->image, arithmetic->image, arithmetic->part);
}

/* Sets `slope` to that of the chord, and `sum` to hold curve(t) - slope * t at the two ends. */
static void draw_chord(Arithmetic *arithmetic, Curve curve, mpfi_srcptr domain) {
    mpfi_t *ends = arithmetic->centres;
    mpfi_t *images = arithmetic->radii;
    for (uint32_t i = 0; i < 2; i++) {
        mpfi_set_fr(ends[i], i == 0 ? &domain->left : &domain->right);
        set_image(images[i], curve, ends[i]);
    }
    mpfr_ptr rise = &arithmetic->part->left;
    mpfr_ptr run = &arithmetic->part->right;
    mpfr_sub(rise, &images[1]->left, &images[0]->left, MPFR_RNDN);
    mpfr_sub(run, &domain->right, &domain->left, MPFR_RNDN);
    mpfr_div(rise, rise, run, MPFR_RNDN);
    mpfi_set_fr(arithmetic->slope, rise);
    for (uint32_t i = 0; i < 2; i++) {
        mpfi_mul(ends[i], ends[i], arithmetic->slope);
        mpfi_sub(images[i], images[i], ends[i]);
    }
    mpfi_union(arithmetic->sum, images[0], images[1]);
}

/* Widens `sum` to hold that gap all over the domain. A curve that bends one way lies between its
 * chord and any tangent. An odd power that bends both ways needs all its derivatives. */
static void draw_tangent(Arithmetic *arithmetic, Curve curve, mpfi_srcptr domain) {
    const bool passes_zero = mpfr_sgn(&domain->left) < 0 && mpfr_sgn(&domain->right) > 0;
    if (curve.kind == CURVE_ABS && passes_zero) {
        mpfi_put_si(arithmetic->sum, 0);
        return;
    }
    const bool inflects = curve.kind == CURVE_POWER && curve.exponent % 2 != 0 && passes_zero;
    mpfi_ptr tilt = arithmetic->radii[0];
    set_middle(arithmetic->point, domain);
    set_gap(arithmetic, curve);
    set_derivative(tilt, curve, inflects ? domain : arithmetic->point);
    mpfi_sub(tilt, tilt, arithmetic->slope);
    mpfi_sub(arithmetic->part, domain, arithmetic->point);
    mpfi_mul(arithmetic->part, arithmetic->part, tilt);
    mpfi_add(arithmetic->image, arithmetic->image, arithmetic->part);
    mpfi_union(arithmetic->sum, arithmetic->sum, arithmetic->image);
    if (!is_finite(arithmetic->image)) {
        set_everything(arithmetic->sum);
    }
}

void affine_apply(Arithmetic *arithmetic, Affine *result, Curve curve, const Affine *operand) {
    mpfi_ptr domain = arithmetic->mixed.range;
    mpfi_set(domain, operand->range);
    if (curve.kind == CURVE_SQRT || curve.kind == CURVE_LOG) {
        interval_drop_negatives(domain);
    }
    set_image(result->range, curve, domain);
    if (!is_finite(result->range) || !is_finite(domain) ||
        mpfr_equal_p(&domain->left, &domain->right)) {
        flatten(result);
        return;
    }
    draw_chord(arithmetic, curve, domain);
    draw_tangent(arithmetic, curve, domain);
    for (uint32_t axis = 0; axis < arithmetic->cell->dimension; axis++) {
        mpfi_mul(result->slope[axis], arithmetic->slope, operand->slope[axis]);
    }
    mpfi_mul(result->rest, arithmetic->slope, operand->rest);
    mpfi_add(result->rest, result->rest, arithmetic->sum);
    affine_tighten(arithmetic, result);
}
