/* A *job* is what one lane can do at a time: a test, or on the paper engine all the tests of a
 * family. A job gets a lane of its own wherever that costs no extra lane, as such a lane never
 * waits for another. The rest share lanes by their depth in the diagram. */
#include "lower/lanes.h"

#include <string.h>

enum {
    MOST_TRIAL_STEPS = 1 << 22
};

#define NONE UINT32_MAX

typedef struct {
    bool tracked;
    bool fixed;
    uint32_t lane; /* if it is fixed */
    uint32_t first_row;
} Job;

/* Arrays are by row of the diagram. */
typedef struct {
    const Diagram *diagram;
    uint32_t *order; /* the rows that can be reached, each before those that it leads to */
    uint32_t count;
    uint32_t *job_of;
    int64_t *multiplier;
    uint32_t *depth; /* among the shared lanes */
    Job *jobs;
    uint32_t job_count;
} Plan;

static void find_rows(Plan *plan) {
    const Diagram *diagram = plan->diagram;
    g_autofree bool *reached = g_new0(bool, diagram->rows->len + 1);
    if (!target_is_output(diagram->start)) {
        reached[diagram->start] = true;
    }
    for (uint32_t row = diagram->rows->len; row-- > 0;) {
        if (!reached[row]) {
            continue;
        }
        plan->order[plan->count++] = row;
        for (size_t i = 0; i < 3; i++) {
            const Target next = diagram_row(diagram, row)->next[i];
            if (!target_is_output(next)) {
                reached[next] = true;
            }
        }
    }
}

static bool pebbles_fit(const Family *family, uint64_t multiplier) {
    return multiplier <= FREQC_PAPER_MAX_TOP / family->top;
}

/* By family, the least multiplier that makes all its thresholds whole; -1 if that is too large. */
static int64_t *common_multipliers(const Plan *plan) {
    int64_t *multipliers = g_new0(int64_t, families_count(plan->diagram->families) + 1);
    SCOPED_INTEGER(common);
    for (uint32_t i = 0; i < plan->count; i++) {
        const Test *test = diagram_row(plan->diagram, plan->order[i])->test;
        int64_t *multiplier = &multipliers[test->family->id];
        if (*multiplier >= 0) {
            mpz_set_si(common, MAX(*multiplier, 1));
            mpz_lcm_ui(common, common, (uint64_t)test->denominator);
            *multiplier = pebbles_fit(test->family, mpz_get_ui(common)) ? mpz_get_si(common) : -1;
        }
    }
    return multipliers;
}

static void find_jobs(Plan *plan, Diagram *diagram, bool paper) {
    const uint32_t test_count = diagram->tests->len;
    const size_t key_count = (size_t)test_count + families_count(diagram->families);
    g_autofree int64_t *common = common_multipliers(plan);
    g_autofree uint32_t *known = g_new(uint32_t, key_count + 1);
    memset(known, 0xFF, key_count * sizeof *known);
    for (uint32_t i = 0; i < plan->count; i++) {
        const uint32_t row = plan->order[i];
        const Test *test = diagram_row(diagram, row)->test;
        const bool by_family = paper && common[test->family->id] > 0;
        if (paper && !pebbles_fit(test->family, (uint64_t)test->denominator)) {
            diagram_fail(diagram, test->span,
                         "on the paper engine this needs more than %d pebbles a node, which is the "
                         "limit; use rounder numbers, or the cancel engine",
                         FREQC_PAPER_MAX_TOP);
        }
        uint32_t *job = &known[by_family ? test_count + test->family->id : test->id];
        if (*job == NONE) {
            *job = plan->job_count++;
            plan->jobs[*job] = (Job){test->family->tracked, test->family->tracked, NONE, row};
        }
        plan->job_of[row] = *job;
        plan->multiplier[row] = by_family ? common[test->family->id] : test->denominator;
    }
}

/* Sets the depths, and returns the number of shared lanes. */
static uint32_t share_lanes(Plan *plan) {
    memset(plan->depth, 0, plan->diagram->rows->len * sizeof *plan->depth);
    uint32_t lane_count = 0;
    for (uint32_t i = 0; i < plan->count; i++) {
        const uint32_t row = plan->order[i];
        const bool shared = !plan->jobs[plan->job_of[row]].fixed;
        lane_count = MAX(lane_count, plan->depth[row] + shared);
        for (size_t verdict = 0; verdict < 3; verdict++) {
            const Target next = diagram_row(plan->diagram, row)->next[verdict];
            if (!target_is_output(next)) {
                const bool moves_on = shared && plan->job_of[next] != plan->job_of[row];
                plan->depth[next] = MAX(plan->depth[next], plan->depth[row] + moves_on);
            }
        }
    }
    return lane_count;
}

