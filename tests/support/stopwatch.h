#ifndef SUPPORT_STOPWATCH_H
#define SUPPORT_STOPWATCH_H

#include <time.h>

/* Of this process, so that a busy machine matters less. */
static inline double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

#endif
