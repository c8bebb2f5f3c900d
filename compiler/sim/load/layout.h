/* Tells where a network's table starts, and whether it holds links or positions. */
#ifndef SIM_LOAD_LAYOUT_H
#define SIM_LOAD_LAYOUT_H

#include "sim/load/network_file.h"
#include "sim/load/table.h"

/* Each takes a table whose body has been started. */
bool read_link_table(const NetworkFile *file, Table *table);
bool read_position_table(const NetworkFile *file, Table *table);

typedef struct {
    uint32_t along[3]; /* x, y and z, or longitude, latitude and height; the last may be absent */
    bool geographic;
} Axes;

bool find_axes(const Row *header, Axes *axes);

#endif
