#include "link/state_graph.h"

#include <glib.h>
#include <string.h>

#define NO_STEP UINT32_MAX

/* The steps into a state form a list. */
typedef struct {
    uint32_t from;
    uint32_t next;
} Step;

typedef struct {
    uint64_t hash; /* 0 for a free place */
    uint32_t number;
} Place;

struct StateGraph {
    Place *places; /* open addressing, with a power of 2 of them */
    size_t place_count;
    GArray *first_step; /* by state */
    GArray *steps;
    GArray *ends;
};

StateGraph *state_graph_new(void) {
    StateGraph *graph = g_new(StateGraph, 1);
    *graph = (StateGraph){g_new0(Place, 1), 1, g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                          g_array_new(FALSE, FALSE, sizeof(Step)),
                          g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    return graph;
}

void state_graph_free(StateGraph *graph) {
    g_free(graph->places);
    g_array_unref(graph->first_step);
    g_array_unref(graph->steps);
    g_array_unref(graph->ends);
    g_free(graph);
}

static uint64_t hash_of(const uint8_t *state, size_t bytes) {
    uint64_t hash = 0;
    for (size_t at = 0; at < bytes; at += sizeof hash) {
        uint64_t word;
        memcpy(&word, state + at, sizeof word);
        const __uint128_t product = (__uint128_t)(hash ^ word ^ at) * UINT64_C(0x9E3779B97F4A7C15);
        hash = (uint64_t)product ^ (uint64_t)(product >> 64);
    }
    return hash != 0 ? hash : 1;
}

static Place *place_of(const StateGraph *graph, uint64_t hash) {
    for (uint64_t at = hash;; at++) {
        Place *place = &graph->places[at & (graph->place_count - 1)];
        if (place->hash == 0 || place->hash == hash) {
            return place;
        }
    }
}

static void grow(StateGraph *graph) {
    g_autofree Place *old = graph->places;
    graph->place_count *= 2;
    graph->places = g_new0(Place, graph->place_count);
    for (size_t i = 0; i < graph->place_count / 2; i++) {
        if (old[i].hash != 0) {
            *place_of(graph, old[i].hash) = old[i];
        }
    }
}

uint32_t state_graph_count(const StateGraph *graph) {
    return graph->first_step->len;
}

uint32_t state_graph_number(StateGraph *graph, const void *state, size_t bytes) {
    if (2 * (size_t)state_graph_count(graph) >= graph->place_count) {
        grow(graph);
    }
    const uint64_t hash = hash_of(state, bytes);
    Place *place = place_of(graph, hash);
    if (place->hash == 0) {
        const uint32_t none = NO_STEP;
        *place = (Place){hash, state_graph_count(graph)};
        g_array_append_val(graph->first_step, none);
    }
    return place->number;
}

void state_graph_add_step(StateGraph *graph, uint32_t from, uint32_t to) {
    uint32_t *first = &g_array_index(graph->first_step, uint32_t, to);
    const Step step = {from, *first};
    *first = graph->steps->len;
    g_array_append_val(graph->steps, step);
}

void state_graph_mark_end(StateGraph *graph, uint32_t state) {
    g_array_append_val(graph->ends, state);
}

bool state_graph_always_ends(const StateGraph *graph) {
    g_autofree bool *ends = g_new0(bool, state_graph_count(graph));
    g_autofree uint32_t *found = g_new(uint32_t, state_graph_count(graph));
    uint32_t found_count = 0;
    for (; found_count < graph->ends->len; found_count++) {
        found[found_count] = g_array_index(graph->ends, uint32_t, found_count);
        ends[found[found_count]] = true;
    }
    for (uint32_t i = 0; i < found_count; i++) {
        for (uint32_t at = g_array_index(graph->first_step, uint32_t, found[i]); at != NO_STEP;) {
            const Step step = g_array_index(graph->steps, Step, at);
            if (!ends[step.from]) {
                ends[step.from] = true;
                found[found_count++] = step.from;
            }
            at = step.next;
        }
    }
    return found_count == state_graph_count(graph);
}
