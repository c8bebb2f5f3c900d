/* A run as the page's script reads it. assets/run.js describes each key. */
#ifndef SIM_REPORT_PAGE_DATA_H
#define SIM_REPORT_PAGE_DATA_H

#include "sim/outcome.h"
#include "sim/report/recording.h"

/* Appends JSON that holds no `<`, so that nothing in it can end a script element. */
void append_page_data(GString *text, const Recording *recording, const Outcome *outcome);

#endif
