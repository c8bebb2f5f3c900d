/* The link layer. Each port makes a connection, on which it numbers messages and restarts; a wave
 * of restarts follows any change of the connections; between waves the messages make the rounds.
 * docs/link-protocol.md has the argument. */
#include "freqc_link_state.h"

/* Inlined, these would cost an AVR more in saved registers than their calls do. */
#ifdef __AVR__
#define APART static __attribute__((noinline))
#else
#define APART static
#endif

/* ---- The engine and the messages ---- */

#if defined(__AVR__) && !defined(__AVR_TINY__)
/* Sizes and pointers are one word here. */
static uint16_t engine_word(const freqc_link *link, uint8_t offset) {
    return (uint16_t)freqc_flash_load((const uint8_t *)link->engine + offset, 2);
}
#define ENGINE(link, field)                                                                        \
    ((__typeof__((link)->engine->field))engine_word(link, offsetof(freqc_link_engine, field)))

static uint32_t fingerprint(const freqc_link *link) {
    union {
        uint16_t halves[2];
        uint32_t whole;
    } words;
    words.halves[0] = engine_word(link, offsetof(freqc_link_engine, fingerprint));
    words.halves[1] = engine_word(link, offsetof(freqc_link_engine, fingerprint) + 2);
    return words.whole;
}
#else
#define ENGINE(link, field) ((link)->engine->field)

static uint32_t fingerprint(const freqc_link *link) {
    return link->engine->fingerprint;
}
#endif

static size_t message_bytes(const freqc_link *link) {
    return ENGINE(link, message_bytes);
}

APART freqc_link_port *port_at(const freqc_link *link, freqc_port index) {
    return link->ports + index;
}

static uint8_t *message_at(const freqc_link *link, uint8_t kind, freqc_port port) {
    const size_t place = (size_t)kind * link->port_count + port;
    return (uint8_t *)(link->ports + link->port_count) + place * message_bytes(link);
}

/* Copies a message, or for NULL writes the empty one, and tells whether that changed anything. */
static bool store(const freqc_link *link, uint8_t kind, freqc_port port, const uint8_t *message) {
    uint8_t *target = message_at(link, kind, port);
    bool changed = false;
    for (size_t left = message_bytes(link); left != 0; left--) {
        const uint8_t byte = message != NULL ? *message++ : 0;
        if (*target != byte) {
            changed = true;
        }
        *target++ = byte;
    }
    return changed;
}

FREQC_INLINE bool repeatable(const freqc_link *link, uint8_t kind, freqc_port port) {
    bool (*const ask)(const freqc_link *, const uint8_t *) = ENGINE(link, repeatable);
    return ask != NULL && ask(link, message_at(link, kind, port));
}

/* Makes an idle node busy, and leaves the others as they are. */
static void stir(freqc_link *link) {
    link->phase &= FREQC_BUSY;
}

/* ---- Connections and restarts ---- */

static bool connected(const freqc_link_port *port) {
    return port->state >= FREQC_PORT_RESTARTING;
}

static void enter(freqc_link_port *port, uint8_t state) {
    port->state = state;
    port->inbox = 0;
    port->outbox = (uint8_t)((port->outbox & FREQC_GUARD) | FREQC_NEWEST_DUE);
    port->ticks = 0;
}

/* A node at round 0 has nothing to forget, so one restart serves every wave that meets it. */
static void restart(freqc_link *link) {
    link->unrefreshed_ms = 0;
    if (link->phase == FREQC_STARTING) {
        return;
    }
    link->phase = FREQC_STARTING;
    if (link->rounds_left != 0) {
        link->rounds_left--;
    }
    freqc_link_port *port = link->ports;
    for (freqc_port left = link->port_count; left != 0; left--, port++) {
        if (connected(port)) {
            port->sent++;
            enter(port, FREQC_PORT_RESTARTING);
        }
    }
}

static void disconnect(freqc_link *link, freqc_link_port *port, uint8_t state) {
    const bool counted = connected(port);
    port->outbox = state == FREQC_PORT_QUIET ? FREQC_QUIET_GUARD : 0;
    enter(port, state);
    if (counted) {
        restart(link);
    }
}

/* ---- Rounds ---- */

