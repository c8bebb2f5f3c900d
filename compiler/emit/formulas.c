#include "emit/formulas.h"

#include "emit/notation.h"
#include "support/plural.h"

enum {
    MOST_PRODUCTS_SHOWN = 12,
    MOST_SUMS_DRAWN = 16
};

FormulaStep read_formula_step(const Census *census, uint32_t *at) {
    const uint8_t *bytes = census->formulas->data + *at;
    FormulaStep step = {bytes[0], 0, 0};
    if (bytes[0] >= FREQC_FORMULA_FIELD) {
        step = (FormulaStep){FREQC_FORMULA_FIELD, (uint8_t)(bytes[0] - FREQC_FORMULA_FIELD),
                             freqc_load(bytes + 1, 2)};
        *at += 2;
    } else if (bytes[0] == FREQC_FORMULA_NUMBER) {
        step = (FormulaStep){FREQC_FORMULA_NUMBER, bytes[1], *at + 2};
        *at += 1U + step.length;
    }
    ++*at;
    return step;
}

static void append_factor(GString *text, const Census *census, FormulaStep step) {
    if (step.kind == FREQC_FORMULA_NUMBER) {
        SCOPED_INTEGER(number);
        mpz_import(number, step.length, -1, 1, 0, 0, census->formulas->data + step.offset);
        integer_append(text, number);
    } else if (step.kind != FREQC_FORMULA_FIELD) {
        g_string_append(text, step.kind == FREQC_FORMULA_DIVISOR ? "divisor" : "threshold");
    } else if (step.offset >= census->code.stamp_offset) {
        g_string_append(text, "count");
    } else {
        uint32_t sum = 0;
        for (uint32_t offset = 0; offset < step.offset; sum++) {
            offset += census->sums->rows[sum].width;
        }
        g_string_append_printf(text, "s%u", sum);
    }
}

/* Returns the step that ends the product. */
static uint8_t append_product(GString *text, const Census *census, uint32_t *at) {
    FormulaStep step = read_formula_step(census, at);
    while (step.kind > FREQC_FORMULA_SUBTRACT) {
        const FormulaStep factor = step;
        uint32_t exponent = 0;
        for (; step.kind == factor.kind && step.offset == factor.offset; exponent++) {
            step = read_formula_step(census, at);
        }
        g_string_append(text, text->len > 0 ? "*" : "");
        append_factor(text, census, factor);
        if (exponent > 1) {
            g_string_append_printf(text, "^%u", exponent);
        }
    }
    return step.kind;
}

void append_formula(GString *text, const Census *census, uint32_t at) {
    for (uint32_t shown = 0;; shown++) {
        g_autoptr(GString) product = g_string_new(NULL);
        const uint8_t end = append_product(product, census, &at);
        if (end == FREQC_FORMULA_END || shown == MOST_PRODUCTS_SHOWN) {
            g_string_append(text, shown == 0 ? "0" : end == FREQC_FORMULA_END ? "" : " + ...");
            return;
        }
        const bool adds = end == FREQC_FORMULA_ADD;
        g_string_append(text, shown > 0 ? (adds ? " + " : " - ") : (adds ? "" : "-"));
        g_string_append(text, product->len > 0 ? product->str : "1");
    }
}

static void explain_census_costs(GString *text, const Program *program) {
    const Census *census = program->census;
    const freqc_census *code = &census->code;
    const Table *table = program->table;
    g_string_append_printf(
        text,
        "engine   census, for up to %u node%s\n"
        "sums     %u\n"
        "RAM      %zu bytes a node at any degree (less on 8-bit parts), and %zu of scratch on the "
        "stack\n"
        "message  %zu bytes a port each round: %zu of sums, %u of stamp and %u of count\n"
        "table    %zu bytes, in %u row%s with the sums' weights and the formulas\n",
        code->max_nodes, plural(code->max_nodes), code->sums.row_count, table->program.node_bytes,
        census->scratch_bytes, program->message_bytes, code->stamp_offset, code->stamp_bytes,
        code->count_bytes, table_size(table) + census_size(census), table->row_count,
        plural(table->row_count));
}

static void append_sum(GString *text, const Table *sums, uint32_t sum) {
    const TableRow *row = &sums->rows[sum];
    g_string_append_printf(text, "s%u, %u byte%s: ", sum, row->width, plural(row->width));
    append_test_sum(text, &sums->model->input, row->test);
}

static void explain_formulas(GString *text, const Census *census) {
    g_string_append_printf(text, "\nFormulas\n  Worked out exactly, in numbers of %u byte%s.\n",
                           census->code.formula_bytes, plural(census->code.formula_bytes));
    for (uint32_t at = 0; at < census->formulas->len;) {
        g_string_append_printf(text, "  formula %u: ", at);
        append_formula(text, census, at);
        g_string_append_c(text, '\n');
        while (read_formula_step(census, &at).kind != FREQC_FORMULA_END) {
        }
    }
}

void explain_census(GString *text, const Program *program) {
    const Census *census = program->census;
    const Table *sums = census->sums;
    explain_census_costs(text, program);
    if (sums->row_count > 0) {
        g_string_append(text, "\nSums\n  A bag adds up its nodes' weights. In the end a sum over "
                              "the count is the mean shown.\n");
    }
    for (uint32_t sum = 0; sum < sums->row_count; sum++) {
        g_string_append(text, "  ");
        append_sum(text, sums, sum);
        g_string_append(text, "\n      weights  ");
        append_weights(text, &sums->model->input, sums->rows[sum].test->family->weights, 1, 0);
        g_string_append_c(text, '\n');
    }
    if (census->formulas->len > 0) {
        explain_formulas(text, census);
    }
    if (census->code.gives_frequencies) {
        g_string_append(text, "\nThe output is those shares in lowest terms, and for ");
        domain_append_value(&sums->model->input, 0, text);
        g_string_append(text, " the rest.\n");
    }
}

void draw_census(GString *text, const Program *program) {
    const freqc_census *code = &program->census->code;
    g_string_append_printf(text, "    census [shape=note, label=\"census of up to %u node%s\\l",
                           code->max_nodes, plural(code->max_nodes));
    for (uint32_t sum = 0; sum < MIN(code->sums.row_count, MOST_SUMS_DRAWN); sum++) {
        append_sum(text, program->census->sums, sum);
        g_string_append(text, "\\l");
    }
    if (code->sums.row_count > MOST_SUMS_DRAWN) {
        g_string_append_printf(text, "and %u more\\l", code->sums.row_count - MOST_SUMS_DRAWN);
    }
    g_string_append_printf(text, "message: %zu bytes\\l\"];\n", program->message_bytes);
}
