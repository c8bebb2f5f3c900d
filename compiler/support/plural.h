#ifndef SUPPORT_PLURAL_H
#define SUPPORT_PLURAL_H

#include <stdint.h>

/* The ending of a counted noun. */
static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
