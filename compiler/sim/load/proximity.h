/* Links the points that lie within range of each other. */
#ifndef SIM_LOAD_PROXIMITY_H
#define SIM_LOAD_PROXIMITY_H

#include "sim/network.h"

#include <stdbool.h>

typedef struct {
    double along[3];
} Point;

/* Past this many ranges from the origin, a double no longer tells near from far. */
#define MOST_RANGES_FROM_ORIGIN 1e12

/* Appends to an array of Link, ordered by the lower node and then the higher, in time linear in
 * the points and links. Points exactly at the range are linked, whatever rounding their decimals
 * suffered. Fails past MOST_LINKS. */
bool link_within_range(const Point *points, uint32_t count, double range, GArray *links);

#endif
