#include "cli/invocation.h"

#include "sim/sweep/plot.h"
#include "sim/sweep/pool.h"
#include "support/output_file.h"

#include <string.h>

enum {
    MOST_JOBS = 4096
};

/* Those before FLAG_OUTPUT describe the runs, and so do not go with --merge. */
typedef enum {
    FLAG_FAMILIES,
    FLAG_SIZES,
    FLAG_ENGINES,
    FLAG_SEEDS,
    FLAG_SEED,
    FLAG_SHARES,
    FLAG_PLACE,
    FLAG_MAX_ROUNDS,
    FLAG_JOBS,
    FLAG_SHARD,
    FLAG_OUTPUT,
    FLAG_PLOT,
    FLAG_MEASURE,
    FLAG_TITLE,
    FLAG_COUNT
} Flag;

static const struct {
    const char *name;
    const char *argument;
    const char *help;
    char letter;
} FLAGS[FLAG_COUNT] = {
    [FLAG_FAMILIES] = {"families", "F,...", "Such as line,grid,geometric", 0},
    [FLAG_SIZES] = {"sizes", "N,...", "Numbers of nodes, and series such as 10..50+10 or 8..64x2",
                    0},
    [FLAG_ENGINES] = {"engines", "E,...", "Several engines, in place of --engine", 0},
    [FLAG_SEEDS] = {"seeds", "N", "How many runs of each family, size and engine (10)", 0},
    [FLAG_SEED] = {"seed", "N", "The first seed (1)", 0},
    [FLAG_SHARES] = {"shares", "V=W,...", "Give out the values V in proportion to the weights W",
                     0},
    [FLAG_PLACE] = {"place", "HOW", "Place --shares at random (the default), or ordered", 0},
    [FLAG_MAX_ROUNDS] = {"max-rounds", "N", "End a run that is not at rest by then", 0},
    [FLAG_JOBS] = {"jobs", "N", "How many threads (one for each core)", 'j'},
    [FLAG_SHARD] = {"shard", "I/N", "Do only part I, from 1, of N (the rank from mpirun or srun)",
                    0},
    [FLAG_OUTPUT] = {"output", "FILE.csv", "Write the runs here, not to standard output", 'o'},
    [FLAG_PLOT] = {"plot", "FILE.svg", "Plot the costs against the sizes", 0},
    [FLAG_MEASURE] = {"measure", "COST",
                      "Fit and plot rounds (the default), quiet, messages or bytes", 0},
    [FLAG_TITLE] = {"title", "TEXT", "The plot's title", 0},
};

typedef enum {
    FILE_TABLE,
    FILE_PLOT,
    FILE_COUNT
} SweepFile;

typedef struct {
    Invocation *invocation;
    char *words[FLAG_COUNT]; /* NULL where a flag was not given */
    gboolean random;
    gboolean merge;
    Measure measure;
    Shard shard;
    bool launched; /* as one of several processes, by mpirun or srun */
    OutputFile *files[FILE_COUNT];
} Sweep;

