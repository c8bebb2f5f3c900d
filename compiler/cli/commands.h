/* The commands. Each gets the words from its own name on, and returns the exit code. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

typedef enum {
    EXIT_DONE = 0,
    EXIT_FAULTY_FILE = 1,
    EXIT_WRONG_USAGE = 2,
    EXIT_WRONG_OUTPUT = 3 /* the network did not reach the right output */
} ExitCode;

ExitCode command_build(char **words);
ExitCode command_check(char **words);
ExitCode command_explain(char **words);
ExitCode command_eval(char **words);
ExitCode command_verify(char **words);
ExitCode command_sim(char **words);
ExitCode command_sweep(char **words);

#endif
