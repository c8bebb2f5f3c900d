#include "sim/sweep/results.h"

#include "sim/report/quoting.h"

#include <string.h>

const char RESULT_HEADER[] = "family,graph,nodes,links,engine,seed,correct,settled,rounds,quiet,"
                             "messages,bytes,output,expected,fault";

const char *const MEASURE_NAMES[MEASURE_COUNT + 1] = {"rounds", "quiet", "messages", "bytes", NULL};

/* Only the columns from COLUMN_TEXTS on are ever quoted. */
enum {
    COLUMN_FAMILY = 0,
    COLUMN_NODES = 2,
    COLUMN_ENGINE = 4,
    COLUMN_SEED = 5,
    COLUMN_CORRECT = 6,
    COLUMN_MEASURES = 8,
    COLUMN_TEXTS = COLUMN_MEASURES + MEASURE_COUNT,
};

char *result_row_new(const PlannedRun *run, const Outcome *outcome) {
    GString *row = g_string_new(NULL);
    g_string_printf(row, "%s,%s,%u,%u,%s,%lu,%s,%s,%lu,%lu,%lu,%lu", run->family, run->graph,
                    outcome->node_count, outcome->link_count,
                    engine_name(run->program->options.engine), run->seed,
                    outcome->correct ? "true" : "false", outcome->settled ? "true" : "false",
                    outcome->rounds, outcome->quiet, outcome->messages, outcome->bytes);
    const char *const texts[] = {outcome->parts[0].output, outcome->parts[0].expected,
                                 outcome->fault != NULL ? outcome->fault : ""};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_string_append_c(row, ',');
        append_csv_cell(row, texts[i]);
    }
    return g_string_free(row, FALSE);
}

static bool read_count(const char *cell, uint64_t least, uint64_t *count) {
    return g_ascii_string_to_unsigned(cell, 10, least, UINT64_MAX, count, NULL);
}

bool result_parse(const char *row, Result *result) {
    g_auto(GStrv) cells = g_strsplit(row, ",", COLUMN_TEXTS + 1);
    if (g_strv_length(cells) <= COLUMN_TEXTS) {
        return false;
    }
    *result = (Result){.correct = g_ascii_strcasecmp(cells[COLUMN_CORRECT], "true") == 0};
    for (const char *const *family = SWEEP_FAMILIES; *family != NULL; family++) {
        result->family = strcmp(*family, cells[COLUMN_FAMILY]) == 0 ? *family : result->family;
    }
    while (result->engine < ENGINE_COUNT &&
           strcmp(engine_name(result->engine), cells[COLUMN_ENGINE]) != 0) {
        result->engine++;
    }
    bool good = result->family != NULL && result->engine < ENGINE_COUNT &&
                (result->correct || g_ascii_strcasecmp(cells[COLUMN_CORRECT], "false") == 0) &&
                read_count(cells[COLUMN_NODES], 1, &result->nodes) &&
                read_count(cells[COLUMN_SEED], 0, &result->seed);
    for (size_t measure = 0; measure < MEASURE_COUNT; measure++) {
        good = good && read_count(cells[COLUMN_MEASURES + measure], 0, &result->measures[measure]);
    }
    return good;
}
