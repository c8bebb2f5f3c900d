#include "cli/invocation.h"

#include "emit/explanation.h"

#include <stdio.h>

ExitCode command_explain(char **words) {
    gboolean dot = FALSE;
    const GOptionEntry entries[] = {
        {"dot", 0, 0, G_OPTION_ARG_NONE, &dot, "Print the decision diagram for Graphviz", NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(Invocation) invocation = invocation_new(
        "explain", "SPEC", "Shows a spec's tests, lanes and costs, and where its rules overlap.",
        entries);
    invocation_add_engine_flags(invocation);
    if (invocation_parse(invocation, words, false) && invocation_lower(invocation)) {
        g_autoptr(GString) text = g_string_new(NULL);
        if (dot) {
            emit_dot(text, invocation->program);
        } else {
            emit_explanation(text, invocation->program);
            emit_overlaps(text, invocation->model);
        }
        fputs(text->str, stdout);
    }
    return invocation->exit_code;
}
