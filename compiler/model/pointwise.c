#include "model/pointwise.h"

#include "model/number.h"

/* Appends the result for a stretch on which both forms are affine, given their first weights. */
typedef bool Combine(Form *result, uint32_t length, mpq_ptr left, mpq_srcptr left_slope,
                     mpq_ptr right, mpq_srcptr right_slope);

static Form *combine_forms(const Form *left, const Form *right, Combine *combine) {
    g_autoptr(Form) result = form_new();
    SCOPED_RATIONAL(left_weight);
    SCOPED_RATIONAL(right_weight);
    const FormPiece *one = left->pieces;
    const FormPiece *other = right->pieces;
    while (result->size < left->size) {
        const uint32_t end = MIN(one->first + one->length, other->first + other->length);
        form_piece_weight(one, result->size, left_weight);
        form_piece_weight(other, result->size, right_weight);
        if (!combine(result, end - result->size, left_weight, one->slope, right_weight,
                     other->slope)) {
            return NULL;
        }
        one += one->first + one->length == end;
        other += other->first + other->length == end;
    }
    return g_steal_pointer(&result);
}

static bool append_product(Form *result, uint32_t length, mpq_ptr left, mpq_srcptr left_slope,
                           mpq_ptr right, mpq_srcptr right_slope) {
    SCOPED_RATIONAL(product);
    if (mpq_sgn(left_slope) == 0 || mpq_sgn(right_slope) == 0) {
        const bool left_is_flat = mpq_sgn(left_slope) == 0;
        SCOPED_RATIONAL(slope);
        mpq_mul(product, left, right);
        mpq_mul(slope, left_is_flat ? left : right, left_is_flat ? right_slope : left_slope);
        form_append(result, length, product, slope);
        return true;
    }
    for (uint32_t i = 0; i < length; i++) {
        mpq_mul(product, left, right);
        form_append(result, 1, product, NULL);
        mpq_add(left, left, left_slope);
        mpq_add(right, right, right_slope);
    }
    return true;
}

Form *form_multiply(const Form *left, const Form *right) {
    return combine_forms(left, right, append_product);
}

static bool append_power(Form *result, uint32_t length, mpq_ptr base, mpq_srcptr base_slope,
                         mpq_ptr exponent, mpq_srcptr exponent_slope) {
    const bool flat = mpq_sgn(base_slope) == 0 && mpq_sgn(exponent_slope) == 0;
    const uint32_t step = flat ? length : 1;
    SCOPED_RATIONAL(power);
    for (uint32_t done = 0; done < length; done += step) {
        const unsigned long magnitude = mpz_get_ui(mpq_numref(exponent));
        mpz_pow_ui(mpq_numref(power), mpq_numref(base), magnitude);
        mpz_pow_ui(mpq_denref(power), mpq_denref(base), magnitude);
        if (mpq_sgn(exponent) < 0 && mpq_sgn(power) != 0) {
            mpq_inv(power, power);
        }
        if (!rational_within_limit(power)) {
            return false;
        }
        form_append(result, step, power, NULL);
        mpq_add(base, base, base_slope);
        mpq_add(exponent, exponent, exponent_slope);
    }
    return true;
}

Form *form_power(const Form *base, const Form *exponent) {
    return combine_forms(base, exponent, append_power);
}

/* How many of weight, weight + slope, ... come before the first that is past the bound; a weight
 * on the bound is past it unless `inclusive`. At most `most`. The bound must lie ahead. */
static uint32_t steps_before(mpq_srcptr weight, mpq_srcptr slope, mpq_srcptr bound, bool inclusive,
                             uint32_t most) {
    SCOPED_RATIONAL(distance);
    SCOPED_INTEGER(steps);
    mpq_sub(distance, bound, weight);
    mpq_div(distance, distance, slope);
    (inclusive ? mpz_fdiv_q : mpz_cdiv_q)(steps, mpq_numref(distance), mpq_denref(distance));
    mpz_add_ui(steps, steps, inclusive);
    return mpz_cmp_ui(steps, most) < 0 ? (uint32_t)mpz_get_ui(steps) : most;
}

static void append_floor(Form *result, const FormPiece *piece) {
    SCOPED_RATIONAL(weight);
    SCOPED_RATIONAL(level);
    SCOPED_RATIONAL(bound);
    const uint32_t end = piece->first + piece->length;
    const bool falling = mpq_sgn(piece->slope) < 0;
    while (result->size < end) {
        form_piece_weight(piece, result->size, weight);
        mpz_fdiv_q(mpq_numref(level), mpq_numref(weight), mpq_denref(weight));
        if (mpz_cmp_ui(mpq_denref(piece->slope), 1) == 0) {
            form_append(result, end - result->size, level, piece->slope);
        } else {
            mpz_add_ui(mpq_numref(bound), mpq_numref(level), !falling);
            form_append(result,
                        steps_before(weight, piece->slope, bound, falling, end - result->size),
                        level, NULL);
        }
    }
}

Form *form_floor(const Form *form) {
    Form *result = form_new();
    for (uint32_t i = 0; i < form->piece_count; i++) {
        append_floor(result, &form->pieces[i]);
    }
    return result;
}

Form *form_where(const Form *form, SignSet signs) {
    Form *result = form_new();
    SCOPED_RATIONAL(weight);
    SCOPED_RATIONAL(zero);
    SCOPED_RATIONAL(truth);
    for (uint32_t i = 0; i < form->piece_count; i++) {
        const FormPiece *piece = &form->pieces[i];
        const uint32_t end = piece->first + piece->length;
        while (result->size < end) {
            form_piece_weight(piece, result->size, weight);
            uint32_t length = end - result->size;
            if (mpq_sgn(piece->slope) != 0 && mpq_sgn(weight) != mpq_sgn(piece->slope)) {
                length = steps_before(weight, piece->slope, zero, mpq_sgn(weight) == 0, length);
            }
            mpq_set_ui(truth, (signs & sign_of(mpq_sgn(weight))) != 0, 1);
            form_append(result, length, truth, NULL);
        }
    }
    return result;
}

bool form_find(const Form *form, SignSet signs, uint32_t *index) {
    g_autoptr(Form) where = form_where(form, signs);
    const FormPiece *first = &where->pieces[0];
    *index = mpq_sgn(first->value) != 0 ? 0 : mpq_sgn(first->slope) != 0 ? 1 : first->length;
    return *index < form->size;
}

SignSet form_signs(const Form *form) {
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    form_bounds(form, least, greatest);
    const SignSet ends = (SignSet)(sign_of(mpq_sgn(least)) | sign_of(mpq_sgn(greatest)));
    return ends == (SIGN_NEGATIVE | SIGN_POSITIVE) ? SIGN_ANY : ends;
}
