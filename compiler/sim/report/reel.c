#include "sim/report/reel.h"

static void frame_clear(gpointer data) {
    g_array_unref(((Frame *)data)->changes);
}

static GArray *frames_new(void) {
    GArray *frames = g_array_new(FALSE, FALSE, sizeof(Frame));
    g_array_set_clear_func(frames, frame_clear);
    return frames;
}

Reel *reel_new(void) {
    Reel *reel = g_new(Reel, 1);
    *reel = (Reel){.cells = g_array_new(FALSE, FALSE, sizeof(int64_t)),
                   .framed = g_array_new(FALSE, FALSE, sizeof(int64_t)),
                   .frames = frames_new(),
                   .open = {.least_share = 1},
                   .stride = 1};
    return reel;
}

void reel_free(Reel *reel) {
    if (reel != NULL) {
        g_array_unref(reel->cells);
        g_array_unref(reel->framed);
        g_array_unref(reel->frames);
        g_free(reel);
    }
}

uint32_t reel_add_cells(Reel *reel, uint32_t count, int64_t value) {
    for (uint32_t i = 0; i < count; i++) {
        g_array_append_val(reel->cells, value);
        g_array_append_val(reel->framed, value);
    }
    return reel->cells->len - count;
}

void reel_set_share(Reel *reel, double share) {
    reel->open.share = share;
    reel->open.least_share = MIN(reel->open.least_share, share);
    reel->open.most_share = MAX(reel->open.most_share, share);
}

static void close_frame(Reel *reel) {
    Frame frame = reel->open;
    frame.least_share = MIN(frame.least_share, frame.share);
    frame.most_share = MAX(frame.most_share, frame.share);
    frame.changes = g_array_new(FALSE, FALSE, sizeof(Change));
    for (uint32_t cell = 0; reel->touched && cell < reel->cells->len; cell++) {
        const Change change = {cell, g_array_index(reel->cells, int64_t, cell)};
        if (change.value != g_array_index(reel->framed, int64_t, cell)) {
            g_array_index(reel->framed, int64_t, cell) = change.value;
            g_array_append_val(frame.changes, change);
        }
    }
    g_array_append_val(reel->frames, frame);
    reel->change_count += frame.changes->len;
    reel->touched = false;
    reel->open = (Frame){.least_share = 1, .share = frame.share};
}

static Frame merge_frames(const Frame *earlier, const Frame *later) {
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(Change));
    const Change *old = (const Change *)earlier->changes->data;
    uint32_t next_old = 0;
    for (uint32_t i = 0; i < later->changes->len; i++) {
        const Change change = g_array_index(later->changes, Change, i);
        for (; next_old < earlier->changes->len && old[next_old].cell <= change.cell; next_old++) {
            if (old[next_old].cell < change.cell) {
                g_array_append_val(changes, old[next_old]);
            }
        }
        g_array_append_val(changes, change);
    }
    for (; next_old < earlier->changes->len; next_old++) {
        g_array_append_val(changes, old[next_old]);
    }
    return (Frame){changes, MIN(earlier->least_share, later->least_share),
                   MAX(earlier->most_share, later->most_share), later->share};
}

/* Needs an odd number of frames: the first stays, and the rest pair up. */
static void thin(Reel *reel) {
    g_autoptr(GArray) old = reel->frames;
    reel->frames = frames_new();
    reel->change_count = 0;
    reel->stride *= 2;
    for (uint32_t i = 0; i < old->len; i += 2) {
        const Frame merged = merge_frames(&g_array_index(old, Frame, i == 0 ? 0 : i - 1),
                                          &g_array_index(old, Frame, i));
        g_array_append_val(reel->frames, merged);
        reel->change_count += merged.changes->len;
    }
}

void reel_advance(Reel *reel, uint64_t time) {
    while (time > reel->frames->len * reel->stride) {
        close_frame(reel);
        const uint32_t count = reel->frames->len;
        if (count % 2 == 1 && (count + 1 >= MOST_FRAMES ||
                               (reel->change_count > MOST_CHANGES && count > FEWEST_FRAMES))) {
            thin(reel);
        }
    }
    reel->time = time;
}

void reel_finish(Reel *reel) {
    close_frame(reel);
}
