#include "lower/family.h"

#include "lower/runs.h"
#include "lower/widths.h"

/* A family's weights are `scale` times the base under which it is filed, plus `offset`. */
typedef struct {
    Family family;
    mpq_t scale;
    mpq_t offset;
} Entry;

struct Families {
    GPtrArray *entries;
    GHashTable *by_base;
    GHashTable *tracked_by_weights;
};

static void entry_free(gpointer data) {
    Entry *entry = data;
    form_free(entry->family.weights);
    mpq_clears(entry->scale, entry->offset, NULL);
    g_free(entry);
}

Families *families_new(void) {
    Families *families = g_new(Families, 1);
    families->entries = g_ptr_array_new_with_free_func(entry_free);
    families->by_base =
        g_hash_table_new_full(form_hash, form_equal, (GDestroyNotify)form_free, NULL);
    families->tracked_by_weights = g_hash_table_new(form_hash, form_equal);
    return families;
}

void families_free(Families *families) {
    g_hash_table_unref(families->by_base);
    g_hash_table_unref(families->tracked_by_weights);
    g_ptr_array_unref(families->entries);
    g_free(families);
}

uint32_t families_count(const Families *families) {
    return families->entries->len;
}

const Family *family_with_id(const Families *families, uint32_t id) {
    return &((const Entry *)families->entries->pdata[id])->family;
}

static Entry *add_blank_entry(Families *families) {
    Entry *entry = g_new0(Entry, 1);
    mpq_inits(entry->scale, entry->offset, NULL);
    entry->family.id = families->entries->len;
    entry->family.owner = families;
    g_ptr_array_add(families->entries, entry);
    return entry;
}

const Family *family_of_polynomial(Families *families, const struct Polynomial *polynomial) {
    Family *family = &add_blank_entry(families)->family;
    family->polynomial = polynomial;
    return family;
}

static Entry *add_entry(Families *families, Form *weights) {
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    form_bounds(weights, least, greatest);
    Entry *entry = add_blank_entry(families);
    entry->family.weights = weights;
    entry->family.top =
        mpq_cmp_ui(greatest, UINT32_MAX, 1) > 0 ? UINT64_MAX : (uint64_t)whole_number(greatest);
    return entry;
}

static uint8_t smaller_storage(const Family *family) {
    const Form *weights = family->weights;
    const uint64_t entry = bytes_for(family->top);
    const uint64_t index = bytes_for(weights->size - 1);
    return index + weights->piece_count * (index + 2 * entry) < weights->size * entry
               ? FREQC_FORM_PIECES
               : FREQC_FORM_LIST;
}

/* Finds the cheapest single term for the weights. */
static void choose_term(Family *family) {
    if (family->top == UINT64_MAX) {
        return;
    }
    const Form *weights = family->weights;
    FamilyTerm *term = &family->terms[0];
    WeightRun runs[3];
    const uint32_t run_count = weight_runs(weights, runs, G_N_ELEMENTS(runs));
    family->term_count = 1;
    family->bias = runs[0].weight;
    if (weights->piece_count == 1) {
        *term = (FamilyTerm){{FREQC_FORM_INDEX, 0, NULL}, whole_number(weights->pieces[0].slope)};
    } else if (run_count == 2 ||
               (run_count == 3 && runs[1].length == 1 && runs[2].weight == runs[0].weight)) {
        const uint8_t kind = run_count == 2 ? FREQC_FORM_STEP : FREQC_FORM_POINT;
        *term = (FamilyTerm){{kind, runs[1].first, NULL}, runs[1].weight - runs[0].weight};
    } else {
        *term = (FamilyTerm){{smaller_storage(family), family->id, weights}, 1};
        family->bias = 0;
    }
}

/* A new family rises with the form, in steps of `unit` (NULL for the largest), and has no terms
 * yet. */
static Family *intern(Families *families, const Form *form, mpq_srcptr unit, mpq_ptr scale,
                      mpq_ptr offset) {
    g_autoptr(Form) base = form_base(form, scale, offset);
    if (mpq_sgn(scale) == 0) {
        return NULL;
    }
    SCOPED_RATIONAL(shift);
    Entry *entry = g_hash_table_lookup(families->by_base, base);
    if (entry == NULL) {
        SCOPED_RATIONAL(stretch);
        SCOPED_RATIONAL(greatest);
        mpq_abs(stretch, unit != NULL ? unit : scale);
        mpq_div(stretch, scale, stretch);
        form_bounds(base, shift, greatest);
        mpq_mul(shift, mpq_sgn(stretch) > 0 ? shift : greatest, stretch);
        mpq_neg(shift, shift);
        entry = add_entry(families, form_affine(base, stretch, shift));
        mpq_set(entry->scale, stretch);
        mpq_set(entry->offset, shift);
        g_hash_table_insert(families->by_base, g_steal_pointer(&base), entry);
    }
    mpq_div(scale, scale, entry->scale);
    mpq_mul(shift, scale, entry->offset);
    mpq_sub(offset, offset, shift);
    return &entry->family;
}

