/* Numbers as data files write them: `-3`, `18.61`, `18,61`, `1.5e-3`. */
#ifndef SIM_LOAD_DECIMAL_H
#define SIM_LOAD_DECIMAL_H

#include <gmp.h>
#include <stdbool.h>

typedef struct {
    char text[96];      /* as C writes it */
    char mark;          /* the decimal point or comma as written, or 0 */
    bool maybe_grouped; /* like 1,234: the mark could also set off thousands */
} Decimal;

bool decimal_parse(const char *text, Decimal *decimal);

/* The nearest double, which is infinite past its range. */
double decimal_value(const Decimal *decimal);
void decimal_exact(const Decimal *decimal, mpq_ptr exact);

bool is_number(const char *text);
bool is_fraction(const char *text);

/* Empty, or one of the ways in which tools write that there is no value. */
bool is_missing(const char *text);

/* Spreadsheets and pandas turn node 12 into `12.0` or `1.2e+01`. Returns `12` for those, held in
 * `storage`, and any other name as it is. */
const char *plain_name(const char *name, Decimal *storage);

#endif
