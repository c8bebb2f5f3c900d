#include "model/approximate/fixed_point.h"

int64_t fixed_point_scale(mpq_srcptr tolerance) {
    int64_t scale = 1;
    while (scale <= FIXED_POINT_LIMIT && mpq_cmp_ui(tolerance, 4, (uint64_t)scale) < 0) {
        scale *= 2;
    }
    return scale;
}

void fixed_point_append(GString *text, int64_t code, int64_t scale) {
    SCOPED_RATIONAL(number);
    mpq_set_si(number, code, (uint64_t)scale);
    mpq_canonicalize(number);
    decimal_append(text, number);
}

static gboolean digits_end(mpq_srcptr number) {
    SCOPED_INTEGER(power);
    mpz_ui_pow_ui(power, 10, mpz_sizeinbase(mpq_denref(number), 2));
    return mpz_divisible_p(power, mpq_denref(number));
}

void decimal_append(GString *text, mpq_srcptr number) {
    if (!digits_end(number)) {
        rational_append(text, number);
        return;
    }
    SCOPED_INTEGER(digits);
    SCOPED_INTEGER(rest);
    g_string_append(text, mpq_sgn(number) < 0 ? "-" : "");
    mpz_abs(rest, mpq_numref(number));
    mpz_fdiv_qr(digits, rest, rest, mpq_denref(number));
    integer_append(text, digits);
    g_string_append(text, mpz_sgn(rest) != 0 ? "." : "");
    while (mpz_sgn(rest) != 0) {
        mpz_mul_ui(rest, rest, 10);
        mpz_fdiv_qr(digits, rest, rest, mpq_denref(number));
        integer_append(text, digits);
    }
}

void percentage_append(GString *text, mpq_srcptr share) {
    if (!digits_end(share)) {
        rational_append(text, share);
        return;
    }
    SCOPED_RATIONAL(percent);
    mpq_set_ui(percent, 100, 1);
    mpq_mul(percent, percent, share);
    decimal_append(text, percent);
    g_string_append_c(text, '%');
}