/* Gives the newest message the next number. */
static void post(freqc_link_port *port) {
    const uint8_t kept = port->outbox & (FREQC_GUARD | FREQC_PROMISED);
    const uint8_t older =
        (uint8_t)((port->outbox & (FREQC_NEWEST_DUE | FREQC_NEWEST_UNACKED)) << 1);
    port->outbox = (uint8_t)(kept | older | FREQC_NEWEST_DUE | FREQC_NEWEST_UNACKED);
    port->inbox &= (uint8_t)~FREQC_RESTING;
    port->sent++;
    port->ticks = 0;
}

/* A round needs every neighbour's message, and a reason: work here, or a neighbour ahead. A port
 * that is being connected holds the first round up, which saves restarts; but for a lifetime at
 * most, as ports that only hear are being connected again and again. */
static bool round_is_due(const freqc_link *link) {
    bool reason = link->phase != FREQC_IDLE;
    const freqc_link_port *port = link->ports;
    for (freqc_port left = link->port_count; left != 0; left--, port++) {
        if (connected(port)) {
            if (port->state == FREQC_PORT_RESTARTING ||
                (port->inbox & (FREQC_HAS_FIRST | FREQC_RESTING)) == 0) {
                return false;
            }
            if ((port->inbox & FREQC_HAS_NEXT) != 0) {
                reason = true;
            }
        } else if (link->phase == FREQC_STARTING && port->state >= FREQC_PORT_CALLING &&
                   port->ticks < FREQC_EAGER_TICKS &&
                   link->unrefreshed_ms < link->timing.lifetime_ms) {
            return false;
        }
    }
    return reason;
}

/* The engine sees only the connected ports, so their messages are packed for it. Returns how many
 * there are. A neighbour's restart stands for its empty message of round 0. */
static freqc_port pack(const freqc_link *link) {
    freqc_port degree = 0;
    for (freqc_port index = 0; index != link->port_count; index++) {
        if (connected(port_at(link, index))) {
            store(link, FREQC_FIRST_IN, degree++,
                  link->phase != FREQC_STARTING ? message_at(link, FREQC_FIRST_IN, index) : NULL);
        }
    }
    return degree;
}

/* A round writes over the older message, which the neighbour has by then. Tells whether the new one
 * differs from the one before. */
static bool swap_outgoing(const freqc_link *link, freqc_port index) {
    uint8_t *older = message_at(link, FREQC_OLDER_OUT, index);
    uint8_t *newest = message_at(link, FREQC_NEWEST_OUT, index);
    uint8_t difference = 0;
    for (size_t left = message_bytes(link); left != 0; left--) {
        const uint8_t written = *older;
        difference |= written ^ *newest;
        *older++ = *newest;
        *newest++ = written;
    }
    return difference != 0;
}

/* Both ends of a link read the same pair of messages, so they agree on when it rests. */
static void unpack(freqc_link *link, freqc_port index, freqc_port packed) {
    freqc_link_port *port = port_at(link, index);
    const uint8_t inbox = port->inbox;
    port->state = FREQC_PORT_READY;
    port->inbox = (uint8_t)((inbox & (FREQC_HAS_NEXT | FREQC_NEXT_REPEATABLE)) >> 1);
    store(link, FREQC_FIRST_IN, index, message_at(link, FREQC_FIRST_IN, packed));
    store(link, FREQC_OLDER_OUT, index, message_at(link, FREQC_OLDER_OUT, packed));
    const bool changed = swap_outgoing(link, index);
    if ((inbox & FREQC_HAS_NEXT) != 0) {
        if (store(link, FREQC_FIRST_IN, index, message_at(link, FREQC_NEXT_IN, index))) {
            link->phase = FREQC_BUSY;
        }
    } else if (!changed && (inbox & (FREQC_FIRST_REPEATABLE | FREQC_RESTING)) != 0 &&
               repeatable(link, FREQC_OLDER_OUT, index)) {
        port->inbox = FREQC_RESTING;
        return;
    }
    post(port);
}

