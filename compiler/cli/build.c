#include "cli/invocation.h"

#include "emit/arduino.h"
#include "emit/c_files.h"
#include "emit/self_test.h"

#include <stdio.h>

typedef struct {
    char *folder;
    char *name;
    gboolean with_runtime;
    gboolean self_test;
    gboolean arduino;
    gboolean list_files;
} BuildFlags;

static void build_flags_clear(BuildFlags *flags) {
    g_free(flags->folder);
    g_free(flags->name);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BuildFlags, build_flags_clear)

static bool choose_name(Invocation *invocation, BuildFlags *flags) {
    const Model *model = invocation->model;
    const bool given = flags->name != NULL;
    flags->name = given ? flags->name : default_prefix(model);
    const char *fault = prefix_fault(flags->name);
    if (fault != NULL) {
        const bool stated = !given && model->name != NULL;
        report_error(&invocation->diagnostics, stated ? model->source : NULL, model->name_span,
                     "`%s` cannot name the generated code, as %s%s", flags->name, fault,
                     given || stated ? "" : "; use --name, or a `spec` statement");
        invocation->exit_code = given ? EXIT_WRONG_USAGE : EXIT_FAULTY_FILE;
    }
    return fault == NULL;
}

static void list_files(const Bundle *bundle, const char *folder) {
    for (uint32_t i = 0; i < bundle->files->len; i++) {
        const BundleFile *file = g_ptr_array_index(bundle->files, i);
        g_autofree char *path = g_build_filename(folder != NULL ? folder : "", file->path, NULL);
        puts(path);
    }
}

static void write_files(Invocation *invocation, const BuildFlags *flags) {
    g_auto(Names) names = names_for(flags->name);
    g_autoptr(Bundle) bundle = bundle_new();
    emit_c(bundle, invocation->program, &names);
    if (flags->self_test) {
        emit_self_test(bundle, invocation->program, &names);
    }
    if (flags->arduino) {
        emit_arduino_library(bundle, invocation->program, &names, flags->self_test);
    } else if (flags->with_runtime) {
        bundle_add_runtime(bundle);
    }
    g_autoptr(GError) error = NULL;
    if (flags->list_files) {
        list_files(bundle, flags->folder);
    } else if (!bundle_write(bundle, flags->folder != NULL ? flags->folder : ".", &error)) {
        invocation_fail(invocation, EXIT_FAULTY_FILE, "%s", error->message);
    }
}

ExitCode command_build(char **words) {
    g_auto(BuildFlags) flags = {0};
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &flags.folder,
         "The folder to write to (the current one)", "DIR"},
        {"name", 0, 0, G_OPTION_ARG_FILENAME, &flags.name,
         "The C prefix (the spec's name, or its file's stem)", "PREFIX"},
        {"with-runtime", 0, 0, G_OPTION_ARG_NONE, &flags.with_runtime,
         "Copy the runtime's files beside the output", NULL},
        {"self-test", 0, 0, G_OPTION_ARG_NONE, &flags.self_test,
         "Add a program that compares the target with the simulator", NULL},
        {"arduino", 0, 0, G_OPTION_ARG_NONE, &flags.arduino,
         "Write an Arduino and PlatformIO library, as DIR/NAME", NULL},
        {"list-files", 0, 0, G_OPTION_ARG_NONE, &flags.list_files,
         "Print the paths that would be written, and write nothing", NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(Invocation) invocation =
        invocation_new("build", "SPEC", "Compiles a spec to NAME.h and NAME.c.", entries);
    invocation_add_engine_flags(invocation);
    if (invocation_parse(invocation, words, false) && invocation_lower(invocation) &&
        choose_name(invocation, &flags)) {
        write_files(invocation, &flags);
    }
    return invocation->exit_code;
}
