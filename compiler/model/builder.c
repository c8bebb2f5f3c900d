#include "model/builder.h"

#include "front/spec_limits.h"
#include "model/number.h"

enum {
    STEPS_PER_FORM = 2,
    LIMBS_PER_STEP = 8,
    FEWEST_VALUES_TO_REMEMBER = 256,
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

/* Equal forms are one, so an operation is known by its operands' addresses. */
typedef struct {
    Form *(*operate)(const Form *left, const Form *right);
    const Form *left;
    const Form *right;
} Operation;

/* A spec often has one costly term, such as mean(x^2), in many rules. */
static const Form *perform(Builder *builder, Operation operation) {
    if (builder->stopped) {
        return builder->one;
    }
    g_autoptr(GBytes) key = NULL;
    if (builder->model->input.size >= FEWEST_VALUES_TO_REMEMBER) {
        key = g_bytes_new(&operation, sizeof operation);
        const Form *known = g_hash_table_lookup(builder->results, key);
        if (known != NULL) {
            return known;
        }
    }
    builder->steps += (operation.left->piece_count + operation.right->piece_count) / 4;
    const Form *result = builder_keep(builder, operation.operate(operation.left, operation.right));
    if (key != NULL && result->piece_count >= FEWEST_VALUES_TO_REMEMBER / 2) {
        g_hash_table_insert(builder->results, g_steal_pointer(&key), (gpointer)result);
    }
    return result;
}

static Form *add_forms(const Form *left, const Form *right) {
    return form_add(left, right, NULL);
}

static Form *subtract_forms(const Form *left, const Form *right) {
    SCOPED_RATIONAL(minus_one);
    mpq_set_si(minus_one, -1, 1);
    return form_add(left, right, minus_one);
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
    return perform(builder, (Operation){sign > 0 ? add_forms : subtract_forms, left, right});
}

const Form *builder_multiply(Builder *builder, const Form *left, const Form *right) {
    if (left == builder->one || right == builder->one) {
        return left == builder->one ? right : left;
    }
    return perform(builder, (Operation){form_multiply, left, right});
}

const Form *builder_power(Builder *builder, const Form *base, const Form *exponent) {
    if (exponent == builder->one) {
        return base;
    }
    return perform(builder, (Operation){form_power, base, exponent});
}

const Form *builder_where(Builder *builder, const Form *form, SignSet signs) {
    builder->steps += form->piece_count / 2;
    return builder->stopped ? builder->one : builder_keep(builder, form_where(form, signs));
}

SignSet relation_signs(Operator relation) {
    SignSet signs = 0;
    for (int sign = -1; sign <= 1; sign++) {
        signs |= operator_holds(relation, sign) ? (SignSet)sign_of(sign) : 0;
    }
    return signs;
}
