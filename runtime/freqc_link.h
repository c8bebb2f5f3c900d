/* The link layer: runs an engine on a network that has no rounds, loses frames and changes.
 *
 * Some time after the last fault or change, every node of each connected part outputs the spec's
 * value for that part's inputs. docs/link.md says what that rests on.
 *
 * It does no I/O. The caller owns the storage and the clock, and loops:
 *
 *     for each frame that came in:  freqc_link_receive(link, port, frame, length);
 *     wait = freqc_link_poll(link, now);
 *     for each port:                while ((length = freqc_link_send(link, port, frame)) != 0) ...
 *     sleep until a frame comes, an input changes or `wait` ms have passed
 *
 * Generated code has these calls with the spec's own types: vote_link_poll and so on. Calls on one
 * link must not overlap, so make none from an interrupt: hand its frames over through
 * freqc_queue.h. */
#ifndef FREQC_LINK_H
#define FREQC_LINK_H

#include "freqc_link_frame.h"
#include "freqc_queue.h"
#include "freqc_stream.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    FREQC_BAD_PORT = -16,
    FREQC_BAD_TIMING = -17,
    FREQC_REJECTED = -18 /* the frame was counted, and otherwise ignored */
};

typedef enum {
    FREQC_REJECTED_FORMAT,  /* of the wrong length, kind or version */
    FREQC_REJECTED_CHECK,   /* corrupt, or from another spec or engine */
    FREQC_REJECTED_STALE,   /* overtaken, or from before a reboot */
    FREQC_REJECTED_MESSAGE, /* sound as a frame, but refused by the engine */
    FREQC_REJECTION_CAUSES
} freqc_link_rejection;

typedef struct {
    /* Silence for this long brings a resend. A little more than a round trip is best. */
    uint16_t retry_ms;

    /* Every frame is received within this time of freqc_link_send, or never: by any node's clock,
     * with the time in queues included. Exactness rests on it. A node is silent for twice this
     * after it starts, and runs at most FREQC_ROUNDS_PER_LIFETIME rounds and restarts in it. */
    uint16_t lifetime_ms;

    /* 0 turns the heartbeat off, and the caller must then report ports that go down. */
    uint16_t heartbeat_ms;

    /* A change of output is shown once it has lasted this long. */
    uint16_t hold_ms;

    /* Restarts the computation after this many seconds, or never for 0. That heals a corrupt frame
     * that passed the check. It must be well above the time that the network takes to settle. */
    uint16_t refresh_s;

    /* A neighbour is gone after this many silent heartbeats: at least 2. */
    uint8_t misses;
} freqc_link_timing;

#define FREQC_DEFAULT_TIMING                                                                       \
    { 50, 500, 1000, 0, 0, 5 }

#define FREQC_ROUNDS_PER_LIFETIME 100

/* From freqc_link_poll: nothing is due until the next frame or call. */
#define FREQC_FOREVER UINT32_MAX

typedef struct freqc_link freqc_link;

/* What the link layer needs of an engine; generated code supplies it, in FREQC_FLASH. The calls
 * find their node beside the link, and return the runtime's status codes. */
typedef struct {
    uint32_t fingerprint;
    size_t message_bytes;
    int (*init)(freqc_link *link, int32_t input, size_t degree);
    int (*set_input)(freqc_link *link, int32_t input);

    /* A step that succeeds returns 1 if it changed the node's bytes, and 0 if not. */
    int (*step)(freqc_link *link, const uint8_t *in, uint8_t *out);
    int32_t (*output)(const freqc_link *link);

    /* Whether the neighbour may read this message in any number of rounds. With NULL, the engine
     * gets strict lock-step, and a frame crosses every link in every round. */
    bool (*repeatable)(const freqc_link *link, const uint8_t *message);
} freqc_link_engine;

/* The fields of these two are the link layer's own. */
typedef struct {
    uint8_t state;
    uint8_t sent; /* the number of the newest message or restart */
    uint8_t got;  /* that of the neighbour's, with none missing before it */
    uint8_t inbox;
    uint8_t outbox;
    uint8_t ticks;   /* of the retry timer, spent waiting */
    uint8_t silence; /* in heartbeats */
} freqc_link_port;

