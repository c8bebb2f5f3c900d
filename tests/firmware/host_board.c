/* A board for serial_node.c on the host. Its one port is standard input and output, its switches
 * are the digit in the file $SWITCHES, and it prints its lamps on standard error. */
#include "board.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static int switches_file = -1;

uint8_t board_start(void) {
    const char *path = getenv("SWITCHES");
    switches_file = path != NULL ? open(path, O_RDONLY) : -1;
    if (switches_file < 0 || fcntl(STDIN_FILENO, F_SETFL, O_NONBLOCK) != 0) {
        perror("host_board");
        exit(EXIT_FAILURE);
    }
    return 1;
}

uint32_t board_tick(void) {
    struct timespec time = {0, 1000000};
    nanosleep(&time, NULL);
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint32_t)(time.tv_sec * 1000 + time.tv_nsec / 1000000);
}

bool board_read(uint8_t port, uint8_t *byte) {
    return read(STDIN_FILENO + port, byte, 1) == 1;
}

bool board_write(uint8_t port, uint8_t byte) {
    return write(STDOUT_FILENO + port, &byte, 1) == 1;
}

uint8_t board_switches(void) {
    char digit = '0';
    return pread(switches_file, &digit, 1, 0) == 1 ? (uint8_t)(digit - '0') : 0;
}

void board_set_lamps(uint8_t lamps) {
    fprintf(stderr, "%u\n", lamps);
}
