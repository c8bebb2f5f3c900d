#include "sim/load/proximity.h"

#include "sim/load/size_limits.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Space is cut into cubes a little wider than the range, which hash into buckets. */
typedef struct {
    const Point *points;
    double range;
    double cell_width;
    bool flat;
    uint32_t bucket_mask;
    uint32_t *bucket_start;
    uint32_t *members; /* the points, bucket by bucket */
} CellGrid;

typedef struct {
    int64_t along[3];
} Cell;

static Cell cell_of(const CellGrid *grid, uint32_t point) {
    Cell cell;
    for (int axis = 0; axis < 3; axis++) {
        cell.along[axis] = (int64_t)floor(grid->points[point].along[axis] / grid->cell_width);
    }
    return cell;
}

/* Runs of 16 cells along x share a hash and get adjacent buckets, which spares the cache. */
static uint32_t bucket_of(const CellGrid *grid, Cell cell) {
    const uint64_t x = (uint64_t)cell.along[0];
    uint64_t hash = (x >> 4) * 0x9E3779B97F4A7C15U + (uint64_t)cell.along[1] * 0xC2B2AE3D27D4EB4FU +
                    (uint64_t)cell.along[2] * 0x165667B19E3779F9U;
    hash = (hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9U;
    return (uint32_t)((hash >> 32) + (x & 15)) & grid->bucket_mask;
}

static void fill_buckets(CellGrid *grid, uint32_t count) {
    const uint32_t bucket_count = 1U << g_bit_storage(count);
    grid->bucket_mask = bucket_count - 1;
    grid->bucket_start = g_new0(uint32_t, bucket_count + 1);
    grid->members = g_new(uint32_t, count);
    for (uint32_t point = 0; point < count; point++) {
        grid->bucket_start[bucket_of(grid, cell_of(grid, point))]++;
        grid->flat = grid->flat && grid->points[point].along[2] == grid->points[0].along[2];
    }
    for (uint32_t bucket = 0; bucket < bucket_count; bucket++) {
        grid->bucket_start[bucket + 1] += grid->bucket_start[bucket];
    }
    for (uint32_t point = count; point-- > 0;) {
        grid->members[--grid->bucket_start[bucket_of(grid, cell_of(grid, point))]] = point;
    }
}

static bool within_range(const Point *one, const Point *other, double range) {
    double square = 0;
    double magnitude = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double step = one->along[axis] - other->along[axis];
        square += step * step;
        magnitude += fabs(one->along[axis]);
    }
    const double reach = range * (1 + 1e-10) + 2 * DBL_EPSILON * magnitude;
    return square <= reach * reach;
}

static void link_into_cell(const CellGrid *grid, uint32_t point, Cell cell, GArray *links) {
    const uint32_t bucket = bucket_of(grid, cell);
    for (uint32_t at = grid->bucket_start[bucket]; at < grid->bucket_start[bucket + 1]; at++) {
        const Link link = {point, grid->members[at]};
        if (link.b <= point ||
            !within_range(&grid->points[point], &grid->points[link.b], grid->range)) {
            continue;
        }
        const Cell home = cell_of(grid, link.b);
        if (memcmp(&home, &cell, sizeof cell) == 0) { /* two nearby cells may share a bucket */
            g_array_append_val(links, link);
        }
    }
}

static int compare_far_ends(const void *left, const void *right) {
    const uint32_t one = ((const Link *)left)->b;
    const uint32_t other = ((const Link *)right)->b;
    return (one > other) - (one < other);
}

static void link_point(const CellGrid *grid, uint32_t point, GArray *links) {
    const uint32_t first = links->len;
    const Cell home = cell_of(grid, point);
    const int64_t depth = grid->flat ? 0 : 1;
    for (int64_t z = -depth; z <= depth; z++) {
        for (int64_t y = -1; y <= 1; y++) {
            for (int64_t x = -1; x <= 1; x++) {
                const Cell cell = {{home.along[0] + x, home.along[1] + y, home.along[2] + z}};
                link_into_cell(grid, point, cell, links);
            }
        }
    }
    if (links->len > first + 1) {
        qsort(&g_array_index(links, Link, first), links->len - first, sizeof(Link),
              compare_far_ends);
    }
}

bool link_within_range(const Point *points, uint32_t count, double range, GArray *links) {
    CellGrid grid = {.points = points, .range = range, .cell_width = 1.01 * range, .flat = true};
    fill_buckets(&grid, count);
    for (uint32_t point = 0; point < count && links->len <= MOST_LINKS; point++) {
        link_point(&grid, point, links);
    }
    g_free(grid.bucket_start);
    g_free(grid.members);
    return links->len <= MOST_LINKS;
}
