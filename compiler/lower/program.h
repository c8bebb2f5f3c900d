/* A spec lowered for one engine: all that the emitter and the simulator need. */
#ifndef LOWER_PROGRAM_H
#define LOWER_PROGRAM_H

#include "lower/table.h"

typedef struct {
    const Model *model;
    LowerOptions options;
    Table *table;
    size_t message_bytes;

    /* Equal for programs whose nodes can work together: it covers the engine, the table, the
     * inputs' and outputs' names and the message format. */
    uint32_t fingerprint;
} Program;

/* Gives NULL after reporting errors. The model must outlive the program. */
Program *program_lower(const Model *model, const LowerOptions *options, Diagnostics *diagnostics);
void program_free(Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)

#endif
