#include "lower/census.h"

#include "lower/census_sums.h"
#include "lower/lanes.h"
#include "lower/pack.h"
#include "lower/signs.h"

#include <stdalign.h>

enum {
    RING_BUDGET = 4000000,
    MOST_FORMULA_BYTES = UINT8_MAX,
    MOST_STORED_BYTES = 1 << 24,
    MOST_FORMS = 33000 /* each takes some kilobytes to multiply out */
};

Census *census_new(void) {
    Census *census = g_new0(Census, 1);
    census->ring = ring_new(RING_BUDGET);
    census->formulas = g_byte_array_new();
    return census;
}

void census_free(Census *census) {
    if (census == NULL) {
        return;
    }
    ring_free(census->ring);
    g_free(census->sum_tests);
    table_free(census->sums);
    g_byte_array_unref(census->formulas);
    g_free(census);
}

static void pack_sums(Census *census, const Table *table, const GPtrArray *families) {
    Table *sums = table_empty(table->model, table->diagram);
    census->sums = sums;
    census->sum_tests = g_new(Test, families->len);
    sums->lists_sums = true;
    sums->rows = g_new(TableRow, families->len);
    sums->row_count = families->len;
    for (uint32_t i = 0; i < families->len; i++) {
        const Family *family = families->pdata[i];
        census->sum_tests[i] = (Test){.family = family, .denominator = 1};
        sums->rows[i] = (TableRow){.test = &census->sum_tests[i],
                                   .multiplier = 1,
                                   .width = sum_width(family->top, census->code.max_nodes)};
        census->code.stamp_offset += sums->rows[i].width;
    }
    pack_table(sums);
    sums->diagram = NULL;
    census->code.sums = sums->program.table;
}

/* A factor of formulas. Variable i of their polynomials is factor i: first the sums, then these. */
enum {
    FACTOR_DIVISOR,
    FACTOR_THRESHOLD,
    FACTOR_COUNT,
    FACTORS_PAST_SUMS
};

typedef struct {
    uint8_t steps[3];
    uint8_t step_count;
    uint64_t greatest;
} Factor;

static Factor field_factor(size_t offset, uint8_t width, uint64_t greatest) {
    return (Factor){
        {(uint8_t)(FREQC_FORMULA_FIELD + width), (uint8_t)offset, (uint8_t)(offset >> 8)},
        3,
        greatest};
}

static Factor *list_factors(const Census *census, const Table *table) {
    const freqc_census *code = &census->code;
    const Table *sums = census->sums;
    Factor *factors = g_new(Factor, sums->row_count + FACTORS_PAST_SUMS);
    size_t offset = 0;
    for (uint32_t i = 0; i < sums->row_count; i++) {
        const TableRow *sum = &sums->rows[i];
        factors[i] = field_factor(offset, sum->width, sum->test->family->top * code->max_nodes);
        offset += sum->width;
    }
    Factor *rest = factors + sums->row_count;
    rest[FACTOR_DIVISOR] = (Factor){{FREQC_FORMULA_DIVISOR}, 1, 1};
    rest[FACTOR_THRESHOLD] = (Factor){{FREQC_FORMULA_THRESHOLD}, 1, 0};
    rest[FACTOR_COUNT] =
        field_factor(freqc_census_count_offset(code), code->count_bytes, code->max_nodes);
    for (const TableRow *row = table->rows; row < table->rows + table->row_count; row++) {
        rest[FACTOR_DIVISOR].greatest =
            MAX(rest[FACTOR_DIVISOR].greatest, (uint64_t)row->test->denominator);
        rest[FACTOR_THRESHOLD].greatest =
            MAX(rest[FACTOR_THRESHOLD].greatest, (uint64_t)row->test->numerator);
    }
    return factors;
}

/* For a linear family, the row's divisor times the mean, less the row's threshold. */
static const Polynomial *tested_polynomial(const Census *census, const Family *family,
                                           const Polynomial *const *means, const Factor *factors) {
    Ring *ring = census->ring;
    if (family->polynomial != NULL) {
        return polynomial_substitute(ring, family->polynomial, means);
    }
    const uint32_t divisor = census->sums->row_count + FACTOR_DIVISOR;
    const uint32_t threshold = census->sums->row_count + FACTOR_THRESHOLD;
    const Polynomial *tested = means[family->id];
    if (factors[divisor].greatest > 1) {
        tested = polynomial_multiply(ring, tested, polynomial_variable(ring, divisor));
    }
    return factors[threshold].greatest > 0
               ? polynomial_subtract(ring, tested, polynomial_variable(ring, threshold))
               : tested;
}

