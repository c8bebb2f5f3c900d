/* The AVR's general-purpose I/O registers, through which a program talks to run_avr. */
#ifndef FIRMWARE_RIG_REGISTERS_H
#define FIRMWARE_RIG_REGISTERS_H

enum {
    RIG_CONSOLE = 0x3E,
    RIG_CLOCK = 0x4A, /* a write starts or ends a timing; four reads then give the cycle count */
    RIG_EXIT = 0x4B,
    RIG_STACK = 0x4B /* two reads give the most stack that a timing has used */
};

#endif