static void run_round(freqc_link *link) {
    freqc_port degree = pack(link);
    if (link->phase == FREQC_STARTING) {
        ENGINE(link, init)(link, link->input, degree);
    }
    const int status = ENGINE(link, step)(link, message_at(link, FREQC_FIRST_IN, 0),
                                          message_at(link, FREQC_OLDER_OUT, 0));
    link->phase = status != 0 ? FREQC_BUSY : FREQC_IDLE;
    if (status < 0) {
        if (status != FREQC_NEEDS_RESTART) {
            link->rejected[FREQC_REJECTED_MESSAGE]++;
        }
        restart(link);
        return;
    }
    for (freqc_port index = link->port_count; index-- != 0;) {
        if (connected(port_at(link, index))) {
            unpack(link, index, --degree);
        }
    }
}

/* ---- Frames ---- */

APART uint8_t check_bytes(const freqc_link *link) {
    return FREQC_CHECK_BYTES(message_bytes(link));
}

static uint32_t check(const freqc_link *link, const uint8_t *frame, size_t length) {
    return freqc_frame_check(fingerprint(link), check_bytes(link), frame, length);
}

/* The length of a frame without its check. */
APART size_t checked_bytes(const freqc_link *link, uint8_t head) {
    return (head & FREQC_FRAME_KIND) == FREQC_FRAME_MESSAGE ? FREQC_FRAME_BODY + message_bytes(link)
                                                            : FREQC_FRAME_BODY;
}

/* ---- Receiving ---- */

static void take_restart(freqc_link_port *port, uint8_t number) {
    port->got = number;
    port->inbox = FREQC_HAS_FIRST;
}

static void connect(freqc_link *link, freqc_link_port *port, uint8_t number) {
    port->outbox = FREQC_HELLO_GUARD;
    port->silence = 0;
    restart(link);
    enter(port, FREQC_PORT_READY);
    take_restart(port, number);
}

static void receive_hello(freqc_link *link, freqc_link_port *port) {
    if (port->state != FREQC_PORT_ANSWERING && (port->outbox & FREQC_GUARD) == 0) {
        /* This end does not go quiet, so it steps clear of its frames that are still about. */
        port->sent = (uint8_t)(port->sent + 3);
        disconnect(link, port, FREQC_PORT_ANSWERING);
    }
    port->outbox |= FREQC_NEWEST_DUE;
}

static void receive_message(freqc_link *link, freqc_port index, const uint8_t *frame) {
    freqc_link_port *port = port_at(link, index);
    uint8_t inbox = port->inbox;
    uint8_t read = port->got; /* the number of the last message that a round has read */
    if ((inbox & FREQC_HAS_FIRST) != 0) {
        read--;
    }
    const uint8_t place = (uint8_t)(frame[FREQC_FRAME_NUMBER] - read);
    if ((inbox & FREQC_HAS_BOTH) == FREQC_HAS_BOTH || place == 0 || place > FREQC_HAS_NEXT ||
        (inbox & place) != 0) {
        return;
    }
    inbox |= place;
    if ((frame[FREQC_FRAME_HEAD] & FREQC_FRAME_REPEATABLE) != 0) {
        inbox |= (uint8_t)(place * FREQC_FIRST_REPEATABLE);
    }
    port->inbox = inbox;
    if ((inbox & FREQC_HAS_FIRST) == 0) {
        port->ticks = FREQC_FIRST_RETRY_TICK - 1;
    } else {
        port->got = (uint8_t)(read + ((inbox & FREQC_HAS_NEXT) != 0 ? 2 : 1));
        if ((inbox & FREQC_RESTING) != 0) {
            post(port);
        }
    }
    if (store(link, (uint8_t)(place - 1), index, frame + FREQC_FRAME_BODY)) {
        stir(link);
    }
}

/* `missing` is how many of this end's messages the neighbour has yet to get. */
static void receive_ack(freqc_link_port *port, uint8_t missing) {
    uint8_t outbox = port->outbox;
    if (missing <= 1) {
        outbox &= (uint8_t)~FREQC_OLDER_UNACKED;
    }
    if (missing == 0) {
        outbox &= (uint8_t)~FREQC_NEWEST_UNACKED;
        if ((port->inbox & FREQC_HAS_NEXT) == 0) {
            outbox &= (uint8_t)~FREQC_PROMISED;
        }
    }
    port->outbox = outbox;
}

