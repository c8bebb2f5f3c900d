/* The report: one HTML page that replays a run, and loads nothing. */
#ifndef SIM_REPORT_PAGE_H
#define SIM_REPORT_PAGE_H

#include "sim/outcome.h"
#include "sim/report/recording.h"

enum {
    MOST_REPORT_NODES = 100000,
    MOST_REPORT_LINKS = 1000000,
};

/* The recording's reel must be finished. */
void append_page(GString *text, const Recording *recording, const Outcome *outcome);

#endif
