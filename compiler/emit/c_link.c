#include "emit/c_link.h"

static const char TYPES[] =
    "\n/* ---- For networks with no rounds. freqc_link.h describes each call. ---- */\n\n"
    "/* The longest frame. */\n"
    "#define @_FRAME_BYTES FREQC_FRAME_BYTES(@_MESSAGE_BYTES)\n\n"
    "/* The caller owns one link and an array of ports, and leaves their fields alone. */\n"
    "typedef struct {\n"
    "    freqc_link base;\n"
    "    $_node node;\n"
    "} $_link;\n\n"
    "typedef struct {\n"
    "    uint8_t bytes[FREQC_PORT_BYTES(@_MESSAGE_BYTES)];\n"
    "} $_link_port;\n\n"
    "extern const freqc_link_engine $_link_engine; /* in FREQC_FLASH */\n";

typedef struct {
    const char *result;
    const char *name;
    const char *parameters; /* after the link */
    const char *arguments;
    bool reads_only;
} Wrapper;

static const Wrapper WRAPPERS[] = {
    {"int", "init",
     ", $_link_port *ports, size_t port_count,\n"
     "        const freqc_link_timing *timing, int32_t input, uint32_t now_ms",
     ", &$_link_engine, ports, port_count, timing, input, now_ms", false},
    {"int", "receive", ", size_t port, const uint8_t *frame, size_t length",
     ", port, frame, length", false},
    {"uint32_t", "poll", ", uint32_t now_ms", ", now_ms", false},
    {"size_t", "send", ", size_t port, uint8_t frame[@_FRAME_BYTES]", ", port, frame", false},
    {"int", "set_input", ", int32_t input", ", input", false},
    {"int", "set_port", ", size_t port, bool open", ", port, open", false},
    {"bool", "connected", ", size_t port", ", port", true},
    {"uint32_t", "held_ms", "", "", true},
    {"uint16_t", "rejected", ", freqc_link_rejection cause", ", cause", true},
};

void emit_link_declarations(GString *text, const Program *program, const Names *names) {
    append_named(text, names, "%s", TYPES);
    for (size_t i = 0; i < G_N_ELEMENTS(WRAPPERS); i++) {
        const Wrapper *wrapper = &WRAPPERS[i];
        append_named(text, names,
                     "\nstatic inline %s $_link_%s(%s$_link *link%s) {\n"
                     "    return freqc_link_%s(&link->base%s);\n"
                     "}\n",
                     wrapper->result, wrapper->name, wrapper->reads_only ? "const " : "",
                     wrapper->parameters, wrapper->name, wrapper->arguments);
    }
    const bool named = output_names_of(program->model) != NULL;
    append_named(text, names,
                 "\nstatic inline %s $_link_output(const $_link *link) {\n"
                 "    return %sfreqc_link_output(&link->base);\n"
                 "}\n",
                 named ? "$_out" : "int32_t", named ? "($_out)" : "");
    if (program->model->output_kind == OUTPUT_FREQUENCIES) {
        append_named(text, names,
                     "\n/* With no hold time: that applies to the digest from $_link_output. */\n"
                     "static inline int $_link_frequency(const $_link *link, int32_t input,\n"
                     "        freqc_fraction *share) {\n"
                     "    return $_frequency(&link->node, input, share);\n"
                     "}\n");
    }
}

static const char ENGINE_CALLS[] =
    "\n/* ---- The node as the link layer runs it ---- */\n\n"
    "static int $_linked_init(freqc_link *link, int32_t input, size_t degree) {\n"
    "    return $_init(&(($_link *)(void *)link)->node, input, degree);\n"
    "}\n\n"
    "static int $_linked_set_input(freqc_link *link, int32_t input) {\n"
    "    return $_set_input(&(($_link *)(void *)link)->node, input);\n"
    "}\n\n"
    "static int $_linked_step(freqc_link *link, const uint8_t *in, uint8_t *out) {\n"
    "    $_node *node = &(($_link *)(void *)link)->node;\n"
    "    uint8_t before[sizeof *node];\n"
    "    freqc_link_copy(before, node, sizeof before);\n"
    "    const int status = $_step(node, in, out);\n"
    "    return status != FREQC_OK ? status : freqc_link_differs(before, node, sizeof before);\n"
    "}\n\n"
    "static int32_t $_linked_output(const freqc_link *link) {\n"
    "    return (int32_t)$_output(&((const $_link *)(const void *)link)->node);\n"
    "}\n\n";

static void emit_repeatable(GString *text, const Program *program, const Names *names) {
    append_named(
        text, names,
        "static bool $_linked_repeatable(const freqc_link *link, const uint8_t *message) {\n"
        "    (void)link;\n"
        "    return !%s, message);\n"
        "}\n\n",
        program->census != NULL ? "freqc_census_carries_bag(&$_program, &$_census"
                                : "freqc_node_carries_transfer(&$_program");
}

void emit_link_engine(GString *text, const Program *program, const Names *names) {
    const bool rests = program_lets_links_rest(program);
    append_named(text, names, "%s", ENGINE_CALLS);
    if (rests) {
        emit_repeatable(text, program, names);
    }
    append_named(text, names,
                 "const freqc_link_engine $_link_engine FREQC_FLASH = {\n"
                 "    .fingerprint = @_FINGERPRINT,\n"
                 "    .message_bytes = @_MESSAGE_BYTES,\n"
                 "    .init = $_linked_init,\n"
                 "    .set_input = $_linked_set_input,\n"
                 "    .step = $_linked_step,\n"
                 "    .output = $_linked_output,\n"
                 "    .repeatable = %s,\n"
                 "};\n",
                 rests ? "$_linked_repeatable" : "NULL");
}