/* Gives false for a stale frame. */
static bool receive_header(freqc_link *link, freqc_link_port *port, const uint8_t *frame) {
    const uint8_t kind = frame[FREQC_FRAME_HEAD] & FREQC_FRAME_KIND;
    const uint8_t number = frame[FREQC_FRAME_NUMBER];
    uint8_t missing = (uint8_t)(port->sent - frame[FREQC_FRAME_ACK]);
    if (port->state < FREQC_PORT_CALLING) {
        return false;
    }
    if (kind == FREQC_FRAME_HELLO) {
        receive_hello(link, port);
        return true;
    }
    if (kind == FREQC_FRAME_ANSWER) {
        if (!connected(port)) {
            connect(link, port, number);
        }
        port->outbox |= FREQC_NEWEST_DUE;
        return true;
    }
    const uint8_t opening = (uint8_t)(number - (kind == FREQC_FRAME_MESSAGE));
    if (port->state == FREQC_PORT_ANSWERING && missing == 0) {
        connect(link, port, opening);
    }
    const uint8_t ahead = (uint8_t)(number - port->got + 1);
    if (!connected(port) || (ahead | missing) >= FREQC_NUMBER_WINDOW) {
        return false;
    }
    port->silence = 0;
    if (kind == FREQC_FRAME_WAIT) {
        if (port->state == FREQC_PORT_RESTARTING) {
            port->ticks = FREQC_LAST_TICK;
        }
        missing = UINT8_MAX;
    } else if (kind == FREQC_FRAME_RESTART && ahead > 1) {
        if (link->phase != FREQC_STARTING) {
            restart(link);
            port->state = FREQC_PORT_PARENT;
        }
        take_restart(port, number);
        port->outbox |= FREQC_NEWEST_DUE;
    }
    if (port->state == FREQC_PORT_RESTARTING && missing == 0) {
        port->state = FREQC_PORT_READY;
        take_restart(port, opening);
    }
    receive_ack(port, missing);
    if ((frame[FREQC_FRAME_HEAD] & FREQC_FRAME_ASKS) != 0) {
        const uint8_t reply =
            (port->outbox & FREQC_OLDER_UNACKED) != 0 ? FREQC_OLDER_DUE : FREQC_NEWEST_DUE;
        port->outbox |= reply;
    }
    return true;
}

/* Returns why the frame is rejected, or FREQC_REJECTION_CAUSES if it is not. */
static uint8_t inspect(const freqc_link *link, const uint8_t *frame, size_t length) {
    if (length == 0 ||
        (uint8_t)((frame[FREQC_FRAME_HEAD] & FREQC_FRAME_TYPE) - FREQC_FRAME_VERSION) >
            FREQC_FRAME_MESSAGE ||
        length != checked_bytes(link, frame[FREQC_FRAME_HEAD]) + check_bytes(link)) {
        return FREQC_REJECTED_FORMAT;
    }
    return check(link, frame, length) != 0 ? FREQC_REJECTED_CHECK : FREQC_REJECTED_STALE;
}

int freqc_link_receive(freqc_link *link, size_t port, const uint8_t *frame, size_t length) {
    if (port >= link->port_count) {
        return FREQC_BAD_PORT;
    }
    const freqc_port index = (freqc_port)port;
    const uint8_t cause = inspect(link, frame, length);
    freqc_link_port *own = port_at(link, index);
    if (cause != FREQC_REJECTED_STALE || !receive_header(link, own, frame)) {
        link->rejected[cause]++;
        return FREQC_REJECTED;
    }
    if ((frame[FREQC_FRAME_HEAD] & FREQC_FRAME_KIND) == FREQC_FRAME_MESSAGE &&
        own->state == FREQC_PORT_READY) {
        receive_message(link, index, frame);
    }
    return FREQC_OK;
}

/* ---- Sending ---- */

/* Writes the header of the frame that is due, and returns which of the port's messages it is
 * about; or 0, if none is due. */
