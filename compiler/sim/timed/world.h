/* The state of a timed run: nodes with their clocks, the links between them, and the frames in
 * flight. */
#ifndef SIM_TIMED_WORLD_H
#define SIM_TIMED_WORLD_H

#include "sim/timed/agenda.h"
#include "sim/timed/linked_node.h"
#include "sim/timed/run.h"

typedef struct {
    freqc_link *link;
    uint32_t input;
    uint32_t clock_offset;
    uint32_t clock_permille; /* its ticks in 1,000 true ones */
    uint64_t alarm;          /* when it asked to be polled, or UINT64_MAX */
    bool alive;
    bool due;
} Station;

typedef struct {
    const Network *network;
    const Conditions *conditions;
    Impairments impairments;
    Random random;
    LinkedEngine *engine;
    Medium *medium;
    Station *stations;
    bool *hears; /* by slot: whether frames reach it */
    Agenda alarms;
    uint8_t *frame;

    uint32_t *due; /* the nodes to poll in this moment */
    uint32_t due_count;

    uint64_t now;
    uint64_t frames;
    uint64_t bytes;
    uint64_t rejected[FREQC_REJECTION_CAUSES];
} World;

/* Boots every node, at time 0. No node's degree may be above the limit. */
World *world_new(const Machine *machine, const Scenario *scenario, const Conditions *conditions);
void world_free(World *world);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(World, world_free)

/* When a frame next arrives or a node wakes; UINT64_MAX in a network that is silent for good. */
uint64_t world_next_time(World *world);

void world_apply(World *world, const Event *event);

/* Delivers the frames of this moment, and polls the nodes that are due. Returns how many of those
 * ran a round; they are then the first in `due`. */
uint32_t world_advance(World *world);

/* Whether the slot's link joins two live nodes, both ways. */
bool world_link_works(const World *world, uint32_t slot);

/* Whether just the links that work are connected, and no node has a round to run or to wait for. */
bool world_at_rest(const World *world);

#endif
