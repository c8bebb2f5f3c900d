/* Real arithmetic for the evaluator: exact while the result is rational, and an enclosing interval
 * from there on. */
#ifndef MODEL_NUMBER_H
#define MODEL_NUMBER_H

#include "front/syntax.h"

#include <mpfi.h>

typedef enum {
    NUMBER_EXACT,
    NUMBER_ENCLOSED,
    NUMBER_UNDEFINED,
} NumberKind;

typedef struct {
    NumberKind kind;
    mpq_t exact;
    mpfi_ptr interval; /* NULL until one is needed */
} Number;

/* One attempt at a computation. Start with `bits` alone, and repeat while precision_raise says so.
 */
typedef struct {
    mpfr_prec_t bits;
    uint64_t steps; /* a measure of the work of all attempts */
    bool used;      /* some interval was needed */
    bool too_low;   /* some interval was too wide to decide a question */
} Precision;

#define FIRST_PRECISION ((Precision){.bits = 128})

/* Whether to try again. At the highest precision, what cannot be told from 0 counts as 0. */
bool precision_raise(Precision *precision);

void number_init(Number *number);
void number_clear(Number *number);
#define SCOPED_NUMBER(name)                                                                        \
    __attribute__((cleanup(number_clear))) Number name;                                            \
    number_init(&(name))

void number_set(Number *number, const Number *value);
void number_set_rational(Number *number, mpq_srcptr value);
void number_set_ratio(Number *number, int64_t numerator, uint64_t denominator);
void number_set_count(Number *number, uint64_t count);
void number_set_pi(Number *number, Precision *precision);

/* Each works in place. An exponent is an exact integer, and `mod` takes the divisor's sign. */
void number_negate(Number *number);
void number_apply(Number *left, Operator operation, Number *right, Precision *precision);
void number_call(Function function, Number *number, Precision *precision);

/* For a number that is defined. */
int number_sign(const Number *number, Precision *precision);
double number_to_double(const Number *number, Precision *precision);

/* Whether its numerator and denominator are within LIMIT_DIGITS. */
bool rational_within_limit(mpq_srcptr number);

#endif
