/* Finds the name that a misspelt one was meant to be. */
#ifndef FRONT_SPELLING_H
#define FRONT_SPELLING_H

#include <stdint.h>

/* Start with `written` alone. */
typedef struct {
    const char *written;
    const char *best; /* NULL while no candidate is near enough */
    uint32_t distance;
} Spelling;

/* Of equally near candidates, the first is kept. */
void spelling_consider(Spelling *spelling, const char *candidate);

/* "; did you mean `yes`?" or "", for the caller to free. */
char *spelling_hint(const Spelling *spelling);

#endif
