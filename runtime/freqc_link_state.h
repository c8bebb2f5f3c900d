/* What the link layer's fields mean. Applications do not need this file. */
#ifndef FREQC_LINK_STATE_H
#define FREQC_LINK_STATE_H

#include "freqc_link.h"

/* freqc_link.phase */
enum {
    FREQC_STARTING = 0, /* at round 0, until the neighbours have restarted too */
    FREQC_BUSY = 1,     /* the next round may change something */
    FREQC_IDLE = 3
};

/* freqc_link_port.state. From FREQC_PORT_RESTARTING on, the neighbour counts. */
enum {
    FREQC_PORT_NEW,
    FREQC_PORT_QUIET, /* deaf and silent, until its past has left the wire */
    FREQC_PORT_CLOSED,
    FREQC_PORT_CALLING,    /* sends HELLO */
    FREQC_PORT_ANSWERING,  /* has heard HELLO, and sends ANSWER */
    FREQC_PORT_RESTARTING, /* sends RESTART, until that is acknowledged */
    FREQC_PORT_PARENT,     /* brought the restart, and is told to WAIT until the node starts */
    FREQC_PORT_READY
};

/* freqc_link_port.inbox. A right shift turns the bits for the next message into the first's. */
enum {
    FREQC_HAS_FIRST = 0x01, /* the message that the next round reads */
    FREQC_HAS_NEXT = 0x02,
    FREQC_FIRST_REPEATABLE = 0x04,
    FREQC_NEXT_REPEATABLE = 0x08,
    FREQC_RESTING = 0x10, /* each end reads the other's last message again, and sends nothing */
    FREQC_HAS_BOTH = FREQC_HAS_FIRST | FREQC_HAS_NEXT
};

/* freqc_link_port.outbox. A left shift turns the bits for the newest message into the older's. */
enum {
    FREQC_NEWEST_DUE = 0x01,
    FREQC_OLDER_DUE = 0x02,
    FREQC_PROMISED = 0x04, /* the neighbour has stopped asking, and trusts this end to resend */
    FREQC_ASKING = FREQC_FRAME_ASKS,
    FREQC_NEWEST_UNACKED = 0x10,
    FREQC_OLDER_UNACKED = 0x20,

    /* Counts down as lifetimes end. The first may end at once, so a port stays quiet for two whole
     * ones, and a new connection ignores HELLO for one. */
    FREQC_GUARD = 0xC0,
    FREQC_GUARD_STEP = 0x40,
    FREQC_QUIET_GUARD = 3 * FREQC_GUARD_STEP,
    FREQC_HELLO_GUARD = 2 * FREQC_GUARD_STEP
};

/* freqc_link.timers, which count down. Each has a bit in a set of timers. */
enum {
    FREQC_RETRY_TIMER,
    FREQC_LIFETIME_TIMER,
    FREQC_HEARTBEAT_TIMER,
    FREQC_HOLD_TIMER
};

/* The four messages that a port keeps. Each kind is one array over the ports. */
enum {
    FREQC_FIRST_IN,
    FREQC_NEXT_IN,
    FREQC_NEWEST_OUT,
    FREQC_OLDER_OUT,
    FREQC_MESSAGE_KINDS
};

enum {
    /* How far apart the numbers at the two ends of a link can be, with room to spare. */
    FREQC_NUMBER_WINDOW = 8,

    /* The retry timer ticks twice in `retry_ms`. A waiting port resends at every tick at first,
     * then at every eighth, and in the end only at the pace of the heartbeat. */
    FREQC_FIRST_RETRY_TICK = 3,
    FREQC_EAGER_TICKS = 32,
    FREQC_LAZY_TICK_STRIDE = 8,
    FREQC_LAST_TICK = 255,

    /* After this many silent heartbeats a port asks for a reply. */
    FREQC_WORRYING_SILENCE = 2
};

#endif
