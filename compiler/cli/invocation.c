#include "cli/invocation.h"

#include "model/checks.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool wants_colour(void) {
    const char *refusal = g_getenv("NO_COLOR");
    return isatty(STDERR_FILENO) && (refusal == NULL || refusal[0] == '\0') &&
           g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

Invocation *invocation_new(const char *command, const char *operands, const char *summary,
                           const GOptionEntry *entries) {
    Invocation *invocation = g_new0(Invocation, 1);
    invocation->command = command;
    invocation->diagnostics.colour = wants_colour();
    invocation->silenced = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autofree char *program = g_strconcat("freqc ", command, NULL);
    g_set_prgname(program);

    GOptionContext *context = g_option_context_new(operands);
    invocation->context = context;
    g_option_context_set_summary(context, summary);
    g_option_context_set_help_enabled(context, FALSE);
    g_autofree char *names = g_strjoinv(", ", (char **)check_warning_names);
    g_autofree char *warnings = g_strdup_printf(
        "-Werror makes warnings errors, and -Wno-NAME turns one off. Their names:\n  %s\n", names);
    g_option_context_set_description(context, warnings);
    const GOptionEntry help[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, &invocation->help, "Show this help", NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_option_context_add_main_entries(context, help, NULL);
    if (entries != NULL) {
        g_option_context_add_main_entries(context, entries, NULL);
    }
    return invocation;
}

void invocation_free(Invocation *invocation) {
    diagnostics_flush(&invocation->diagnostics);
    diagnostics_clear(&invocation->diagnostics);
    program_free(invocation->program);
    model_free(invocation->model);
    g_option_context_free(invocation->context);
    g_ptr_array_unref(invocation->silenced);
    g_strfreev(invocation->operands);
    g_free(invocation->engine);
    g_free(invocation->charge_bits);
    g_free(invocation->max_nodes);
    g_free(invocation->stamp_bits);
    g_free(invocation);
}

void invocation_add_engine_flags(Invocation *invocation) {
    const GOptionEntry entries[] = {
        {"engine", 0, 0, G_OPTION_ARG_FILENAME, &invocation->engine,
         "cancel (the default), paper or census", "NAME"},
        {"charge-bits", 0, 0, G_OPTION_ARG_FILENAME, &invocation->charge_bits,
         "The cancel engine's charges: 8, 16 or 32 bits", "BITS"},
        {"max-nodes", 0, 0, G_OPTION_ARG_FILENAME, &invocation->max_nodes,
         "The census engine's largest network (65535)", "N"},
        {"stamp-bits", 0, 0, G_OPTION_ARG_FILENAME, &invocation->stamp_bits,
         "The census engine's stamps: 8, 16 (the default) or 32 bits", "BITS"},
        G_OPTION_ENTRY_NULL,
    };
    g_option_context_add_main_entries(invocation->context, entries, NULL);
}

bool invocation_fail(Invocation *invocation, ExitCode code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    report_error(&invocation->diagnostics, NULL, NO_SPAN, "%s", message);
    invocation->exit_code = code;
    return false;
}

bool invocation_number(Invocation *invocation, const char *flag, const char *text, uint64_t least,
                       uint64_t most, uint64_t *number) {
    return text == NULL || g_ascii_string_to_unsigned(text, 10, least, most, number, NULL) ||
           invocation_fail(invocation, EXIT_WRONG_USAGE,
                           "%s takes a whole number from %lu to %lu, not `%s`", flag, least, most,
                           text);
}

static bool read_bits(Invocation *invocation, const char *flag, const char *text, uint32_t *bits) {
    if (text != NULL && !g_strv_contains((const char *const[]){"8", "16", "32", NULL}, text)) {
        return invocation_fail(invocation, EXIT_WRONG_USAGE, "%s takes 8, 16 or 32, not `%s`", flag,
                               text);
    }
    *bits = text != NULL ? (uint32_t)g_ascii_strtoull(text, NULL, 10) : 0;
    return true;
}

static bool read_engine_flags(Invocation *invocation) {
    LowerOptions *options = &invocation->options;
    while (invocation->engine != NULL &&
           strcmp(invocation->engine, engine_name(options->engine)) != 0) {
        if (++options->engine == ENGINE_COUNT) {
            return invocation_fail(invocation, EXIT_WRONG_USAGE,
                                   "--engine takes cancel, paper or census, not `%s`",
                                   invocation->engine);
        }
    }
    options->engine_is_named = invocation->engine != NULL;
    if (!read_bits(invocation, "--charge-bits", invocation->charge_bits, &options->charge_bits) ||
        !read_bits(invocation, "--stamp-bits", invocation->stamp_bits, &options->stamp_bits)) {
        return false;
    }
    uint64_t max_nodes = 0;
    const bool read = invocation_number(invocation, "--max-nodes", invocation->max_nodes, 1,
                                        UINT32_MAX, &max_nodes);
    options->max_nodes = (uint32_t)max_nodes;
    return read;
}

static bool read_warning_flag(Invocation *invocation, char *word) {
    if (strcmp(word, "-Werror") == 0) {
        invocation->diagnostics.warnings_are_errors = true;
        return true;
    }
    if (g_str_has_prefix(word, "-Wno-") && g_strv_contains(check_warning_names, word + 5)) {
        g_ptr_array_add(invocation->silenced, word + 5);
        invocation->diagnostics.silenced = (const char *const *)invocation->silenced->pdata;
        return true;
    }
    return invocation_fail(invocation, EXIT_WRONG_USAGE,
                           "there is no flag `%s`; `freqc %s --help` names the warnings", word,
                           invocation->command);
}

static void print_help(Invocation *invocation) {
    g_autofree char *help = g_option_context_get_help(invocation->context, TRUE, NULL);
    g_autoptr(GString) text = g_string_new(help);
    g_string_replace(text, "\u2026", "...", 0);
    fputs(text->str, stdout);
}

/* GLib would read -Werror, and an operand such as -5=1, as runs of one-letter flags. */
static bool read_words(Invocation *invocation, char **words, bool more_operands) {
    g_autoptr(GStrvBuilder) plain = g_strv_builder_new();
    g_autoptr(GStrvBuilder) operands = g_strv_builder_new();
    g_autoptr(GPtrArray) negative = g_ptr_array_new();
    for (char **word = words; *word != NULL; word++) {
        if (more_operands && (*word)[0] == '-' && g_ascii_isdigit((*word)[1])) {
            g_ptr_array_add(negative, *word);
        } else if (!g_str_has_prefix(*word, "-W")) {
            g_strv_builder_add(plain, *word);
        } else if (!read_warning_flag(invocation, *word)) {
            return false;
        }
    }
    g_auto(GStrv) rest = g_strv_builder_end(plain);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse_strv(invocation->context, &rest, &error)) {
        return invocation_fail(invocation, EXIT_WRONG_USAGE, "%s; see `freqc %s --help`",
                               error->message, invocation->command);
    }
    for (char **word = rest + 1; *word != NULL; word++) {
        if (strcmp(*word, "--") != 0) {
            g_strv_builder_add(operands, *word);
        }
    }
    for (uint32_t i = 0; i < negative->len; i++) {
        g_strv_builder_add(operands, negative->pdata[i]);
    }
    invocation->operands = g_strv_builder_end(operands);
    return true;
}

