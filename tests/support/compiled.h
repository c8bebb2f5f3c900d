/* A program's generated C, built with `cc -O2` against the runtime that --with-runtime writes, and
 * loaded into this process. Any warning, or other failure, aborts. */
#ifndef SUPPORT_COMPILED_H
#define SUPPORT_COMPILED_H

#include "sim/machine.h"

typedef struct {
    /* Its nodes run the generated code. Where outputs are not int32 codes, `output` is not of use.
     */
    Machine machine;

    /* The generated functions themselves. */
    int (*init)(void *node, int32_t input, size_t degree);
    int (*step)(void *node, const uint8_t *in, uint8_t *out);
    int (*set_input)(void *node, int32_t input);
    int32_t (*output)(const void *node);
    size_t node_size; /* sizeof NAME_node */

    Machine *simulated;
    void *library;
} Compiled;

Compiled *compiled_new(const Program *program);

/* With a fault planted: the one place in the C files that reads `sound` reads `faulty` instead. */
Compiled *compiled_with_fault(const Program *program, const char *sound, const char *faulty);

void compiled_free(Compiled *compiled);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Compiled, compiled_free)

#endif
