/* The choices that turn one spec into different programs. All zeros are the defaults. */
#ifndef LOWER_OPTIONS_H
#define LOWER_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    ENGINE_CANCEL,
    ENGINE_PAPER,
    ENGINE_CENSUS,
    ENGINE_COUNT
} Engine;

enum {
    DEFAULT_MAX_NODES = 65535,
    DEFAULT_STAMP_BITS = 16
};

typedef struct {
    Engine engine;
    uint32_t charge_bits; /* 8, 16 or 32; 0 to suit the weights */
    uint32_t max_nodes;   /* of the census engine; 0 for DEFAULT_MAX_NODES */
    uint32_t capacity;    /* of a message, where less than its bits allow: for tests */
    uint32_t stamp_bits;  /* of the census engine: 8, 16 or 32; 0 for DEFAULT_STAMP_BITS */
    bool engine_is_named; /* otherwise, `output = frequencies` turns cancel into census */
    bool memory_may_grow; /* in `freqc sim`, which can run frequencies on the paper engine */
} LowerOptions;

static inline uint32_t options_max_nodes(const LowerOptions *options) {
    return options->max_nodes != 0 ? options->max_nodes : DEFAULT_MAX_NODES;
}

static inline const char *engine_name(Engine engine) {
    static const char *const NAMES[ENGINE_COUNT] = {"cancel", "paper", "census"};
    return NAMES[engine];
}

#endif