static void fix_jobs(Plan *plan) {
    uint32_t shared_lanes = share_lanes(plan);
    uint32_t free_jobs = 0;
    for (uint32_t job = 0; job < plan->job_count; job++) {
        free_jobs += !plan->jobs[job].fixed;
    }
    const bool lane_for_each = free_jobs <= shared_lanes;
    uint64_t steps = 0;
    for (Job *job = plan->jobs; job < plan->jobs + plan->job_count; job++) {
        if (job->fixed || lane_for_each) {
            job->fixed = true;
        } else if (steps < MOST_TRIAL_STEPS) {
            steps += plan->diagram->rows->len;
            job->fixed = true;
            const uint32_t needed = share_lanes(plan);
            job->fixed = needed < shared_lanes;
            shared_lanes = MIN(shared_lanes, needed);
        }
    }
}

static void number_lanes(Plan *plan, freqc_program *program) {
    uint32_t lane = 0;
    for (int32_t trackers = 1; trackers >= 0; trackers--) {
        for (Job *job = plan->jobs; job < plan->jobs + plan->job_count; job++) {
            if (job->fixed && job->tracked == trackers) {
                job->lane = lane++;
                program->tracker_count += job->tracked;
            }
        }
    }
    program->fixed_count = lane;
    program->lane_count = lane + share_lanes(plan);
}

static Target renumber(Target target, const uint32_t *place) {
    return target_is_output(target) ? target : place[target];
}

/* Row i is one of fixed lane i. The others follow lane by lane. */
static void write_rows(const Plan *plan, Table *table) {
    const freqc_program *program = &table->program;
    g_autofree uint32_t *lane_of = g_new0(uint32_t, plan->diagram->rows->len + 1);
    g_autofree uint32_t *place = g_new0(uint32_t, plan->diagram->rows->len + 1);
    g_autofree uint32_t *next_place = g_new0(uint32_t, program->lane_count + 1);
    next_place[0] = (uint32_t)program->fixed_count;
    for (uint32_t i = 0; i < plan->count; i++) {
        const uint32_t row = plan->order[i];
        const Job *job = &plan->jobs[plan->job_of[row]];
        lane_of[row] = job->fixed ? job->lane : (uint32_t)program->fixed_count + plan->depth[row];
        next_place[lane_of[row] + 1] += !job->fixed || job->first_row != row;
    }
    for (size_t lane = 0; lane < program->lane_count; lane++) {
        next_place[lane + 1] += next_place[lane];
    }
    /* Never NULL, since loops add to it even where a constant output has no rows. */
    table->rows = g_new(TableRow, MAX(1, plan->count));
    table->row_count = plan->count;
    for (uint32_t i = plan->count; i-- > 0;) {
        const uint32_t row = plan->order[i];
        const Job *job = &plan->jobs[plan->job_of[row]];
        const DiagramRow *from = diagram_row(plan->diagram, row);
        place[row] = job->fixed && job->first_row == row ? job->lane : next_place[lane_of[row]]++;
        table->rows[place[row]] =
            (TableRow){.test = from->test,
                       .lane = lane_of[row],
                       .multiplier = plan->multiplier[row],
                       .next = {renumber(from->next[0], place), renumber(from->next[1], place),
                                renumber(from->next[2], place)}};
    }
    table->start = renumber(plan->diagram->start, place);
}

static void plan_rows(Table *table, bool with_lanes) {
    const size_t room = table->diagram->rows->len + 1;
    g_autofree uint32_t *order = g_new0(uint32_t, room);
    g_autofree uint32_t *job_of = g_new0(uint32_t, room);
    g_autofree int64_t *multiplier = g_new0(int64_t, room);
    g_autofree uint32_t *depth = g_new0(uint32_t, room);
    g_autofree Job *jobs = g_new0(Job, room);
    Plan plan = {table->diagram, order, 0, job_of, multiplier, depth, jobs, 0};
    find_rows(&plan);
    if (with_lanes) {
        find_jobs(&plan, table->diagram, table->program.engine == FREQC_ENGINE_PAPER);
        fix_jobs(&plan);
        number_lanes(&plan, &table->program);
    } else {
        table->program.lane_count = 1;
    }
    write_rows(&plan, table);
}

void assign_lanes(Table *table) {
    plan_rows(table, true);
}

void list_rows(Table *table) {
    plan_rows(table, false);
}
