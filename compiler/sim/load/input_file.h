/* Reads rows of node and value. */
#ifndef SIM_LOAD_INPUT_FILE_H
#define SIM_LOAD_INPUT_FILE_H

#include "front/diagnostics.h"
#include "sim/load/values.h"
#include "sim/network.h"

typedef struct {
    const Network *network;
    const GPtrArray *labels; /* by node, a second name that the file may use; or NULL */
    const ValueReader *values;
    const char *column; /* or NULL */
    bool drop_unknown;  /* rows for nodes that the network lacks */
} InputQuery;

/* Sets the inputs of the nodes that the file gives one. They all start as NO_INPUT. */
bool input_file_read(const Source *source, const InputQuery *query, uint32_t *inputs,
                     Diagnostics *diagnostics);

#endif
