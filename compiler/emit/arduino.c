#include "emit/arduino.h"

#include "emit/template.h"
#include "sim/machine.h"

enum {
    /* At 9600 baud, frames with a message up to this size cross well within a retry's time. */
    SHORT_MESSAGE_BYTES = 8
};

static void fill_input(GString *text, const char *field, const Model *model, const Names *names,
                       uint32_t index) {
    g_autoptr(GString) constant = g_string_new(NULL);
    append_input_constant(constant, names, model, index);
    fill_field(text, field, "%s", constant->str);
}

/* The output of a network whose nodes all have the last input. */
static int32_t unanimous_output(const Program *program) {
    g_autoptr(Machine) machine = machine_new(program);
    g_autofree void *node = g_malloc0(machine->node_bytes);
    machine->init(machine, node, program->model->input.size - 1, 0);
    return machine_output_in_c(machine, node);
}

static void emit_node_sketch(GString *text, const Program *program, const Names *names) {
    const Model *model = program->model;
    g_autoptr(GString) lit = g_string_new(NULL);
    append_named(lit, names, "$_link_output(&node) == ");
    append_output_constant(lit, names, model, unanimous_output(program));

    append_template(text, names, "node.ino.in");
    fill_input(text, "first_input", model, names, 0);
    fill_input(text, "last_input", model, names, model->input.size - 1);
    fill_field(text, "lit", "%s", lit->str);
    fill_field(text, "baud", "%d", program->message_bytes <= SHORT_MESSAGE_BYTES ? 9600 : 57600);
}

static GString *add_sketch(Bundle *bundle, const Names *names, const char *purpose) {
    const char *name = names->prefix;
    return bundle_add(bundle, "%s/examples/%s_%s/%s_%s.ino", name, name, purpose, name, purpose);
}

static void add_manifest(Bundle *bundle, const Names *names, const char *file) {
    g_autofree char *asset = g_strconcat(file, ".in", NULL);
    GString *text = bundle_add(bundle, "%s/%s", names->prefix, file);
    append_template(text, names, asset);
    fill_field(text, "version", FREQC_VERSION);
}

void emit_arduino_library(Bundle *bundle, const Program *program, const Names *names,
                          bool self_test) {
    bundle_add_runtime(bundle);
    for (uint32_t i = 0; i < bundle->files->len; i++) {
        BundleFile *file = g_ptr_array_index(bundle->files, i);
        g_autofree char *name = file->path;
        file->path = g_build_filename(names->prefix, "src", name, NULL);
    }
    add_manifest(bundle, names, "library.properties");
    add_manifest(bundle, names, "library.json");
    emit_node_sketch(add_sketch(bundle, names, "node"), program, names);
    if (self_test) {
        append_template(add_sketch(bundle, names, "check"), names, "self_test.ino.in");
    }
}
