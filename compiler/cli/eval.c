#include "cli/invocation.h"

#include "model/evaluate.h"

#include <stdio.h>
#include <string.h>

#define MOST_NODES UINT64_C(1000000000000000000)

static bool read_tally(Invocation *invocation, const char *word, Tally *tally) {
    const char *equals = strchr(word, '=');
    if (equals == NULL) {
        return invocation_fail(invocation, EXIT_WRONG_USAGE, "`%s` is not VALUE=COUNT", word);
    }
    g_autofree char *value = g_strndup(word, (size_t)(equals - word));
    if (!domain_find(&invocation->model->input, value, &tally->index)) {
        return invocation_fail(invocation, EXIT_WRONG_USAGE,
                               "`%s` is not one of the spec's input values", value);
    }
    g_autofree char *flag = g_strconcat(value, "=", NULL);
    return invocation_number(invocation, flag, equals + 1, 0, MOST_NODES, &tally->count);
}

static void print_value(Invocation *invocation) {
    char **words = invocation->operands + 1;
    const uint32_t length = g_strv_length(words);
    g_autofree Tally *tallies = g_new0(Tally, length);
    uint64_t total = 0;
    for (uint32_t i = 0; i < length && total <= MOST_NODES; i++) {
        if (!read_tally(invocation, words[i], &tallies[i])) {
            return;
        }
        total += tallies[i].count;
    }
    if (total == 0 || total > MOST_NODES) {
        invocation_fail(invocation, EXIT_WRONG_USAGE,
                        "give counts as VALUE=COUNT, for 1 to 10^18 nodes in all");
        return;
    }
    g_auto(Counts) counts = counts_from_tallies(tallies, length);
    g_auto(Evaluation) evaluation = evaluate(invocation->model, &counts);
    puts(evaluation.text);
}

ExitCode command_eval(char **words) {
    g_autoptr(Invocation) invocation = invocation_new(
        "eval", "SPEC VALUE=COUNT...",
        "Prints the spec's exact output for a network with these counts, such as yes=3 no=2.",
        NULL);
    if (invocation_parse(invocation, words, true) && invocation_load(invocation)) {
        print_value(invocation);
    }
    return invocation->exit_code;
}
