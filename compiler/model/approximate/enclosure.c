#include "model/approximate/enclosure.h"

#include "model/approximate/affine.h"

#include <math.h>

enum {
    MOST_CONCAVE_STEPS = 32
};

/* One term's value on the cell of the latest visit. */
typedef struct {
    uint64_t visit;
    Definedness definedness;
    const Term *suspect;
    bool never_negative;
    Affine value;
    Affine helper; /* the reciprocal of a divisor; or a leaf's value over the whole region */
} Slot;

struct Encloser {
    const Space *space;
    bool guarded;
    GHashTable *slots; /* by term */
    uint64_t visit;
    Arithmetic arithmetic;
};

static void slot_free(gpointer data) {
    Slot *slot = data;
    affine_clear(&slot->value);
    affine_clear(&slot->helper);
    g_free(slot);
}

Encloser *encloser_new(const Space *space, bool guarded) {
    Encloser *encloser = g_new0(Encloser, 1);
    encloser->space = space;
    encloser->guarded = guarded;
    encloser->slots = g_hash_table_new_full(NULL, NULL, NULL, slot_free);
    arithmetic_init(&encloser->arithmetic);
    return encloser;
}

void encloser_free(Encloser *encloser) {
    if (encloser != NULL) {
        g_hash_table_unref(encloser->slots);
        arithmetic_clear(&encloser->arithmetic);
        g_free(encloser);
    }
}

/* The term's value where every node holds one input. False unless sign * term is concave by its
 * shape: a sum of forms, less even powers of forms. */
static bool concave_value(const Term *term, int sign, uint32_t index, uint32_t *steps,
                          mpq_ptr value) {
    if (term->kind == TERM_LINEAR) {
        form_weight(term->form, index, value);
        return true;
    }
    if (term->kind == TERM_POWER && term->exponent % 2 == 0 && term->left->kind == TERM_LINEAR) {
        form_weight(term->left->form, index, value);
        mpz_pow_ui(mpq_numref(value), mpq_numref(value), (uint64_t)term->exponent);
        mpz_pow_ui(mpq_denref(value), mpq_denref(value), (uint64_t)term->exponent);
        return sign < 0;
    }
    const bool adds = term->kind == TERM_ADD;
    SCOPED_RATIONAL(right);
    if ((!adds && term->kind != TERM_SUBTRACT) || ++*steps > MOST_CONCAVE_STEPS ||
        !concave_value(term->left, sign, index, steps, value) ||
        !concave_value(term->right, adds ? sign : -sign, index, steps, right)) {
        return false;
    }
    (adds ? mpq_add : mpq_sub)(value, value, right);
    return true;
}

/* A concave term is least at a corner. This settles a variance that is written out, which touches 0
 * where no interval can follow it. */
static bool is_concave_and_never_negative(const Term *term, uint32_t size) {
    SCOPED_RATIONAL(value);
    for (uint32_t index = 0; index < size; index++) {
        uint32_t steps = 0;
        if (!concave_value(term, 1, index, &steps, value) || mpq_sgn(value) < 0) {
            return false;
        }
    }
    return true;
}

static void prepare_form(const Space *space, const Form *form, Slot *slot) {
    SCOPED_RATIONAL(number);
    SCOPED_RATIONAL(greatest);
    for (uint32_t which = 0; which <= space->dimension; which++) {
        space_coordinate(space, form, which, number);
        mpfi_set_q(which == 0 ? slot->helper.rest : slot->helper.slope[which - 1], number);
    }
    form_bounds(form, number, greatest);
    mpfi_interv_q(slot->helper.range, number, greatest);
}

static Slot *slot_of(Encloser *encloser, const Term *term) {
    Slot *slot = g_hash_table_lookup(encloser->slots, term);
    if (slot != NULL) {
        return slot;
    }
    slot = g_new0(Slot, 1);
    affine_init(&slot->value);
    affine_init(&slot->helper);
    slot->never_negative = term->never_negative;
    if (term->kind == TERM_SQRT && !term->left->never_negative &&
        is_concave_and_never_negative(term->left, encloser->space->size)) {
        Slot *operand = slot_of(encloser, term->left);
        operand->never_negative = true;
        operand->visit = 0;
    }
    if (term->kind == TERM_LINEAR) {
        prepare_form(encloser->space, term->form, slot);
    } else if (term->kind == TERM_PI) {
        mpfi_const_pi(slot->helper.rest);
        mpfi_const_pi(slot->helper.range);
    }
    g_hash_table_insert(encloser->slots, (gpointer)term, slot);
    return slot;
}

static void load_leaf(Arithmetic *arithmetic, Slot *slot) {
    for (uint32_t axis = 0; axis < arithmetic->cell->dimension; axis++) {
        mpfi_set(slot->value.slope[axis], slot->helper.slope[axis]);
    }
    mpfi_set(slot->value.rest, slot->helper.rest);
    mpfi_set(slot->value.range, slot->helper.range);
    affine_tighten(arithmetic, &slot->value);
}

static void worsen(Slot *slot, Definedness definedness, const Term *suspect) {
    if (definedness > slot->definedness) {
        slot->definedness = definedness;
        slot->suspect = suspect;
    }
}

SignSet term_domain(const Term *term, const Term **operand) {
    *operand = term->kind == TERM_DIVIDE ? term->right : term->left;
    return term->kind == TERM_DIVIDE ? SIGN_NEGATIVE | SIGN_POSITIVE
           : term->kind == TERM_SQRT ? SIGN_ZERO | SIGN_POSITIVE
           : term->kind == TERM_LOG  ? SIGN_POSITIVE
                                     : SIGN_ANY;
}

