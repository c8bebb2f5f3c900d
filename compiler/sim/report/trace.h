/* Writes a run's changes as CSV. docs/simulator.md gives the columns. */
#ifndef SIM_REPORT_TRACE_H
#define SIM_REPORT_TRACE_H

#include "sim/observer.h"
#include "sim/report/run_setting.h"

#include <stdio.h>

typedef struct Trace Trace;

Trace *trace_new(const RunSetting *setting, FILE *stream);
Observer trace_observer(Trace *trace);
void trace_free(Trace *trace);

#endif
