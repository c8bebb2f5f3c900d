#include "model/builder.h"

#include "front/spec_limits.h"
#include "model/number.h"

enum {
    STEPS_PER_FORM = 2,
    LIMBS_PER_STEP = 8,
};

void *builder_alloc(Builder *builder, size_t size) {
    void *block = g_malloc0(size);
    g_ptr_array_add(builder->model->storage->blocks, block);
    return block;
}

void builder_fail(Builder *builder, Span span, const char *format, ...) {
    if (builder->stopped) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    report_error(builder->diagnostics, builder->model->source, span, "%s", message);
}

void builder_stop(Builder *builder, const char *limit, int size, const char *unit) {
    builder_fail(builder, builder->span, "this is past the %s of %d%s", limit, size, unit);
    builder->stopped = true;
}

static size_t limbs(mpq_srcptr number) {
    return mpz_size(mpq_numref(number)) + mpz_size(mpq_denref(number));
}

static void charge(Builder *builder, const Form *form) {
    bool small = form != NULL;
    for (uint32_t i = 0; small && i < form->piece_count; i++) {
        const FormPiece *piece = &form->pieces[i];
        small = rational_within_limit(piece->value) && rational_within_limit(piece->slope);
        builder->steps += 1 + (limbs(piece->value) + limbs(piece->slope)) / LIMBS_PER_STEP;
    }
    builder->steps += STEPS_PER_FORM;
    if (!small) {
        builder_stop(builder, "limit", LIMIT_DIGITS, " digits");
    } else if (builder->steps > LIMIT_MODEL_STEPS) {
        builder_stop(builder, "analysis limit", LIMIT_MODEL_STEPS, " steps for all the weights");
    }
}

const Form *builder_keep(Builder *builder, Form *form) {
    charge(builder, form);
    GHashTable *forms = builder->model->storage->forms;
    const Form *kept = builder->stopped ? builder->one : g_hash_table_lookup(forms, form);
    if (kept != NULL) {
        form_free(form);
        return kept;
    }
    g_hash_table_add(forms, form);
    return form;
}

/* An operation reads its operands even where its result is small. */
static bool may_read(Builder *builder, const Form *left, const Form *right) {
    builder->steps += (left->piece_count + right->piece_count) / 4;
    return !builder->stopped;
}

const Form *builder_constant(Builder *builder, mpq_srcptr value) {
    return builder->stopped
               ? builder->one
               : builder_keep(builder, form_constant(builder->model->input.size, value));
}

const Form *builder_integer(Builder *builder, long value) {
    SCOPED_RATIONAL(number);
    mpq_set_si(number, value, 1);
    return builder_constant(builder, number);
}

const Form *builder_add(Builder *builder, const Form *left, int sign, const Form *right) {
    if (right == builder->zero || (left == builder->zero && sign > 0)) {
        return right == builder->zero ? left : right;
    }
    SCOPED_RATIONAL(scale);
    mpq_set_si(scale, sign, 1);
    return may_read(builder, left, right) ? builder_keep(builder, form_add(left, right, scale))
                                          : builder->one;
}

const Form *builder_multiply(Builder *builder, const Form *left, const Form *right) {
    if (left == builder->one || right == builder->one) {
        return left == builder->one ? right : left;
    }
    return may_read(builder, left, right) ? builder_keep(builder, form_multiply(left, right))
                                          : builder->one;
}

const Form *builder_power(Builder *builder, const Form *base, const Form *exponent) {
    if (exponent == builder->one) {
        return base;
    }
    return may_read(builder, base, exponent) ? builder_keep(builder, form_power(base, exponent))
                                             : builder->one;
}

const Form *builder_where(Builder *builder, const Form *form, SignSet signs) {
    return may_read(builder, form, form) ? builder_keep(builder, form_where(form, signs))
                                         : builder->one;
}

SignSet relation_signs(Operator relation) {
    SignSet signs = 0;
    for (int sign = -1; sign <= 1; sign++) {
        signs |= operator_holds(relation, sign) ? (SignSet)sign_of(sign) : 0;
    }
    return signs;
}
