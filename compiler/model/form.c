#include "model/form.h"

Form *form_new(void) {
    return g_new0(Form, 1);
}

void form_free(Form *form) {
    if (form == NULL) {
        return;
    }
    for (uint32_t i = 0; i < form->piece_count; i++) {
        mpq_clears(form->pieces[i].value, form->pieces[i].slope, NULL);
    }
    g_free(form->pieces);
    g_free(form);
}

static bool is_integer(mpq_srcptr number) {
    return mpz_cmp_ui(mpq_denref(number), 1) == 0;
}

void form_piece_weight(const FormPiece *piece, uint32_t index, mpq_ptr weight) {
    /* Most weights need no reducing. */
    if (mpq_sgn(piece->slope) == 0 || (is_integer(piece->value) && is_integer(piece->slope))) {
        mpq_set(weight, piece->value);
        mpz_addmul_ui(mpq_numref(weight), mpq_numref(piece->slope), index - piece->first);
        return;
    }
    mpq_set_ui(weight, index - piece->first, 1);
    mpq_mul(weight, weight, piece->slope);
    mpq_add(weight, weight, piece->value);
}

static bool extend_last_piece(Form *form, mpq_srcptr weight) {
    if (form->piece_count == 0) {
        return false;
    }
    FormPiece *last = &form->pieces[form->piece_count - 1];
    if (last->length == 1) {
        mpq_sub(last->slope, weight, last->value);
    } else if (mpq_sgn(last->slope) == 0) {
        if (!mpq_equal(last->value, weight)) {
            return false;
        }
    } else {
        SCOPED_RATIONAL(next);
        form_piece_weight(last, form->size, next);
        if (!mpq_equal(next, weight)) {
            return false;
        }
    }
    last->length++;
    return true;
}

static void append_weight(Form *form, mpq_srcptr weight) {
    if (!extend_last_piece(form, weight)) {
        if (form->piece_count == form->piece_capacity) {
            form->piece_capacity = MAX(2, 2 * form->piece_capacity);
            form->pieces = g_renew(FormPiece, form->pieces, form->piece_capacity);
        }
        FormPiece *piece = &form->pieces[form->piece_count++];
        piece->first = form->size;
        piece->length = 1;
        mpq_inits(piece->value, piece->slope, NULL);
        mpq_set(piece->value, weight);
    }
    form->size++;
}

void form_append(Form *form, uint32_t length, mpq_srcptr value, mpq_srcptr slope) {
    /* Three weights on one line leave the last piece on that line, whatever came before. */
    const uint32_t singly = MIN(length, 3);
    if (length == 1 || slope == NULL || mpq_sgn(slope) == 0) {
        for (uint32_t i = 0; i < singly; i++) {
            append_weight(form, value);
        }
    } else {
        SCOPED_RATIONAL(weight);
        mpq_set(weight, value);
        for (uint32_t i = 0; i < singly; i++) {
            append_weight(form, weight);
            mpq_add(weight, weight, slope);
        }
    }
    if (length > singly) {
        form->pieces[form->piece_count - 1].length += length - singly;
        form->size += length - singly;
    }
}

Form *form_constant(uint32_t size, mpq_srcptr value) {
    Form *form = form_new();
    form_append(form, size, value, NULL);
    return form;
}

Form *form_indicator(uint32_t size, uint32_t first, uint32_t end) {
    SCOPED_RATIONAL(zero);
    SCOPED_RATIONAL(one);
    mpq_set_ui(one, 1, 1);
    Form *form = form_constant(first, zero);
    form_append(form, end - first, one, NULL);
    form_append(form, size - end, zero, NULL);
    return form;
}

static void scale_by(mpq_ptr result, mpq_srcptr number, mpq_srcptr scale) {
    if (scale != NULL) {
        mpq_mul(result, number, scale);
    } else {
        mpq_set(result, number);
    }
}

Form *form_affine(const Form *form, mpq_srcptr scale, mpq_srcptr offset) {
    Form *result = form_new();
    SCOPED_RATIONAL(value);
    SCOPED_RATIONAL(slope);
    for (uint32_t i = 0; i < form->piece_count; i++) {
        scale_by(value, form->pieces[i].value, scale);
        scale_by(slope, form->pieces[i].slope, scale);
        if (offset != NULL) {
            mpq_add(value, value, offset);
        }
        form_append(result, form->pieces[i].length, value, slope);
    }
    return result;
}

static uint32_t piece_end(const FormPiece *piece) {
    return piece->first + piece->length;
}

