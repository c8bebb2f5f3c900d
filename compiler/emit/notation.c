#include "emit/notation.h"

#include "lower/polynomial.h"
#include "lower/runs.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_RUNS = 12,
    MOST_LISTED_NAMES = 12,
    FEW_NAMES = 4
};

/* Collects terms so that the added ones come first. */
typedef struct {
    GString *added;
    GString *subtracted;
} Sum;

/* Starts a term, and returns the text to which its factor is to be appended. */
static GString *start_term(Sum *sum, int64_t coefficient) {
    GString *text = coefficient > 0 ? sum->added : sum->subtracted;
    g_string_append(text, coefficient > 0 ? " + " : " - ");
    if (labs(coefficient) != 1) {
        g_string_append_printf(text, "%ld*", labs(coefficient));
    }
    return text;
}

static void append_run(GString *text, const Domain *input, uint32_t first, uint32_t length) {
    domain_append_value(input, first, text);
    if (length > 1 && (input->names == NULL || length > MOST_LISTED_NAMES)) {
        g_string_append(text, "..");
        domain_append_value(input, first + length - 1, text);
        return;
    }
    for (uint32_t index = first + 1; index < first + length; index++) {
        g_string_append(text, ", ");
        domain_append_value(input, index, text);
    }
}

static void append_share(GString *text, const Domain *input, const WeightRun *runs, uint32_t count,
                         int64_t weight) {
    const char *separator = "p(";
    for (const WeightRun *run = runs; run < runs + count; run++) {
        if (run->weight != weight) {
            continue;
        }
        g_string_append(text, separator);
        separator = ", ";
        if (input->names == NULL && count <= 2 && run->length > 1 &&
            run->first + run->length == input->size) {
            g_string_append(text, "x >= ");
            domain_append_value(input, run->first, text);
        } else {
            append_run(text, input, run->first, run->length);
        }
    }
    g_string_append_c(text, ')');
}

/* The weight that is written as a constant, so that the values that have it need no term. */
static int64_t baseline_of(const Domain *input, const WeightRun *runs, uint32_t count) {
    if (input->names != NULL && input->size <= FEW_NAMES) {
        return 0;
    }
    const WeightRun *longest = runs;
    for (uint32_t i = 1; i < count && (count > 2 || input->names != NULL); i++) {
        longest = runs[i].length > longest->length ? &runs[i] : longest;
    }
    return longest->weight;
}

static int64_t add_runs(Sum *sum, const Domain *input, const Test *test, WeightRun *runs,
                        uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        runs[i].weight = runs[i].weight * test->denominator - test->numerator;
    }
    const int64_t baseline = baseline_of(input, runs, count);
    for (uint32_t i = 0; i < count; i++) {
        bool written = runs[i].weight == baseline;
        for (uint32_t earlier = 0; earlier < i; earlier++) {
            written = written || runs[earlier].weight == runs[i].weight;
        }
        if (!written) {
            append_share(start_term(sum, runs[i].weight - baseline), input, runs, count,
                         runs[i].weight);
        }
    }
    return baseline;
}

void append_form_name(GString *text, const Basis *basis) {
    g_string_append_printf(text, "f%u", basis->argument);
}

static int64_t add_terms(Sum *sum, const Domain *input, const Test *test) {
    const Family *family = test->family;
    int64_t constant = family->bias * test->denominator - test->numerator;
    for (const FamilyTerm *term = family->terms; term < family->terms + family->term_count;
         term++) {
        const Basis *basis = &term->basis;
        GString *text = start_term(sum, term->scale * test->denominator);
        if (basis->kind == FREQC_FORM_INDEX) {
            g_string_append(text, input->names != NULL ? "mean(position of x)" : "mean(x)");
            constant -= term->scale * test->denominator * input->first;
        } else if (basis->stored != NULL) {
            g_string_append(text, "mean(");
            append_form_name(text, basis);
            g_string_append(text, "(x))");
        } else {
            const WeightRun run = {
                basis->argument, basis->kind == FREQC_FORM_STEP ? input->size - basis->argument : 1,
                1};
            append_share(text, input, &run, 1, 1);
        }
    }
    return constant;
}

static void append_power(GString *text, const Domain *input, const Families *families,
                         Power power) {
    const Test mean = {.family = family_with_id(families, power.variable), .denominator = 1};
    g_autoptr(GString) base = g_string_new(NULL);
    append_test_sum(base, input, &mean);
    const bool is_sum = strstr(base->str, " + ") != NULL || strstr(base->str, " - ") != NULL;
    g_string_append_printf(text, is_sum ? "(%s)" : "%s", base->str);
    if (power.exponent > 1) {
        g_string_append_printf(text, "^%u", power.exponent);
    }
}

