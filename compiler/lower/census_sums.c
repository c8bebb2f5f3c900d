#include "lower/census_sums.h"

#include "lower/widths.h"

enum {
    /* Past this many pieces of forms, families get sums of their own with no search. */
    MOST_ELIMINATION_STEPS = 2000000
};

uint8_t sum_width(uint64_t top, uint32_t max_nodes) {
    const uint64_t greatest = top * max_nodes;
    return greatest <= UINT32_MAX ? bytes_for(greatest) : (uint8_t)(4 + bytes_for(greatest >> 32));
}

static void need(GPtrArray *needed, GHashTable *seen, const Family *family) {
    if (!g_hash_table_add(seen, (gpointer)family)) {
        return;
    }
    if (family->polynomial == NULL) {
        g_ptr_array_add(needed, (gpointer)family);
        return;
    }
    for (uint32_t i = 0; i < family->polynomial->count; i++) {
        const Monomial *monomial = &family->polynomial->monomials[i];
        for (uint32_t j = 0; j < monomial->power_count; j++) {
            need(needed, seen, family_with_id(family->owner, monomial->powers[j].variable));
        }
    }
}

static int lightest_first(const void *left, const void *right) {
    const Family *one = *(const Family *const *)left;
    const Family *other = *(const Family *const *)right;
    if (one->top != other->top) {
        return one->top < other->top ? -1 : 1;
    }
    return one->id < other->id ? -1 : 1;
}

static GPtrArray *needed_families(const Table *table) {
    GPtrArray *needed = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (uint32_t row = 0; row < table->row_count; row++) {
        need(needed, seen, table->rows[row].test->family);
    }
    g_ptr_array_sort(needed, lightest_first);
    return needed;
}

/* ---- The lightest families that span the others, by Gaussian elimination ---- */

/* A form whose first weight that is not 0 is 1, and its mean in terms of the sums. */
typedef struct {
    Form *form;
    const Polynomial *mean;
} Pivot;

static void pivot_free(gpointer data) {
    form_free(((Pivot *)data)->form);
    g_free(data);
}

/* The form's size if all its weights are 0. */
static uint32_t first_weighted(const Form *form, mpq_ptr weight) {
    for (const FormPiece *piece = form->pieces; piece < form->pieces + form->piece_count; piece++) {
        if (mpq_sgn(piece->value) != 0 || mpq_sgn(piece->slope) != 0) {
            const uint32_t index = piece->first + (mpq_sgn(piece->value) == 0);
            form_piece_weight(piece, index, weight);
            return index;
        }
    }
    return form->size;
}

static void add_pivot(GHashTable *pivots, uint32_t index, Form *form, const Polynomial *mean) {
    const Pivot pivot = {form, mean};
    g_hash_table_insert(pivots, GUINT_TO_POINTER(index), g_memdup2(&pivot, sizeof pivot));
}

/* Gives the family's mean in terms of the sums, after making it one of them if it must be. */
static const Polynomial *eliminate(SumChoice *choice, Ring *ring, GHashTable *pivots,
                                   const Family *family, uint64_t *steps) {
    SCOPED_RATIONAL(weight);
    g_autoptr(Form) rest = form_affine(family->weights, NULL, NULL);
    const Polynomial *zero = polynomial_integer(ring, 0);
    const Polynomial *taken = zero;
    uint32_t index = first_weighted(rest, weight);
    for (const Pivot *pivot;
         *steps < MOST_ELIMINATION_STEPS &&
         (pivot = g_hash_table_lookup(pivots, GUINT_TO_POINTER(index))) != NULL;) {
        *steps += rest->piece_count + pivot->form->piece_count + 2 * (uint64_t)taken->count +
                  2 * (uint64_t)pivot->mean->count;
        taken = polynomial_add(ring, taken, pivot->mean, weight);
        mpq_neg(weight, weight);
        Form *shorter = form_add(rest, pivot->form, weight);
        form_free(rest);
        rest = shorter;
        index = first_weighted(rest, weight);
    }
    if (index == rest->size) {
        return taken;
    }
    const Polynomial *sum = polynomial_variable(ring, choice->families->len);
    g_ptr_array_add(choice->families, (gpointer)family);
    mpq_inv(weight, weight);
    add_pivot(pivots, index, form_affine(rest, weight, NULL),
              polynomial_add(ring, zero, polynomial_subtract(ring, sum, taken), weight));
    return sum;
}

