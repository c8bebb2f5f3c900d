/* Any bytes as a spec. One that is refused must say why; in one that is taken, the model's forms
 * must agree with the evaluator. */
#include "fuzz/fuzz.h"
#include "model/evaluate.h"
#include "model/overlap.h"
#include "support/random.h"
#include "support/small_counts.h"

enum {
    NETWORKS = 6,
    MOST_NODES = 6,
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_auto(Diagnostics) diagnostics = {0};
    g_autoptr(Model) model = model_from_text("fuzz.freq", data, size, &diagnostics);
    g_assert_true((model == NULL) == (diagnostics.error_count > 0));
    g_assert_true(g_utf8_validate(diagnostics_text(&diagnostics), -1, NULL));
    if (model != NULL) {
        Random random = {size};
        try_networks(model, &random);
        g_auto(Overlaps) overlaps = overlaps_find(model, 2);
        g_assert_cmpuint(overlaps.count, <=, 2);
    }
    return 0;
}
