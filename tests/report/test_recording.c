#include "support/testing.h"

#include "sim/report/drawing.h"
#include "sim/report/reel.h"

#include <math.h>

/* A history that can be worked out for any time: cell c changes at each multiple of its period. */
static int64_t value_at(uint32_t cell, uint64_t time, uint32_t periods) {
    return (int64_t)(time / (cell % periods + 1)) - 5;
}

static Reel *record(uint32_t cell_count, uint32_t periods, uint64_t end) {
    Reel *reel = reel_new();
    reel_add_cells(reel, cell_count, 0);
    for (uint64_t time = 0; time <= end; time++) {
        reel_advance(reel, time);
        for (uint32_t cell = 0; cell < cell_count; cell++) {
            reel_set(reel, cell, value_at(cell, time, periods));
        }
    }
    reel_finish(reel);
    return reel;
}

/* Returns the number of changes. */
static size_t replay(const Reel *reel, uint32_t periods) {
    g_autofree int64_t *cells = g_new0(int64_t, reel->cells->len);
    size_t count = 0;
    assert_in_range(reel->frames->len, 1, MOST_FRAMES);
    assert_int_equal(reel->frames->len, (reel->time + reel->stride - 1) / reel->stride + 1);
    for (uint32_t frame = 0; frame < reel->frames->len; frame++) {
        const GArray *changes = g_array_index(reel->frames, Frame, frame).changes;
        for (uint32_t i = 0; i < changes->len; i++, count++) {
            const Change *change = &g_array_index(changes, Change, i);
            assert_true(i == 0 || change[-1].cell < change->cell);
            cells[change->cell] = change->value;
        }
        const uint64_t time = MIN(frame * reel->stride, reel->time);
        for (uint32_t cell = 0; cell < reel->cells->len; cell++) {
            assert_int_equal(cells[cell], value_at(cell, time, periods));
        }
    }
    return count;
}

static void frames_are_exact_at_any_length(G_GNUC_UNUSED void **state) {
    static const uint64_t ENDS[] = {0, 1, 997, 998, 999, 1000, 1001, 1997, 100000};
    for (size_t i = 0; i < G_N_ELEMENTS(ENDS); i++) {
        g_autoptr(Reel) reel = record(300, 300, ENDS[i]);
        replay(reel, 300);
        assert_true(reel->stride == 1 || reel->frames->len >= MOST_FRAMES / 2);
    }
}

static void busy_runs_keep_to_the_budget(G_GNUC_UNUSED void **state) {
    const uint32_t cell_count = 20000;
    g_autoptr(Reel) reel = record(cell_count, 1, 900);
    assert_in_range(replay(reel, 1), MOST_CHANGES / 2, MOST_CHANGES + 2 * cell_count);
}

static void thinning_keeps_a_brief_dip(G_GNUC_UNUSED void **state) {
    g_autoptr(Reel) reel = reel_new();
    const uint64_t dip = 123456789;
    reel_set_share(reel, 1);
    reel_advance(reel, dip);
    reel_set_share(reel, 0.25);
    reel_advance(reel, dip + 1);
    reel_set_share(reel, 1);
    reel_advance(reel, UINT64_C(1) << 40);
    reel_finish(reel);
    assert_in_range(reel->frames->len, MOST_FRAMES / 2, MOST_FRAMES);
    for (uint32_t i = 0; i < reel->frames->len; i++) {
        const Frame *frame = &g_array_index(reel->frames, Frame, i);
        assert_true(frame->share == 1 && frame->most_share == 1);
        assert_true(frame->least_share == (i == dip / reel->stride + 1 ? 0.25 : 1));
    }
}

static void assert_apart_in_unit_square(const Drawing *drawing, uint32_t count) {
    for (uint32_t node = 0; node < count; node++) {
        const Spot spot = drawing->spots[node];
        assert_true(spot.x >= 0 && spot.x <= 1 && spot.y >= 0 && spot.y <= 1);
        for (uint32_t other = 0; other < node; other++) {
            assert_true(hypot(spot.x - drawing->spots[other].x, spot.y - drawing->spots[other].y) >
                        1e-5);
        }
    }
}

static void missing_positions_are_guessed(G_GNUC_UNUSED void **state) {
    static const Link LINKS[] = {{0, 1}, {1, 2}, {2, 3}};
    static const double POSITIONS[] = {-1e308, 0, 1e308, 0, NAN, NAN, 5, NAN, NAN, NAN};
    g_autoptr(Network) network = network_new(5, LINKS, G_N_ELEMENTS(LINKS));
    network->positions = g_memdup2(POSITIONS, sizeof POSITIONS);
    g_auto(Drawing) drawing = draw_network(network);
    assert_int_equal(drawing.guessed, 3);
    assert_true(drawing.spots[0].y == drawing.spots[1].y);
    assert_apart_in_unit_square(&drawing, 5);
}

/* Their nodes are twins, which layouts by distance put at one point. */
static void stars_and_cliques_are_spread_out(G_GNUC_UNUSED void **state) {
    static const struct {
        uint32_t nodes;
        uint32_t hubs;
    } SHAPES[] = {{2, 1},   {3, 1},   {3, 3},     {40, 1}, {40, 40},
                  {900, 1}, {900, 2}, {310, 310}, {9, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(SHAPES); i++) {
        g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
        for (Link link = {0, 0}; link.a < SHAPES[i].hubs; link.a++) {
            for (link.b = link.a + 1; link.b < SHAPES[i].nodes; link.b++) {
                g_array_append_val(links, link);
            }
        }
        g_autoptr(Network) network =
            network_new(SHAPES[i].nodes, (const Link *)links->data, links->len);
        g_auto(Drawing) drawing = draw_network(network);
        assert_apart_in_unit_square(&drawing, SHAPES[i].nodes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_are_exact_at_any_length),
        cmocka_unit_test(busy_runs_keep_to_the_budget),
        cmocka_unit_test(thinning_keeps_a_brief_dip),
        cmocka_unit_test(missing_positions_are_guessed),
        cmocka_unit_test(stars_and_cliques_are_spread_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
