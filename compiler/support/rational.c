#include "support/rational.h"

void integer_append(GString *text, mpz_srcptr number) {
    g_autofree char *digits = g_malloc(mpz_sizeinbase(number, 10) + 2);
    g_string_append(text, mpz_get_str(digits, 10, number));
}

void rational_append(GString *text, mpq_srcptr number) {
    integer_append(text, mpq_numref(number));
    if (mpz_cmp_ui(mpq_denref(number), 1) != 0) {
        g_string_append_c(text, '/');
        integer_append(text, mpq_denref(number));
    }
}