static uint32_t degree_in_sums(const Monomial *monomial, uint32_t sum_count) {
    uint32_t degree = 0;
    for (uint32_t i = 0; i < monomial->power_count; i++) {
        degree += monomial->powers[i].variable < sum_count ? monomial->powers[i].exponent : 0;
    }
    return degree;
}

static void write_step(GByteArray *bytes, uint8_t step) {
    g_byte_array_append(bytes, &step, 1);
}

static void write_number(GByteArray *bytes, mpz_srcptr magnitude) {
    const size_t length = mpz_sizeinbase(magnitude, 256);
    write_step(bytes, FREQC_FORMULA_NUMBER);
    write_step(bytes, (uint8_t)length);
    g_byte_array_set_size(bytes, bytes->len + (guint)length);
    mpz_export(bytes->data + bytes->len - length, NULL, -1, 1, 0, 0, magnitude);
}

static void write_power(GByteArray *bytes, const Factor *factor, uint32_t exponent, mpz_ptr bound) {
    for (uint32_t i = 0; i < exponent && mpz_sizeinbase(bound, 256) <= MOST_FORMULA_BYTES; i++) {
        g_byte_array_append(bytes, factor->steps, factor->step_count);
        mpz_mul_ui(bound, bound, factor->greatest);
    }
}

/* Powers of the count turn the means into sums, and keep the sign. Returns the bytes that hold the
 * value: no lead has a sum above its ceiling, so it lies between the sums of the greatest negative
 * and positive products. */
static size_t write_formula(Census *census, const Polynomial *polynomial, const Factor *factors) {
    const uint32_t sum_count = census->sums->row_count;
    uint32_t degree = 0;
    for (uint32_t i = 0; i < polynomial->count; i++) {
        degree = MAX(degree, degree_in_sums(&polynomial->monomials[i], sum_count));
    }
    SCOPED_INTEGER(added);
    SCOPED_INTEGER(subtracted);
    SCOPED_INTEGER(bound);
    for (uint32_t i = 0; i < polynomial->count; i++) {
        const Monomial *monomial = &polynomial->monomials[i];
        const bool adds = mpq_sgn(monomial->coefficient) > 0;
        mpz_abs(bound, mpq_numref(monomial->coefficient));
        if (mpz_cmp_ui(bound, 1) != 0) {
            write_number(census->formulas, bound);
        }
        for (uint32_t j = 0; j < monomial->power_count; j++) {
            const Power power = monomial->powers[j];
            write_power(census->formulas, &factors[power.variable], power.exponent, bound);
        }
        write_power(census->formulas, &factors[sum_count + FACTOR_COUNT],
                    degree - degree_in_sums(monomial, sum_count), bound);
        write_step(census->formulas, adds ? FREQC_FORMULA_ADD : FREQC_FORMULA_SUBTRACT);
        mpz_add(adds ? added : subtracted, adds ? added : subtracted, bound);
    }
    write_step(census->formulas, FREQC_FORMULA_END);
    return MAX(mpz_sizeinbase(added, 2), mpz_sizeinbase(subtracted, 2)) / 8 + 1;
}

static void write_formulas(Census *census, Table *table, const Polynomial *const *means) {
    Diagram *diagram = table->diagram;
    g_autofree Factor *factors = list_factors(census, table);
    g_autofree const TableRow **first_use =
        g_new0(const TableRow *, families_count(diagram->families) + 1);
    for (TableRow *row = table->rows; row < table->rows + table->row_count && !diagram->failed;
         row++) {
        const Family *family = row->test->family;
        if (first_use[family->id] != NULL) {
            row->formula = first_use[family->id]->formula;
            continue;
        }
        first_use[family->id] = row;
        row->formula = census->formulas->len;
        const Polynomial *tested = tested_polynomial(census, family, means, factors);
        const size_t bytes =
            write_formula(census, polynomial_primitive(census->ring, tested), factors);
        if (ring_is_exhausted(census->ring) || census->formulas->len > MOST_STORED_BYTES) {
            fail_ring_exhausted(diagram, row->test->span);
        } else if (bytes > MOST_FORMULA_BYTES) {
            diagram_fail(diagram, row->test->span,
                         "for %u nodes, this needs numbers of more than %d bytes, which is the "
                         "limit; use lower powers, rounder numbers or a smaller --max-nodes",
                         census->code.max_nodes, MOST_FORMULA_BYTES);
        }
        census->code.formula_bytes = (uint8_t)MAX(census->code.formula_bytes, bytes);
    }
    census->code.formulas = census->formulas->data;
}

