/* Start-up for 32-bit boards with no C library. sections.ld defines the symbols. */
#ifndef PORTS_START_H
#define PORTS_START_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

extern uint32_t stack_top[];

/* Needs a stack. Gives the variables their first values, and calls main. */
void start(void);

#endif
