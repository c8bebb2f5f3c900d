#include "model/impossible.h"

#include "front/spec_limits.h"
#include "model/probe.h"
#include "model/shares.h"

#include <inttypes.h>

enum {
    SMALLEST_RING = 3,
    LARGEST_TRIED = 8,
    MOST_CLUES = 8,
    MOST_PARTS_READ = 1000,
    MOST_SHOWN = 25,
};

/* Counts, and a factor by which to multiply them all. */
typedef struct {
    Counts counts;
    mpz_t factor;
} Rings;

static void rings_clear(Rings *rings) {
    counts_clear(&rings->counts);
    mpz_clear(rings->factor);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rings, rings_clear)

/* The form in its own units: integers with no common factor, which rise towards the threshold at
 * which they cancel the margin. */
static Form *count_towards_threshold(Scaled scaled, mpq_ptr threshold) {
    SCOPED_RATIONAL(unit);
    SCOPED_RATIONAL(offset);
    mpq_srcptr margin = scaled.margin->pieces[0].value;
    form_free(form_base(scaled.term->form, unit, offset));
    mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(offset));
    mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(offset));
    mpq_inv(unit, unit);
    mpq_mul(threshold, margin, unit);
    mpq_abs(threshold, threshold);
    if (mpq_sgn(margin) > 0) {
        mpq_neg(unit, unit);
    }
    return form_affine(scaled.term->form, unit, NULL);
}

static void find_factor(const Form *weights, mpz_srcptr most, Rings *rings) {
    SCOPED_RATIONAL(weight);
    SCOPED_INTEGER(sum);
    for (uint32_t i = 0; i < rings->counts.length; i++) {
        form_weight(weights, rings->counts.tallies[i].index, weight);
        mpz_addmul_ui(sum, mpq_numref(weight), rings->counts.tallies[i].count);
    }
    mpz_fdiv_q(rings->factor, most, sum);
    mpz_add_ui(rings->factor, rings->factor, 1);
}

/* Multiples of a positive sum end up past the threshold. So the size matters just if some network's
 * sum is positive, not past the threshold, and gives another answer than those past it. */
static SolverResult find_margin_rings(Builder *builder, Scaled scaled, SignSet signs,
                                      uint32_t fewest_nodes, Rings *rings) {
    const int margin_sign = mpq_sgn(scaled.margin->pieces[0].value);
    const bool beyond = (signs & sign_of(-margin_sign)) != 0;
    const bool differs_before = ((signs & sign_of(margin_sign)) != 0) != beyond;
    const bool differs_at = ((signs & SIGN_ZERO) != 0) != beyond;
    SCOPED_RATIONAL(threshold);
    SCOPED_INTEGER(least);
    SCOPED_INTEGER(most);
    builder->steps += scaled.term->form->piece_count;
    g_autoptr(Form) weights = count_towards_threshold(scaled, threshold);
    mpz_cdiv_q(least, mpq_numref(threshold), mpq_denref(threshold));
    mpz_sub_ui(most, least, !differs_at || mpz_cmp_ui(mpq_denref(threshold), 1) != 0);
    if (differs_before) {
        mpz_set_ui(least, 1);
    }
    if (mpz_cmp(least, most) > 0 || (form_signs(weights) & SIGN_POSITIVE) == 0) {
        return SOLVER_NONE;
    }
    if (builder->solver == NULL) {
        builder->solver = solver_new(builder->model->input.size, LIMIT_CHECK_STEPS);
    }
    counts_clear(&rings->counts);
    const SolverResult result =
        solver_find_sum(builder->solver, weights, least, most, fewest_nodes, &rings->counts);
    if (result == SOLVER_FOUND) {
        find_factor(weights, most, rings);
    }
    return result;
}

bool drop_margin(Builder *builder, Scaled scaled, SignSet *signs) {
    if (scaled.margin == NULL) {
        return true;
    }
    g_auto(Rings) rings = {0};
    mpz_init(rings.factor);
    if (find_margin_rings(builder, scaled, *signs, 1, &rings) != SOLVER_NONE) {
        return false;
    }
    /* Where the form is 0, the margin decides. */
    const Sign at_zero = sign_of(mpq_sgn(scaled.margin->pieces[0].value));
    *signs = (SignSet)((*signs & ~SIGN_ZERO) | ((*signs & at_zero) != 0 ? SIGN_ZERO : 0));
    return true;
}

