/* A sweep as SVG: a panel for each family, with a series for each engine, on logarithmic axes. */
#ifndef SIM_SWEEP_PLOT_H
#define SIM_SWEEP_PLOT_H

#include "sim/sweep/growth.h"

/* `title` may be NULL. */
void append_plot(GString *text, const GArray *growths, Measure measure, const char *title);

#endif
