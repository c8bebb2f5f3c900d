/* Exact polytopes, the region that forms can reach, and enclosures of terms over cells. */
#include "model/approximate/cut.h"
#include "model/evaluate.h"
#include "support/random.h"
#include "support/small_counts.h"
#include "support/testing.h"

#include <math.h>

static Problem *problem_of(const Model *model) {
    g_auto(Diagnostics) diagnostics = {0};
    Problem *problem = problem_new(model, &diagnostics);
    assert_string_equal(diagnostics_text(&diagnostics), "");
    return problem;
}

static void regions_have_their_known_shapes(G_GNUC_UNUSED void **state) {
    static const struct {
        const char *spec;
        uint32_t dimension, vertices, edges, volume;
    } CASES[] = {
        {"input { a, b } output = pi within 1", 0, 1, 0, 1},
        {"input { a, b } output = p(a) * p(b) within 1", 1, 2, 1, 1},
        {"input { a, b, c } output = p(a) * p(b) * p(c) within 1", 2, 3, 3, 1},
        {"input 0..9 output = mean(x) * mean(2 * x + 1) within 1", 1, 2, 1, 9},
        /* A square, a cube and a tesseract, with every corner on more planes than it needs. */
        {"input 0..3 output = p(0, 1) * p(0, 2) within 1", 2, 4, 4, 2},
        {"input 0..7 output = p(0..3) * p(x mod 4 < 2) * p(x mod 2 == 0) within 1", 3, 8, 12, 6},
        {"input 0..15 output = p(0..7) * p(x mod 8 < 4) * p(x mod 4 < 2) * p(x mod 2 == 0) within "
         "1",
         4, 16, 32, 24},
        /* A grid of 3 by 3, in which only 4 points are corners. */
        {"input 0..8 output = mean(x mod 3) * mean(floor(x / 3)) within 1", 2, 4, 4, 8},
        /* Under x(15 - x) / 2 the trapezoids add up to 280. */
        {"input 0..15 output = stddev(x) within 1", 2, 16, 16, 560},
        {"input 1000000..1000015 output = stddev(x) within 1", 2, 16, 16, 560},
    };
    SCOPED_RATIONAL(volume);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Model) model = load_valid_spec(CASES[i].spec);
        g_autoptr(Problem) problem = problem_of(model);
        const Polytope *region = problem->space->region;
        assert_int_equal(region->dimension, CASES[i].dimension);
        assert_int_equal(region->vertex_count, CASES[i].vertices);
        assert_int_equal(region->edge_count, CASES[i].edges);
        polytope_volume(region, volume);
        assert_int_equal(mpq_cmp_ui(volume, CASES[i].volume, 1), 0);
    }
}

/* With small factors, and half the time through a vertex, so that much is degenerate. */
static void random_plane(Random *random, const Polytope *cell, Vector *plane) {
    double slope[MAX_AXES] = {0};
    for (uint32_t axis = 0; axis < cell->dimension; axis++) {
        slope[axis] = (double)random_below(random, 5) - 2;
    }
    const Extent extent = polytope_extent(cell, slope, 0);
    const double level = extent.least + random_unit(random) * extent_width(extent);
    vector_set_plane(plane, slope, -round(level * 4096) / 4096);
    if (random_chance(random, 0.5)) {
        const Vector *point = &cell->vertices[random_below(random, cell->vertex_count)]->point;
        mpz_set_ui(plane->exact[0], 0);
        for (uint32_t i = 1; i < MAX_COORDINATES; i++) {
            mpz_submul(plane->exact[0], plane->exact[i], point->exact[i]);
            mpz_mul(plane->exact[i], plane->exact[i], point->exact[0]);
        }
        vector_finish(plane);
    }
}

