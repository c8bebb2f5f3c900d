#include "verify/refutation.h"

#include "model/evaluate.h"

void append_refutation(GString *text, const Model *model, const Proof *proof, const char *replay) {
    g_auto(Evaluation) truth = evaluate(model, &proof->witness);
    g_string_append(text, "   For ");
    counts_append(&proof->witness, &model->input, " ", text);
    g_string_append(text, " it gives ");
    const bool rules = model->output_kind == OUTPUT_RULES;
    if ((rules || model->output_kind == OUTPUT_RANK) &&
        (uint32_t)proof->table_gives >= (rules ? model->output_count : model->input.size)) {
        g_string_append_printf(text, "%d", proof->table_gives);
    } else {
        model_append_output(model, proof->table_gives, text);
    }
    g_string_append_printf(text,
                           " and the spec %s. To replay it:\n     %s --graph line:%lu --counts ",
                           truth.text, replay, counts_total(&proof->witness));
    counts_append(&proof->witness, &model->input, ",", text);
    g_string_append_c(text, '\n');
}
