#include "sim/report/drawing.h"

#include "sim/report/forces.h"

#include <math.h>

enum {
    LONGEST_ROW = 40
};

Spot spots_move_to_origin(Spot *spots, uint32_t count) {
    Spot least = {INFINITY, INFINITY};
    Spot size = {0, 0};
    for (uint32_t i = 0; i < count; i++) {
        least = (Spot){fmin(least.x, spots[i].x), fmin(least.y, spots[i].y)};
    }
    for (uint32_t i = 0; i < count; i++) {
        spots[i] = (Spot){spots[i].x - least.x, spots[i].y - least.y};
        size = (Spot){fmax(size.x, spots[i].x), fmax(size.y, spots[i].y)};
    }
    return size;
}

/* Puts each node with no position beside a neighbour, and those with no such neighbour in rows
 * underneath. `queue` starts with the `known` nodes. */
static void guess_spots(const Network *network, Spot *spots, uint32_t *queue, uint32_t known) {
    const Spot size = spots_move_to_origin(spots, network->node_count);
    const double side = fmax(size.x, size.y) > 0 ? fmax(size.x, size.y) : 1;
    const uint32_t columns = (uint32_t)ceil(2 * sqrt(network->node_count));
    const double step = side / columns;
    for (uint32_t next = 0; next < known; next++) {
        const uint32_t node = queue[next];
        for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
             slot++) {
            const uint32_t other = network->neighbour[slot];
            if (isnan(spots[other].x)) {
                spots[other] = (Spot){spots[node].x + step * cos(GOLDEN_ANGLE * known),
                                      spots[node].y + step * sin(GOLDEN_ANGLE * known)};
                queue[known++] = other;
            }
        }
    }
    for (uint32_t node = 0, stray = 0; node < network->node_count; node++) {
        if (isnan(spots[node].x)) {
            const uint32_t row = stray / columns;
            spots[node] = (Spot){step * (stray++ % columns), -step * (row + 3)};
        }
    }
}

static bool is_long_row(const Spot *spots, uint32_t count) {
    for (uint32_t node = 1; node < count; node++) {
        if (spots[node].y != spots[0].y || spots[node].x <= spots[node - 1].x) {
            return false;
        }
    }
    return count > LONGEST_ROW;
}

static void fold_row(Spot *spots, uint32_t count) {
    const uint32_t columns = (uint32_t)ceil(sqrt(2.5 * count));
    for (uint32_t node = 0; node < count; node++) {
        const uint32_t row = node / columns;
        const uint32_t along = node % columns;
        spots[node] = (Spot){row % 2 == 0 ? along : columns - 1 - along, -1.5 * row};
    }
}

Drawing draw_network(const Network *network) {
    const uint32_t count = network->node_count;
    Spot *spots = g_new0(Spot, count);
    g_autofree uint32_t *queue = g_new(uint32_t, count);
    uint32_t known = 0;
    for (uint32_t node = 0; network->positions != NULL && node < count; node++) {
        const double *position = &network->positions[2 * (size_t)node];
        spots[node] = (Spot){NAN, NAN};
        if (isfinite(position[0]) && isfinite(position[1])) {
            spots[node] = (Spot){position[0] / 4, position[1] / 4}; /* so that spans are finite */
            queue[known++] = node;
        }
    }
    Drawing drawing = {spots, count - known, known == count && is_long_row(spots, count)};
    const Spot span = spots_move_to_origin(spots, count);
    if (span.x == 0 && span.y == 0) {
        drawing.guessed = count;
        lay_out_by_forces(network, spots);
    } else if (drawing.folded) {
        fold_row(spots, count);
    } else {
        guess_spots(network, spots, queue, known);
    }
    const Spot size = spots_move_to_origin(spots, count);
    const double side = fmax(size.x, size.y);
    for (uint32_t node = 0; side > 0 && node < count; node++) {
        spots[node] = (Spot){spots[node].x / side, spots[node].y / side};
    }
    return drawing;
}

void drawing_clear(Drawing *drawing) {
    g_free(g_steal_pointer(&drawing->spots));
}
