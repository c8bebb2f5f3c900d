#include "verify/census_check.h"

#include "emit/formulas.h"
#include "model/evaluate.h"
#include "support/random.h"

enum {
    MOST_SMALL_VECTORS = 20000,
    MOST_SMALL_NODES = 200,
    SEEDED_VECTORS = 5000,
    MOST_SEEDED_VALUES = 6
};

static bool sum_fits(const freqc_census *census, uint32_t sum) {
    const uint64_t top = freqc_table_cell(&census->sums, &census->sums.top, sum);
    const uint8_t width = freqc_census_width(census, sum);
    return width == sizeof top || top * census->max_nodes >> 8 * width == 0;
}

char *census_sums_fault(const Program *program) {
    const freqc_census *census = &program->census->code;
    const uint32_t size = program->model->input.size;
    if (census->gives_frequencies && census->sums.row_count != size - 1) {
        return g_strdup("it lacks a sum for some value");
    }
    for (uint32_t sum = 0; sum < census->sums.row_count; sum++) {
        const uint32_t top = freqc_table_cell(&census->sums, &census->sums.top, sum);
        bool sound = sum_fits(census, sum);
        for (uint32_t index = 0; sound && index < size; index++) {
            const uint32_t weight = (uint32_t)freqc_table_weight(&census->sums, sum, index);
            sound = weight <= top && (!census->gives_frequencies || weight == (index == sum + 1));
        }
        if (!sound) {
            return g_strdup_printf("sum %u has a wrong weight, or too few bytes", sum);
        }
    }
    return NULL;
}

/* The weight of each input in a field of the lead; NULL if there is no such field. */
static Form *read_field(const Program *program, FormulaStep step) {
    const freqc_census *census = &program->census->code;
    const uint32_t size = program->model->input.size;
    uint32_t offset = 0;
    for (uint32_t sum = 0; sum < census->sums.row_count; sum++) {
        if (offset == step.offset && freqc_census_width(census, sum) == step.length) {
            return read_unsigned_weights(&census->sums, sum, size);
        }
        offset += freqc_census_width(census, sum);
    }
    return step.offset == freqc_census_count_offset(census) && step.length == census->count_bytes
               ? form_indicator(size, 0, size)
               : NULL;
}

/* Sums and products wrap, so it is enough that the value itself fits. */
static bool value_fits(const freqc_census *census, const Form *form) {
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    form_bounds(form, least, greatest);
    mpz_mul_ui(mpq_numref(least), mpq_numref(least), census->max_nodes);
    mpz_mul_ui(mpq_numref(greatest), mpq_numref(greatest), census->max_nodes);
    return MAX(mpz_sizeinbase(mpq_numref(least), 2), mpz_sizeinbase(mpq_numref(greatest), 2)) <
           (size_t)8 * census->formula_bytes;
}

/* The next product, with its sign, if it has one field and is not the end. */
static Form *read_product(const Program *program, uint32_t row, uint32_t *at) {
    const freqc_table *table = &program->table->program.table;
    const Census *census = program->census;
    SCOPED_RATIONAL(scale);
    mpz_ptr whole = mpq_numref(scale);
    mpz_set_ui(whole, 1);
    g_autoptr(Form) field = NULL;
    for (;;) {
        const FormulaStep step = read_formula_step(census, at);
        if (step.kind == FREQC_FORMULA_NUMBER) {
            mpz_import(whole, step.length, -1, 1, 0, 0, census->formulas->data + step.offset);
        } else if (step.kind == FREQC_FORMULA_THRESHOLD) {
            mpz_mul_ui(whole, whole, freqc_table_cell(table, &table->threshold, row));
        } else if (step.kind == FREQC_FORMULA_DIVISOR) {
            mpz_mul_ui(whole, whole, freqc_table_cell(table, &table->divisor, row));
        } else if (step.kind == FREQC_FORMULA_FIELD) {
            if (field != NULL || (field = read_field(program, step)) == NULL) {
                return NULL;
            }
        } else {
            mpz_mul_si(whole, whole, step.kind == FREQC_FORMULA_SUBTRACT ? -1 : 1);
            return field != NULL && step.kind != FREQC_FORMULA_END ? form_affine(field, scale, NULL)
                                                                   : NULL;
        }
    }
}

