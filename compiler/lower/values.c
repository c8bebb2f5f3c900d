/* Quantiles and rounded means are bisections: each depth takes one lane. */
#include "lower/values.h"

static Target bisect_values(Diagram *diagram, const Model *model, uint32_t first, uint32_t last) {
    if (first == last) {
        return target_of_value(&model->input, first);
    }
    const uint32_t cut = first + (last - first + 1) / 2;
    const Target lower = bisect_values(diagram, model, first, cut - 1);
    const Target upper = bisect_values(diagram, model, cut, last);

    /* The answer lies from the cut on if the share there is above 1 - quantile. */
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(offset);
    g_autoptr(Form) share = form_indicator(model->input.size, cut, model->input.size);
    const Family *family = family_of(diagram->families, share, scale, offset);
    mpq_add(offset, offset, model->quantile);
    mpz_sub(mpq_numref(offset), mpq_numref(offset), mpq_denref(offset));
    return diagram_branch_on_sign(diagram, family, scale, offset, model->output_span, lower, lower,
                                  upper);
}

Target lower_quantile(Diagram *diagram, const Model *model) {
    if (model->input.size - 1 > DIAGRAM_MAX_ROWS) {
        diagram_fail_too_large(diagram, model->output_span);
        return diagram->start;
    }
    return bisect_values(diagram, model, 0, model->input.size - 1);
}

/* The term is scale * family + offset. */
typedef struct {
    Diagram *diagram;
    const Model *model;
    const Family *family;
    mpq_srcptr scale;
    mpq_srcptr offset;
} Rounding;

/* For a term that lies between first - 1 and last + 1. */
static Target bisect_integers(const Rounding *rounding, int64_t first, int64_t last) {
    const OutputKind kind = rounding->model->output_kind;
    if (first > last || rounding->diagram->failed) {
        return target_of_output((int32_t)(kind == OUTPUT_FLOOR  ? last
                                          : kind == OUTPUT_CEIL ? first
                                                                : first + last));
    }
    const int64_t middle = first + (last - first) / 2;
    const Target below = bisect_integers(rounding, first, middle - 1);
    const Target above = bisect_integers(rounding, middle + 1, last);
    const Target at = kind == OUTPUT_FLOOR  ? above
                      : kind == OUTPUT_CEIL ? below
                                            : target_of_output((int32_t)(2 * middle));
    SCOPED_RATIONAL(offset);
    mpq_set_si(offset, -middle, 1);
    mpq_add(offset, offset, rounding->offset);
    return diagram_branch_on_sign(rounding->diagram, rounding->family, rounding->scale, offset,
                                  rounding->model->output_span, below, at, above);
}

static int64_t floor_of(mpq_srcptr number) {
    SCOPED_INTEGER(whole);
    mpz_fdiv_q(whole, mpq_numref(number), mpq_denref(number));
    return mpz_get_si(whole);
}

static int64_t ceiling_of(mpq_srcptr number) {
    return floor_of(number) + (mpz_cmp_ui(mpq_denref(number), 1) != 0);
}

Target lower_rounding(Diagram *diagram, const Model *model) {
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    form_bounds(model->term->form, least, greatest);
    const OutputKind kind = model->output_kind;
    const int64_t first = kind == OUTPUT_FLOOR ? floor_of(least) + 1 : ceiling_of(least);
    const int64_t last = kind == OUTPUT_CEIL ? ceiling_of(greatest) - 1 : floor_of(greatest);
    if (last - first + 1 > DIAGRAM_MAX_ROWS) {
        diagram_fail_too_large(diagram, model->output_span);
        return diagram->start;
    }
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(offset);
    const Family *family = family_of(diagram->families, model->term->form, scale, offset);
    const Rounding rounding = {diagram, model, family, scale, offset};
    return bisect_integers(&rounding, first, last);
}
