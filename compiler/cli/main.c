#include "cli/commands.h"

#include "freqc_base.h"
#include "front/diagnostics.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *purpose;
    ExitCode (*run)(char **words);
} Command;

static const Command COMMANDS[] = {
    {"build", "compile a spec to NAME.h and NAME.c", command_build},
    {"check", "report what is wrong with a spec", command_check},
    {"explain", "show a spec's tests, lanes and costs", command_explain},
    {"eval", "print a spec's output for given counts", command_eval},
    {"verify", "prove a spec's table, and run it on all small networks", command_verify},
    {"sim", "run a spec on a network", command_sim},
    {"sweep", "run a spec on many networks, and fit how its cost grows", command_sweep},
};

static void print_usage(FILE *stream) {
    fputs("Usage: freqc COMMAND SPEC [OPTION...]\n\n"
          "Compiles a test over what a network's nodes sense into C for one node.\n\n",
          stream);
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        fprintf(stream, "  %-9s%s\n", COMMANDS[i].name, COMMANDS[i].purpose);
    }
    fputs("\nSPEC is a .freq file, or - for standard input. `freqc COMMAND --help` lists a\n"
          "command's options, and `freqc --version` prints the version.\n\n"
          "Exit codes: 0 success; 1 a faulty spec or data file; 2 wrong usage;\n"
          "3 the network did not reach the right output.\n",
          stream);
}

static ExitCode run(char **words, Diagnostics *diagnostics) {
    if (words[0] == NULL) {
        print_usage(stderr);
        return EXIT_WRONG_USAGE;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        if (strcmp(words[0], COMMANDS[i].name) == 0) {
            return COMMANDS[i].run(words);
        }
    }
    if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, words[0])) {
        print_usage(stdout);
        return EXIT_DONE;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("freqc " FREQC_VERSION);
        return EXIT_DONE;
    }
    report_error(diagnostics, NULL, NO_SPAN, "`%s` is not a command; `freqc --help` lists them",
                 words[0]);
    return EXIT_WRONG_USAGE;
}

int main(int argc, char **argv) {
    g_auto(Diagnostics) diagnostics = {0};
    ExitCode code = run(argc > 0 ? argv + 1 : argv, &diagnostics);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report_error(&diagnostics, NULL, NO_SPAN, "cannot write to standard output: %s",
                     g_strerror(errno));
        code = EXIT_FAULTY_FILE;
    }
    diagnostics_flush(&diagnostics);
    return (int)code;
}
