#include "cli/scenario_options.h"

#include <stddef.h>

typedef struct {
    const char *name;
    GOptionArg kind;
    size_t offset;
    const char *argument;
    const char *help;
} Flag;

/* GLib passes a file name's bytes as they are, where it would recode a string by the locale. */
#define TEXT(field) G_OPTION_ARG_FILENAME, offsetof(ScenarioRequest, field)
#define SWITCH(field) G_OPTION_ARG_NONE, offsetof(ScenarioRequest, field), NULL
#define NUMBER(field) G_OPTION_ARG_INT64, offsetof(ScenarioRequest, field)

static const Flag FLAGS[] = {
    {"graph", TEXT(graph), "G", "The network: a file, or a family such as ring:20 or grid:8x5"},
    {"graph-format", TEXT(graph_format), "NAME",
     "What the file is, if unclear: links, positions, ..."},
    {"header", TEXT(header), "yes|no", "Whether the network's table has a header, if unclear"},
    {"ends", TEXT(ends), "A,B", "The columns that hold a link's ends, by name or number"},
    {"range", TEXT(range), "METRES", "Link the positions that are at most this far apart"},
    {"quality", TEXT(quality), "NAME", "The column or attribute of link quality, or none"},
    {"min-quality", TEXT(min_quality), "Q", "Keep the links that reach Q in both directions"},
    {"inputs", TEXT(inputs), "FILE", "Read the inputs from rows of node and value"},
    {"column", TEXT(column), "NAME", "The column of --inputs to read, by name or number"},
    {"attribute", TEXT(attribute), "NAME", "Take the inputs from an attribute of the nodes"},
    {"scale", TEXT(scale), "F", "Multiply readings by F and round down"},
    {"drop-missing", SWITCH(drop_missing),
     "Leave out nodes with no input, and inputs with no node"},
    {"counts", TEXT(counts), "V=N,...", "Give each value V to N nodes"},
    {"place", TEXT(place), "HOW", "Place --counts at random (the default), or ordered by node"},
    {"values", TEXT(values), "V,...", "List the inputs in node order"},
    {"random", SWITCH(random), "Draw each input at random"},
    {"seed", NUMBER(seed), "N", "The seed of all random choices (1)"},
};

void scenario_options_add(GOptionContext *context, ScenarioRequest *request) {
    request->seed = 1;
    GOptionEntry entries[G_N_ELEMENTS(FLAGS) + 1] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(FLAGS); i++) {
        entries[i] = (GOptionEntry){.long_name = FLAGS[i].name,
                                    .arg = FLAGS[i].kind,
                                    .arg_data = (char *)request + FLAGS[i].offset,
                                    .description = FLAGS[i].help,
                                    .arg_description = FLAGS[i].argument};
    }
    g_option_context_add_main_entries(context, entries, NULL);
}

void scenario_request_clear(ScenarioRequest *request) {
    for (size_t i = 0; i < G_N_ELEMENTS(FLAGS); i++) {
        if (FLAGS[i].kind == G_OPTION_ARG_FILENAME) {
            g_free(*(char **)((char *)request + FLAGS[i].offset));
        }
    }
    *request = (ScenarioRequest){0};
}
