#include "model/number.h"

#include "front/spec_limits.h"

#include <math.h>

enum {
    HIGHEST_PRECISION = 32768,
    /* Past this a rational is enclosed too, so that no spec can exhaust the memory. */
    MOST_EXACT_BITS = 1 << 20,
};

bool precision_raise(Precision *precision) {
    if (precision->too_low && precision->bits < HIGHEST_PRECISION) {
        precision->bits *= 16;
        precision->too_low = false;
        return true;
    }
    if (precision->used) {
        /* A thread that ends would leak MPFR's cached constants. */
        mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    }
    return false;
}

void number_init(Number *number) {
    number->kind = NUMBER_EXACT;
    number->interval = NULL;
    mpq_init(number->exact);
}

void number_clear(Number *number) {
    mpq_clear(number->exact);
    if (number->interval != NULL) {
        mpfi_clear(number->interval);
        g_free(number->interval);
    }
}

static void make_interval(Number *number, mpfr_prec_t bits) {
    if (number->interval == NULL) {
        number->interval = g_malloc(sizeof(mpfi_t));
        mpfi_init2(number->interval, bits);
    }
    number->kind = NUMBER_ENCLOSED;
}

static void enclose(Number *number, Precision *precision) {
    precision->used = true;
    precision->steps += (uint64_t)precision->bits / 8;
    if (number->kind == NUMBER_EXACT) {
        make_interval(number, precision->bits);
        mpfi_set_q(number->interval, number->exact);
    }
}

void number_set(Number *number, const Number *value) {
    if (value->kind == NUMBER_ENCLOSED) {
        make_interval(number, mpfi_get_prec(value->interval));
        mpfi_set(number->interval, value->interval);
    } else {
        number->kind = value->kind;
        mpq_set(number->exact, value->exact);
    }
}

void number_set_rational(Number *number, mpq_srcptr value) {
    number->kind = NUMBER_EXACT;
    mpq_set(number->exact, value);
}

void number_set_ratio(Number *number, int64_t numerator, uint64_t denominator) {
    number->kind = NUMBER_EXACT;
    mpq_set_si(number->exact, numerator, denominator);
    if (denominator != 1) {
        mpq_canonicalize(number->exact);
    }
}

void number_set_count(Number *number, uint64_t count) {
    number->kind = NUMBER_EXACT;
    mpq_set_ui(number->exact, count, 1);
}

void number_set_pi(Number *number, Precision *precision) {
    precision->used = true;
    make_interval(number, precision->bits);
    mpfi_const_pi(number->interval);
}

void number_negate(Number *number) {
    if (number->kind == NUMBER_ENCLOSED) {
        mpfi_neg(number->interval, number->interval);
    } else {
        mpq_neg(number->exact, number->exact);
    }
}

int number_sign(const Number *number, Precision *precision) {
    if (number->kind == NUMBER_EXACT) {
        return mpq_sgn(number->exact);
    }
    if (mpfi_has_zero(number->interval)) {
        precision->too_low |= !mpfi_is_zero(number->interval);
        return 0;
    }
    return mpfi_is_pos(number->interval) ? 1 : -1;
}

double number_to_double(const Number *number, Precision *precision) {
    if (number_sign(number, precision) == 0) {
        return 0;
    }
    MPFR_DECL_INIT(nearest, 53);
    if (number->kind == NUMBER_EXACT) {
        mpfr_set_q(nearest, number->exact, MPFR_RNDN);
        return mpfr_get_d(nearest, MPFR_RNDN);
    }
    mpfi_diam_rel(nearest, number->interval);
    precision->too_low |= mpfr_cmp_d(nearest, 0x1p-60) > 0;
    return mpfi_get_d(number->interval);
}

static size_t rational_bits(mpq_srcptr number) {
    return GMP_NUMB_BITS * MAX(mpz_size(mpq_numref(number)), mpz_size(mpq_denref(number)));
}

static bool integer_within_limit(mpz_srcptr number) {
    /* The estimate may be one too many. */
    const size_t digits = mpz_sizeinbase(number, 10);
    if (digits != LIMIT_DIGITS + 1) {
        return digits <= LIMIT_DIGITS;
    }
    SCOPED_INTEGER(bound);
    mpz_ui_pow_ui(bound, 10, LIMIT_DIGITS);
    return mpz_cmpabs(number, bound) < 0;
}

bool rational_within_limit(mpq_srcptr number) {
    return rational_bits(number) <= 3 * (size_t)LIMIT_DIGITS ||
           (integer_within_limit(mpq_numref(number)) && integer_within_limit(mpq_denref(number)));
}

static void round_down(Number *number, Precision *precision) {
    if (number->kind == NUMBER_EXACT) {
        mpz_fdiv_q(mpq_numref(number->exact), mpq_numref(number->exact), mpq_denref(number->exact));
        mpz_set_ui(mpq_denref(number->exact), 1);
    } else if (number->kind == NUMBER_ENCLOSED) {
        mpfr_ptr low = &number->interval->left;
        mpfr_ptr high = &number->interval->right;
        mpfr_floor(low, low);
        mpfr_floor(high, high);
        precision->too_low |= !mpfr_equal_p(low, high);
        mpfr_set(low, high, MPFR_RNDN);
    }
}

