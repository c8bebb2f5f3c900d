/* Runs that every engine must get right. They fail the current cmocka test. */
#ifndef SUPPORT_CAMPAIGN_H
#define SUPPORT_CAMPAIGN_H

#include "sim/stepper.h"

/* Called after each round; gives what is wrong, or NULL. */
typedef const char *(*Invariant)(const Stepper *stepper);

/* Every connected graph of 1 to `most_nodes` nodes, with every assignment of inputs. Returns the
 * number of runs. */
uint64_t run_all_small_networks(const Machine *machine, uint32_t most_nodes);

/* One random network, whose inputs change both while it settles and after it has. The invariant may
 * be NULL. */
void run_random_network(const Machine *machine, Random *random, uint32_t most_nodes,
                        Invariant invariant);

#endif
