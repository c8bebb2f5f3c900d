/* A spec lowered for one engine: all that the emitter and the simulator need. */
#ifndef LOWER_PROGRAM_H
#define LOWER_PROGRAM_H

#include "lower/approximate/approximation.h"
#include "lower/census.h"

typedef struct {
    const Model *model;
    LowerOptions options;
    Table *table;   /* NULL for frequencies on the paper engine; see sim/interleaved.h */
    Census *census; /* NULL unless the nodes run that engine; `max` and `min` need only a tracker */
    size_t message_bytes;

    /* Equal for programs whose nodes can work together: it covers the engine, the table, the
     * inputs' and outputs' names and the message format. */
    uint32_t fingerprint;

    Approximation *approximation; /* NULL where the output is exact */
} Program;

/* Gives NULL after reporting errors. The model must outlive the program. */
Program *program_lower(const Model *model, const LowerOptions *options, Diagnostics *diagnostics);
void program_free(Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)

/* Whether the link layer may let a link rest while neither of its messages carries a transfer. That
 * bends lock-step, and docs/link-protocol.md shows it safe for cancel lanes, as docs/census.md does
 * for a census. */
static inline bool program_lets_links_rest(const Program *program) {
    return program->census != NULL ||
           (program->options.engine == ENGINE_CANCEL && program->table != NULL &&
            program->table->program.engine == FREQC_ENGINE_CANCEL &&
            program->table->program.tracker_count == 0);
}

#endif
