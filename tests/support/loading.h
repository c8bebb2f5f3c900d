/* Loads a scenario as the command line does, from flags and the texts of its files. */
#ifndef SUPPORT_LOADING_H
#define SUPPORT_LOADING_H

#include "sim/load/scenario.h"

/* `no` and `yes`; and -100..1000. */
extern const Domain VOTES;
extern const Domain READINGS;

typedef struct {
    ScenarioStatus status;
    Scenario scenario;
    Diagnostics diagnostics;
} Loaded;

void loaded_clear(Loaded *loaded);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Loaded, loaded_clear)

/* The flags are split as a shell would. `network` and `inputs`, where not NULL, become the files
 * of --graph and --inputs. With no inputs at all, they are --random. */
Loaded load_bytes(const Domain *domain, const char *flags, GBytes *network, GBytes *inputs);
Loaded load_texts(const Domain *domain, const char *flags, const char *network, const char *inputs);

/* Each node with its neighbours in port order, as `a:b,c b:a c:a`. To be freed. */
char *describe_ports(const Network *network);

/* As `a=yes b=no`. To be freed. */
char *describe_inputs(const Scenario *scenario, const Domain *domain);

/* Whether every port leads to another node's port that leads back, and no link is repeated. */
bool network_is_simple(const Network *network);

/* Whether it failed with an error, or else gave a simple network whose names find their nodes and
 * whose inputs are in the domain. */
bool loaded_is_sound(const Loaded *loaded, const Domain *domain);

#endif
