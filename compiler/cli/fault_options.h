/* The flags that make `freqc sim` run the link layer. */
#ifndef CLI_FAULT_OPTIONS_H
#define CLI_FAULT_OPTIONS_H

#include "cli/invocation.h"
#include "sim/timed/run.h"

typedef enum {
    FAULT_LOSS,
    FAULT_DUPLICATE,
    FAULT_CORRUPT,
    FAULT_DELAY,
    FAULT_EVENTS,
    FAULT_HEARTBEAT,
    FAULT_REFRESH,
    FAULT_MAX_TIME,
    FAULT_FLAG_COUNT
} FaultFlag;

/* Start from all zeros. */
typedef struct {
    char *words[FAULT_FLAG_COUNT]; /* NULL where a flag was not given */
    Conditions conditions;
} FaultRequest;

void fault_options_add(GOptionContext *context, FaultRequest *request);
bool faults_requested(const FaultRequest *request);

/* Fills in the conditions, but for their schedule. */
bool fault_options_read(Invocation *invocation, FaultRequest *request, uint64_t seed);

/* Reads the file of --events, if there is one. It may add links to the network. */
bool fault_events_load(Invocation *invocation, FaultRequest *request, Network *network);

void fault_request_clear(FaultRequest *request);

#endif
