/* How large a spec may be. docs/language.md states each of these. */
#ifndef FRONT_SPEC_LIMITS_H
#define FRONT_SPEC_LIMITS_H

enum {
    LIMIT_FILE_BYTES = 2 * 1024 * 1024,
    LIMIT_NAME_LENGTH = 255,
    LIMIT_NESTING = 500,   /* levels of brackets, operators and `let` */
    LIMIT_DIGITS = 1000,   /* of a numerator or a denominator, written or computed */
    LIMIT_EXPONENT = 1024, /* also bounds the degree of a nonlinear term */
    LIMIT_INPUT_VALUES = 131072,
    LIMIT_MODEL_STEPS = 2000000,  /* about one for each affine piece of each form */
    LIMIT_CHECK_STEPS = 40000000, /* of the solver, for each of the checks */
};

#endif