Form *form_add(const Form *left, const Form *right, mpq_srcptr scale) {
    Form *sum = form_new();
    SCOPED_RATIONAL(value);
    SCOPED_RATIONAL(slope);
    SCOPED_RATIONAL(addend);
    const FormPiece *left_piece = left->pieces;
    const FormPiece *right_piece = right->pieces;
    while (sum->size < left->size) {
        const uint32_t end = MIN(piece_end(left_piece), piece_end(right_piece));
        form_piece_weight(left_piece, sum->size, value);
        form_piece_weight(right_piece, sum->size, addend);
        scale_by(addend, addend, scale);
        mpq_add(value, value, addend);
        scale_by(slope, right_piece->slope, scale);
        mpq_add(slope, slope, left_piece->slope);
        form_append(sum, end - sum->size, value, slope);
        left_piece += piece_end(left_piece) == end;
        right_piece += piece_end(right_piece) == end;
    }
    return sum;
}

/* Makes `unit` the greatest rational that divides both itself and `step`, with the sign of the
 * first step that is not 0. */
static void refine_unit(mpq_ptr unit, mpq_srcptr step) {
    const bool negative = mpq_sgn(unit) != 0 ? mpq_sgn(unit) < 0 : mpq_sgn(step) < 0;
    mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(step));
    mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(step));
    if (negative) {
        mpq_neg(unit, unit);
    }
}

Form *form_base(const Form *form, mpq_ptr scale, mpq_ptr offset) {
    SCOPED_RATIONAL(step);
    mpq_set(offset, form->pieces[0].value);
    mpq_set_ui(scale, 0, 1);
    for (uint32_t i = 0; i < form->piece_count; i++) {
        mpq_sub(step, form->pieces[i].value, offset);
        refine_unit(scale, step);
        refine_unit(scale, form->pieces[i].slope);
    }
    if (mpq_sgn(scale) == 0) {
        return form_constant(form->size, scale);
    }
    SCOPED_RATIONAL(inverse);
    mpq_inv(inverse, scale);
    mpq_mul(step, offset, inverse);
    mpq_neg(step, step);
    return form_affine(form, inverse, step);
}

const FormPiece *form_piece_at(const Form *form, uint32_t index) {
    uint32_t low = 0;
    uint32_t high = form->piece_count;
    while (high - low > 1) {
        const uint32_t middle = low + (high - low) / 2;
        *(form->pieces[middle].first <= index ? &low : &high) = middle;
    }
    return &form->pieces[low];
}

void form_weight(const Form *form, uint32_t index, mpq_ptr weight) {
    form_piece_weight(form_piece_at(form, index), index, weight);
}

static void widen(mpq_ptr least, mpq_ptr greatest, mpq_srcptr weight) {
    if (mpq_cmp(weight, least) < 0) {
        mpq_set(least, weight);
    }
    if (mpq_cmp(weight, greatest) > 0) {
        mpq_set(greatest, weight);
    }
}

void form_bounds(const Form *form, mpq_ptr least, mpq_ptr greatest) {
    SCOPED_RATIONAL(last);
    mpq_set(least, form->pieces[0].value);
    mpq_set(greatest, least);
    for (uint32_t i = 0; i < form->piece_count; i++) {
        const FormPiece *piece = &form->pieces[i];
        form_piece_weight(piece, piece_end(piece) - 1, last);
        widen(least, greatest, piece->value);
        widen(least, greatest, last);
    }
}

bool form_is_constant(const Form *form) {
    return form->piece_count == 1 && mpq_sgn(form->pieces[0].slope) == 0;
}

static guint mix_rational(guint hash, mpq_srcptr number) {
    hash = hash * 1000003U + (guint)mpz_get_si(mpq_numref(number));
    return hash * 1000003U + (guint)mpz_get_ui(mpq_denref(number));
}

guint form_hash(gconstpointer form) {
    const Form *self = form;
    guint hash = 0;
    for (uint32_t i = 0; i < self->piece_count; i++) {
        hash = hash * 1000003U + self->pieces[i].length;
        hash = mix_rational(mix_rational(hash, self->pieces[i].value), self->pieces[i].slope);
    }
    return hash;
}

gboolean form_equal(gconstpointer left, gconstpointer right) {
    const Form *one = left;
    const Form *other = right;
    if (one->piece_count != other->piece_count) {
        return FALSE;
    }
    for (uint32_t i = 0; i < one->piece_count; i++) {
        if (one->pieces[i].length != other->pieces[i].length ||
            !mpq_equal(one->pieces[i].value, other->pieces[i].value) ||
            !mpq_equal(one->pieces[i].slope, other->pieces[i].slope)) {
            return FALSE;
        }
    }
    return TRUE;
}