/* Returns the bytes that the sums take. */
static uint64_t choose_lightest(SumChoice *choice, Ring *ring, const GPtrArray *needed,
                                uint32_t size, uint32_t max_nodes) {
    g_autoptr(GHashTable) pivots = g_hash_table_new_full(NULL, NULL, NULL, pivot_free);
    add_pivot(pivots, 0, form_indicator(size, 0, size), polynomial_integer(ring, 1));
    uint64_t steps = 0;
    for (uint32_t i = 0; i < needed->len && choice->families->len <= CENSUS_MAX_SUMS; i++) {
        const Family *family = needed->pdata[i];
        choice->means[family->id] = eliminate(choice, ring, pivots, family, &steps);
    }
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < choice->families->len; i++) {
        bytes += sum_width(((const Family *)choice->families->pdata[i])->top, max_nodes);
    }
    return bytes;
}

/* ---- A count of each value but the first ---- */

/* The sum of shares[i] times the form's weight at i, for i from `first` up to `end`. */
static const Polynomial *weighted_shares(Ring *ring, const Polynomial *const *shares,
                                         const Form *form, uint32_t first, uint32_t end) {
    const FormPiece *piece = form_piece_at(form, first);
    if (mpq_sgn(piece->value) == 0 && mpq_sgn(piece->slope) == 0 &&
        end <= piece->first + piece->length) {
        return shares[0];
    }
    if (end - first == 1) {
        SCOPED_RATIONAL(weight);
        form_piece_weight(piece, first, weight);
        return polynomial_add(ring, shares[0], shares[first], weight);
    }
    const uint32_t middle = first + (end - first) / 2;
    const Polynomial *low = weighted_shares(ring, shares, form, first, middle);
    const Polynomial *high = weighted_shares(ring, shares, form, middle, end);
    return low->count == 0 ? high : high->count == 0 ? low : polynomial_add(ring, low, high, NULL);
}

static void choose_counts(SumChoice *choice, Ring *ring, const GPtrArray *needed,
                          Families *families, uint32_t size) {
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(offset);
    g_autofree const Polynomial **shares = g_new(const Polynomial *, size);
    shares[0] = polynomial_integer(ring, 0); /* the first value has no sum */
    g_ptr_array_set_size(choice->families, 0);
    for (uint32_t index = 1; index < size; index++) {
        g_autoptr(Form) share = form_indicator(size, index, index + 1);
        g_ptr_array_add(choice->families, (gpointer)family_of(families, share, scale, offset));
        shares[index] = polynomial_add(ring, polynomial_constant(ring, offset),
                                       polynomial_variable(ring, index - 1), scale);
    }
    for (uint32_t i = 0; i < needed->len; i++) {
        const Family *family = needed->pdata[i];
        mpq_neg(offset, family->weights->pieces[0].value);
        g_autoptr(Form) rise = form_affine(family->weights, NULL, offset);
        choice->means[family->id] = polynomial_subtract(
            ring, weighted_shares(ring, shares, rise, 0, size), polynomial_constant(ring, offset));
    }
}

SumChoice choose_sums(const Table *table, Ring *ring, uint32_t max_nodes) {
    const Model *model = table->model;
    Families *families = table->diagram->families;
    const uint32_t size = model->input.size;
    g_autoptr(GPtrArray) needed = needed_families(table);
    SumChoice choice = {g_ptr_array_new(),
                        g_new0(const Polynomial *, families_count(families) + 1)};
    const bool counts = model->output_kind == OUTPUT_FREQUENCIES ||
                        model->output_kind == OUTPUT_RANK ||
                        choose_lightest(&choice, ring, needed, size, max_nodes) >
                            (uint64_t)(size - 1) * sum_width(1, max_nodes);
    if (counts && size - 1 <= CENSUS_MAX_SUMS) {
        choose_counts(&choice, ring, needed, families, size);
    } else if (counts || choice.families->len > CENSUS_MAX_SUMS) {
        diagram_fail(table->diagram, model->output_span,
                     "on the census engine this needs more than %d sums in every message, which is "
                     "the limit; use a smaller input range%s",
                     CENSUS_MAX_SUMS,
                     model->output_kind == OUTPUT_FREQUENCIES ? "" : ", or the cancel engine");
    }
    return choice;
}

void sum_choice_clear(SumChoice *choice) {
    g_ptr_array_unref(choice->families);
    g_free(choice->means);
}
