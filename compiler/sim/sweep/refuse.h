#ifndef SIM_SWEEP_REFUSE_H
#define SIM_SWEEP_REFUSE_H

#include "front/diagnostics.h"

/* Reports an error that has no place in a file, and is false. */
#define REFUSE(diagnostics, ...) (report_error(diagnostics, NULL, NO_SPAN, __VA_ARGS__), false)

#endif
