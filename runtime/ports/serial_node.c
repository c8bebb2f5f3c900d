/* A voting node whose ports are serial lines: copy it, and change read_input and show_output.
 *
 * It votes with two switches, and abstains while neither or both are closed. One lamp shows that
 * the network accepts, the other that it rejects, and both a tie. The Makefile here builds it for
 * three boards. */
#include "board.h"
#include "freqc_stream.h"
#include "vote.h"

typedef struct {
    freqc_stream_decoder decoder;
    uint8_t arriving[VOTE_FRAME_BYTES];
    uint8_t leaving[FREQC_STREAM_BYTES(VOTE_FRAME_BYTES)];
    size_t length; /* of what is leaving */
    size_t written;
} serial_line;

static vote_link node;
static vote_link_port ports[BOARD_MAX_PORTS];
static serial_line lines[BOARD_MAX_PORTS];

static int32_t read_input(void) {
    const uint8_t closed = board_switches();
    return closed == BOARD_YES  ? VOTE_IN_FAVOUR
           : closed == BOARD_NO ? VOTE_IN_AGAINST
                                : VOTE_IN_ABSTAIN;
}

static void show_output(vote_out output) {
    board_set_lamps(output == VOTE_OUT_ACCEPTED   ? BOARD_YES
                    : output == VOTE_OUT_REJECTED ? BOARD_NO
                                                  : BOARD_YES | BOARD_NO);
}

/* Returns whether a frame came. The link layer counts and ignores a damaged one. */
static bool receive(uint8_t port, uint32_t now) {
    serial_line *line = &lines[port];
    bool came = false;
    uint8_t byte;
    while (board_read(port, &byte)) {
        const size_t length =
            freqc_stream_decode(&line->decoder, byte, now, line->arriving, sizeof line->arriving);
        if (length != 0) {
            vote_link_receive(&node, port, line->arriving, length);
            came = true;
        }
    }
    return came;
}

/* Takes a frame only when the line is free, so that none grows old in a queue. */
static void transmit(uint8_t port) {
    serial_line *line = &lines[port];
    if (line->written == line->length) {
        uint8_t frame[VOTE_FRAME_BYTES];
        const size_t length = vote_link_send(&node, port, frame);
        line->length = length != 0 ? freqc_stream_encode(frame, length, line->leaving) : 0;
        line->written = 0;
    }
    while (line->written < line->length && board_write(port, line->leaving[line->written])) {
        line->written++;
    }
}

int main(void) {
    const uint8_t port_count = board_start();
    uint32_t polled = board_tick();
    uint32_t wait = 0;
    int32_t input = read_input();
    if (vote_link_init(&node, ports, port_count, NULL, input, polled) != FREQC_OK) {
        return 1;
    }
    for (;;) {
        const uint32_t now = board_tick();
        const int32_t reading = read_input();
        bool due = now - polled >= wait;
        if (reading != input) {
            input = reading;
            vote_link_set_input(&node, input);
            due = true;
        }
        for (uint8_t port = 0; port < port_count; port++) {
            due = receive(port, now) || due;
        }
        if (due) {
            wait = vote_link_poll(&node, now);
            polled = now;
            show_output(vote_link_output(&node));
        }
        for (uint8_t port = 0; port < port_count; port++) {
            transmit(port);
        }
    }
}
