#include "emit/c_census.h"

#include "emit/c_table.h"
#include "emit/formulas.h"

void emit_census_macros(GString *text, const Program *program, const Names *names) {
    append_named(text, names,
                 "/* The largest network that is sure to get its answer. Any other gets its answer "
                 "too, or\n"
                 " * else every node comes to output @_TOO_MANY_NODES, until it is started again. "
                 "*/\n"
                 "#define @_MAX_NODES %uUL\n",
                 options_max_nodes(&program->options));
    /* The outputs of rules are an enum, which has this among them. */
    if (program->model->output_kind != OUTPUT_RULES) {
        const int32_t code = census_overflow_code(program->table);
        append_named(text, names, "#define @_TOO_MANY_NODES %s\n",
                     code == INT32_MIN   ? "INT32_MIN"
                     : code == INT32_MAX ? "INT32_MAX"
                                         : "(-1)");
    }
    g_string_append_c(text, '\n');
}

void emit_census_members(GString *text, const Census *census) {
    g_string_append_printf(text,
                           "    freqc_census_lane lanes[1];\n"
                           "    uint8_t numbers[%zu]; /* the lead, then the bag's sums */\n",
                           census->number_bytes);
}

void emit_census_prototypes(GString *text, const Census *census, const Names *names) {
    if (census->code.gives_frequencies) {
        append_named(
            text, names,
            "\n/* The share of the nodes that have this input, in lowest terms, as far as the node "
            "knows.\n"
            " * The shares always sum to 1, and $_output is a 31-bit digest of them, to watch for\n"
            " * changes. Fails with FREQC_BAD_INPUT, FREQC_TOO_MANY_NODES or FREQC_NEEDS_RESTART. "
            "*/\n"
            "int $_frequency(const $_node *node, int32_t input, freqc_fraction *share);\n");
    }
}

static void emit_step(GString *text, const Census *census, FormulaStep step) {
    static const char *const NAMES[] = {"END", "ADD", "SUBTRACT", "NUMBER", "THRESHOLD", "DIVISOR"};
    if (step.kind == FREQC_FORMULA_FIELD) {
        g_string_append(text, " FIELD(");
        g_string_append_printf(text, "%u, %u),", step.offset, step.length);
        return;
    }
    g_string_append_printf(text, " FREQC_FORMULA_%s,", NAMES[step.kind]);
    if (step.kind == FREQC_FORMULA_NUMBER) {
        g_string_append_printf(text, " %u,", step.length);
        for (uint32_t i = 0; i < step.length; i++) {
            g_string_append_printf(text, " %u,", census->formulas->data[step.offset + i]);
        }
    }
}

static void emit_formulas(GString *text, const Census *census, const Names *names) {
    append_named(text, names,
                 "/* A row's verdict is the sign of its formula, in the lead's sums and count. */\n"
                 "#define FIELD(offset, width) FREQC_FORMULA_FIELD + (width), "
                 "FREQC_BYTES_2(offset)\n\n"
                 "static const uint8_t $_formulas[] FREQC_FLASH = {\n");
    for (uint32_t at = 0; at < census->formulas->len;) {
        g_string_append_printf(text, "    /* %u: ", at);
        append_formula(text, census, at);
        g_string_append(text, " */\n   ");
        FormulaStep step;
        do {
            step = read_formula_step(census, &at);
            emit_step(text, census, step);
            if (step.kind == FREQC_FORMULA_ADD || step.kind == FREQC_FORMULA_SUBTRACT) {
                g_string_append(text, "\n   ");
            }
        } while (step.kind != FREQC_FORMULA_END);
        g_string_append_c(text, '\n');
    }
    g_string_append(text, "};\n\n#undef FIELD\n\n");
}

static void emit_description(GString *text, const Census *census, const Names *names) {
    const freqc_census *code = &census->code;
    append_named(text, names, "static const freqc_census $_census = {\n");
    if (census->sums->row_count > 0) {
        g_string_append(text, "    .sums = {\n");
        emit_table_members(text, census->sums, names);
        g_string_append(text, "    },\n");
    }
    if (census->formulas->len > 0) {
        append_named(text, names, "    .formulas = $_formulas,\n    .formula_bytes = %u,\n",
                     code->formula_bytes);
    }
    append_named(text, names,
                 "    .max_nodes = @_MAX_NODES,\n"
                 "    .too_many_nodes = @_TOO_MANY_NODES,\n"
                 "    .stamp_offset = %zu,\n"
                 "    .stamp_bytes = %u,\n"
                 "    .count_bytes = %u,\n"
                 "    .numbers_offset = offsetof($_node, numbers),\n"
                 "%s};\n",
                 code->stamp_offset, code->stamp_bytes, code->count_bytes,
                 code->gives_frequencies ? "    .gives_frequencies = true,\n" : "");
}

void emit_census_source(GString *text, const Program *program, const Names *names) {
    const Census *census = program->census;
    g_string_append_c(text, '\n');
    emit_table_arrays(text, census->sums, names);
    if (census->formulas->len > 0) {
        emit_formulas(text, census, names);
    }
    emit_description(text, census, names);
    append_named(
        text, names,
        "\nstatic int $_round($_node *node, freqc_port degree, const uint8_t *in, uint8_t *out) {\n"
        "    uint8_t scratch[%zu];\n"
        "    return freqc_census_round(&$_program, &$_census, node, degree, in, out, scratch);\n"
        "}\n",
        census->scratch_bytes);
    if (census->code.gives_frequencies) {
        append_named(
            text, names,
            "\nint $_frequency(const $_node *node, int32_t input, freqc_fraction *share) {\n"
            "    return freqc_census_frequency(&$_program, &$_census, node, input, share);\n"
            "}\n");
    }
}