const Family *family_of(Families *families, const Form *form, mpq_ptr scale, mpq_ptr offset) {
    Family *family = intern(families, form, NULL, scale, offset);
    if (family != NULL && family->term_count == 0) {
        choose_term(family);
    }
    return family;
}

static bool fits_32_bits(mpq_srcptr number) {
    return mpz_sizeinbase(mpq_numref(number), 2) <= 32;
}

/* Gives the family these terms, and the bias that makes them add up to its weights. */
static void adopt_terms(Family *family, const FamilyTerm *terms, uint32_t count) {
    family->term_count = count;
    family->bias = whole_number(family->weights->pieces[0].value);
    for (uint32_t i = 0; i < count; i++) {
        const Basis *basis = &terms[i].basis;
        const int64_t first = basis->stored != NULL
                                  ? whole_number(basis->stored->pieces[0].value)
                                  : basis->kind == FREQC_FORM_POINT && basis->argument == 0;
        family->terms[i] = terms[i];
        family->bias =
            (int64_t)((uint64_t)family->bias - (uint64_t)terms[i].scale * (uint64_t)first);
    }
}

const Family *family_of_sum(Families *families, const Form *const *forms, const mpq_srcptr *factors,
                            uint32_t count, mpq_ptr scale, mpq_ptr offset) {
    g_assert(count >= 1 && count <= FREQC_MAX_TERMS);
    SCOPED_RATIONAL(unit);
    g_autoptr(Form) sum = form_constant(forms[0]->size, unit);
    const Family *parts[FREQC_MAX_TERMS];
    mpq_t steps[FREQC_MAX_TERMS];
    for (uint32_t i = 0; i < count; i++) {
        Form *longer = form_add(sum, forms[i], factors[i]);
        form_free(sum);
        sum = longer;
        mpq_init(steps[i]);
        parts[i] = family_of(families, forms[i], steps[i], offset);
        mpq_mul(steps[i], steps[i], factors[i]);
        mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(steps[i]));
        mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(steps[i]));
    }
    FamilyTerm terms[FREQC_MAX_TERMS];
    uint32_t term_count = 0;
    bool simple = true;
    for (uint32_t i = 0; i < count; i++) {
        if (mpq_sgn(steps[i]) != 0) {
            mpq_div(steps[i], steps[i], unit);
            terms[term_count] = parts[i]->terms[0];
            mpz_mul_si(mpq_numref(steps[i]), mpq_numref(steps[i]), terms[term_count].scale);
            simple = simple && parts[i]->term_count == 1 && fits_32_bits(steps[i]);
            terms[term_count++].scale = whole_number(steps[i]);
        }
        mpq_clear(steps[i]);
    }
    if (!simple) {
        return family_of(families, sum, scale, offset);
    }
    Family *family = intern(families, sum, unit, scale, offset);
    if (family != NULL && family->term_count == 0 && family->top != UINT64_MAX) {
        adopt_terms(family, terms, term_count);
    }
    return family;
}

const Family *family_of_difference(Families *families, uint32_t size, uint32_t plus, uint32_t minus,
                                   mpq_ptr scale, mpq_ptr offset) {
    SCOPED_RATIONAL(minus_one);
    mpq_set_si(minus_one, -1, 1);
    g_autoptr(Form) added = form_indicator(size, plus, plus + 1);
    g_autoptr(Form) taken = form_indicator(size, minus, minus + 1);
    g_autoptr(Form) difference = form_add(added, taken, minus_one);
    Family *family = intern(families, difference, NULL, scale, offset);
    if (family->term_count == 0 && size == 2) {
        choose_term(family);
    } else if (family->term_count == 0) {
        const FamilyTerm terms[] = {{{FREQC_FORM_POINT, plus, NULL}, 1},
                                    {{FREQC_FORM_POINT, minus, NULL}, -1}};
        adopt_terms(family, terms, G_N_ELEMENTS(terms));
    }
    return family;
}

static void append_flags(Form *flags, uint32_t length, bool set) {
    SCOPED_RATIONAL(flag);
    mpq_set_ui(flag, set, 1);
    form_append(flags, length, flag, NULL);
}

const Family *family_off_extreme(Families *families, const Family *family, mpq_srcptr weight) {
    g_autoptr(Form) flags = form_new();
    SCOPED_RATIONAL(last);
    for (uint32_t i = 0; i < family->weights->piece_count; i++) {
        /* A sloping piece can touch an extreme only at an end. */
        const FormPiece *piece = &family->weights->pieces[i];
        if (mpq_sgn(piece->slope) == 0) {
            append_flags(flags, piece->length, !mpq_equal(piece->value, weight));
        } else {
            form_piece_weight(piece, piece->first + piece->length - 1, last);
            append_flags(flags, 1, !mpq_equal(piece->value, weight));
            append_flags(flags, piece->length - 2, true);
            append_flags(flags, 1, !mpq_equal(last, weight));
        }
    }
    Entry *entry = g_hash_table_lookup(families->tracked_by_weights, flags);
    if (entry == NULL) {
        entry = add_entry(families, g_steal_pointer(&flags));
        entry->family.tracked = true;
        choose_term(&entry->family);
        g_hash_table_insert(families->tracked_by_weights, entry->family.weights, entry);
    }
    return &entry->family;
}
