/* What a test program needs in order to run on the host or on any emulated target. */
#ifndef FIRMWARE_RIG_H
#define FIRMWARE_RIG_H

#include <stdint.h>

/* The program. The emulator exits with what it returns. */
int rig_main(void);

/* Prints a line of a name and a number. */
void rig_report(const char *name, uint32_t number);

/* Calls come in pairs, around what is timed. The difference is in cycles on AVR, in instructions
 * under QEMU, and 0 on the host. */
uint32_t rig_clock(void);

/* The most stack that anything timed has used; 0 on the host. */
uint16_t rig_deepest_stack(void);

#endif
