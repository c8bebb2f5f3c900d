/* Affine arithmetic over MPFI. Plain intervals lose in proportion to a cell's size, since they
 * forget that mean(x^2) and mean(x)^2 move together; these lose only with its square. */
#ifndef MODEL_APPROXIMATE_AFFINE_H
#define MODEL_APPROXIMATE_AFFINE_H

#include "model/approximate/polytope.h"

#include <mpfi.h>

/* At each point y of a cell where the value is defined, it lies in slope . y + rest, and in
 * `range`. */
typedef struct {
    mpfi_t slope[MAX_AXES];
    mpfi_t rest;
    mpfi_t range;
} Affine;

void affine_init(Affine *value);
void affine_clear(Affine *value);

/* The cell, and room for intermediate results. */
typedef struct {
    const Polytope *cell;
    Affine mixed;
    mpfi_t swept, centres[2], radii[2], sum, part, point, image, slope;
} Arithmetic;

void arithmetic_init(Arithmetic *arithmetic);
void arithmetic_clear(Arithmetic *arithmetic);

typedef enum {
    CURVE_POWER,
    CURVE_RECIPROCAL,
    CURVE_SQRT,
    CURVE_ABS,
    CURVE_EXP,
    CURVE_LOG
} CurveKind;

typedef struct {
    CurveKind kind;
    uint32_t exponent; /* of a power: at least 1 */
} Curve;

/* A result is never an operand. */
void affine_add(Arithmetic *arithmetic, Affine *result, const Affine *left, bool subtract,
                const Affine *right);
void affine_multiply(Arithmetic *arithmetic, Affine *result, const Affine *left,
                     const Affine *right);

/* Some of the operand's range must be in the curve's domain. */
void affine_apply(Arithmetic *arithmetic, Affine *result, Curve curve, const Affine *operand);

/* Narrows `range` to what the slope and the rest allow on the cell. */
void affine_tighten(Arithmetic *arithmetic, Affine *value);

void interval_drop_negatives(mpfi_ptr interval);

/* Rounded outwards. */
Extent interval_extent(mpfi_srcptr interval);

#endif
