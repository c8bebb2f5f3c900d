/* One machine's part of a sweep, and the files that carry parts to be merged. */
#ifndef SIM_SWEEP_SHARD_H
#define SIM_SWEEP_SHARD_H

#include "sim/sweep/plan.h"

enum {
    MOST_SHARDS = 100000
};

/* Part `number`, from 1, of `count`. Runs are dealt out in turn, so parts take about as long. */
typedef struct {
    uint64_t number;
    uint64_t count;
} Shard;

/* Reads `I/N`. */
bool shard_parse(const char *text, Shard *shard);

/* The part that mpirun or srun gave this process; the whole if neither started it. */
Shard shard_from_launcher(void);

uint64_t shard_run_count(Shard shard, uint64_t total);

/* The plan's number for one of the shard's runs. */
static inline uint64_t shard_run(Shard shard, uint64_t index) {
    return index * shard.count + shard.number - 1;
}

/* `runs.csv` gives `runs.2-of-4.csv`. */
char *shard_file_name(Shard shard, const char *path);

/* The line that comes before a part's CSV, and lets a merge check it. */
char *shard_label(Shard shard, const Plan *plan, const GPtrArray *rows);

/* The rows of the whole sweep, from all of its parts in any order or from its one whole CSV. Gives
 * NULL after reporting parts that are missing, repeated, altered or from another sweep. */
GPtrArray *shards_merge(char *const *paths, Diagnostics *diagnostics);

#endif
