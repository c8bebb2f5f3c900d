/* Any bytes as a spec. One that is refused must say why; in one that is taken, the model's forms
 * must agree with the evaluator, and a small one is also lowered and written out. */
#include "emit/c_files.h"
#include "emit/explanation.h"
#include "fuzz/fuzz.h"
#include "model/evaluate.h"
#include "support/random.h"
#include "support/small_counts.h"

enum {
    NETWORKS = 6,
    MOST_NODES = 6,
    MOST_LOWERED_VALUES = 128,
};

static Counts random_counts(Random *random, uint32_t domain_size) {
    uint32_t inputs[MOST_NODES];
    const uint32_t nodes = 1 + random_below(random, MOST_NODES);
    for (uint32_t i = 0; i < nodes; i++) {
        inputs[i] = random_below(random, domain_size);
    }
    return counts_from_inputs(inputs, nodes);
}

static void try_networks(const Model *model, Random *random) {
    for (uint32_t i = 0; i < NETWORKS; i++) {
        g_auto(Counts) counts = random_counts(random, model->input.size);
        g_auto(Evaluation) evaluation = evaluate(model, &counts);
        int64_t code = 0;
        if (code_by_forms(model, &counts, &code)) {
            g_assert_cmpint(code, ==, evaluation.code);
        }
    }
}

static void write_out(const Program *program) {
    g_autofree char *prefix = default_prefix(program->model);
    if (prefix_fault(prefix) == NULL) {
        g_auto(Names) names = names_for(prefix);
        g_autoptr(Bundle) bundle = bundle_new();
        emit_c(bundle, program, &names);
        g_assert_cmpuint(bundle->files->len, >=, 2);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    emit_explanation(text, program);
    emit_dot(text, program);
    g_assert_true(g_utf8_validate(text->str, (gssize)text->len, NULL));
}

/* Wide ranges and fine tolerances take seconds under the sanitizers, which would starve the rest.
 */
static bool is_small(const Model *model) {
    return model->input.size <= MOST_LOWERED_VALUES &&
           (mpq_sgn(model->tolerance) == 0 ||
            (model->input.size <= 4 && mpq_cmp_ui(model->tolerance, 1, 5) >= 0));
}

static void try_lowering(const Model *model, Engine engine) {
    g_auto(Diagnostics) diagnostics = {0};
    const LowerOptions options = {.engine = engine};
    g_autoptr(Program) program = program_lower(model, &options, &diagnostics);
    g_assert_true((program == NULL) == (diagnostics.error_count > 0));
    if (program != NULL) {
        write_out(program);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_auto(Diagnostics) diagnostics = {0};
    g_autoptr(Model) model = model_from_text("fuzz.freq", data, size, &diagnostics);
    g_assert_true((model == NULL) == (diagnostics.error_count > 0));
    g_assert_true(g_utf8_validate(diagnostics_text(&diagnostics), -1, NULL));
    if (model != NULL) {
        Random random = {size};
        try_networks(model, &random);
        if (is_small(model)) {
            try_lowering(model, (Engine)(size % ENGINE_COUNT));
        }
    }
    return 0;
}
