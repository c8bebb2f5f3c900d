#include "emit/c_files.h"

#include "emit/c_census.h"
#include "emit/c_link.h"
#include "emit/c_table.h"
#include "emit/notation.h"

static void emit_banner(GString *text, const Program *program, const Names *names) {
    append_named(text, names,
                 "/* " GENERATED_MARK " from the spec `$`, for the %s engine. Edit the spec, not\n"
                 " * this file. The code here is yours, under any licence. */\n",
                 engine_name(program->options.engine));
}

static void emit_inputs(GString *text, const Model *model, const Names *names) {
    if (model->input.names == NULL) {
        append_named(text, names, "#define @_INPUT_MIN (");
        append_input_constant(text, names, model, 0);
        append_named(text, names, ")\n#define @_INPUT_MAX (");
        append_input_constant(text, names, model, model->input.size - 1);
        g_string_append(text, ")\n\n");
        return;
    }
    g_string_append(text, "typedef enum {");
    for (uint32_t index = 0; index < model->input.size; index++) {
        g_string_append(text, index > 0 ? ",\n    " : "\n    ");
        append_input_constant(text, names, model, index);
    }
    append_named(text, names, "\n} $_in;\n\n");
}

static void emit_outputs(GString *text, const Program *program, const Names *names) {
    const Model *model = program->model;
    const bool census = program->options.engine == ENGINE_CENSUS;
    if (output_names_of(model) == NULL) {
        return;
    }
    if (model->output_kind == OUTPUT_RULES) {
        g_string_append(text, "typedef enum {");
        for (uint32_t code = 0; code < model->output_count; code++) {
            g_string_append(text, code > 0 ? ",\n    " : "\n    ");
            append_output_constant(text, names, model, (int32_t)code);
        }
        append_named(text, names, "%s\n} $_out;\n\n", census ? ",\n    @_TOO_MANY_NODES = -1" : "");
        return;
    }
    append_named(text, names, "/* The output is one of the inputs%s. */\ntypedef %s $_out;\n",
                 census ? ", or @_TOO_MANY_NODES" : "", census ? "int" : "$_in");
    for (uint32_t index = 0; index < model->input.size; index++) {
        g_string_append(text, "#define ");
        append_output_constant(text, names, model, (int32_t)index);
        g_string_append_c(text, ' ');
        append_input_constant(text, names, model, index);
        g_string_append_c(text, '\n');
    }
    g_string_append_c(text, '\n');
}

static void emit_bound(GString *text, const Program *program, const Names *names) {
    const Approximation *approximation = program->approximation;
    if (approximation == NULL) {
        return;
    }
    g_string_append(text, "/* The output is approximate. Once settled it is certified to be\n * ");
    approximation_describe(approximation, program->model, "\n * ", text);
    if (approximation->scale != 0) {
        append_named(text, names,
                     ".\n * Divide $_output by this scale to get the number. */\n"
                     "#define @_OUTPUT_SCALE %ldL\n\n",
                     approximation->scale);
    } else {
        g_string_append(text, ". */\n\n");
    }
}

static void emit_node_type(GString *text, const Program *program, const Names *names) {
    const freqc_program *code = &program->table->program;
    g_string_append(text, "/* One node. The caller owns it, and leaves its fields alone. Its size "
                          "does not depend on\n"
                          " * the degree. */\n"
                          "typedef struct {\n"
                          "    freqc_node head;\n");
    if (code->tracker_count > 0) {
        g_string_append_printf(text, "    freqc_tracker_lane trackers[%zu];\n",
                               code->tracker_count);
    }
    if (program->census != NULL) {
        emit_census_members(text, program->census);
    } else if (code->lane_count > code->tracker_count) {
        g_string_append_printf(text, "    freqc_%s_lane lanes[%zu];\n",
                               code->engine == FREQC_ENGINE_PAPER ? "paper"
                               : code->cancel.wide                ? "cancel_wide"
                                                                  : "cancel_narrow",
                               code->lane_count - code->tracker_count);
    }
    append_named(text, names, "} $_node;\n\n");
}

static const char *output_type(const Model *model) {
    return output_names_of(model) != NULL ? "$_out" : "int32_t";
}

static bool has_pebbles(const freqc_program *code) {
    return code->engine == FREQC_ENGINE_PAPER && code->lane_count > code->tracker_count;
}

static void emit_pebbles_prototype(GString *text, const Table *table, const Names *names) {
    const TableRow *row = table->rows;
    while (row->lane != table->program.tracker_count) {
        row++;
    }
    g_string_append(text,
                    "\n/* Quantized consensus: the node's pebbles in its first averaging lane. In "
                    "the end they\n"
                    " * differ by at most one between nodes, and sum to what the inputs brought");
    if (row->lane < table->program.fixed_count) {
        g_string_append(text, ":\n * ");
        append_weights(text, &table->model->input, row->test->family->weights, row->multiplier, 0);
    }
    append_named(text, names, ". */\nint32_t $_pebbles(const $_node *node);\n");
}

