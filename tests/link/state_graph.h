/* States by 64-bit hash, and the steps between them that need no fault. */
#ifndef LINK_STATE_GRAPH_H
#define LINK_STATE_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct StateGraph StateGraph;

StateGraph *state_graph_new(void);
void state_graph_free(StateGraph *graph);

/* Numbers states from 0 in the order in which they are first seen. `bytes` is a multiple of 8. */
uint32_t state_graph_number(StateGraph *graph, const void *state, size_t bytes);
uint32_t state_graph_count(const StateGraph *graph);

void state_graph_add_step(StateGraph *graph, uint32_t from, uint32_t to);
void state_graph_mark_end(StateGraph *graph, uint32_t state);

/* Whether steps lead from every state to an end. */
bool state_graph_always_ends(const StateGraph *graph);

#endif
