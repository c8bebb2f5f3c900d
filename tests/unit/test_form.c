#include "model/form.h"
#include "support/random.h"
#include "support/testing.h"

enum {
    SIZE = 24,
    TRIALS = 500
};

/* Builds a form from random runs, and notes its weights. */
static Form *random_form(Random *random, long weights[SIZE]) {
    Form *form = form_new();
    SCOPED_RATIONAL(value);
    SCOPED_RATIONAL(slope);
    while (form->size < SIZE) {
        const uint32_t length = 1 + random_below(random, MIN(6, SIZE - form->size));
        const long start = (long)random_below(random, 5) - 2;
        const long step = (long)random_below(random, 3) - 1;
        for (uint32_t i = 0; i < length; i++) {
            weights[form->size + i] = start + step * i;
        }
        mpq_set_si(value, start, 1);
        mpq_set_si(slope, step, 1);
        form_append(form, length, value, slope);
    }
    return form;
}

static void sums_match_those_built_weight_by_weight(void **state) {
    (void)state;
    Random random = {1};
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(weight);
    mpq_set_si(scale, -3, 1);
    for (int trial = 0; trial < TRIALS; trial++) {
        long left_weights[SIZE] = {0};
        long right_weights[SIZE] = {0};
        g_autoptr(Form) left = random_form(&random, left_weights);
        g_autoptr(Form) right = random_form(&random, right_weights);
        g_autoptr(Form) sum = form_add(left, right, scale);
        g_autoptr(Form) expected = form_new();
        for (uint32_t i = 0; i < SIZE; i++) {
            form_weight(sum, i, weight);
            assert_int_equal(mpq_cmp_si(weight, left_weights[i] - 3 * right_weights[i], 1), 0);
            form_append(expected, 1, weight, NULL);
        }
        assert_true(form_equal(sum, expected));
        assert_int_equal(form_hash(sum), form_hash(expected));
    }
}

static void scale_and_offset_leave_the_base_alone(void **state) {
    (void)state;
    Random random = {2};
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(offset);
    for (int trial = 0; trial < TRIALS; trial++) {
        long weights[SIZE] = {0};
        g_autoptr(Form) form = random_form(&random, weights);
        g_autoptr(Form) base = form_base(form, scale, offset);
        mpq_set_si(scale, -7, 3);
        mpq_set_si(offset, 1, 10);
        g_autoptr(Form) moved = form_affine(form, scale, offset);
        g_autoptr(Form) moved_base = form_base(moved, scale, offset);
        g_autoptr(Form) rebuilt = form_affine(moved_base, scale, offset);
        assert_true(form_equal(base, moved_base));
        assert_true(form_equal(moved, rebuilt));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_match_those_built_weight_by_weight),
        cmocka_unit_test(scale_and_offset_leave_the_base_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