static void emit_prototypes(GString *text, const Program *program, const Names *names) {
    append_named(
        text, names,
        "/* Calls that return int give FREQC_OK, or a negative code and leave the node as it was.\n"
        " * None blocks or touches a global, so any may run in an interrupt, but calls on one "
        "node\n"
        " * must not interrupt each other. */\n\n"
        "/* Starts a node with `degree` ports, at most FREQC_MAX_DEGREE. All nodes start "
        "together.\n"
        " * Fails with FREQC_BAD_INPUT or FREQC_BAD_DEGREE. */\n"
        "int $_init($_node *node, int32_t input, size_t degree);\n\n"
        "/* One round. `in` holds what the neighbours wrote in the round before (zeros at first), "
        "and\n"
        " * `out` gets this node's messages: each is degree * @_MESSAGE_BYTES bytes, port by "
        "port.\n"
        " * They must not overlap, and each message must arrive exactly once. Fails with\n"
        " * FREQC_BAD_MESSAGE or FREQC_NEEDS_RESTART. */\n"
        "int $_step($_node *node, const uint8_t *in, uint8_t *out);\n\n"
        "/* Takes effect from the next round. Fails with FREQC_BAD_INPUT. */\n"
        "int $_set_input($_node *node, int32_t input);\n\n"
        "/* The node's answer so far. It settles on the right one, but no node can know when.%s "
        "*/\n"
        "%s $_output(const $_node *node);\n",
        program->model->output_kind == OUTPUT_INTERVAL
            ? "\n * It is twice the interval's lower end, plus 1 if that is open: 14 for 7, 15 for "
              "(7,8)."
            : "",
        output_type(program->model));
    if (has_pebbles(&program->table->program)) {
        emit_pebbles_prototype(text, program->table, names);
    }
    if (program->census != NULL) {
        emit_census_prototypes(text, program->census, names);
    }
}

static void emit_header(GString *text, const Program *program, const Names *names) {
    emit_banner(text, program, names);
    append_named(text, names,
                 "#ifndef FREQC_SPEC_@_H\n"
                 "#define FREQC_SPEC_@_H\n\n"
                 "%s#include \"freqc_link.h\"\n"
                 "#include \"freqc_node.h\"\n\n"
                 "#if FREQC_OLDEST_TABLE_FORMAT > %d || FREQC_TABLE_FORMAT < %d\n"
                 "#error \"$ has table format %d, which this freqc runtime cannot read\"\n"
                 "#endif\n\n"
                 "#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n"
                 "#define @_MESSAGE_BYTES %zu\n\n"
                 "/* Nodes can work together where this is equal. */\n"
                 "#define @_FINGERPRINT 0x%08XUL\n\n",
                 program->census != NULL ? "#include \"freqc_census.h\"\n" : "", FREQC_TABLE_FORMAT,
                 FREQC_TABLE_FORMAT, FREQC_TABLE_FORMAT, program->message_bytes,
                 program->fingerprint);
    if (program->options.engine == ENGINE_CENSUS) {
        emit_census_macros(text, program, names);
    }
    emit_inputs(text, program->model, names);
    emit_outputs(text, program, names);
    emit_bound(text, program, names);
    emit_node_type(text, program, names);
    emit_prototypes(text, program, names);
    emit_link_declarations(text, program, names);
    g_string_append(text, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}

static void emit_source(GString *text, const Program *program, const Names *names) {
    emit_banner(text, program, names);
    append_named(text, names, "#include \"$.h\"\n\n");
    emit_table(text, program->table, names);
    if (program->census != NULL) {
        emit_census_source(text, program, names);
    } else {
        append_named(text, names,
                     "\nstatic int $_round($_node *node, freqc_port degree, const uint8_t *in, "
                     "uint8_t *out) {\n"
                     "    return freqc_node_round(&$_program, node, degree, in, out);\n"
                     "}\n");
    }
    append_named(text, names,
                 "\nint $_init($_node *node, int32_t input, size_t degree) {\n"
                 "    const int status = freqc_node_clear(&$_program, node, input, degree);\n"
                 "    return status != FREQC_OK ? status : $_round(node, 0, NULL, NULL);\n"
                 "}\n\n"
                 "int $_step($_node *node, const uint8_t *in, uint8_t *out) {\n"
                 "    return $_round(node, node->head.degree, in, out);\n"
                 "}\n\n"
                 "int $_set_input($_node *node, int32_t input) {\n"
                 "    return freqc_node_set_input(&$_program, node, input);\n"
                 "}\n\n"
                 "%s $_output(const $_node *node) {\n"
                 "    return %snode->head.output;\n"
                 "}\n",
                 output_type(program->model),
                 output_names_of(program->model) != NULL ? "($_out)" : "");
    if (has_pebbles(&program->table->program)) {
        append_named(text, names,
                     "\nint32_t $_pebbles(const $_node *node) {\n"
                     "    return node->lanes[0].pebbles;\n"
                     "}\n");
    }
    emit_link_engine(text, program, names);
}

void emit_c(Bundle *bundle, const Program *program, const Names *names) {
    emit_header(bundle_add(bundle, "%s.h", names->prefix), program, names);
    emit_source(bundle_add(bundle, "%s.c", names->prefix), program, names);
}
