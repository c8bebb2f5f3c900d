/* Where a report draws the nodes. */
#ifndef SIM_REPORT_DRAWING_H
#define SIM_REPORT_DRAWING_H

#include "sim/network.h"

typedef struct {
    double x;
    double y;
} Spot;

typedef struct {
    Spot *spots;      /* by node, in the unit square */
    uint32_t guessed; /* how many nodes have no position of their own */
    bool folded;      /* the positions lie on one long line, which is drawn in rows */
} Drawing;

/* Keeps the network's own positions, and finds the rest. The same network gives the same result. */
Drawing draw_network(const Network *network);

void drawing_clear(Drawing *drawing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Drawing, drawing_clear)

/* Moves the spots so that their least x and y are 0, and returns their greatest. */
Spot spots_move_to_origin(Spot *spots, uint32_t count);

#endif
