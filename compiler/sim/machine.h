/* A program as the simulators run it: the runtime's own code behind the calls that generated C
 * offers. A machine may keep notes as it runs, so each thread makes its own. */
#ifndef SIM_MACHINE_H
#define SIM_MACHINE_H

#include "lower/program.h"

/* One lane of one node, for reports. */
typedef struct {
    int64_t charge; /* or pebbles, or the nodes in a bag; 0 for a tracker */
    int32_t port;   /* where its pointer leads; -1 for the node itself */
} LaneView;

typedef struct Machine Machine;

/* A node is `node_bytes` bytes aligned to 8, with no pointers, and may be copied and compared.
 * Inputs are indices. The calls that return int32_t give the runtime's status codes. */
struct Machine {
    const Program *program;
    size_t node_bytes;
    size_t message_bytes;
    size_t lane_count;

    int32_t (*init)(const Machine *machine, void *node, uint32_t input, size_t degree);
    int32_t (*set_input)(const Machine *machine, void *node, uint32_t input);
    int32_t (*step)(const Machine *machine, void *node, const uint8_t *in, uint8_t *out);

    /* Outputs are codes, equal where the outputs are. */
    int64_t (*output)(const Machine *machine, const void *node);
    void (*append_output)(const Machine *machine, int64_t code, GString *text);

    /* What a network with these counts must settle on: the evaluator's value, or for an
     * approximated spec the table's. */
    int64_t (*expected)(const Machine *machine, const Counts *counts);

    bool (*carries_transfer)(const Machine *machine, const uint8_t *message);
    LaneView (*view_lane)(const Machine *machine, const void *node, size_t lane);
    void (*destroy)(Machine *machine);
};

Machine *machine_new(const Program *program);
void machine_free(Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Machine, machine_free)

/* What the generated NAME_output returns. Only for frequencies is that not the output's code. */
int32_t machine_output_in_c(const Machine *machine, const void *node);

#endif
