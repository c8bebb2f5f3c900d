/* The choices that turn one spec into different programs. All zeros are the defaults. */
#ifndef LOWER_OPTIONS_H
#define LOWER_OPTIONS_H

#include <stdint.h>

typedef enum {
    ENGINE_CANCEL,
    ENGINE_PAPER,
    ENGINE_CENSUS,
    ENGINE_COUNT
} Engine;

enum {
    DEFAULT_MAX_NODES = 65535
};

typedef struct {
    Engine engine;
    uint32_t charge_bits; /* 8, 16 or 32; 0 to suit the weights */
    uint32_t max_nodes;   /* of the census engine; 0 for DEFAULT_MAX_NODES */
    uint32_t capacity;    /* of a message, where less than its bits allow: for tests */
} LowerOptions;

static inline const char *engine_name(Engine engine) {
    static const char *const NAMES[ENGINE_COUNT] = {"cancel", "paper", "census"};
    return NAMES[engine];
}

#endif
