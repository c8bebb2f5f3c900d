#include "lower/diagram.h"

#include "lower/runs.h"

#include <string.h>

/* Lets a row found by its content give its number. */
typedef struct {
    DiagramRow row;
    Target number;
} NumberedRow;

static guint test_hash(gconstpointer key) {
    const Test *test = key;
    return (test->family->id * 1000003U + (guint)test->numerator) * 1000003U +
           (guint)test->denominator;
}

static gboolean test_equal(gconstpointer left, gconstpointer right) {
    const Test *one = left;
    const Test *other = right;
    return one->family == other->family && one->numerator == other->numerator &&
           one->denominator == other->denominator;
}

static guint row_hash(gconstpointer key) {
    const DiagramRow *row = key;
    guint hash = row->test->id;
    for (size_t i = 0; i < G_N_ELEMENTS(row->next); i++) {
        hash = hash * 1000003U + (guint)row->next[i];
    }
    return hash;
}

static gboolean row_equal(gconstpointer left, gconstpointer right) {
    const DiagramRow *one = left;
    const DiagramRow *other = right;
    return one->test == other->test && memcmp(one->next, other->next, sizeof one->next) == 0;
}

Diagram *diagram_new(const Source *source, Diagnostics *diagnostics) {
    Diagram *diagram = g_new0(Diagram, 1);
    diagram->families = families_new();
    diagram->tests = g_ptr_array_new_with_free_func(g_free);
    diagram->rows = g_ptr_array_new_with_free_func(g_free);
    diagram->start = target_of_output(0);
    diagram->source = source;
    diagram->diagnostics = diagnostics;
    diagram->known_tests = g_hash_table_new(test_hash, test_equal);
    diagram->known_rows = g_hash_table_new(row_hash, row_equal);
    return diagram;
}

void diagram_free(Diagram *diagram) {
    if (diagram == NULL) {
        return;
    }
    g_hash_table_unref(diagram->known_tests);
    g_hash_table_unref(diagram->known_rows);
    g_ptr_array_unref(diagram->rows);
    g_ptr_array_unref(diagram->tests);
    families_free(diagram->families);
    g_free(diagram);
}

void diagram_fail(Diagram *diagram, Span span, const char *format, ...) {
    if (diagram->failed) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    report_error(diagram->diagnostics, diagram->source, span, "%s", message);
    diagram->failed = true;
}

void diagram_fail_too_large(Diagram *diagram, Span span) {
    diagram_fail(diagram, span, "this needs a table of more than %d rows, which is the limit",
                 DIAGRAM_MAX_ROWS);
}

static bool weights_fit(Diagram *diagram, mpq_srcptr top, mpq_srcptr threshold, Span span) {
    SCOPED_INTEGER(heaviest);
    mpz_mul(heaviest, mpq_numref(top), mpq_denref(threshold));
    mpz_sub(heaviest, heaviest, mpq_numref(threshold));
    const size_t bits = MAX(mpz_sizeinbase(heaviest, 2), mpz_sizeinbase(mpq_numref(threshold), 2));
    if (bits > 31) {
        diagram_fail(
            diagram, span,
            "with its fractions cleared, this needs a weight of %zu bits, and the limit is "
            "31 bits; use rounder numbers or a smaller input range",
            bits);
    }
    return bits <= 31;
}

static const Test *intern_test(Diagram *diagram, const Family *family, mpq_srcptr threshold,
                               Span span) {
    const Test wanted = {diagram->tests->len, family, whole_number(threshold),
                         mpz_get_si(mpq_denref(threshold)), span};
    Test *test = g_hash_table_lookup(diagram->known_tests, &wanted);
    if (test == NULL) {
        test = g_memdup2(&wanted, sizeof wanted);
        g_ptr_array_add(diagram->tests, test);
        g_hash_table_add(diagram->known_tests, test);
    }
    return test;
}

static Target intern_row(Diagram *diagram, DiagramRow row, Span span) {
    NumberedRow *known = g_hash_table_lookup(diagram->known_rows, &row);
    if (known != NULL) {
        return known->number;
    }
    if (diagram->rows->len == DIAGRAM_MAX_ROWS) {
        diagram_fail_too_large(diagram, span);
        return row.next[0];
    }
    known = g_new(NumberedRow, 1);
    *known = (NumberedRow){row, diagram->rows->len};
    g_ptr_array_add(diagram->rows, known);
    g_hash_table_add(diagram->known_rows, known);
    return known->number;
}

Target diagram_branch(Diagram *diagram, const Family *family, mpq_srcptr threshold, Span span,
                      Target below, Target at, Target above) {
    if (family->polynomial != NULL) {
        const DiagramRow row = {intern_test(diagram, family, threshold, span), {below, at, above}};
        return below == at && at == above ? at : intern_row(diagram, row, span);
    }
    SCOPED_RATIONAL(top);
    if (family->top == UINT64_MAX) {
        SCOPED_RATIONAL(least);
        form_bounds(family->weights, least, top);
    } else {
        mpq_set_ui(top, family->top, 1);
    }
    const int from_top = mpq_cmp(threshold, top);
    if (mpq_sgn(threshold) < 0 || from_top > 0) {
        return from_top > 0 ? below : above;
    }
    below = mpq_sgn(threshold) == 0 ? at : below;
    above = from_top == 0 ? at : above;
    if ((below == at && at == above) || diagram->failed ||
        !weights_fit(diagram, top, threshold, span)) {
        return at;
    }
    const Test *test = intern_test(diagram, family, threshold, span);
    return intern_row(diagram, (DiagramRow){test, {below, at, above}}, span);
}

Target diagram_branch_on_sign(Diagram *diagram, const Family *family, mpq_srcptr scale,
                              mpq_srcptr offset, Span span, Target negative, Target zero,
                              Target positive) {
    if (mpq_sgn(scale) == 0) {
        return mpq_sgn(offset) < 0 ? negative : mpq_sgn(offset) == 0 ? zero : positive;
    }
    SCOPED_RATIONAL(threshold);
    mpq_div(threshold, offset, scale);
    mpq_neg(threshold, threshold);
    const bool rising = mpq_sgn(scale) > 0;
    return diagram_branch(diagram, family, threshold, span, rising ? negative : positive, zero,
                          rising ? positive : negative);
}
