#include "sim/report/progress.h"

#include <stdio.h>
#include <unistd.h>

enum {
    FIRST_WAIT_MICROSECONDS = 500000,
    WAIT_MICROSECONDS = 100000,
};

static const char ERASE_LINE[] = "\r\033[K";

Progress progress_start(void) {
    return (Progress){.wanted = isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0,
                      .due = g_get_monotonic_time() + FIRST_WAIT_MICROSECONDS};
}

void progress_show(Progress *progress, const char *format, ...) {
    if (!progress->wanted || g_get_monotonic_time() < progress->due) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s%s", ERASE_LINE, line);
    progress->shown = true;
    progress->due = g_get_monotonic_time() + WAIT_MICROSECONDS;
}

static void see_moment(void *context, uint64_t time, uint32_t right_count, uint32_t alive_count) {
    Progress *progress = context;
    progress_show(progress,
                  progress->timed ? "%lu ms: %u of %u right" : "round %lu: %u of %u right", time,
                  right_count, alive_count);
}

Observer progress_observer(Progress *progress, bool timed) {
    progress->timed = timed;
    return (Observer){.context = progress, .moment = see_moment};
}

void progress_erase(Progress *progress) {
    if (progress->shown) {
        fputs(ERASE_LINE, stderr);
        progress->shown = false;
    }
}