static void sweep_clear(Sweep *sweep) {
    for (size_t flag = 0; flag < FLAG_COUNT; flag++) {
        g_free(sweep->words[flag]);
    }
    for (size_t file = 0; file < FILE_COUNT; file++) {
        output_file_free(sweep->files[file]);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sweep, sweep_clear)

#define MISUSE(sweep, ...) invocation_fail((sweep)->invocation, EXIT_WRONG_USAGE, __VA_ARGS__)

static void add_flags(Sweep *sweep) {
    GOptionEntry entries[FLAG_COUNT + 3] = {
        [FLAG_COUNT] = {"random", 0, 0, G_OPTION_ARG_NONE, &sweep->random,
                        "Draw each input at random (the default)", NULL},
        {"merge", 0, 0, G_OPTION_ARG_NONE, &sweep->merge,
         "Join the parts of a sweep, which are named in place of SPEC", NULL},
    };
    for (size_t flag = 0; flag < FLAG_COUNT; flag++) {
        entries[flag] = (GOptionEntry){.long_name = FLAGS[flag].name,
                                       .short_name = FLAGS[flag].letter,
                                       .arg = G_OPTION_ARG_FILENAME,
                                       .arg_data = &sweep->words[flag],
                                       .description = FLAGS[flag].help,
                                       .arg_description = FLAGS[flag].argument};
    }
    g_option_context_add_main_entries(sweep->invocation->context, entries, NULL);
}

static bool read_number(Sweep *sweep, Flag flag, uint64_t least, uint64_t most, uint64_t *number) {
    g_autofree char *name = g_strconcat("--", FLAGS[flag].name, NULL);
    return invocation_number(sweep->invocation, name, sweep->words[flag], least, most, number);
}

static bool read_plot_flags(Sweep *sweep) {
    const char *measure = sweep->words[FLAG_MEASURE];
    while (measure != NULL && strcmp(measure, MEASURE_NAMES[sweep->measure]) != 0) {
        if (++sweep->measure == MEASURE_COUNT) {
            return MISUSE(sweep, "--measure takes rounds, quiet, messages or bytes, not `%s`",
                          measure);
        }
    }
    return sweep->words[FLAG_TITLE] == NULL || sweep->words[FLAG_PLOT] != NULL ||
           MISUSE(sweep, "--title goes with --plot");
}

static bool writes_standard_output(const Sweep *sweep) {
    return sweep->words[FLAG_OUTPUT] == NULL || strcmp(sweep->words[FLAG_OUTPUT], "-") == 0;
}

static bool read_shard(Sweep *sweep) {
    const char *text = sweep->words[FLAG_SHARD];
    sweep->shard = shard_from_launcher();
    sweep->launched = text == NULL && sweep->shard.count > 1;
    if (text != NULL && !shard_parse(text, &sweep->shard)) {
        return MISUSE(sweep, "--shard takes I/N, with I from 1 to N and N at most %d, not `%s`",
                      MOST_SHARDS, text);
    }
    if (sweep->launched && writes_standard_output(sweep)) {
        return MISUSE(sweep, "under mpirun or srun, give -o FILE.csv: each rank writes its part "
                             "beside that name");
    }
    return sweep->shard.count == 1 || sweep->words[FLAG_PLOT] == NULL ||
           MISUSE(sweep, "a part of a sweep has no plot; give --plot to `freqc sweep --merge`");
}

/* NULL if the flags go together. */
static const char *find_clash(const Sweep *sweep) {
    char *const *words = sweep->words;
    if (sweep->invocation->operands[1] != NULL) {
        return "`freqc sweep` takes one spec; lists have commas and no spaces, and parts are "
               "joined with --merge";
    }
    if (words[FLAG_FAMILIES] == NULL || words[FLAG_SIZES] == NULL) {
        return "name the networks with --families and --sizes, as in --families line,grid "
               "--sizes 16..256x2";
    }
    if (words[FLAG_ENGINES] != NULL && sweep->invocation->engine != NULL) {
        return "give --engine or --engines, not both";
    }
    if (words[FLAG_SHARES] != NULL && sweep->random) {
        return "give --shares or --random, not both";
    }
    if (words[FLAG_PLACE] == NULL || strcmp(words[FLAG_PLACE], "random") == 0) {
        return NULL;
    }
    if (strcmp(words[FLAG_PLACE], "ordered") != 0) {
        return "--place is random or ordered";
    }
    return words[FLAG_SHARES] == NULL ? "--place goes with --shares" : NULL;
}

static bool read_plan(Sweep *sweep, Plan *plan) {
    char *const *words = sweep->words;
    Diagnostics *diagnostics = &sweep->invocation->diagnostics;
    const char *clash = find_clash(sweep);
    if (clash != NULL) {
        MISUSE(sweep, "%s", clash);
        return false;
    }
    *plan = (Plan){
        .first_seed = 1, .seed_count = 10, .ordered = g_strcmp0(words[FLAG_PLACE], "ordered") == 0};
    const char *engines = words[FLAG_ENGINES] != NULL
                              ? words[FLAG_ENGINES]
                              : engine_name(sweep->invocation->options.engine);
    if (!plan_read_families(plan, words[FLAG_FAMILIES], diagnostics) ||
        !plan_read_sizes(plan, words[FLAG_SIZES], diagnostics) ||
        !plan_read_engines(plan, engines, diagnostics) ||
        (words[FLAG_SHARES] != NULL && !plan_read_shares(plan, words[FLAG_SHARES], diagnostics))) {
        sweep->invocation->exit_code = EXIT_WRONG_USAGE;
        return false;
    }
    return read_number(sweep, FLAG_SEEDS, 1, MOST_RUNS, &plan->seed_count) &&
           read_number(sweep, FLAG_SEED, 0, INT64_MAX - MOST_RUNS, &plan->first_seed) &&
           read_number(sweep, FLAG_MAX_ROUNDS, 1, INT64_MAX, &plan->max_rounds) &&
           (plan_run_count(plan) <= MOST_RUNS ||
            MISUSE(sweep, "that is %lu runs, and the limit is %d", plan_run_count(plan),
                   MOST_RUNS));
}

static bool lower_programs(Invocation *invocation, Plan *plan) {
    for (uint32_t i = 0; i < plan->engine_count; i++) {
        invocation->options.engine = plan->engines[i];
        if (!invocation_lower(invocation)) {
            return false;
        }
        plan->programs[i] = g_steal_pointer(&invocation->program);
    }
    if (!plan_check(plan, &invocation->diagnostics)) {
        invocation->exit_code = EXIT_WRONG_USAGE;
        return false;
    }
    return true;
}

static bool open_files(Sweep *sweep) {
    const char *output = writes_standard_output(sweep) ? "-" : sweep->words[FLAG_OUTPUT];
    g_autofree char *table =
        sweep->launched ? shard_file_name(sweep->shard, output) : g_strdup(output);
    const char *const paths[FILE_COUNT] = {table, sweep->words[FLAG_PLOT]};
    char **operands = sweep->invocation->operands;
    g_autoptr(GError) error = NULL;
    return output_files_open(sweep->files, paths, FILE_COUNT, (const char *const *)operands,
                             g_strv_length(operands), &error) ||
           invocation_fail(sweep->invocation, EXIT_FAULTY_FILE, "%s", error->message);
}

/* mpirun stops every rank once one fails, which would lose their parts. So a rank only warns, and
 * leaves the exit code to the merge. */
static void report_wrong_runs(Sweep *sweep, const GArray *results) {
    const Result *first = NULL;
    uint32_t count = 0;
    for (uint32_t i = results->len; i-- > 0;) {
        if (!g_array_index(results, Result, i).correct) {
            first = &g_array_index(results, Result, i);
            count++;
        }
    }
    if (first != NULL) {
        invocation_fail(sweep->invocation, sweep->launched ? EXIT_DONE : EXIT_WRONG_OUTPUT,
                        "%u of %u runs did not reach the right output; the first is on a %s of %lu "
                        "nodes, with the %s engine and seed %lu",
                        count, results->len, first->family, first->nodes,
                        engine_name(first->engine), first->seed);
    }
}

/* `label` is NULL for a whole sweep. */
static void write_results(Sweep *sweep, const GPtrArray *rows, const char *label) {
    FILE *table = sweep->files[FILE_TABLE]->stream;
    g_autoptr(GArray) results = g_array_new(FALSE, TRUE, sizeof(Result));
    g_array_set_size(results, rows->len);
    if (label != NULL) {
        fprintf(table, "%s\n", label);
    }
    fprintf(table, "%s\n", RESULT_HEADER);
    for (uint32_t i = 0; i < rows->len; i++) {
        fprintf(table, "%s\n", (const char *)rows->pdata[i]);
        const bool parsed = result_parse(rows->pdata[i], &g_array_index(results, Result, i));
        g_assert(parsed);
    }
    g_autoptr(GArray) growths = growths_new(results, sweep->measure);
    g_autoptr(GString) text = g_string_new(NULL);
    const OutputFile *plot = sweep->files[FILE_PLOT];
    if (plot != NULL) {
        append_plot(text, growths, sweep->measure, sweep->words[FLAG_TITLE]);
        fputs(text->str, plot->stream);
    }
    g_autoptr(GError) error = NULL;
    if (!output_files_commit(sweep->files, FILE_COUNT, &error)) {
        invocation_fail(sweep->invocation, EXIT_FAULTY_FILE, "%s", error->message);
        return;
    }
    if (label == NULL) {
        const bool taken = writes_standard_output(sweep) || (plot != NULL && plot->target == NULL);
        append_growths(g_string_truncate(text, 0), growths, sweep->measure);
        fputs(text->str, taken ? stderr : stdout);
        fflush(stdout);
    }
    report_wrong_runs(sweep, results);
}

static void run_sweep(Sweep *sweep) {
    Invocation *invocation = sweep->invocation;
    g_auto(Plan) plan = {0};
    uint64_t jobs = g_get_num_processors();
    if (!read_plan(sweep, &plan) || !read_number(sweep, FLAG_JOBS, 1, MOST_JOBS, &jobs) ||
        !read_shard(sweep) || !open_files(sweep) || !lower_programs(invocation, &plan)) {
        return;
    }
    g_autoptr(GPtrArray) rows =
        run_shard(&plan, sweep->shard, (uint32_t)jobs, &invocation->diagnostics);
    if (rows == NULL) {
        invocation->exit_code = EXIT_FAULTY_FILE;
        return;
    }
    g_autofree char *label = sweep->shard.count > 1 ? shard_label(sweep->shard, &plan, rows) : NULL;
    write_results(sweep, rows, label);
}

static void merge_parts(Sweep *sweep) {
    Invocation *invocation = sweep->invocation;
    bool describes_runs = sweep->random || invocation->engine != NULL ||
                          invocation->charge_bits != NULL || invocation->max_nodes != NULL ||
                          invocation->stamp_bits != NULL;
    for (size_t flag = 0; flag < FLAG_OUTPUT; flag++) {
        describes_runs = describes_runs || sweep->words[flag] != NULL;
    }
    if (describes_runs) {
        MISUSE(sweep, "--merge runs nothing, and takes only -o, --plot, --measure and --title");
        return;
    }
    if (!open_files(sweep)) {
        return;
    }
    g_autoptr(GPtrArray) rows = shards_merge(invocation->operands, &invocation->diagnostics);
    if (rows == NULL) {
        invocation->exit_code = EXIT_FAULTY_FILE;
        return;
    }
    write_results(sweep, rows, NULL);
}

ExitCode command_sweep(char **words) {
    g_autoptr(Invocation) invocation = invocation_new(
        "sweep", "SPEC --families F,... --sizes N,...",
        "Runs a spec on families of networks, over sizes, engines and seeds. Writes a row of CSV\n"
        "for each run, and fits how the cost grows. `freqc sweep --merge PART.csv...` joins parts.",
        NULL);
    g_auto(Sweep) sweep = {.invocation = invocation};
    add_flags(&sweep);
    invocation_add_engine_flags(invocation);
    if (invocation_parse(invocation, words, true) && read_plot_flags(&sweep)) {
        (sweep.merge ? merge_parts : run_sweep)(&sweep);
    }
    return invocation->exit_code;
}
