/* Decides from the qualities of a draft's links which of them are links at all. */
#ifndef SIM_LOAD_QUALITY_H
#define SIM_LOAD_QUALITY_H

#include "sim/load/network_file.h"

/* With no floor, a pair is linked if either direction has a quality other than 0. With one, both
 * must reach it. */
bool apply_quality(const NetworkFile *file);

/* Whether a flag asks for qualities. Outside tables and matrices they are not read otherwise. */
static inline bool wants_quality(const FileOptions *options) {
    return options->has_floor || options->quality != NULL;
}

/* Reads a number, or a percentage. */
bool parse_quality(const char *text, double *quality);

#endif