/* For what is not linear, a search among the values and numbers that the expression mentions. */
typedef struct {
    Builder *builder;
    const Expr *left;
    const Expr *right;
    GArray *values;  /* of uint64_t */
    GArray *factors; /* of uint64_t */
    uint32_t parts_read;
} Search;

static void add_clue(GArray *clues, uint64_t clue) {
    for (guint i = 0; i < clues->len; i++) {
        if (g_array_index(clues, uint64_t, i) == clue) {
            return;
        }
    }
    g_array_append_val(clues, clue);
}

static void gather_clues(Search *search, const Expr *expr) {
    if (expr == NULL || ++search->parts_read > MOST_PARTS_READ) {
        return;
    }
    if (expr->kind == EXPR_CALL && expr->function <= FUNCTION_COUNT) {
        const Form *members = build_set(search->builder, expr);
        for (int sign = 1; sign >= 0 && search->values->len < MOST_CLUES; sign--) {
            uint32_t index = 0;
            if (members != NULL && form_find(members, (SignSet)sign_of(sign), &index)) {
                add_clue(search->values, index);
            }
        }
        return;
    }
    if (expr->kind == EXPR_NUMBER && mpz_fits_uint_p(mpq_numref(expr->number)) &&
        search->factors->len < 2 * MOST_CLUES) {
        add_clue(search->factors, MAX(2, mpz_get_ui(mpq_numref(expr->number))));
    }
    gather_clues(search, expr->definition);
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        gather_clues(search, expr->operands[i]);
    }
}

static Counts multiplied(const Counts *counts, uint64_t factor) {
    Counts multiple = counts_from_tallies(counts->tallies, counts->length);
    for (uint32_t i = 0; i < multiple.length; i++) {
        multiple.tallies[i].count *= factor;
    }
    return multiple;
}

static bool tells_apart(Search *search, const Counts *counts, uint64_t factor) {
    const Model *model = search->builder->model;
    uint64_t *steps = &search->builder->search_steps;
    if (*steps > LIMIT_CHECK_STEPS / 8 || factor > INT64_MAX / counts_total(counts)) {
        return false;
    }
    g_auto(Counts) multiple = multiplied(counts, factor);
    if (search->right == NULL) {
        return probe_term_differs(model, search->left, counts, &multiple, steps);
    }
    return probe_comparison(model, search->left, search->right, counts, steps) !=
           probe_comparison(model, search->left, search->right, &multiple, steps);
}

static bool try_factors(Search *search, const Tally pair[2], Rings *rings) {
    counts_clear(&rings->counts);
    rings->counts = counts_from_tallies(pair, 2);
    for (guint i = 0; i < search->factors->len; i++) {
        const uint64_t factor = g_array_index(search->factors, uint64_t, i);
        if (tells_apart(search, &rings->counts, factor)) {
            mpz_set_ui(rings->factor, factor);
            return true;
        }
    }
    return false;
}

static bool try_rings_of(Search *search, uint32_t nodes, Rings *rings) {
    const uint64_t *values = &g_array_index(search->values, uint64_t, 0);
    for (guint i = 0; i < search->values->len; i++) {
        for (guint j = i; j < search->values->len; j++) {
            for (uint32_t held = 1; held < (i == j ? 2 : nodes); held++) {
                const Tally pair[] = {{(uint32_t)values[i], held},
                                      {(uint32_t)values[j], nodes - held}};
                if (try_factors(search, pair, rings)) {
                    return true;
                }
            }
        }
    }
    return false;
}

static bool search_rings(Search *search, Rings *rings) {
    for (uint64_t factor = 2; factor <= 5; factor++) {
        add_clue(search->factors, factor);
    }
    gather_clues(search, search->left);
    gather_clues(search, search->right);
    add_clue(search->factors, 1000000);
    add_clue(search->values, 0);
    add_clue(search->values, search->builder->model->input.size - 1);
    for (uint32_t nodes = SMALLEST_RING; nodes <= LARGEST_TRIED; nodes++) {
        if (try_rings_of(search, nodes, rings)) {
            return true;
        }
    }
    return false;
}

static bool has_margin(Scaled scaled) {
    return scaled_is_linear(scaled) && scaled.margin != NULL;
}

