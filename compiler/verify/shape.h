/* What must hold of every row of a table. Nodes that have not settled walk paths that no counts
 * lead along, and feed lanes from them, so these are not left to the proof of the possible paths.
 */
#ifndef VERIFY_SHAPE_H
#define VERIFY_SHAPE_H

#include "freqc_node.h"

/* A loop, a shared lane that falls along a path, or a weight that its lane cannot hold: a text for
 * the caller to free. NULL if there is none. */
char *table_shape_fault(const freqc_program *program);

#endif
