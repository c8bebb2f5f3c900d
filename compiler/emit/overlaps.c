#include "emit/explanation.h"

#include "model/overlap.h"

enum {
    MOST_SHOWN = 20
};

static void append_rule(GString *text, const Model *model, uint32_t index) {
    const Rule *rule = &model->rules[index];
    g_string_append_printf(text, "rule %u (%s, line %u)", index + 1,
                           model->output_names[rule->output],
                           source_position(model->source, rule->span.begin).line);
}

void emit_overlaps(GString *text, const Model *model) {
    if (model->output_kind != OUTPUT_RULES) {
        return;
    }
    g_auto(Overlaps) overlaps = overlaps_find(model, MOST_SHOWN);
    g_string_append(text, "\nOverlaps\n");
    for (const Overlap *overlap = overlaps.items; overlap < overlaps.items + overlaps.count;
         overlap++) {
        g_string_append(text, "  ");
        append_rule(text, model, overlap->winner);
        g_string_append(text, " wins over ");
        append_rule(text, model, overlap->loser);
        g_string_append(text, " where both hold, as at ");
        counts_append(&overlap->witness, &model->input, " ", text);
        g_string_append_c(text, '\n');
    }
    if (!overlaps.complete) {
        g_string_append(text, "  Not every pair of rules was compared.\n");
    } else if (overlaps.count == 0) {
        g_string_append(text, "  None: no two conditions with different outputs hold together.\n");
    }
}
