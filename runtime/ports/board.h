/* What serial_node.c needs of a board. To port it, write these functions. */
#ifndef PORTS_BOARD_H
#define PORTS_BOARD_H

#include <stdbool.h>
#include <stdint.h>

#define BOARD_MAX_PORTS 2

/* The bits of both the switches and the lamps. */
enum {
    BOARD_YES = 1,
    BOARD_NO = 2
};

/* Returns how many serial ports there are. Each runs at 9600 baud, 8N1. */
uint8_t board_start(void);

/* Sleeps until the next millisecond or so, and returns the time in milliseconds. It may wrap. */
uint32_t board_tick(void);

/* Neither waits. They give false if no byte has come, or if the transmitter is busy. */
bool board_read(uint8_t port, uint8_t *byte);
bool board_write(uint8_t port, uint8_t byte);

uint8_t board_switches(void);
void board_set_lamps(uint8_t lamps);

#endif