static bool find_rings(Search *search, Quantity gap, Rings *rings) {
    Builder *builder = search->builder;
    const SignSet signs = search->right != NULL ? relation_signs(search->right->joint) : 0;
    if (search->right != NULL && has_margin(gap.value)) {
        /* Some, such as `n > 1`, differ only where one network is too small for a ring. */
        return find_margin_rings(builder, gap.value, signs, SMALLEST_RING, rings) == SOLVER_FOUND ||
               search_rings(search, rings) ||
               find_margin_rings(builder, gap.value, signs, 1, rings) == SOLVER_FOUND;
    }
    if (search->right != NULL && has_margin(gap.numerator) &&
        find_margin_rings(builder, gap.numerator, signs, SMALLEST_RING, rings) == SOLVER_FOUND &&
        mpz_fits_ulong_p(rings->factor) &&
        tells_apart(search, &rings->counts, mpz_get_ui(rings->factor))) {
        return true;
    }
    return search_rings(search, rings);
}

static void append_multiple(GString *text, const Domain *domain, const Rings *rings) {
    SCOPED_INTEGER(count);
    for (uint32_t i = 0; i < rings->counts.length; i++) {
        g_string_append(text, i > 0 ? " " : "");
        domain_append_value(domain, rings->counts.tallies[i].index, text);
        g_string_append_c(text, '=');
        mpz_mul_ui(count, rings->factor, rings->counts.tallies[i].count);
        integer_append(text, count);
    }
}

static void append_reason(GString *text, Search *search, const Rings *rings) {
    const Model *model = search->builder->model;
    const bool is_term = search->right == NULL;
    const bool holds = !is_term && probe_comparison(model, search->left, search->right,
                                                    &rings->counts, &search->builder->search_steps);
    g_string_append(text, is_term ? "this differs between "
                          : holds ? "this is true for "
                                  : "this is false for ");
    counts_append(&rings->counts, &model->input, " ", text);
    g_string_append(text, is_term ? " and " : holds ? " but false for " : " but true for ");
    append_multiple(text, &model->input, rings);
    g_string_append(text, counts_total(&rings->counts) >= SMALLEST_RING
                              ? ", and on a ring no anonymous node can tell those apart"
                              : "; an output can depend only on frequencies, not on the size");
}

static void suggest_shares(Search *search, Scaled gap, Span span) {
    Builder *builder = search->builder;
    if (!has_margin(gap) || gap.degree != 1 || form_is_constant(gap.term->form)) {
        return;
    }
    SCOPED_RATIONAL(margin);
    mpq_abs(margin, gap.margin->pieces[0].value);
    uint64_t size = 100;
    while (mpq_cmp_ui(margin, size, 1) >= 0 && size < UINT32_MAX) {
        size *= 10;
    }
    const Source *source = builder->model->source;
    g_autofree char *shares = rewrite_as_shares(source, search->left, search->right, size);
    if (shares != NULL) {
        report_note(builder->diagnostics, source, span,
                    "compare frequencies instead: among %" PRIu64 " nodes, `%s` means the same",
                    size, shares);
    } else {
        report_note(builder->diagnostics, source, span,
                    "compare frequencies instead, with `p(...)` and a share such as `10%%`");
    }
}

void report_impossible(Builder *builder, const Expr *left, const Expr *right, Quantity gap) {
    const Span span = span_join(left->span, (right != NULL ? right : left)->span);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    g_autoptr(GArray) factors = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    Search search = {builder, left, right, values, factors, 0};
    g_auto(Rings) rings = {0};
    mpz_init(rings.factor);
    if (builder->diagnostics->error_count < MOST_SHOWN && find_rings(&search, gap, &rings)) {
        g_autoptr(GString) reason = g_string_new(NULL);
        append_reason(reason, &search, &rings);
        builder_fail(builder, span, "impossible to compute: %s [impossible-function]", reason->str);
    } else {
        builder_fail(builder, span,
                     "no anonymous node can learn the size of the network, and it does not plainly "
                     "drop out of this; write it with `p(...)`, or as in `2 * count(a) > n` "
                     "[impossible-function]");
    }
    if (right != NULL && !builder->stopped) {
        suggest_shares(&search, gap.value, span);
    }
}
