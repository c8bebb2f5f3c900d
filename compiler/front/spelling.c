#include "front/spelling.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_COMPARED = 32
};

static bool same_letter(char one, char other) {
    return g_ascii_tolower(one) == g_ascii_tolower(other);
}

/* Insertions, deletions, replacements and swaps of neighbours; case is free. */
static uint32_t edit_distance(const char *one, uint32_t rows, const char *other, uint32_t columns) {
    uint32_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (uint32_t i = 0; i <= rows; i++) {
        for (uint32_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            uint32_t least = cost[i - 1][j - 1] + !same_letter(one[i - 1], other[j - 1]);
            least = MIN(least, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(one[i - 1], other[j - 2]) &&
                same_letter(one[i - 2], other[j - 1])) {
                least = MIN(least, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = least;
        }
    }
    return cost[rows][columns];
}

void spelling_consider(Spelling *spelling, const char *candidate) {
    const uint32_t written = (uint32_t)strlen(spelling->written);
    const uint32_t length = (uint32_t)strlen(candidate);
    const uint32_t longer = MAX(written, length);
    if (longer > LONGEST_COMPARED) {
        return;
    }
    const uint32_t distance = edit_distance(spelling->written, written, candidate, length);
    const bool near = distance <= (longer + 1) / 3;
    if (near && (spelling->best == NULL || distance < spelling->distance)) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}

char *spelling_hint(const Spelling *spelling) {
    return spelling->best != NULL ? g_strdup_printf("; did you mean `%s`?", spelling->best)
                                  : g_strdup("");
}