/* Its coefficients are whole, and the first is positive. */
static void append_polynomial(GString *text, const Domain *input, const Family *family) {
    SCOPED_INTEGER(magnitude);
    for (uint32_t i = 0; i < MIN(family->polynomial->count, MOST_RUNS); i++) {
        const Monomial *monomial = &family->polynomial->monomials[i];
        g_string_append(text, i == 0 ? "" : mpq_sgn(monomial->coefficient) > 0 ? " + " : " - ");
        mpz_abs(magnitude, mpq_numref(monomial->coefficient));
        const bool shown = mpz_cmp_ui(magnitude, 1) != 0 || monomial->degree == 0;
        if (shown) {
            integer_append(text, magnitude);
        }
        for (uint32_t j = 0; j < monomial->power_count; j++) {
            g_string_append(text, shown || j > 0 ? "*" : "");
            append_power(text, input, family->owner, monomial->powers[j]);
        }
    }
    g_string_append(text, family->polynomial->count > MOST_RUNS ? " + ..." : "");
}

void append_test_sum(GString *text, const Domain *input, const Test *test) {
    if (test->family->polynomial != NULL) {
        append_polynomial(text, input, test->family);
        return;
    }
    g_autoptr(GString) added = g_string_new(NULL);
    g_autoptr(GString) subtracted = g_string_new(NULL);
    Sum sum = {added, subtracted};
    WeightRun runs[MOST_RUNS];
    const uint32_t count = weight_runs(test->family->weights, runs, MOST_RUNS);
    const bool is_mean = input->names == NULL && test->family->weights->piece_count == 1;
    const int64_t constant = count <= MOST_RUNS && !is_mean
                                 ? add_runs(&sum, input, test, runs, count)
                                 : add_terms(&sum, input, test);
    if (constant != 0) {
        g_string_append_printf(constant > 0 ? added : subtracted, " %c %ld",
                               constant > 0 ? '+' : '-', labs(constant));
    }
    if (added->len > 0) {
        g_string_append_printf(text, "%s%s", added->str + 3, subtracted->str);
    } else {
        g_string_append_printf(text, "-%s", subtracted->str + 3);
    }
}

void append_row_inequality(GString *text, const Domain *input, const TableRow *row) {
    const Target *next = row->next;
    append_test_sum(text, input, row->test);
    g_string_append(text, next[FREQC_ZERO] == next[FREQC_NEGATIVE]       ? " > 0"
                          : next[FREQC_ZERO] == next[FREQC_POSITIVE]     ? " >= 0"
                          : next[FREQC_NEGATIVE] == next[FREQC_POSITIVE] ? " == 0"
                                                                         : " < 0, == 0 or > 0");
}

const char *relation_leading_on(const TableRow *row, freqc_verdict verdict) {
    static const char *const RELATIONS[] = {NULL, "<", "==", "<=", ">", "!=", ">=", NULL};
    uint32_t signs = 0;
    for (freqc_verdict other = FREQC_NEGATIVE; other <= FREQC_POSITIVE; other++) {
        if (row->next[other] == row->next[verdict]) {
            if (other < verdict) {
                return NULL;
            }
            signs |= 1U << other;
        }
    }
    return row->test->family->tracked && verdict == FREQC_NEGATIVE ? "==" : RELATIONS[signs];
}

static void append_pieces(GString *text, const Domain *input, const Form *form, int64_t multiplier,
                          int64_t shift) {
    for (uint32_t i = 0; i < MIN(form->piece_count, MOST_RUNS / 2); i++) {
        const FormPiece *piece = &form->pieces[i];
        const int64_t first = whole_number(piece->value) * multiplier - shift;
        const int64_t slope = whole_number(piece->slope) * multiplier;
        g_string_append(text, i > 0 ? "; " : "");
        append_run(text, input, piece->first, piece->length);
        g_string_append_printf(text, ": %ld", first);
        if (slope != 0) {
            g_string_append_printf(text, piece->length == 2 ? " and %ld" : " to %ld",
                                   first + slope * (piece->length - 1));
        }
        if (slope != 0 && piece->length > 2) {
            g_string_append_printf(text, " in steps of %ld", labs(slope));
        }
    }
    g_string_append(text, form->piece_count > MOST_RUNS / 2 ? "; and so on" : "");
}

void append_weights(GString *text, const Domain *input, const Form *form, int64_t multiplier,
                    int64_t shift) {
    WeightRun runs[MOST_RUNS];
    const uint32_t count = weight_runs(form, runs, MOST_RUNS);
    if (count > MOST_RUNS) {
        append_pieces(text, input, form, multiplier, shift);
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? "; " : "");
        append_run(text, input, runs[i].first, runs[i].length);
        g_string_append_printf(text, ": %ld", runs[i].weight * multiplier - shift);
    }
}
