/* The link layer over UDP, on POSIX systems. A port is a neighbour's address, and a datagram is a
 * frame. udp_node.c shows the loop. */
#ifndef FREQC_UDP_H
#define FREQC_UDP_H

#include "freqc_link.h"

#include <sys/socket.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    struct sockaddr_storage storage;
    socklen_t length;
} freqc_udp_address;

/* Reads HOST:PORT, or [HOST]:PORT for IPv6. `family` is AF_UNSPEC, or that of the node's own
 * address. Returns NULL, or what is wrong. */
const char *freqc_udp_resolve(freqc_udp_address *address, const char *text, int family);

bool freqc_udp_same(const freqc_udp_address *one, const freqc_udp_address *other);

/* Returns a bound socket that does not block, or -1 with errno set. */
int freqc_udp_open(const freqc_udp_address *own);

uint32_t freqc_udp_now_ms(void);

typedef struct {
    int socket;
    const freqc_udp_address *neighbours; /* by port, all different; other senders are ignored */
    uint8_t *buffer;
    size_t buffer_bytes; /* more than the longest frame, so that a longer datagram shows */
} freqc_udp;

/* Hands the link the datagrams that have come, polls it and sends its frames. Returns the timeout
 * for a poll(2) on the socket. A datagram that cannot be sent is lost, like any other. */
int freqc_udp_exchange(const freqc_udp *udp, freqc_link *link);

#ifdef __cplusplus
}
#endif

#endif