static void take_remainder(Number *left, Number *right, Precision *precision) {
    SCOPED_NUMBER(multiple);
    number_set(&multiple, left);
    number_apply(&multiple, OPERATOR_DIVIDE, right, precision);
    round_down(&multiple, precision);
    number_apply(&multiple, OPERATOR_MULTIPLY, right, precision);
    number_apply(left, OPERATOR_SUBTRACT, &multiple, precision);
}

static void raise_to(Number *base, long exponent, Precision *precision) {
    SCOPED_NUMBER(power);
    number_set_count(&power, 1);
    for (long left = labs(exponent); left > 0; left /= 2) {
        if (left % 2 == 1) {
            number_apply(&power, OPERATOR_MULTIPLY, base, precision);
        }
        if (left > 1) {
            number_apply(base, OPERATOR_MULTIPLY, base, precision);
        }
    }
    number_set_count(base, 1);
    number_apply(base, exponent < 0 ? OPERATOR_DIVIDE : OPERATOR_MULTIPLY, &power, precision);
}

void number_apply(Number *left, Operator operation, Number *right, Precision *precision) {
    static const struct {
        void (*exact)(mpq_ptr, mpq_srcptr, mpq_srcptr);
        int (*enclosed)(mpfi_ptr, mpfi_srcptr, mpfi_srcptr);
    } arithmetic[] = {
        [OPERATOR_ADD] = {mpq_add, mpfi_add},
        [OPERATOR_SUBTRACT] = {mpq_sub, mpfi_sub},
        [OPERATOR_MULTIPLY] = {mpq_mul, mpfi_mul},
        [OPERATOR_DIVIDE] = {mpq_div, mpfi_div},
    };
    if (left->kind == NUMBER_UNDEFINED || right->kind == NUMBER_UNDEFINED ||
        (operation == OPERATOR_DIVIDE && number_sign(right, precision) == 0)) {
        left->kind = NUMBER_UNDEFINED;
    } else if (operation == OPERATOR_MOD) {
        take_remainder(left, right, precision);
    } else if (operation == OPERATOR_POWER) {
        raise_to(left, mpz_get_si(mpq_numref(right->exact)), precision);
    } else if (left->kind == NUMBER_EXACT && right->kind == NUMBER_EXACT &&
               rational_bits(left->exact) + rational_bits(right->exact) <= MOST_EXACT_BITS) {
        precision->steps += rational_bits(left->exact) / GMP_NUMB_BITS;
        arithmetic[operation].exact(left->exact, left->exact, right->exact);
    } else {
        enclose(left, precision);
        enclose(right, precision);
        arithmetic[operation].enclosed(left->interval, left->interval, right->interval);
        left->kind = mpfi_nan_p(left->interval) ? NUMBER_UNDEFINED : NUMBER_ENCLOSED;
    }
}

static void take_root(Number *number, Precision *precision) {
    const int sign = number_sign(number, precision);
    if (sign < 0) {
        number->kind = NUMBER_UNDEFINED;
    } else if (sign == 0) {
        number_set_count(number, 0);
    } else if (number->kind == NUMBER_EXACT && mpz_perfect_square_p(mpq_numref(number->exact)) &&
               mpz_perfect_square_p(mpq_denref(number->exact))) {
        mpz_sqrt(mpq_numref(number->exact), mpq_numref(number->exact));
        mpz_sqrt(mpq_denref(number->exact), mpq_denref(number->exact));
    } else {
        enclose(number, precision);
        mpfi_sqrt(number->interval, number->interval);
    }
}

static bool is_exactly(const Number *number, unsigned long value) {
    return number->kind == NUMBER_EXACT && mpq_cmp_ui(number->exact, value, 1) == 0;
}

static void take_exponential(Number *number, Precision *precision) {
    if (is_exactly(number, 0)) {
        number_set_count(number, 1);
    } else {
        enclose(number, precision);
        mpfi_exp(number->interval, number->interval);
    }
}

static void take_logarithm(Number *number, Precision *precision) {
    if (number_sign(number, precision) <= 0) {
        number->kind = NUMBER_UNDEFINED;
    } else if (is_exactly(number, 1)) {
        number_set_count(number, 0);
    } else {
        enclose(number, precision);
        mpfi_log(number->interval, number->interval);
    }
}

void number_call(Function function, Number *number, Precision *precision) {
    if (number->kind == NUMBER_UNDEFINED) {
        return;
    }
    switch (function) {
    case FUNCTION_ABS:
        if (number_sign(number, precision) < 0) {
            number_negate(number);
        }
        break;
    case FUNCTION_FLOOR:
        round_down(number, precision);
        break;
    case FUNCTION_CEIL:
        number_negate(number);
        round_down(number, precision);
        number_negate(number);
        break;
    case FUNCTION_SQRT:
        take_root(number, precision);
        break;
    case FUNCTION_EXP:
        take_exponential(number, precision);
        break;
    default:
        take_logarithm(number, precision);
        break;
    }
}
