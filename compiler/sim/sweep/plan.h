/* The runs of a sweep, numbered by family, then engine, then size, then seed. */
#ifndef SIM_SWEEP_PLAN_H
#define SIM_SWEEP_PLAN_H

#include "lower/program.h"
#include "sim/load/scenario.h"

enum {
    MOST_RUNS = 1000000
};

/* The families that one size describes, ending with NULL. */
extern const char *const SWEEP_FAMILIES[];

/* Start from all zeros. */
typedef struct {
    char **families;
    Engine engines[ENGINE_COUNT];
    Program *programs[ENGINE_COUNT]; /* in the order of `engines` */
    uint32_t engine_count;
    GArray *sizes; /* of uint32_t, rising */
    uint64_t first_seed;
    uint64_t seed_count;
    uint64_t max_rounds; /* 0 for no limit */

    /* Values and their relative weights; NULL for inputs drawn at random. */
    char **share_values;
    uint64_t *share_weights;
    bool ordered;
} Plan;

/* Each reads a flag's list, or reports what is wrong with it. */
bool plan_read_families(Plan *plan, const char *text, Diagnostics *diagnostics);
bool plan_read_engines(Plan *plan, const char *text, Diagnostics *diagnostics);
bool plan_read_sizes(Plan *plan, const char *text, Diagnostics *diagnostics);
bool plan_read_shares(Plan *plan, const char *text, Diagnostics *diagnostics);

uint64_t plan_run_count(const Plan *plan);

/* Tries each family at its largest size, so that a sweep that cannot end does not start. */
bool plan_check(const Plan *plan, Diagnostics *diagnostics);

/* Equal for plans that give the same rows. */
char *plan_fingerprint(const Plan *plan);

void plan_clear(Plan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plan, plan_clear)

typedef struct {
    const char *family;
    char *graph; /* as --graph would name it */
    const Program *program;
    uint64_t seed;
    Scenario scenario;
} PlannedRun;

/* Safe to call from several threads at once. */
bool plan_load_run(const Plan *plan, uint64_t index, PlannedRun *run, Diagnostics *diagnostics);

void planned_run_clear(PlannedRun *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlannedRun, planned_run_clear)

#endif
