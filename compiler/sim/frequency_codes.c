#include "sim/frequency_codes.h"

#include "model/evaluate.h"

FrequencyCodes *frequency_codes_new(void) {
    FrequencyCodes *codes = g_new(FrequencyCodes, 1);
    codes->texts = g_ptr_array_new_with_free_func(g_free);
    codes->by_text = g_hash_table_new(g_str_hash, g_str_equal);
    return codes;
}

void frequency_codes_free(FrequencyCodes *codes) {
    g_hash_table_unref(codes->by_text);
    g_ptr_array_unref(codes->texts);
    g_free(codes);
}

static int64_t code_of_text(FrequencyCodes *codes, const char *text) {
    gpointer code = NULL;
    if (!g_hash_table_lookup_extended(codes->by_text, text, NULL, &code)) {
        char *kept = g_strdup(text);
        code = GUINT_TO_POINTER(codes->texts->len);
        g_ptr_array_add(codes->texts, kept);
        g_hash_table_insert(codes->by_text, kept, code);
    }
    return GPOINTER_TO_UINT(code);
}

int64_t frequency_code_of_shares(FrequencyCodes *codes, const freqc_fraction *shares,
                                 uint32_t count) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (const freqc_fraction *share = shares; share < shares + count; share++) {
        if (share->denominator == 0) {
            g_string_append(text, " ?");
        } else if (share->denominator == 1) {
            g_string_append_printf(text, " %u", share->numerator);
        } else {
            g_string_append_printf(text, " %u/%u", share->numerator, share->denominator);
        }
    }
    return code_of_text(codes, text->str + 1);
}

int64_t frequency_code_of_counts(FrequencyCodes *codes, const Model *model, const Counts *counts) {
    g_auto(Evaluation) evaluation = evaluate(model, counts);
    return code_of_text(codes, evaluation.text);
}
