#include "sim/sweep/pool.h"

#include "sim/report/progress.h"
#include "sim/rounds.h"
#include "sim/sweep/results.h"

#include <mpfr.h>

typedef struct {
    const Plan *plan;
    Shard shard;
    GPtrArray *rows;

    GMutex lock; /* over the fields below */
    uint32_t waiting;
    uint32_t done;
    bool failed;
    Diagnostics *diagnostics;
    Progress progress;
} Pool;

/* From the end, where the networks are largest, so that no thread is left with a long last run. */
static bool take_run(Pool *pool, uint32_t *index) {
    g_mutex_lock(&pool->lock);
    const bool taken = pool->waiting > 0 && !pool->failed;
    if (taken) {
        *index = --pool->waiting;
        progress_show(&pool->progress, "%u of %u runs done", pool->done, pool->rows->len);
    }
    g_mutex_unlock(&pool->lock);
    return taken;
}

static void do_run(Pool *pool, uint32_t index) {
    g_auto(Diagnostics) diagnostics = {0};
    g_auto(PlannedRun) run = {0};
    const bool loaded =
        plan_load_run(pool->plan, shard_run(pool->shard, index), &run, &diagnostics);
    if (loaded) {
        g_autoptr(Machine) machine = machine_new(run.program);
        g_auto(Outcome) outcome = run_rounds(machine, &run.scenario, pool->plan->max_rounds, NULL);
        pool->rows->pdata[index] = result_row_new(&run, &outcome);
    }
    g_mutex_lock(&pool->lock);
    pool->done++;
    if (!loaded && !pool->failed) {
        pool->failed = true;
        progress_erase(&pool->progress);
        diagnostics_flush(&diagnostics);
        report_error(pool->diagnostics, NULL, NO_SPAN, "the sweep stopped at %s, seed %lu",
                     run.graph, run.seed);
    }
    g_mutex_unlock(&pool->lock);
}

static gpointer work(gpointer context) {
    uint32_t index = 0;
    while (take_run(context, &index)) {
        do_run(context, index);
    }
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); /* which the evaluator may have filled */
    return NULL;
}

GPtrArray *run_shard(const Plan *plan, Shard shard, uint32_t jobs, Diagnostics *diagnostics) {
    const uint32_t count = (uint32_t)shard_run_count(shard, plan_run_count(plan));
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_set_size(rows, (gint)count);
    Pool pool = {.plan = plan,
                 .shard = shard,
                 .rows = rows,
                 .waiting = count,
                 .diagnostics = diagnostics,
                 .progress = progress_start()};
    g_mutex_init(&pool.lock);
    g_autoptr(GPtrArray) threads = g_ptr_array_new();
    for (uint32_t i = 1; i < MIN(jobs, count); i++) {
        GThread *thread = g_thread_try_new("sweep", work, &pool, NULL);
        if (thread != NULL) { /* fewer threads only take longer */
            g_ptr_array_add(threads, thread);
        }
    }
    work(&pool);
    for (uint32_t i = 0; i < threads->len; i++) {
        g_thread_join(threads->pdata[i]);
    }
    g_mutex_clear(&pool.lock);
    progress_erase(&pool.progress);
    return pool.failed ? NULL : g_steal_pointer(&rows);
}
