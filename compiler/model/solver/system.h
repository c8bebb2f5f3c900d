/* A system of linear inequalities in the counts, over classes of input values. */
#ifndef MODEL_SOLVER_SYSTEM_H
#define MODEL_SOLVER_SYSTEM_H

#include "model/solver.h"

#include <isl/ctx.h>

/* What outlives a system. */
typedef struct {
    uint32_t domain_size;
    uint64_t budget; /* what is left */
    isl_ctx *isl;    /* NULL until it is needed */
    mpz_t *numbers;  /* reused for the entries of one system after another */
    size_t number_count;
} Workspace;

/* Gives false, and leaves nothing, if the budget does not cover the steps. */
bool workspace_spend(Workspace *workspace, uint64_t steps);
void workspace_clear(Workspace *workspace);

typedef struct {
    uint32_t index;
    mpz_t count;
} Share;

/* Counts of any size. An index may stand twice. */
typedef struct {
    GArray *shares;
    mpz_t total;
} Point;

void point_init(Point *point);
void point_clear(Point *point);
void point_reset(Point *point);
void point_add(Point *point, uint32_t index, mpz_srcptr count);
void point_set_single(Point *point, uint32_t index);
void point_copy(Point *point, const Point *original);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Point, point_clear)

/* The sum over all nodes of side * (weight - threshold), times the threshold's denominator, is at
 * least `least`. The weights are integers. */
typedef struct {
    const Form *weights;
    mpq_srcptr threshold;
    int side;
    mpz_srcptr least;
} Row;

/* One input value, with what a node that holds it adds to each row. */
typedef struct {
    uint32_t index;
    uint32_t reach; /* the next column is this many values on, and affine between; or 0 */
    mpz_t *entries;
} Column;

/* The columns are the ends of the stretches on which all rows are affine. Any other value is a mix
 * of two of them, which is as good wherever the counts may be scaled up. */
typedef struct {
    Workspace *workspace;
    const Row *rows;
    uint32_t row_count;
    GArray *columns;
} System;

/* Gives false if it is past the budget. One row must ask for a node or more. */
bool system_init(System *system, Workspace *workspace, const Row *rows, uint32_t row_count);
void system_clear(System *system);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(System, system_clear)

static inline Column *column_at(const GArray *columns, guint index) {
    return &g_array_index(columns, Column, index);
}

/* The columns that no other matches or beats in every row, or the first `most` + 1 that are found.
 */
GArray *system_best_columns(const System *system, uint32_t most);

/* For each row, the first column with its greatest entry. */
GArray *system_extreme_columns(const System *system);

/* Any solution, where each row's `least` is 0 or 1. It drops columns that no solution uses. */
SolverResult system_find_any(System *system, Point *point);

/* A solution with the fewest nodes, and fewer than `limit` unless that is NULL. With too many
 * classes it tries only some, among them those of `hint` if there is one, and does not say NONE. */
SolverResult system_find_least(const System *system, mpz_srcptr limit, const Point *hint,
                               Point *point);

#endif
