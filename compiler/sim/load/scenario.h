/* A network and its nodes' inputs, from users' files or from a family. */
#ifndef SIM_LOAD_SCENARIO_H
#define SIM_LOAD_SCENARIO_H

#include "front/diagnostics.h"
#include "model/domain.h"
#include "sim/network.h"

/* The command line's words, NULL or false where a flag was not given. */
typedef struct {
    char *graph;
    char *graph_format;
    char *header; /* "yes" or "no" */
    char *ends;
    char *range;
    char *quality;
    char *min_quality;
    char *inputs;
    char *column;
    char *attribute;
    char *scale;
    gboolean drop_missing;
    char *counts;
    char *place; /* "random" or "ordered" */
    char *values;
    gboolean random;
    uint64_t seed;
} ScenarioRequest;

typedef struct {
    Network *network;
    uint32_t *inputs; /* by node: the index of its value */
} Scenario;

typedef enum {
    SCENARIO_LOADED,
    SCENARIO_BAD_DATA,
    SCENARIO_BAD_USAGE,
} ScenarioStatus;

/* Leaves the scenario empty if it fails. Safe to call from several threads at once. */
ScenarioStatus scenario_load(const ScenarioRequest *request, const Domain *domain,
                             Scenario *scenario, Diagnostics *diagnostics);

void scenario_clear(Scenario *scenario);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scenario, scenario_clear)

#endif
