/* The ways to watch `freqc sim`: --report, --trace, and progress on a terminal. */
#ifndef CLI_SIM_VIEWS_H
#define CLI_SIM_VIEWS_H

#include "cli/invocation.h"
#include "sim/outcome.h"
#include "sim/report/progress.h"
#include "sim/report/recording.h"
#include "sim/report/trace.h"
#include "support/output_file.h"

typedef enum {
    VIEW_REPORT,
    VIEW_TRACE,
    VIEW_FILE_COUNT,
} ViewFile;

/* Start from all zeros. */
typedef struct {
    const Observer *observers; /* for the run; NULL if nobody watches */

    char *paths[VIEW_FILE_COUNT];
    OutputFile *files[VIEW_FILE_COUNT];
    Recording *recording;
    Trace *trace;
    Progress progress;
    Observer chain[VIEW_FILE_COUNT + 1];
} SimViews;

void sim_views_add_flags(SimViews *views, GOptionContext *context);

/* Opens the files, none of which may be one of `inputs` (whose NULL entries are skipped). */
bool sim_views_open(SimViews *views, Invocation *invocation, const char *const *inputs,
                    size_t input_count);

/* Sets `observers`. The setting's network is the one whose nodes and ports they will be told of. */
bool sim_views_start(SimViews *views, Invocation *invocation, const RunSetting *setting);

/* Writes the files, and sets the exit code if it cannot. Call it before printing anything. */
void sim_views_finish(SimViews *views, Invocation *invocation, const Outcome *outcome);

void sim_views_clear(SimViews *views);

#endif
