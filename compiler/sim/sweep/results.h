/* A sweep's rows of CSV, one for each run. Summaries and plots are made from these rows alone, so
 * that they are the same whether the rows were just run or were merged from files. */
#ifndef SIM_SWEEP_RESULTS_H
#define SIM_SWEEP_RESULTS_H

#include "sim/outcome.h"
#include "sim/sweep/plan.h"

extern const char RESULT_HEADER[];

typedef enum {
    MEASURE_ROUNDS,
    MEASURE_QUIET,
    MEASURE_MESSAGES,
    MEASURE_BYTES,
    MEASURE_COUNT
} Measure;

/* Their columns' names, ending with NULL. */
extern const char *const MEASURE_NAMES[MEASURE_COUNT + 1];

/* What fits and plots need of a row. */
typedef struct {
    const char *family; /* one of SWEEP_FAMILIES */
    Engine engine;
    uint64_t nodes;
    uint64_t seed;
    bool correct;
    uint64_t measures[MEASURE_COUNT];
} Result;

/* Without a line end. */
char *result_row_new(const PlannedRun *run, const Outcome *outcome);

/* False if `result_row_new` cannot have written the row. */
bool result_parse(const char *row, Result *result);

#endif