/* As this host's C compiler lays out the generated struct. */
static void lay_out_census_node(Census *census, freqc_program *program) {
    freqc_census *code = &census->code;
    program->lane_count = program->fixed_count = 1;
    program->message_bytes = freqc_census_count_offset(code) + code->count_bytes;
    program->lanes_offset = sizeof(freqc_node);
    code->numbers_offset = program->lanes_offset + sizeof(freqc_census_lane);
    census->number_bytes = program->message_bytes + code->stamp_offset +
                           (size_t)FREQC_CENSUS_GUARD_BYTES * code->sums.row_count;
    const size_t end = code->numbers_offset + census->number_bytes;
    program->node_bytes = end + -end % alignof(freqc_node);
    census->scratch_bytes = MAX(program->message_bytes, (size_t)2 * code->formula_bytes);
}

void census_limit_forms(Diagram *diagram, uint64_t count, Span span) {
    if (count > MOST_FORMS) {
        diagram_fail(diagram, span,
                     "on the census engine this compares more than %d different forms, which is "
                     "the limit; use fewer input values, or the cancel engine",
                     MOST_FORMS);
    }
}

Table *census_lower(Census *census, const Model *model, Diagram *diagram,
                    const LowerOptions *options) {
    g_autoptr(Table) table = table_empty(model, diagram);
    census_limit_forms(diagram, families_count(diagram->families), model->output_span);
    if (diagram->failed) {
        return NULL;
    }
    freqc_census *code = &census->code;
    code->max_nodes = options_max_nodes(options);
    code->count_bytes = sum_width(1, code->max_nodes);
    code->stamp_bytes =
        (uint8_t)((options->stamp_bits != 0 ? options->stamp_bits : DEFAULT_STAMP_BITS) / 8);
    code->gives_frequencies = model->output_kind == OUTPUT_FREQUENCIES;
    table->program.engine = FREQC_ENGINE_CENSUS;
    list_rows(table);
    g_auto(SumChoice) choice = choose_sums(table, census->ring, code->max_nodes);
    if (!diagram->failed) {
        pack_sums(census, table, choice.families);
        write_formulas(census, table, choice.means);
    }
    if (diagram->failed) {
        return NULL;
    }
    pack_table(table);
    code->too_many_nodes = census_overflow_code(table);
    lay_out_census_node(census, &table->program);
    return g_steal_pointer(&table);
}

int32_t census_overflow_code(const Table *table) {
    const Model *model = table->model;
    if (model->output_kind == OUTPUT_RULES || model->output_kind == OUTPUT_FREQUENCIES ||
        (model->output_kind == OUTPUT_RANK && model->input.names != NULL)) {
        return -1;
    }
    const int32_t least = freqc_tracks_input(&table->program)
                              ? model->input.first
                              : freqc_signed(table->program.table.first_output);
    return least == INT32_MIN ? INT32_MAX : INT32_MIN;
}

size_t census_size(const Census *census) {
    return table_size(census->sums) + census->formulas->len;
}

void census_lead_of(const Census *census, const Counts *counts, uint8_t *lead) {
    const freqc_census *code = &census->code;
    freqc_store(lead + code->stamp_offset, code->stamp_bytes, FREQC_CENSUS_FIRST_STAMP);
    freqc_store(lead + freqc_census_count_offset(code), code->count_bytes,
                (uint32_t)counts_total(counts));
    for (uint32_t sum = 0; sum < code->sums.row_count; sum++) {
        uint64_t total = 0;
        for (uint32_t i = 0; i < counts->length; i++) {
            total += counts->tallies[i].count *
                     (uint32_t)freqc_table_weight(&code->sums, sum, counts->tallies[i].index);
        }
        for (uint8_t i = 0; i < freqc_census_width(code, sum); i++, total >>= 8) {
            *lead++ = (uint8_t)total;
        }
    }
}
