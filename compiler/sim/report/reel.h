/* The history of an array of numbers, in bounded space however long the run. Frame k holds the
 * cells that changed up to time k * stride. When there are too many frames or changes, frames are
 * merged in pairs and the stride doubles. */
#ifndef SIM_REPORT_REEL_H
#define SIM_REPORT_REEL_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    MOST_FRAMES = 1000,
    MOST_CHANGES = 2000000, /* beyond which frames are thinned, while there are FEWEST_FRAMES */
    FEWEST_FRAMES = 8,
};

typedef struct {
    uint32_t cell;
    int64_t value;
} Change;

typedef struct {
    GArray *changes; /* by rising cell */

    /* The extremes of the share of right nodes since the frame before, so that no dip is lost. */
    double least_share;
    double most_share;
    double share;
} Frame;

typedef struct {
    GArray *cells;  /* of int64_t: as they are now */
    GArray *framed; /* as the last frame left them */
    bool touched;
    GArray *frames;
    Frame open;
    size_t change_count;
    uint64_t stride;
    uint64_t time;
} Reel;

Reel *reel_new(void);
void reel_free(Reel *reel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reel, reel_free)

/* Adds cells that have held `value` from the start, and returns the first. */
uint32_t reel_add_cells(Reel *reel, uint32_t count, int64_t value);

/* Later calls happen at this time. */
void reel_advance(Reel *reel, uint64_t time);

static inline void reel_set(Reel *reel, uint32_t cell, int64_t value) {
    g_array_index(reel->cells, int64_t, cell) = value;
    reel->touched = true;
}

void reel_set_share(Reel *reel, double share);

/* Closes the last frame, whose time is `reel->time`. */
void reel_finish(Reel *reel);

#endif