static void check_domain(Encloser *encloser, Slot *slot, const Term *term) {
    const Term *operand = NULL;
    const SignSet allowed = term_domain(term, &operand);
    if (allowed == SIGN_ANY) {
        return;
    }
    mpfi_srcptr range = slot_of(encloser, operand)->value.range;
    const SignSet possible =
        extent_signs((Extent){mpfr_sgn(&range->left), mpfr_sgn(&range->right)});
    if ((possible & allowed) == 0) {
        worsen(slot, DEFINED_NOWHERE, term);
    } else if ((possible & ~allowed) != 0 && !(encloser->guarded && operand->kind == TERM_LINEAR)) {
        worsen(slot, DEFINED_PERHAPS, term);
    }
}

static void operate(Arithmetic *arithmetic, Slot *slot, const Term *term, const Affine *left,
                    const Affine *right) {
    static const CurveKind CURVES[] = {[TERM_POWER] = CURVE_POWER,
                                       [TERM_SQRT] = CURVE_SQRT,
                                       [TERM_ABS] = CURVE_ABS,
                                       [TERM_EXP] = CURVE_EXP,
                                       [TERM_LOG] = CURVE_LOG};
    if (term->kind == TERM_ADD || term->kind == TERM_SUBTRACT) {
        affine_add(arithmetic, &slot->value, left, term->kind == TERM_SUBTRACT, right);
    } else if (term->kind == TERM_MULTIPLY) {
        affine_multiply(arithmetic, &slot->value, left, right);
    } else if (term->kind == TERM_DIVIDE) {
        affine_apply(arithmetic, &slot->helper, (Curve){CURVE_RECIPROCAL, 0}, right);
        affine_multiply(arithmetic, &slot->value, left, &slot->helper);
    } else if (term->kind == TERM_POWER && term->exponent == 0) {
        mpfi_set_ui(slot->value.rest, 1);
        mpfi_set_ui(slot->value.range, 1);
    } else {
        affine_apply(arithmetic, &slot->value,
                     (Curve){CURVES[term->kind], (uint32_t)term->exponent}, left);
    }
}

static const Slot *visit(Encloser *encloser, const Term *term) {
    Slot *slot = slot_of(encloser, term);
    if (slot->visit == encloser->visit) {
        return slot;
    }
    slot->visit = encloser->visit;
    if (term->left == NULL) {
        load_leaf(&encloser->arithmetic, slot);
        return slot;
    }
    const Slot *left = visit(encloser, term->left);
    const Slot *right = term->right != NULL ? visit(encloser, term->right) : left;
    slot->definedness = left->definedness;
    slot->suspect = left->suspect;
    worsen(slot, right->definedness, right->suspect);
    if (slot->definedness != DEFINED_NOWHERE) {
        check_domain(encloser, slot, term);
    }
    if (slot->definedness != DEFINED_NOWHERE) {
        operate(&encloser->arithmetic, slot, term, &left->value, &right->value);
        if (slot->never_negative) {
            interval_drop_negatives(slot->value.range);
        }
    }
    return slot;
}

Enclosure enclose(Encloser *encloser, const Term *term, const Polytope *cell) {
    Arithmetic *arithmetic = &encloser->arithmetic;
    arithmetic->cell = cell;
    encloser->visit++;
    const Slot *slot = visit(encloser, term);
    const Extent everything = {-INFINITY, INFINITY};
    Enclosure enclosure = {slot->definedness, slot->suspect, everything, {0}, everything};
    if (slot->definedness == DEFINED_NOWHERE) {
        return enclosure;
    }
    /* What a slope loses in becoming a double goes into the rest. */
    mpfi_set(arithmetic->sum, slot->value.rest);
    for (uint32_t axis = 0; axis < cell->dimension; axis++) {
        enclosure.slope[axis] = mpfr_get_d(&slot->value.slope[axis]->left, MPFR_RNDZ);
        mpfi_sub_d(arithmetic->part, slot->value.slope[axis], enclosure.slope[axis]);
        mpfi_interv_d(arithmetic->point, 0, encloser->space->tops[axis]);
        mpfi_mul(arithmetic->part, arithmetic->part, arithmetic->point);
        mpfi_add(arithmetic->sum, arithmetic->sum, arithmetic->part);
    }
    enclosure.range = interval_extent(slot->value.range);
    enclosure.rest = interval_extent(arithmetic->sum);
    return enclosure;
}

Enclosure enclose_point(Encloser *encloser, const Term *term, const double at[MAX_AXES]) {
    Vertex vertex = {.at = {at[0], at[1], at[2], at[3]}};
    Vertex *vertices[] = {&vertex};
    const Polytope point = {
        .dimension = encloser->space->dimension, .vertex_count = 1, .vertices = vertices};
    return enclose(encloser, term, &point);
}

Extent enclosure_range_on(const Enclosure *enclosure, const Polytope *part) {
    const Extent lower = polytope_extent(part, enclosure->slope, enclosure->rest.least);
    const Extent upper = polytope_extent(part, enclosure->slope, enclosure->rest.greatest);
    return (Extent){MAX(enclosure->range.least, lower.least),
                    MIN(enclosure->range.greatest, upper.greatest)};
}

Polytope *enclosure_remove_side(const Enclosure *enclosure, Polytope *cell, Sign side) {
    const double constant =
        side == SIGN_NEGATIVE ? enclosure->rest.greatest : enclosure->rest.least;
    if (enclosure->definedness != DEFINED_EVERYWHERE || !isfinite(constant)) {
        return polytope_share(cell);
    }
    SCOPED_VECTOR(plane);
    vector_set_plane(&plane, enclosure->slope, constant);
    return polytope_clip(cell, &plane, side == SIGN_NEGATIVE ? SIGN_POSITIVE : SIGN_NEGATIVE);
}
