/* The flags that name a network and its nodes' inputs. */
#ifndef CLI_SCENARIO_OPTIONS_H
#define CLI_SCENARIO_OPTIONS_H

#include "sim/load/scenario.h"

/* Adds the flags to the context, whose parsing then fills the request. The request starts from all
 * zeros; this sets its seed to the default, 1. */
void scenario_options_add(GOptionContext *context, ScenarioRequest *request);

/* Frees the strings that parsing put into the request. */
void scenario_request_clear(ScenarioRequest *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScenarioRequest, scenario_request_clear)

#endif