static void add_pieces(Random *random, Polytope *cell, uint32_t depth, mpq_ptr sum) {
    if (cell == NULL) {
        return;
    }
    if (depth == 0) {
        SCOPED_RATIONAL(volume);
        polytope_volume(cell, volume);
        assert_true(mpq_sgn(volume) > 0);
        assert_true(fabs(polytope_rough_volume(cell) - mpq_get_d(volume)) <
                    1e-9 * (1 + mpq_get_d(volume)));
        mpq_add(sum, sum, volume);
        return;
    }
    SCOPED_VECTOR(plane);
    random_plane(random, cell, &plane);
    g_auto(Parts) parts = polytope_split(cell, &plane, SIGN_ANY);
    add_pieces(random, parts.below, depth - 1, sum);
    add_pieces(random, parts.above, depth - 1, sum);
    add_pieces(random, parts.on == cell ? cell : NULL, depth - 1, sum);
}

static void pieces_add_up_exactly(G_GNUC_UNUSED void **state) {
    static const char *const SPECS[] = {
        "input 0..9 output = mean(x)^2 within 1",
        "input 0..15 output = variance(x) within 1",
        "input 0..7 output = p(0..3) * p(x mod 4 < 2) * p(x mod 2 == 0) within 1",
        "input 0..9 output = mean(x) * mean(x^2) * mean(x^3) within 1",
        "input { a, b, c, d, e } output = p(a) * p(b) * p(c) * p(d) within 1",
        "input 0..15 output = p(0..7) * p(x mod 8 < 4) * p(x mod 4 < 2) * p(x mod 2 == 0) within 1",
        "input 0..7 output = mean(x) * mean(x^2) * mean(x^3) * mean(x^4) within 1",
    };
    Random random = {1};
    SCOPED_RATIONAL(whole);
    for (size_t i = 0; i < G_N_ELEMENTS(SPECS); i++) {
        g_autoptr(Model) model = load_valid_spec(SPECS[i]);
        g_autoptr(Problem) problem = problem_of(model);
        polytope_volume(problem->space->region, whole);
        for (uint32_t round = 0; round < 10; round++) {
            SCOPED_RATIONAL(sum);
            add_pieces(&random, problem->space->region, 6, sum);
            assert_true(mpq_equal(sum, whole));
        }
    }
}

static void append_random_term(Random *random, uint32_t depth, GString *text) {
    static const char *const LEAVES[] = {"p(0)",         "p(1)",      "mean(x)",
                                         "(p(2) - 1/3)", "pi",        "(p(0) - p(3))",
                                         "3/7",          "stddev(x)", "(1 - 2 * p(1))"};
    static const char *const SHAPES[] = {"(@ + @)", "(@ - @)", "(@ * @)", "(@ * @)",
                                         "(@ / @)", "(@)^2",   "(@)^3",   "(@)^5",
                                         "sqrt(@)", "abs(@)",  "exp(@)",  "log(@)"};
    if (depth == 0) {
        g_string_append(text, LEAVES[random_below(random, G_N_ELEMENTS(LEAVES))]);
        return;
    }
    for (const char *at = SHAPES[random_below(random, G_N_ELEMENTS(SHAPES))]; *at != '\0'; at++) {
        if (*at == '@') {
            append_random_term(random, random_below(random, depth), text);
        } else {
            g_string_append_c(text, *at);
        }
    }
}

static void locate(const Space *space, const Counts *counts, Vector *point, double *at) {
    mpz_set_ui(point->exact[0], counts_total(counts));
    for (uint32_t axis = 0; axis < space->dimension; axis++) {
        for (const Tally *tally = counts->tallies; tally < counts->tallies + counts->length;
             tally++) {
            mpz_add_ui(point->exact[axis + 1], point->exact[axis + 1],
                       tally->count * (uint64_t)space->weights[axis][tally->index]);
        }
        at[axis] = mpz_get_d(point->exact[axis + 1]) / mpz_get_d(point->exact[0]);
    }
}

