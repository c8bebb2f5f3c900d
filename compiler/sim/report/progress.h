/* One line on a terminal that says how far a long run has come. Short runs show nothing. */
#ifndef SIM_REPORT_PROGRESS_H
#define SIM_REPORT_PROGRESS_H

#include "sim/observer.h"

#include <glib.h>

typedef struct {
    bool wanted; /* standard error is a terminal */
    bool shown;
    bool timed;
    int64_t due; /* on the monotonic clock */
} Progress;

Progress progress_start(void);

/* Rewrites the line, unless it is too soon. */
void progress_show(Progress *progress, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Shows the time, in milliseconds if `timed`, and how many nodes are right. */
Observer progress_observer(Progress *progress, bool timed);

void progress_erase(Progress *progress);

#endif