static uint8_t take_header(freqc_link_port *port, uint8_t phase, uint8_t *frame) {
    uint8_t outbox = port->outbox;
    uint8_t head = port->state < FREQC_PORT_READY ? (uint8_t)(port->state - FREQC_PORT_CALLING)
                   : phase == FREQC_STARTING      ? FREQC_FRAME_RESTART
                                                  : FREQC_FRAME_MESSAGE;
    uint8_t number = port->sent;
    uint8_t which = FREQC_NEWEST_OUT;
    if ((outbox & FREQC_OLDER_DUE) != 0 && (outbox & FREQC_OLDER_UNACKED) != 0) {
        which = FREQC_OLDER_OUT;
        number--;
    } else if ((outbox & FREQC_NEWEST_DUE) != 0 && port->state >= FREQC_PORT_CALLING) {
        head = (uint8_t)(head | (outbox & FREQC_ASKING));
        outbox &= (uint8_t) ~(FREQC_NEWEST_DUE | FREQC_ASKING);
    } else {
        return 0;
    }
    if ((port->inbox & FREQC_HAS_NEXT) != 0) {
        outbox |= FREQC_PROMISED;
    }
    port->outbox = outbox & (uint8_t)~FREQC_OLDER_DUE;
    frame[FREQC_FRAME_ACK] = port->got;
    frame[FREQC_FRAME_NUMBER] = number;
    frame[FREQC_FRAME_HEAD] = head | FREQC_FRAME_VERSION;
    return which;
}

static size_t seal(const freqc_link *link, uint8_t *frame) {
    size_t length = checked_bytes(link, frame[FREQC_FRAME_HEAD]);
    uint8_t left = check_bytes(link);
    for (uint32_t rest = check(link, frame, length); left != 0; left--, rest >>= 8) {
        frame[length++] = (uint8_t)rest;
    }
    return length;
}

size_t freqc_link_send(freqc_link *link, size_t port, uint8_t *frame) {
    const freqc_port index = (freqc_port)port;
    const uint8_t which =
        port < link->port_count ? take_header(port_at(link, index), link->phase, frame) : 0;
    if (which == 0) {
        return 0;
    }
    if ((frame[FREQC_FRAME_HEAD] & FREQC_FRAME_KIND) == FREQC_FRAME_MESSAGE) {
        freqc_link_copy(frame + FREQC_FRAME_BODY, message_at(link, which, index),
                        message_bytes(link));
        if (repeatable(link, which, index)) {
            frame[FREQC_FRAME_HEAD] |= FREQC_FRAME_REPEATABLE;
        }
    }
    return seal(link, frame);
}

/* ---- Time ---- */

/* Sets of timers. */
enum {
    RETRY = 1 << FREQC_RETRY_TIMER,
    LIFETIME = 1 << FREQC_LIFETIME_TIMER,
    HEARTBEAT = 1 << FREQC_HEARTBEAT_TIMER,
    HOLD = 1 << FREQC_HOLD_TIMER,
    REFRESH = 2 * HOLD
};

/* Whether the port must go on asking, as its neighbour might not. */
static bool waits(const freqc_link_port *port) {
    if (port->state < FREQC_PORT_PARENT) {
        return port->state >= FREQC_PORT_CALLING;
    }
    if (port->silence >= FREQC_WORRYING_SILENCE ||
        (port->inbox & FREQC_HAS_BOTH) == FREQC_HAS_NEXT) {
        return true;
    }
    return (port->outbox & FREQC_NEWEST_UNACKED) != 0 &&
           ((port->inbox & (FREQC_HAS_FIRST | FREQC_RESTING)) == 0 ||
            (port->outbox & FREQC_PROMISED) != 0);
}

/* Whether the port has to give up what it was doing, if anything, and go quiet. */
static bool must_go_quiet(const freqc_link *link, freqc_link_port *port, uint8_t ended) {
    if (port->state == FREQC_PORT_NEW) {
        return true;
    }
    if ((ended & HEARTBEAT) != 0 && link->timing.heartbeat_ms != 0 && connected(port)) {
        port->outbox |= FREQC_NEWEST_DUE;
        if (port->silence == link->timing.misses) {
            return true;
        }
        if (++port->silence >= FREQC_WORRYING_SILENCE) {
            port->ticks = 0;
            port->outbox |= FREQC_ASKING;
        }
    }
    /* An answer claims that this end hears, which may have ceased to be true. And only a corrupt
     * frame leaves a restart unanswered from one refresh to the next. */
    return port->state == FREQC_PORT_ANSWERING
               ? port->ticks == FREQC_LAST_TICK
               : port->state == FREQC_PORT_RESTARTING && (ended & REFRESH) != 0;
}

