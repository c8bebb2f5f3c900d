/* Counts the rounds that an engine takes, for benchmarks and the tests of its bounds. Whatever goes
 * wrong here, a wrong output included, stops the program with a message. */
#ifndef SUPPORT_TIMING_H
#define SUPPORT_TIMING_H

#include "sim/rounds.h"
#include "support/specs.h"

typedef struct {
    Lowered lowered;
    Machine *machine;
} Contender;

Contender contender_new(const char *spec, LowerOptions options);
void contender_clear(Contender *contender);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Contender, contender_clear)

/* A spec for the sign of the sum of inputs in -most..most, which are then the lane's weights. The
 * caller frees it. */
char *sign_spec(int32_t most);

Scenario contender_scenario(const Contender *contender, ScenarioRequest request);

typedef struct {
    uint64_t rounds; /* from which every output is right for good */
    uint64_t quiet;  /* the last round with a change */
    uint64_t messages;
} Timing;

Timing time_cold_start(const Machine *machine, const Scenario *scenario);

/* Lets a connected network come to rest, and then gives it the `later` inputs. The first round
 * with those is round 1. Sets `root_count` to the roots that the first lane had at rest. */
Timing time_change(const Machine *machine, const Scenario *scenario, const uint32_t *later,
                   uint32_t *root_count);

/* Of a connected network. */
uint32_t network_diameter(const Network *network);

#endif
