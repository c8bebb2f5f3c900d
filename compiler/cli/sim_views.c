#include "cli/sim_views.h"

#include "sim/report/page.h"

void sim_views_add_flags(SimViews *views, GOptionContext *context) {
    const GOptionEntry entries[] = {
        {"report", 0, 0, G_OPTION_ARG_FILENAME, &views->paths[VIEW_REPORT],
         "Write a page that replays the run", "FILE.html"},
        {"trace", 0, 0, G_OPTION_ARG_FILENAME, &views->paths[VIEW_TRACE],
         "Write every change of an input or an output", "FILE.csv"},
        G_OPTION_ENTRY_NULL,
    };
    g_option_context_add_main_entries(context, entries, NULL);
}

bool sim_views_open(SimViews *views, Invocation *invocation, const char *const *inputs,
                    size_t input_count) {
    g_autoptr(GError) error = NULL;
    return output_files_open(views->files, (const char *const *)views->paths, VIEW_FILE_COUNT,
                             inputs, input_count, &error) ||
           invocation_fail(invocation, EXIT_FAULTY_FILE, "%s", error->message);
}

static void add_observer(SimViews *views, size_t place, Observer observer) {
    observer.next = views->observers;
    views->chain[place] = observer;
    views->observers = &views->chain[place];
}

bool sim_views_start(SimViews *views, Invocation *invocation, const RunSetting *setting) {
    const Network *network = setting->network;
    if (views->files[VIEW_REPORT] != NULL) {
        if (network->node_count > MOST_REPORT_NODES || network->link_count > MOST_REPORT_LINKS) {
            return invocation_fail(invocation, EXIT_WRONG_USAGE,
                                   "--report draws up to %d nodes and %d links, and this network "
                                   "has %u and %u; --trace has no limit",
                                   MOST_REPORT_NODES, MOST_REPORT_LINKS, network->node_count,
                                   network->link_count);
        }
        views->recording = recording_new(setting);
        add_observer(views, VIEW_REPORT, recording_observer(views->recording));
    }
    if (views->files[VIEW_TRACE] != NULL) {
        views->trace = trace_new(setting, views->files[VIEW_TRACE]->stream);
        add_observer(views, VIEW_TRACE, trace_observer(views->trace));
    }
    views->progress = progress_start();
    if (views->progress.wanted) {
        add_observer(views, VIEW_FILE_COUNT, progress_observer(&views->progress, setting->timed));
    }
    return true;
}

void sim_views_finish(SimViews *views, Invocation *invocation, const Outcome *outcome) {
    progress_erase(&views->progress);
    if (views->recording != NULL) {
        g_autoptr(GString) page = g_string_new(NULL);
        reel_finish(views->recording->reel);
        append_page(page, views->recording, outcome);
        fputs(page->str, views->files[VIEW_REPORT]->stream);
    }
    g_autoptr(GError) error = NULL;
    if (!output_files_commit(views->files, VIEW_FILE_COUNT, &error)) {
        invocation_fail(invocation, EXIT_FAULTY_FILE, "%s", error->message);
    }
}

void sim_views_clear(SimViews *views) {
    progress_erase(&views->progress);
    recording_free(views->recording);
    trace_free(views->trace);
    for (size_t i = 0; i < VIEW_FILE_COUNT; i++) {
        output_file_free(views->files[i]);
        g_free(views->paths[i]);
    }
}
