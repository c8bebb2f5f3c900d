#include "freqc_udp.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum {
    MOST_HOST_BYTES = 256,
    DATAGRAMS_PER_POLL = 256 /* so that a flood cannot keep the timers from running */
};

const char *freqc_udp_resolve(freqc_udp_address *address, const char *text, int family) {
    const char *colon = strrchr(text, ':');
    if (colon == NULL || colon == text || colon - text >= MOST_HOST_BYTES) {
        return "an address is HOST:PORT";
    }
    char *end = NULL;
    const long port = strtol(colon + 1, &end, 10);
    if (*end != '\0' || port < 1 || port > UINT16_MAX) {
        return "a UDP port is a number from 1 to 65535";
    }
    const size_t bracket = text[0] == '[' && colon[-1] == ']';
    char host[MOST_HOST_BYTES] = {0};
    memcpy(host, text + bracket, (size_t)(colon - text) - 2 * bracket);

    const struct addrinfo hints = {
        .ai_flags = AI_NUMERICSERV, .ai_family = family, .ai_socktype = SOCK_DGRAM};
    struct addrinfo *found = NULL;
    const int status = getaddrinfo(host, colon + 1, &hints, &found);
    if (status != 0) {
        return gai_strerror(status);
    }
    memcpy(&address->storage, found->ai_addr, found->ai_addrlen);
    address->length = found->ai_addrlen;
    freeaddrinfo(found);
    return NULL;
}

bool freqc_udp_same(const freqc_udp_address *one, const freqc_udp_address *other) {
    if (one->storage.ss_family != other->storage.ss_family) {
        return false;
    }
    if (one->storage.ss_family == AF_INET) {
        const struct sockaddr_in *left = (const struct sockaddr_in *)&one->storage;
        const struct sockaddr_in *right = (const struct sockaddr_in *)&other->storage;
        return left->sin_port == right->sin_port && left->sin_addr.s_addr == right->sin_addr.s_addr;
    }
    const struct sockaddr_in6 *left = (const struct sockaddr_in6 *)&one->storage;
    const struct sockaddr_in6 *right = (const struct sockaddr_in6 *)&other->storage;
    return left->sin6_port == right->sin6_port && left->sin6_scope_id == right->sin6_scope_id &&
           memcmp(&left->sin6_addr, &right->sin6_addr, sizeof left->sin6_addr) == 0;
}

int freqc_udp_open(const freqc_udp_address *own) {
    const int on = 1;
    const int descriptor = socket(own->storage.ss_family, SOCK_DGRAM, 0);
    if (descriptor >= 0 &&
        (fcntl(descriptor, F_SETFL, O_NONBLOCK) != 0 ||
         fcntl(descriptor, F_SETFD, FD_CLOEXEC) != 0 ||
         setsockopt(descriptor, SOL_SOCKET, SO_TIMESTAMP, &on, sizeof on) != 0 ||
         bind(descriptor, (const struct sockaddr *)&own->storage, own->length) != 0)) {
        const int cause = errno;
        close(descriptor);
        errno = cause;
        return -1;
    }
    return descriptor;
}

uint32_t freqc_udp_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000 + (uint32_t)(now.tv_nsec / 1000000);
}

/* How long the datagram lay in the socket, by the stamp that the kernel gave it. */
static int64_t queued_ms(struct msghdr *message) {
    const struct cmsghdr *control = CMSG_FIRSTHDR(message);
    if (control == NULL || control->cmsg_level != SOL_SOCKET ||
        control->cmsg_type != SCM_TIMESTAMP) {
        return 0;
    }
    struct timeval arrival;
    struct timeval now;
    memcpy(&arrival, CMSG_DATA(control), sizeof arrival);
    gettimeofday(&now, NULL);
    return (int64_t)(now.tv_sec - arrival.tv_sec) * 1000 + (now.tv_usec - arrival.tv_usec) / 1000;
}

/* Gives false when there is no datagram. A process can be stopped for any time, so half of a
 * frame's lifetime is allowed to the socket's queue, and half is left to the network. */
static bool receive_one(const freqc_udp *udp, freqc_link *link) {
    freqc_udp_address sender;
    union {
        struct cmsghdr alignment;
        uint8_t bytes[CMSG_SPACE(sizeof(struct timeval))];
    } control;
    struct iovec body = {udp->buffer, udp->buffer_bytes};
    struct msghdr message = {.msg_name = &sender.storage,
                             .msg_namelen = sizeof sender.storage,
                             .msg_iov = &body,
                             .msg_iovlen = 1,
                             .msg_control = &control,
                             .msg_controllen = sizeof control};
    const ssize_t length = recvmsg(udp->socket, &message, 0);
    if (length < 0) {
        return false;
    }
    if (queued_ms(&message) > link->timing.lifetime_ms / 2) {
        return true;
    }
    for (size_t port = 0; port < link->port_count; port++) {
        if (freqc_udp_same(&sender, &udp->neighbours[port])) {
            freqc_link_receive(link, port, udp->buffer, (size_t)length);
        }
    }
    return true;
}

int freqc_udp_exchange(const freqc_udp *udp, freqc_link *link) {
    int left = DATAGRAMS_PER_POLL;
    while (left > 0 && receive_one(udp, link)) {
        left--;
    }
    const uint32_t wait = freqc_link_poll(link, freqc_udp_now_ms());
    for (size_t port = 0; port < link->port_count; port++) {
        const freqc_udp_address *neighbour = &udp->neighbours[port];
        size_t length;
        while ((length = freqc_link_send(link, port, udp->buffer)) != 0) {
            sendto(udp->socket, udp->buffer, length, 0,
                   (const struct sockaddr *)&neighbour->storage, neighbour->length);
        }
    }
    return wait > INT_MAX ? -1 : (int)wait;
}
