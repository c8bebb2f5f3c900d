/* `ports:1,2/2,0/0,1`: each node's neighbours in port order. Unlike a list of links, this can give
 * every numbering of the ports. */
#ifndef SIM_LOAD_PORT_LISTS_H
#define SIM_LOAD_PORT_LISTS_H

#include "front/diagnostics.h"
#include "sim/network.h"

#define PORT_LISTS_PREFIX "ports:"

/* Gives NULL after reporting an error. */
Network *port_lists_build(const char *text, Diagnostics *diagnostics);

#endif
