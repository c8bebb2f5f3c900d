#include "cli/invocation.h"

#include "verify/cases.h"
#include "verify/verification.h"

#include <stdio.h>
#include <string.h>

static char *replay_command(const Invocation *invocation) {
    const char *path = invocation->operands[0];
    const bool plain = path[strspn(path, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-./")] == '\0';
    g_autofree char *shown = plain ? g_strdup(path) : g_shell_quote(path);
    GString *command = g_string_new("freqc sim ");
    g_string_append(command, shown);
    const char *const flags[][2] = {{"engine", invocation->engine},
                                    {"charge-bits", invocation->charge_bits},
                                    {"max-nodes", invocation->max_nodes},
                                    {"stamp-bits", invocation->stamp_bits}};
    for (size_t i = 0; i < G_N_ELEMENTS(flags); i++) {
        if (flags[i][1] != NULL) {
            g_string_append_printf(command, " --%s %s", flags[i][0], flags[i][1]);
        }
    }
    return g_string_free(command, FALSE);
}

static void print_part(GString *text) {
    fputs(text->str, stdout);
    fflush(stdout);
    g_string_truncate(text, 0);
}

static void verify(Invocation *invocation, uint32_t most_nodes, uint64_t runs) {
    g_autofree char *replay = replay_command(invocation);
    g_autoptr(GString) text = g_string_new(NULL);
    const Verdict table = verify_table(text, invocation->program, replay);
    print_part(text);
    if (table == VERIFY_FAILED) {
        invocation->exit_code = EXIT_WRONG_OUTPUT;
        return;
    }
    g_autoptr(Machine) machine = machine_new(invocation->program);
    if (invocation->program->census != NULL) {
        most_nodes = MIN(most_nodes, invocation->program->census->code.max_nodes);
    }
    const Verdict engine = verify_runs(text, machine, most_nodes, runs, replay);
    print_part(text);
    invocation->exit_code = engine == VERIFY_FAILED     ? EXIT_WRONG_OUTPUT
                            : table == VERIFY_UNDECIDED ? EXIT_FAULTY_FILE
                                                        : EXIT_DONE;
}

ExitCode command_verify(char **words) {
    g_autofree char *nodes_flag = NULL;
    g_autofree char *runs_flag = NULL;
    const GOptionEntry entries[] = {
        {"nodes", 0, 0, G_OPTION_ARG_FILENAME, &nodes_flag,
         "Run every connected graph of up to N nodes (5; at most 7)", "N"},
        {"runs", 0, 0, G_OPTION_ARG_FILENAME, &runs_flag,
         "The most runs on one graph; past that, cases are sampled", "N"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(Invocation) invocation = invocation_new(
        "verify", "SPEC",
        "Proves that a spec's table is right, and runs the runtime on all small networks.",
        entries);
    invocation_add_engine_flags(invocation);
    uint64_t nodes = 5;
    uint64_t runs = 0;
    if (invocation_parse(invocation, words, false) &&
        invocation_number(invocation, "--nodes", nodes_flag, 1, MOST_VERIFIED_NODES, &nodes) &&
        invocation_number(invocation, "--runs", runs_flag, 1, INT64_MAX, &runs) &&
        invocation_lower(invocation)) {
        verify(invocation, (uint32_t)nodes, runs);
    }
    return invocation->exit_code;
}
