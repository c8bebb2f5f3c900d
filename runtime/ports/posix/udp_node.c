/* One node of a network over UDP. It reads new inputs from standard input, a number a line, and
 * prints its output whenever that changes. Named values are numbers from 0, in the spec's order.
 *
 *     freqc build my.freq --name vote --with-runtime -o out
 *     cc -Iout out/vote.c out/freqc_link.c freqc_udp.c udp_node.c -o udp_node
 *     ./udp_node 127.0.0.1:7001 2 127.0.0.1:7002 127.0.0.1:7003
 */
#include "freqc_udp.h"
#include "vote.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_PORTS = 64,
    MOST_LINE_BYTES = 64,
    EXIT_USAGE = 2
};

static const char USAGE[] =
    "usage: udp_node [-r RETRY_MS] [-l LIFETIME_MS] [-b HEARTBEAT_MS] [-m MISSES] [-w HOLD_MS]\n"
    "                [-f REFRESH_S] OWN_ADDRESS INPUT [NEIGHBOUR_ADDRESS]...\n";

typedef struct {
    vote_link link;
    vote_link_port ports[MOST_PORTS];
    freqc_udp_address own;
    freqc_udp_address neighbours[MOST_PORTS];
    char line[MOST_LINE_BYTES];
    size_t line_length; /* also of what did not fit */
} Node;

static bool complain(const char *subject, const char *fault) {
    fprintf(stderr, "udp_node: %s: %s\n", subject, fault);
    return false;
}

static bool read_number(const char *text, long least, long most, long *number) {
    char *end = NULL;
    errno = 0;
    *number = strtol(text, &end, 10);
    return (errno == 0 && end != text && end[strspn(end, " \t\r")] == '\0' && *number >= least &&
            *number <= most) ||
           complain(text, "not a whole number in range");
}

static bool read_timing(int count, char **words, freqc_link_timing *timing) {
    static const char LETTERS[] = "rlbwf";
    uint16_t *const fields[] = {&timing->retry_ms, &timing->lifetime_ms, &timing->heartbeat_ms,
                                &timing->hold_ms, &timing->refresh_s};
    /* The + ends the flags at the first operand, so that an input may be negative. */
    for (int flag; (flag = getopt(count, words, "+r:l:b:w:f:m:")) != -1;) {
        long number = 0;
        if (flag == '?' || !read_number(optarg, 0, flag == 'm' ? UINT8_MAX : UINT16_MAX, &number)) {
            return false;
        }
        if (flag == 'm') {
            timing->misses = (uint8_t)number;
        } else {
            *fields[strchr(LETTERS, flag) - LETTERS] = (uint16_t)number;
        }
    }
    return true;
}

static bool read_neighbour(Node *node, size_t port, const char *text) {
    if (port == MOST_PORTS) {
        return complain(text, "too many neighbours; raise MOST_PORTS");
    }
    freqc_udp_address *address = &node->neighbours[port];
    const char *fault = freqc_udp_resolve(address, text, node->own.storage.ss_family);
    for (size_t earlier = 0; fault == NULL && earlier <= port; earlier++) {
        if (freqc_udp_same(address, earlier < port ? &node->neighbours[earlier] : &node->own)) {
            fault = "this address is given twice";
        }
    }
    return fault == NULL || complain(text, fault);
}

static bool set_up(Node *node, int count, char **words) {
    freqc_link_timing timing = FREQC_DEFAULT_TIMING;
    long input = 0;
    if (!read_timing(count, words, &timing) || count - optind < 2 ||
        !read_number(words[optind + 1], INT32_MIN, INT32_MAX, &input)) {
        return false;
    }
    const char *fault = freqc_udp_resolve(&node->own, words[optind], AF_UNSPEC);
    if (fault != NULL) {
        return complain(words[optind], fault);
    }
    size_t port_count = 0;
    for (int i = optind + 2; i < count; i++) {
        if (!read_neighbour(node, port_count++, words[i])) {
            return false;
        }
    }
    const int status = vote_link_init(&node->link, node->ports, port_count, &timing, (int32_t)input,
                                      freqc_udp_now_ms());
    if (status == FREQC_BAD_TIMING) {
        return complain("timing", "-r and -l must be above 0, and -m at least 2");
    }
    return status == FREQC_OK || complain(words[optind + 1], "not an input of this spec");
}

static void end_line(Node *node) {
    long input = 0;
    if (node->line_length >= sizeof node->line) {
        complain("standard input", "a line is too long");
    } else if (node->line_length > 0) {
        node->line[node->line_length] = '\0';
        if (read_number(node->line, INT32_MIN, INT32_MAX, &input) &&
            vote_link_set_input(&node->link, (int32_t)input) != FREQC_OK) {
            complain(node->line, "not an input of this spec");
        }
    }
    node->line_length = 0;
}

/* Gives false at the end of the inputs. */
static bool read_input(Node *node) {
    char byte = 0;
    const bool more = read(STDIN_FILENO, &byte, 1) == 1;
    if (!more || byte == '\n') {
        end_line(node);
    } else if (node->line_length < sizeof node->line) {
        node->line[node->line_length++] = byte;
    }
    return more;
}

int main(int count, char **words) {
    static Node node;
    if (!set_up(&node, count, words)) {
        fputs(USAGE, stderr);
        return EXIT_USAGE;
    }
    uint8_t buffer[VOTE_FRAME_BYTES + 1];
    const freqc_udp udp = {freqc_udp_open(&node.own), node.neighbours, buffer, sizeof buffer};
    if (udp.socket < 0) {
        complain(words[optind], strerror(errno));
        return EXIT_FAILURE;
    }
    struct pollfd watched[] = {{udp.socket, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
    for (int64_t shown = INT64_MIN;;) {
        const int wait = freqc_udp_exchange(&udp, &node.link.base);
        const int32_t output = (int32_t)vote_link_output(&node.link);
        if (output != shown) {
            shown = output;
            printf("%ld\n", (long)output);
            fflush(stdout);
        }
        if (poll(watched, 2, wait) > 0 && watched[1].revents != 0 && !read_input(&node)) {
            watched[1].fd = -1;
        }
    }
}