bool invocation_parse(Invocation *invocation, char **words, bool more_operands) {
    if (!read_words(invocation, words, more_operands)) {
        return false;
    }
    if (invocation->help) {
        print_help(invocation);
        return false;
    }
    if (invocation->operands[0] == NULL) {
        return invocation_fail(invocation, EXIT_WRONG_USAGE,
                               "`freqc %s` needs a spec: a .freq file, or - for standard input",
                               invocation->command);
    }
    if (!more_operands && invocation->operands[1] != NULL) {
        return invocation_fail(invocation, EXIT_WRONG_USAGE,
                               "`freqc %s` takes one spec, and `%s` is a second",
                               invocation->command, invocation->operands[1]);
    }
    return read_engine_flags(invocation);
}

static bool passed(Invocation *invocation, const void *result) {
    diagnostics_flush(&invocation->diagnostics);
    if (result == NULL || invocation->diagnostics.error_count > 0) {
        invocation->exit_code = EXIT_FAULTY_FILE;
        return false;
    }
    return true;
}

bool invocation_load(Invocation *invocation) {
    invocation->model = model_load(invocation->operands[0], &invocation->diagnostics);
    return passed(invocation, invocation->model);
}

bool invocation_lower(Invocation *invocation) {
    if (invocation->model == NULL && !invocation_load(invocation)) {
        return false;
    }
    invocation->program =
        program_lower(invocation->model, &invocation->options, &invocation->diagnostics);
    return passed(invocation, invocation->program);
}
