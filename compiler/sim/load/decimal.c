#include "sim/load/decimal.h"

#include "support/rational.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char MINUS_SIGN[] = "\xe2\x88\x92";

static size_t digits_at(const char *text) {
    size_t count = 0;
    while (g_ascii_isdigit(text[count])) {
        count++;
    }
    return count;
}

/* At most three digits, so that exact arithmetic stays cheap. */
static bool is_exponent(const char *text) {
    if (g_ascii_tolower(*text++) != 'e') {
        return false;
    }
    text += *text == '+' || *text == '-';
    const size_t digits = digits_at(text);
    return digits >= 1 && digits <= 3 && text[digits] == '\0';
}

bool decimal_parse(const char *text, Decimal *decimal) {
    const bool typographic = strncmp(text, MINUS_SIGN, strlen(MINUS_SIGN)) == 0;
    const bool negative = typographic || *text == '-';
    text += typographic ? strlen(MINUS_SIGN) : (size_t)(*text == '-' || *text == '+');
    const size_t whole = digits_at(text);
    const bool marked = text[whole] == '.' || text[whole] == ',';
    const size_t places = marked ? digits_at(text + whole + 1) : 0;
    const char *rest = text + whole + marked + places;
    const size_t length = strlen(text);
    if (whole + places == 0 || (*rest != '\0' && !is_exponent(rest)) ||
        length + 2 > sizeof decimal->text) {
        return false;
    }
    decimal->text[0] = '-';
    memcpy(decimal->text + negative, text, length + 1);
    decimal->mark = '\0';
    if (marked) {
        decimal->mark = text[whole];
        decimal->text[negative + whole] = '.';
    }
    decimal->maybe_grouped =
        places == 3 && whole >= 1 && whole <= 3 && text[0] != '0' && *rest == '\0';
    return true;
}

double decimal_value(const Decimal *decimal) {
    return g_ascii_strtod(decimal->text, NULL);
}

void decimal_exact(const Decimal *decimal, mpq_ptr exact) {
    char digits[sizeof decimal->text];
    size_t length = 0;
    long exponent = 0;
    bool past_point = false;
    const char *at = decimal->text;
    for (; *at != '\0' && g_ascii_tolower(*at) != 'e'; at++) {
        if (*at == '.') {
            past_point = true;
        } else {
            digits[length++] = *at;
            exponent -= past_point;
        }
    }
    digits[length] = '\0';
    exponent += *at != '\0' ? strtol(at + 1, NULL, 10) : 0;
    mpz_set_str(mpq_numref(exact), digits, 10);
    mpz_ui_pow_ui(mpq_denref(exact), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(exact), mpq_numref(exact), mpq_denref(exact));
        mpz_set_ui(mpq_denref(exact), 1);
    }
    mpq_canonicalize(exact);
}

bool is_number(const char *text) {
    Decimal decimal;
    return decimal_parse(text, &decimal);
}

bool is_fraction(const char *text) {
    Decimal decimal;
    if (text[digits_at(text)] == '\0' || !decimal_parse(text, &decimal)) {
        return false;
    }
    const double value = decimal_value(&decimal);
    return value != floor(value);
}

bool is_missing(const char *text) {
    static const char *const MARKS[] = {"", "na", "n/a", "#n/a", "nan", "null"};
    for (size_t i = 0; i < G_N_ELEMENTS(MARKS); i++) {
        if (g_ascii_strcasecmp(text, MARKS[i]) == 0) {
            return true;
        }
    }
    return false;
}

const char *plain_name(const char *name, Decimal *storage) {
    if (!g_ascii_isdigit(name[0]) || strpbrk(name, ".,+") == NULL ||
        !decimal_parse(name, storage) || storage->maybe_grouped) {
        return name;
    }
    SCOPED_RATIONAL(exact);
    decimal_exact(storage, exact);
    if (mpz_cmp_ui(mpq_denref(exact), 1) != 0 || !mpz_fits_ulong_p(mpq_numref(exact))) {
        return name;
    }
    return mpz_get_str(storage->text, 10, mpq_numref(exact));
}
