/* What those who watch a run must know before it starts. */
#ifndef SIM_REPORT_RUN_SETTING_H
#define SIM_REPORT_RUN_SETTING_H

#include "sim/machine.h"
#include "sim/network.h"

typedef struct {
    const Machine *machine;
    const Network *network;
    const char *graph; /* the family or the file */
    uint64_t seed;
    bool timed; /* time is in milliseconds, not rounds */
} RunSetting;

#endif
