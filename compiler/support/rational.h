/* GMP numbers that clear themselves at the end of their scope, and 64-bit conversions. */
#ifndef SUPPORT_RATIONAL_H
#define SUPPORT_RATIONAL_H

#include <glib.h>
#include <gmp.h>
#include <stdint.h>

static inline void rational_cleanup(mpq_t *number) {
    mpq_clear(*number);
}

static inline void integer_cleanup(mpz_t *number) {
    mpz_clear(*number);
}

/* Each declares a variable that starts at 0. */
#define SCOPED_RATIONAL(name)                                                                      \
    __attribute__((cleanup(rational_cleanup))) mpq_t name;                                         \
    mpq_init(name)
#define SCOPED_INTEGER(name)                                                                       \
    __attribute__((cleanup(integer_cleanup))) mpz_t name;                                          \
    mpz_init(name)

/* GMP converts through long, which the compiler uses for 64-bit values throughout. */
_Static_assert(sizeof(long) == sizeof(int64_t), "freqc itself needs a host with 64-bit long");

/* Appends `3` or `-2/3`. */
void rational_append(GString *text, mpq_srcptr number);
void integer_append(GString *text, mpz_srcptr number);

#endif