struct freqc_link {
    freqc_link_timing timing;
    freqc_port port_count;
    uint8_t phase;
    uint8_t rounds_left; /* in this lifetime */
    uint16_t timers[4];
    uint16_t rejected[FREQC_REJECTION_CAUSES];
    const freqc_link_engine *engine;
    freqc_link_port *ports; /* the messages lie after the last of them */
    int32_t input;
    int32_t output;
    uint32_t now;
    uint32_t held_ms;
    uint32_t unrefreshed_ms;
};

/* The storage that one port takes. */
#define FREQC_PORT_BYTES(message_bytes) (sizeof(freqc_link_port) + (size_t)4 * (message_bytes))

/* `ports` is `port_count` times FREQC_PORT_BYTES, and must last as long as the link. The timing is
 * copied, and NULL stands for FREQC_DEFAULT_TIMING. All ports start open. Fails with
 * FREQC_BAD_TIMING, FREQC_BAD_INPUT or FREQC_BAD_DEGREE, and the link is then not to be used. */
int freqc_link_init(freqc_link *link, const freqc_link_engine *engine, void *ports,
                    size_t port_count, const freqc_link_timing *timing, int32_t input,
                    uint32_t now_ms);

/* Takes any bytes, and copies what it keeps. Fails with FREQC_BAD_PORT or FREQC_REJECTED. */
int freqc_link_receive(freqc_link *link, size_t port, const uint8_t *frame, size_t length);

/* Runs the timers and the rounds that are due, and returns the most milliseconds that may pass
 * before the next call. Call it also after receiving, setting the input, or opening or closing a
 * port. The clock may wrap, but must not go back. */
uint32_t freqc_link_poll(freqc_link *link, uint32_t now_ms);

/* Writes the port's next frame, of at most FREQC_FRAME_BYTES, and returns its length; or 0, if it
 * has none. Frames do not pile up, so a busy transmitter may leave them here until it is free. */
size_t freqc_link_send(freqc_link *link, size_t port, uint8_t *frame);

/* Goes into the running computation, with no restart. Fails with FREQC_BAD_INPUT. */
int freqc_link_set_input(freqc_link *link, int32_t input);

/* Closes a port whose neighbour has gone, or opens it again. A closed port neither sends nor
 * hears; an open one calls until it is answered. To give a port to another neighbour, close it and
 * open it. Fails with FREQC_BAD_PORT. */
int freqc_link_set_port(freqc_link *link, size_t port, bool open);

/* Whether frames have crossed this port both ways, so that its neighbour counts. */
bool freqc_link_connected(const freqc_link *link, size_t port);

/* As of the last poll: the output, after the hold time, and for how long it has been the same (up
 * to UINT32_MAX). */
static inline int32_t freqc_link_output(const freqc_link *link) {
    return link->output;
}

static inline uint32_t freqc_link_held_ms(const freqc_link *link) {
    return link->held_ms;
}

/* Frames rejected since the start, modulo 65,536. */
static inline uint16_t freqc_link_rejected(const freqc_link *link, freqc_link_rejection cause) {
    return (unsigned)cause < FREQC_REJECTION_CAUSES ? link->rejected[cause] : (uint16_t)0;
}

/* With these two an engine's step finds out whether it changed its node. Volatile keeps the copy a
 * loop: a freestanding build may have no memcpy. */
FREQC_INLINE void freqc_link_copy(volatile uint8_t *copy, const void *node, size_t bytes) {
    for (size_t i = 0; i != bytes; i++) {
        copy[i] = ((const uint8_t *)node)[i];
    }
}

FREQC_INLINE bool freqc_link_differs(const uint8_t *copy, const void *node, size_t bytes) {
    while (bytes-- != 0) {
        if (copy[bytes] != ((const uint8_t *)node)[bytes]) {
            return true;
        }
    }
    return false;
}

#ifdef __cplusplus
}
#endif

#endif
