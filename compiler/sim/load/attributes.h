/* The attributes of nodes and links in GraphML, GML and DOT, and which of them matter. */
#ifndef SIM_LOAD_ATTRIBUTES_H
#define SIM_LOAD_ATTRIBUTES_H

#include "sim/load/network_file.h"

typedef struct {
    GPtrArray *names;
    /* Sets the text to an attribute's value, which is empty where the node or link has none. */
    void (*fetch)(const void *data, const char *name, uint32_t element, GString *text);
    const void *data;
} Attributes;

/* Each adds to a draft that has its nodes and links. `key` is the attribute that names the nodes.
 */
bool take_node_attributes(const NetworkFile *file, const Attributes *attributes, const char *key);
bool take_link_attributes(const NetworkFile *file, const Attributes *attributes);

#endif
