/* What the commands share: their flags, their spec and their messages. A command makes an
 * invocation, takes the steps that it needs, and returns `exit_code` after the first that fails. */
#ifndef CLI_INVOCATION_H
#define CLI_INVOCATION_H

#include "cli/commands.h"
#include "lower/program.h"

typedef struct {
    const char *command;
    GOptionContext *context; /* for commands that add flags of their own */
    Diagnostics diagnostics;
    ExitCode exit_code;

    char **operands; /* the spec's path, and whatever follows it */
    LowerOptions options;
    Model *model;
    Program *program;

    GPtrArray *silenced;
    gboolean help;
    char *engine;
    char *charge_bits;
    char *max_nodes;
    char *stamp_bits;
} Invocation;

/* `entries` may be NULL. Their strings should be G_OPTION_ARG_FILENAME, which no locale alters. */
Invocation *invocation_new(const char *command, const char *operands, const char *summary,
                           const GOptionEntry *entries);

/* Prints the messages that are left. */
void invocation_free(Invocation *invocation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Invocation, invocation_free)

/* Adds --engine, --charge-bits, --max-nodes and --stamp-bits. */
void invocation_add_engine_flags(Invocation *invocation);

/* Reads the words, the first of which is the command. Also gives false after printing the help. */
bool invocation_parse(Invocation *invocation, char **words, bool more_operands);

bool invocation_load(Invocation *invocation);

/* Loads the spec too, unless that has been done. */
bool invocation_lower(Invocation *invocation);

/* Reports an error that has no place in a file, and sets the exit code. Returns false. */
bool invocation_fail(Invocation *invocation, ExitCode code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Reads a flag's whole number, if the flag was given. */
bool invocation_number(Invocation *invocation, const char *flag, const char *text, uint64_t least,
                       uint64_t most, uint64_t *number);

#endif