Form *read_census_row(const Program *program, Walk *walk, uint32_t row, char **fault) {
    const freqc_table *table = &program->table->program.table;
    const GByteArray *formulas = program->census->formulas;
    if (++walk->depth > table->row_count) {
        *fault = g_strdup_printf("row %u lies on a loop", row);
        return NULL;
    }
    SCOPED_RATIONAL(zero);
    g_autoptr(Form) total = form_constant(program->model->input.size, zero);
    for (uint32_t at = freqc_table_cell(table, &table->formula, row);
         at >= formulas->len || formulas->data[at] != FREQC_FORMULA_END;) {
        g_autoptr(Form) product = at < formulas->len ? read_product(program, row, &at) : NULL;
        if (product == NULL) {
            *fault = g_strdup_printf("row %u has no linear formula", row);
            return NULL;
        }
        Form *longer = form_add(total, product, NULL);
        form_free(total);
        total = longer;
    }
    if (!value_fits(&program->census->code, total)) {
        *fault = g_strdup_printf("row %u has a formula that can overflow", row);
        return NULL;
    }
    return g_steal_pointer(&total);
}

typedef struct {
    const Program *program;
    uint8_t *lead;
    uint8_t *scratch;
    uint64_t tried;
    Counts wrong;
    int32_t gives;
} Sampler;

static void try_tallies(Sampler *sampler, const Tally *tallies, uint32_t length) {
    const Program *program = sampler->program;
    g_auto(Counts) counts = counts_from_tallies(tallies, length);
    g_auto(Evaluation) truth = evaluate(program->model, &counts);
    census_lead_of(program->census, &counts, sampler->lead);
    const int32_t code = freqc_census_answer(&program->table->program.table, &program->census->code,
                                             sampler->lead, sampler->scratch);
    sampler->tried++;
    if (code != truth.code && sampler->wrong.length == 0) {
        sampler->wrong = counts;
        sampler->gives = code;
        counts = (Counts){0};
    }
}

/* Goes through the multisets of this many inputs, as rising lists, while the limit allows. */
static void try_small(Sampler *sampler, uint32_t node_count) {
    const uint32_t last = sampler->program->model->input.size - 1;
    g_autofree Tally *nodes = g_new(Tally, node_count);
    uint32_t kept = 0;
    uint32_t next = 0;
    do {
        for (uint32_t i = kept; i < node_count; i++) {
            nodes[i] = (Tally){next, 1};
        }
        try_tallies(sampler, nodes, node_count);
        for (kept = node_count - 1; kept > 0 && nodes[kept].index == last; kept--) {
        }
        next = nodes[kept].index + 1;
    } while (next <= last && sampler->tried < MOST_SMALL_VECTORS);
}

/* Half of these networks have the greatest size, where numbers are widest. */
static void try_seeded(Sampler *sampler, Random *random) {
    const uint32_t most = sampler->program->census->code.max_nodes;
    uint32_t left = random_chance(random, 0.5) ? most : 1 + random_below(random, most);
    Tally tallies[MOST_SEEDED_VALUES];
    const uint32_t length = 1 + random_below(random, MOST_SEEDED_VALUES);
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t count = i + 1 == length ? left : random_below(random, left);
        tallies[i] = (Tally){random_below(random, sampler->program->model->input.size), count};
        left -= count;
    }
    try_tallies(sampler, tallies, length);
}

uint64_t census_try_counts(const Program *program, Counts *wrong, int32_t *gives) {
    g_autofree uint8_t *lead = g_malloc(program->message_bytes);
    g_autofree uint8_t *scratch = g_malloc(program->census->scratch_bytes);
    Sampler sampler = {.program = program, .lead = lead, .scratch = scratch};
    const uint32_t most_nodes = MIN(program->census->code.max_nodes, MOST_SMALL_NODES);
    for (uint32_t nodes = 1; nodes <= most_nodes && sampler.tried < MOST_SMALL_VECTORS; nodes++) {
        try_small(&sampler, nodes);
    }
    Random random = {1};
    for (uint32_t i = 0; i < SEEDED_VECTORS; i++) {
        try_seeded(&sampler, &random);
    }
    *wrong = sampler.wrong;
    *gives = sampler.gives;
    return sampler.tried;
}