/* Acts on the timers that have run out, and returns those that the port still needs. With the
 * heartbeat off, its timer still paces the ports that have waited long. */
APART uint8_t run_port_timers(freqc_link_port *port, uint8_t ended) {
    uint8_t needed = 0;
    if ((port->outbox & FREQC_GUARD) != 0) {
        needed = LIFETIME;
        if ((ended & LIFETIME) != 0) {
            port->outbox = (uint8_t)(port->outbox - FREQC_GUARD_STEP);
        }
    } else if (port->state == FREQC_PORT_QUIET) {
        enter(port, FREQC_PORT_CALLING);
    }
    if (!waits(port)) {
        return needed;
    }
    uint8_t ticks = port->ticks;
    const uint8_t pace = ticks == FREQC_LAST_TICK ? HEARTBEAT : RETRY;
    if ((ended & pace) != 0) {
        port->ticks = ticks = (uint8_t)(ticks + (pace == RETRY));
        if (ticks >= FREQC_FIRST_RETRY_TICK &&
            (ticks < FREQC_EAGER_TICKS || (uint8_t)(ticks + 1) % FREQC_LAZY_TICK_STRIDE == 0)) {
            port->outbox |= FREQC_NEWEST_DUE | FREQC_ASKING;
        }
    }
    return needed | pace;
}

static uint8_t tend_ports(freqc_link *link, uint8_t ended) {
    uint8_t needed = 0;
    freqc_link_port *port = link->ports;
    for (freqc_port left = link->port_count; left != 0; left--, port++) {
        if (must_go_quiet(link, port, ended)) {
            disconnect(link, port, FREQC_PORT_QUIET);
        }
        needed |= run_port_timers(port, ended);
    }
    return needed;
}

/* Returns the timers that have run out. Those start afresh, so no period is ever short. */
static uint8_t count_down(freqc_link *link, uint16_t elapsed) {
    uint16_t *timer = link->timers;
    uint8_t ended = 0;
    for (uint8_t bit = 1; bit != REFRESH; bit = (uint8_t)(bit << 1), timer++) {
        if (*timer > elapsed) {
            *timer = (uint16_t)(*timer - elapsed);
        } else {
            *timer = 0;
            ended |= bit;
        }
    }
    const freqc_link_timing *timing = &link->timing;
    if ((ended & RETRY) != 0) {
        link->timers[FREQC_RETRY_TIMER] = (uint16_t)(timing->retry_ms - timing->retry_ms / 2);
    }
    if ((ended & LIFETIME) != 0) {
        link->timers[FREQC_LIFETIME_TIMER] = timing->lifetime_ms;
        link->rounds_left = FREQC_ROUNDS_PER_LIFETIME;
    }
    if ((ended & HEARTBEAT) != 0) {
        link->timers[FREQC_HEARTBEAT_TIMER] =
            timing->heartbeat_ms != 0 ? timing->heartbeat_ms : timing->lifetime_ms;
    }
    return ended;
}

static void add_saturating(uint32_t *total, uint32_t more) {
    *total = *total + more < more ? UINT32_MAX : *total + more;
}

static uint8_t advance_clock(freqc_link *link, uint32_t now_ms) {
    const uint32_t elapsed = now_ms - link->now;
    link->now = now_ms;
    add_saturating(&link->held_ms, elapsed);
    add_saturating(&link->unrefreshed_ms, elapsed);
    return count_down(link, elapsed < UINT16_MAX ? (uint16_t)elapsed : UINT16_MAX);
}

/* 0 when it is due. */
APART uint32_t until_refresh(const freqc_link *link) {
    if (link->timing.refresh_s == 0) {
        return FREQC_FOREVER;
    }
    const uint32_t period = (uint32_t)link->timing.refresh_s * 1000;
    return period > link->unrefreshed_ms ? period - link->unrefreshed_ms : 0;
}

static int32_t latest_output(const freqc_link *link) {
    return ENGINE(link, output)(link);
}

