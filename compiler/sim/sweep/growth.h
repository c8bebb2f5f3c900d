/* How a cost grows with the number of nodes, for each family and engine of a sweep. */
#ifndef SIM_SWEEP_GROWTH_H
#define SIM_SWEEP_GROWTH_H

#include "sim/sweep/results.h"

/* The runs of one size. */
typedef struct {
    double nodes;
    double mean;
    double low; /* the 10th and 90th percentiles */
    double high;
} Sample;

typedef struct {
    const char *family;
    Engine engine;

    /* By rising size. Left out are sizes whose mean is 0, which has no logarithm, and sizes with a
     * run that did not end right, where the others would understate the cost. */
    GArray *samples;
    uint32_t failed_sizes;

    /* mean = factor * nodes ^ exponent, by least squares on the logarithms. */
    double factor;
    double exponent; /* NaN with fewer than two samples */
    double error;    /* the exponent's standard error; NaN with fewer than three */
} Growth;

/* An array of Growth, in the order of the results, which is an array of Result. */
GArray *growths_new(const GArray *results, Measure measure);

/* A table for a terminal. */
void append_growths(GString *text, const GArray *growths, Measure measure);

#endif