static void check_enclosure(const Enclosure *enclosure, const double *at, double value,
                            const char *spec) {
    double size = 1 + fabs(value);
    for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
        size += fabs(enclosure->slope[axis] * at[axis]);
    }
    const double rest = value - dot(enclosure->slope, at);
    const double slack = 1e-14 * size;
    const bool sound = isnan(value) ? enclosure->definedness != DEFINED_EVERYWHERE
                                    : enclosure->definedness != DEFINED_NOWHERE &&
                                          enclosure->range.least <= value &&
                                          value <= enclosure->range.greatest &&
                                          !(rest < enclosure->rest.least - slack) &&
                                          !(rest > enclosure->rest.greatest + slack);
    if (!sound) {
        fail_msg("%s: %.17g is not enclosed", spec, value);
    }
}

/* Narrows the region down around the counts, and checks each cell on the way. Gives the last
 * one's bend. */
static double close_in(Random *random, const Problem *problem, const Counts *counts,
                       const char *spec) {
    g_auto(Evaluation) truth = evaluate(problem->model, counts);
    SCOPED_VECTOR(point);
    double at[MAX_AXES] = {0};
    locate(problem->space, counts, &point, at);
    g_autoptr(Polytope) cell = polytope_share(problem->space->region);
    Enclosure enclosure = {0};
    for (uint32_t step = 0; step < 24; step++) {
        enclosure = enclose(problem->encloser, problem->model->term, cell);
        check_enclosure(&enclosure, at, truth.number, spec);
        SCOPED_VECTOR(plane);
        SCOPED_INTEGER(side);
        random_plane(random, cell, &plane);
        for (uint32_t i = 0; i < MAX_COORDINATES; i++) {
            mpz_addmul(side, plane.exact[i], point.exact[i]);
        }
        g_autoptr(Polytope) before = cell;
        cell = polytope_clip(before, &plane, mpz_sgn(side) < 0 ? SIGN_NEGATIVE : SIGN_POSITIVE);
        assert_non_null(cell);
    }
    return extent_width(enclosure.rest);
}

static void enclosures_hold_the_true_value(G_GNUC_UNUSED void **state) {
    Random random = {2};
    uint32_t tight = 0;
    for (uint32_t round = 0; round < 600; round++) {
        g_autoptr(GString) spec = g_string_new("input 0..3 output = ");
        append_random_term(&random, 1 + round % 4, spec);
        g_string_append(spec, " within 1");
        g_auto(Diagnostics) diagnostics = {0};
        g_autoptr(Model) model = model_from_text("random", spec->str, spec->len, &diagnostics);
        g_autoptr(Problem) problem = model != NULL ? problem_of(model) : NULL;
        for (uint32_t i = 0; i < 4 && problem != NULL; i++) {
            Tally tallies[4];
            for (uint32_t index = 0; index < G_N_ELEMENTS(tallies); index++) {
                tallies[index] =
                    (Tally){index, (index == i) + random_below(&random, i % 2 == 0 ? 3 : 1000)};
            }
            g_auto(Counts) counts = counts_from_tallies(tallies, G_N_ELEMENTS(tallies));
            tight += close_in(&random, problem, &counts, spec->str) < 0.1;
        }
    }
    /* Enclosures of everything would hold the true value too. */
    assert_true(tight > 1200);
}

static void cuts_are_simple(G_GNUC_UNUSED void **state) {
    g_autoptr(Model) model = load_valid_spec("input { a, b } output = p(b)^2 within 1");
    g_autoptr(Problem) problem = problem_of(model);
    const double slope[MAX_AXES] = {1};
    Cut cut = {0};
    assert_true(cut_near(problem->space, problem->space->region, slope, G_PI / 4, 1e-3, &cut));
    assert_int_equal(cut.factors[0], 1);
    assert_int_equal(cut.numerator, 11);
    assert_int_equal(cut.denominator, 14);
    assert_false(cut_near(problem->space, problem->space->region, slope, 1e-11, 1e-12, &cut));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(regions_have_their_known_shapes),
        cmocka_unit_test(pieces_add_up_exactly),
        cmocka_unit_test(enclosures_hold_the_true_value),
        cmocka_unit_test(cuts_are_simple),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
