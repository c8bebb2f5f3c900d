/* A run as the report replays it. */
#ifndef SIM_REPORT_RECORDING_H
#define SIM_REPORT_RECORDING_H

#include "sim/observer.h"
#include "sim/report/reel.h"
#include "sim/report/run_setting.h"

/* A track is one cell of the reel for each node. assets/run.js knows these numbers too. */
typedef enum {
    TRACK_STATUS,
    TRACK_INPUT,
    TRACK_OUTPUT,
    TRACK_LANES, /* and on: a lane's charge, then the node that it points to less this node */
} Track;

typedef enum {
    STATUS_DOWN,
    STATUS_WRONG,
    STATUS_RIGHT,
} NodeStatus;

/* The input and the output of a node that is down. */
#define NO_VALUE INT64_MIN

typedef struct {
    RunSetting setting;
    uint32_t lane_count; /* the first lanes, as many as there is room for */
    Reel *reel;

    /* The links that have ever been down. After the tracks each has a cell, 1 while it is down. */
    GArray *faulty_links;
    GHashTable *cell_of_link;
} Recording;

Recording *recording_new(const RunSetting *setting);
Observer recording_observer(Recording *recording);
void recording_free(Recording *recording);

#endif
