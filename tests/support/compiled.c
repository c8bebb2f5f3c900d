#include "support/compiled.h"

#include "emit/c_files.h"

#include <dlfcn.h>
#include <glib/gstdio.h>

static const Compiled *compiled_of(const Machine *machine) {
    return (const Compiled *)machine;
}

static int32_t input_of(const Machine *machine, uint32_t index) {
    return (int32_t)(machine->program->model->input.first + (int64_t)index);
}

static int32_t init(const Machine *machine, void *node, uint32_t input, size_t degree) {
    return compiled_of(machine)->init(node, input_of(machine, input), degree);
}

static int32_t set_input(const Machine *machine, void *node, uint32_t input) {
    return compiled_of(machine)->set_input(node, input_of(machine, input));
}

static int32_t step(const Machine *machine, void *node, const uint8_t *in, uint8_t *out) {
    return compiled_of(machine)->step(node, in, out);
}

static int64_t output(const Machine *machine, const void *node) {
    return compiled_of(machine)->output(node);
}

static void append_output(const Machine *machine, int64_t code, GString *text) {
    const Machine *simulated = compiled_of(machine)->simulated;
    simulated->append_output(simulated, code, text);
}

static int64_t expected(const Machine *machine, const Counts *counts) {
    const Machine *simulated = compiled_of(machine)->simulated;
    return simulated->expected(simulated, counts);
}

static bool carries_transfer(const Machine *machine, const uint8_t *message) {
    const Machine *simulated = compiled_of(machine)->simulated;
    return simulated->carries_transfer(simulated, message);
}

static LaneView view_lane(const Machine *machine, const void *node, size_t lane) {
    const Machine *simulated = compiled_of(machine)->simulated;
    return simulated->view_lane(simulated, node, lane);
}

static void plant(Bundle *bundle, const char *sound, const char *faulty) {
    uint32_t places = 0;
    for (uint32_t i = 0; i < bundle->files->len; i++) {
        const BundleFile *file = bundle->files->pdata[i];
        places += g_string_replace(file->text, sound, faulty, 0);
    }
    if (places != 1) {
        g_error("`%s` stands in %u places, and not in one", sound, places);
    }
}

static void *build_library(const Bundle *bundle, bool strict) {
    g_autofree char *folder = g_dir_make_tmp("freqc-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "spec.so", NULL);
    /* The runtime's sources take longer to optimize than any test spends in them. */
    g_autofree char *script = g_strdup_printf(
        "cc='cc -std=c99 -fPIC -fno-semantic-interposition %s'; $cc -O2 -c spec.c && "
        "$cc -shared -o spec.so spec.o size.c freqc_*.c && rm spec.o",
        strict ? "-pedantic -Wall -Wextra -Wconversion -Werror" : "-w");
    char *command[] = {"sh", "-c", script, NULL};
    int status = -1;
    if (!bundle_write(bundle, folder, NULL) ||
        !g_spawn_sync(folder, command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status,
                      NULL) ||
        status != 0) {
        g_error("cannot compile the files in %s", folder);
    }
    void *library = dlopen(path, RTLD_NOW);
    if (library == NULL) {
        g_error("%s", dlerror());
    }
    for (uint32_t i = 0; i < bundle->files->len; i++) {
        const BundleFile *file = bundle->files->pdata[i];
        g_autofree char *source = g_build_filename(folder, file->path, NULL);
        g_unlink(source);
    }
    g_unlink(path);
    g_rmdir(folder);
    return library;
}

Compiled *compiled_with_fault(const Program *program, const char *sound, const char *faulty) {
    g_auto(Names) names = names_for("spec");
    g_autoptr(Bundle) bundle = bundle_new();
    emit_c(bundle, program, &names);
    bundle_add_runtime(bundle);
    g_string_append(bundle_add(bundle, "size.c"),
                    "#include \"spec.h\"\nconst size_t spec_node_size = sizeof(spec_node);\n");
    if (sound != NULL) {
        plant(bundle, sound, faulty);
    }
    Compiled *compiled = g_new0(Compiled, 1);
    compiled->library = build_library(bundle, sound == NULL);
    compiled->init = dlsym(compiled->library, "spec_init");
    compiled->step = dlsym(compiled->library, "spec_step");
    compiled->set_input = dlsym(compiled->library, "spec_set_input");
    compiled->output = dlsym(compiled->library, "spec_output");
    compiled->node_size = *(const size_t *)dlsym(compiled->library, "spec_node_size");
    compiled->simulated = machine_new(program);

    Machine *machine = &compiled->machine;
    *machine = *compiled->simulated;
    machine->node_bytes = (compiled->node_size + 7) / 8 * 8;
    machine->init = init;
    machine->set_input = set_input;
    machine->step = step;
    machine->output = output;
    machine->append_output = append_output;
    machine->expected = expected;
    machine->carries_transfer = carries_transfer;
    machine->view_lane = view_lane;
    machine->destroy = NULL;
    return compiled;
}

Compiled *compiled_new(const Program *program) {
    return compiled_with_fault(program, NULL, NULL);
}

void compiled_free(Compiled *compiled) {
    if (compiled != NULL) {
        dlclose(compiled->library);
        machine_free(compiled->simulated);
        g_free(compiled);
    }
}
