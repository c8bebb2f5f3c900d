/* An emulated AVR. */
#ifndef FIRMWARE_CHIP_H
#define FIRMWARE_CHIP_H

#include <simavr/sim_avr.h>

enum {
    CHIP_HZ = 16000000
};

/* Loads an ELF file. The chip skips the time that it sleeps, and lasts as long as the process. */
avr_t *chip_new(const char *model, const char *path);

#endif