/* Returns HOLD while a change of output waits to be shown. The limit on rounds and restarts keeps a
 * number from coming round while a frame that bears it may still arrive. */
static uint8_t run_rounds(freqc_link *link) {
    const int32_t before = latest_output(link);
    while (link->rounds_left != 0 && round_is_due(link)) {
        link->rounds_left--;
        run_round(link);
    }
    const int32_t latest = latest_output(link);
    if (latest != before) {
        link->timers[FREQC_HOLD_TIMER] = link->timing.hold_ms;
    }
    if (latest != link->output) {
        if (link->timers[FREQC_HOLD_TIMER] != 0) {
            return HOLD;
        }
        link->output = latest;
        link->held_ms = 0;
    }
    return 0;
}

uint32_t freqc_link_poll(freqc_link *link, uint32_t now_ms) {
    const uint8_t ended = advance_clock(link, now_ms);
    if (until_refresh(link) == 0) {
        tend_ports(link, REFRESH);
        restart(link);
    }
    tend_ports(link, ended);
    uint8_t needed = run_rounds(link);
    needed |= tend_ports(link, 0);
    if (link->rounds_left == 0) {
        needed |= LIFETIME;
    }
    if (link->timing.heartbeat_ms != 0) {
        needed |= HEARTBEAT;
    }
    uint32_t wait = until_refresh(link);
    for (const uint16_t *timer = link->timers; needed != 0; needed >>= 1, timer++) {
        if ((needed & 1) != 0 && *timer < wait) {
            wait = *timer;
        }
    }
    return wait;
}

/* ---- The caller's news ---- */

static bool sound_timing(const freqc_link_timing *timing) {
    return timing->retry_ms != 0 && timing->lifetime_ms != 0 &&
           (timing->misses >= FREQC_WORRYING_SILENCE || timing->heartbeat_ms == 0);
}

static void take_timing(freqc_link *link, const freqc_link_timing *timing) {
    static const freqc_link_timing DEFAULTS FREQC_FLASH = FREQC_DEFAULT_TIMING;
    for (uint8_t i = 0; i != sizeof DEFAULTS; i++) {
        ((uint8_t *)&link->timing)[i] = timing != NULL
                                            ? ((const uint8_t *)timing)[i]
                                            : freqc_flash_byte((const uint8_t *)&DEFAULTS + i);
    }
}

/* Volatile keeps this a loop: a freestanding build may have no memset. */
static void wipe(volatile uint8_t *at, const uint8_t *end) {
    while (at != end) {
        *at++ = 0;
    }
}

int freqc_link_init(freqc_link *link, const freqc_link_engine *engine, void *ports,
                    size_t port_count, const freqc_link_timing *timing, int32_t input,
                    uint32_t now_ms) {
    wipe((uint8_t *)link, (uint8_t *)(link + 1));
    link->engine = engine;
    link->ports = (freqc_link_port *)ports;
    link->input = input;
    link->now = now_ms;
    take_timing(link, timing);
    const int status = sound_timing(&link->timing)
                           ? ENGINE(link, init)(link, link->input, port_count)
                           : FREQC_BAD_TIMING;
    if (status == FREQC_OK) {
        link->port_count = (freqc_port)port_count;
        link->output = latest_output(link);
        wipe((uint8_t *)link->ports, message_at(link, FREQC_MESSAGE_KINDS, 0));
    }
    return status;
}

int freqc_link_set_input(freqc_link *link, int32_t input) {
    const int status = ENGINE(link, set_input)(link, input);
    if (status == FREQC_OK && input != link->input) {
        stir(link);
        link->input = input;
    }
    return status;
}

int freqc_link_set_port(freqc_link *link, size_t port, bool open) {
    if (port >= link->port_count) {
        return FREQC_BAD_PORT;
    }
    freqc_link_port *own = link->ports + (freqc_port)port;
    if (open == (own->state == FREQC_PORT_CLOSED)) {
        disconnect(link, own, open ? FREQC_PORT_QUIET : FREQC_PORT_CLOSED);
    }
    return FREQC_OK;
}

bool freqc_link_connected(const freqc_link *link, size_t port) {
    return port < link->port_count && connected(port_at(link, (freqc_port)port));
}
