/* The link layer. Each port makes a connection, on which it numbers messages and restarts; a wave
 * of restarts follows any change of the connections; between waves the messages make the rounds.
 * docs/link.md has the argument. */
#include "freqc_link_state.h"

/* ---- The engine and the messages ---- */

#if defined(__AVR__) && !defined(__AVR_TINY__)
/* Sizes and pointers are one word here. */
static uint16_t flash_word(const void *at) {
    return (uint16_t)freqc_flash_load((const uint8_t *)at, 2);
}
#define ENGINE_FIELD(engine, field) ((__typeof__((engine)->field))flash_word(&(engine)->field))

static uint32_t fingerprint(const freqc_link *link) {
    const uint16_t *halves = (const uint16_t *)&link->engine->fingerprint;
    return flash_word(halves) | (uint32_t)flash_word(halves + 1) << 16;
}
#else
#define ENGINE_FIELD(engine, field) ((engine)->field)

static uint32_t fingerprint(const freqc_link *link) {
    return link->engine->fingerprint;
}
#endif

#define ENGINE(link, field) ENGINE_FIELD((link)->engine, field)

static size_t message_bytes(const freqc_link *link) {
    return ENGINE(link, message_bytes);
}

static uint8_t *message_at(const freqc_link *link, uint8_t kind, freqc_port port) {
    return (uint8_t *)(link->ports + link->port_count) +
           ((size_t)kind * link->port_count + port) * message_bytes(link);
}

/* Copies a message, or for NULL writes the empty one, and tells whether that changed anything. */
static bool store(const freqc_link *link, uint8_t kind, freqc_port port, const uint8_t *message) {
    uint8_t *to = message_at(link, kind, port);
    bool changed = false;
    for (size_t i = message_bytes(link); i-- != 0;) {
        const uint8_t byte = message != NULL ? message[i] : 0;
        if (to[i] != byte) {
            to[i] = byte;
            changed = true;
        }
    }
    return changed;
}

static bool move(const freqc_link *link, uint8_t to_kind, freqc_port to_port, uint8_t from_kind,
                 freqc_port from_port) {
    return store(link, to_kind, to_port, message_at(link, from_kind, from_port));
}

static bool repeatable(const freqc_link *link, uint8_t kind, freqc_port port) {
    bool (*const ask)(const freqc_link *, const uint8_t *) = ENGINE(link, repeatable);
    return ask != NULL && ask(link, message_at(link, kind, port));
}

static void stir(freqc_link *link) {
    if (link->phase == FREQC_IDLE) {
        link->phase = FREQC_BUSY;
    }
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

static void wind_refresh(freqc_link *link) {
    link->refresh_left = (uint32_t)link->timing.refresh_s * 1000;
}

/* A node at round 0 has nothing to forget, so one restart serves every wave that meets it. */
static void restart(freqc_link *link) {
    if (link->phase == FREQC_STARTING) {
        return;
    }
    link->phase = FREQC_STARTING;
    wind_refresh(link);
    freqc_link_port *port = link->ports;
    for (freqc_port left = link->port_count; left != 0; left--, port++) {
        if (connected(port)) {
            port->sent++;
            enter(port, FREQC_PORT_RESTARTING);
        }
    }
}

static void disconnect(freqc_link *link, freqc_link_port *port, uint8_t state) {
    if (connected(port)) {
        restart(link);
    }
    port->silence = 0;
    enter(port, state);
}

/* The neighbour's restart of this number stands for its empty message of round 0. */
static void take_restart(const freqc_link *link, freqc_port index, uint8_t number) {
    freqc_link_port *port = link->ports + index;
    port->got = number;
    port->inbox = FREQC_HAS_FIRST;
    store(link, FREQC_FIRST_IN, index, NULL);
}

static void connect(freqc_link *link, freqc_link_port *port) {
    restart(link);
    port->outbox = 2 * FREQC_GUARD_STEP;
    port->silence = 0;
    enter(port, FREQC_PORT_READY);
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

/* A port that is being connected holds the start up for a moment, which saves restarts. */
static bool start(freqc_link *link) {
    freqc_port degree = 0;
    freqc_link_port *port = link->ports;
    for (freqc_port left = link->port_count; left != 0; left--, port++) {
        if (port->state > FREQC_PORT_RESTARTING) {
            degree++;
        } else if (port->state == FREQC_PORT_RESTARTING ||
                   (port->state >= FREQC_PORT_CALLING && port->ticks < FREQC_EAGER_TICKS)) {
            return false;
        }
    }
    for (port = link->ports; port != link->ports + link->port_count; port++) {
        if (port->state == FREQC_PORT_PARENT) {
            port->state = FREQC_PORT_READY;
        }
    }
    ENGINE(link, init)(link, link->input, degree);
    link->phase = FREQC_BUSY;
    return true;
}

/* A round needs every neighbour's message, and a reason: work here, or a neighbour ahead. */
static bool round_is_due(const freqc_link *link) {
    bool wanted = link->phase == FREQC_BUSY;
    const freqc_link_port *port = link->ports;
    for (freqc_port left = link->port_count; left != 0; left--, port++) {
        if (connected(port)) {
            if ((port->inbox & (FREQC_HAS_FIRST | FREQC_RESTING)) == 0) {
                return false;
            }
            wanted = wanted || (port->inbox & FREQC_HAS_NEXT) != 0;
        }
    }
    return wanted;
}

/* Both ends of a link read the same pair of messages, so they agree on when it rests. */
static void finish_round(freqc_link *link, freqc_port index, bool changed) {
    freqc_link_port *port = link->ports + index;
    const uint8_t inbox = port->inbox;
    const bool rests = (inbox & (FREQC_FIRST_REPEATABLE | FREQC_RESTING)) != 0 &&
                       repeatable(link, FREQC_OLDER_OUT, index);
    const bool ahead = (inbox & FREQC_HAS_NEXT) != 0;
    port->inbox = (uint8_t)((inbox & (FREQC_HAS_NEXT | FREQC_NEXT_REPEATABLE)) >> 1);
    if (rests && !changed && !ahead) {
        port->inbox = FREQC_RESTING;
    } else {
        post(port);
    }
    if (ahead && move(link, FREQC_FIRST_IN, index, FREQC_NEXT_IN, index)) {
        link->phase = FREQC_BUSY;
    }
}

/* The engine sees only the connected ports, so their messages are packed for it and spread out
 * again. */
static void run_round(freqc_link *link) {
    freqc_port degree = 0;
    for (freqc_port index = 0; index != link->port_count; index++) {
        if (connected(link->ports + index)) {
            move(link, FREQC_OLDER_OUT, index, FREQC_NEWEST_OUT, index);
            move(link, FREQC_FIRST_IN, degree++, FREQC_FIRST_IN, index);
        }
    }
    const int status = ENGINE(link, step)(link, message_at(link, FREQC_FIRST_IN, 0),
                                          message_at(link, FREQC_NEWEST_OUT, 0));
    if (status < 0) {
        if (status != FREQC_NEEDS_RESTART) {
            link->rejected[FREQC_REJECTED_MESSAGE]++;
        }
        restart(link);
        return;
    }
    link->phase = status != 0 ? FREQC_BUSY : FREQC_IDLE;
    for (freqc_port index = link->port_count; index-- != 0;) {
        if (connected(link->ports + index)) {
            move(link, FREQC_FIRST_IN, index, FREQC_FIRST_IN, --degree);
            move(link, FREQC_NEWEST_OUT, index, FREQC_NEWEST_OUT, degree);
            finish_round(link, index,
                         freqc_link_differs(message_at(link, FREQC_OLDER_OUT, index),
                                            message_at(link, FREQC_NEWEST_OUT, index),
                                            message_bytes(link)));
        }
    }
}

/* The limit keeps a number from coming round while a frame that bears it may still arrive. */
static void run_rounds(freqc_link *link) {
    while (link->rounds_left != 0 && (link->phase != FREQC_STARTING || start(link)) &&
           round_is_due(link)) {
        link->rounds_left--;
        run_round(link);
    }
}

/* ---- Receiving ---- */

static int reject(freqc_link *link, uint8_t cause) {
    link->rejected[cause]++;
    return FREQC_REJECTED;
}

static void receive_greeting(freqc_link *link, freqc_port index, uint8_t kind, uint8_t number) {
    freqc_link_port *port = link->ports + index;
    if (kind == FREQC_FRAME_ANSWER) {
        if (!connected(port)) {
            connect(link, port);
            take_restart(link, index, number);
        }
    } else if (connected(port)) {
        if ((port->outbox & FREQC_GUARD) != 0) {
            return;
        }
        disconnect(link, port, FREQC_PORT_ANSWERING);
        /* This end does not go quiet, so it steps clear of its frames that are still about. */
        port->sent = (uint8_t)(port->sent + 3);
    } else if (port->state == FREQC_PORT_CALLING) {
        enter(port, FREQC_PORT_ANSWERING);
    }
    port->outbox |= FREQC_NEWEST_DUE;
}

static void receive_message(freqc_link *link, freqc_port index, const uint8_t *frame) {
    freqc_link_port *port = link->ports + index;
    /* 1 for the message that the next round reads, and 2 for the one after it. */
    const uint8_t waiting = (port->inbox & FREQC_HAS_BOTH) == FREQC_HAS_BOTH
                                ? 2
                                : (uint8_t)(port->inbox & FREQC_HAS_FIRST);
    const uint8_t place = (uint8_t)(frame[FREQC_FRAME_NUMBER] - port->got + waiting);
    if ((place != FREQC_HAS_FIRST && place != FREQC_HAS_NEXT) || (port->inbox & place) != 0) {
        return;
    }
    if (store(link, (uint8_t)(place - 1), index, frame + FREQC_FRAME_BODY) &&
        place == FREQC_HAS_FIRST) {
        stir(link);
    }
    port->inbox |= place;
    if ((frame[FREQC_FRAME_HEAD] & FREQC_FRAME_REPEATABLE) != 0) {
        port->inbox |= (uint8_t)(place * FREQC_FIRST_REPEATABLE);
    }
    if ((port->inbox & FREQC_HAS_FIRST) == 0) {
        port->ticks = FREQC_FIRST_RETRY_TICK - 1;
        return;
    }
    port->got = (uint8_t)(port->got - waiting + ((port->inbox & FREQC_HAS_NEXT) != 0 ? 2 : 1));
    if ((port->inbox & FREQC_RESTING) != 0) {
        post(port);
    }
}

static void receive_ack(freqc_link_port *port, uint8_t missing) {
    if (missing <= 1) {
        port->outbox &= (uint8_t)~FREQC_OLDER_UNACKED;
    }
    if (missing == 0) {
        port->outbox &= (uint8_t)~FREQC_NEWEST_UNACKED;
        if ((port->inbox & FREQC_HAS_NEXT) == 0) {
            port->outbox &= (uint8_t)~FREQC_PROMISED;
        }
    }
}

static int receive_numbered(freqc_link *link, freqc_port index, uint8_t kind,
                            const uint8_t *frame) {
    freqc_link_port *port = link->ports + index;
    const uint8_t number = frame[FREQC_FRAME_NUMBER];
    const uint8_t missing = (uint8_t)(port->sent - frame[FREQC_FRAME_ACK]);
    const uint8_t ahead = (uint8_t)(number - port->got + 1);
    const bool acknowledges = missing == 0 && kind != FREQC_FRAME_WAIT;
    if (port->state == FREQC_PORT_ANSWERING && acknowledges) {
        connect(link, port);
        port->state = FREQC_PORT_RESTARTING;
        port->outbox &= (uint8_t)~FREQC_NEWEST_DUE;
    } else if (!connected(port) || ahead >= FREQC_NUMBER_WINDOW || missing >= FREQC_NUMBER_WINDOW) {
        return reject(link, FREQC_REJECTED_STALE);
    } else if (kind == FREQC_FRAME_RESTART && ahead > 1) {
        if (link->phase != FREQC_STARTING) {
            restart(link);
            port->state = FREQC_PORT_PARENT;
            port->outbox &= (uint8_t)~FREQC_NEWEST_DUE;
            take_restart(link, index, number);
            port->silence = 0;
            return FREQC_OK;
        }
        take_restart(link, index, number);
        port->outbox |= FREQC_NEWEST_DUE;
    }
    port->silence = 0;
    if (port->state == FREQC_PORT_RESTARTING) {
        if (acknowledges) {
            port->state = FREQC_PORT_READY;
            take_restart(link, index, (uint8_t)(number - (kind == FREQC_FRAME_MESSAGE)));
        } else if (kind == FREQC_FRAME_WAIT) {
            port->ticks = FREQC_LAST_TICK;
        }
    }
    if (port->state == FREQC_PORT_READY && kind != FREQC_FRAME_WAIT) {
        receive_ack(port, missing);
        if (kind == FREQC_FRAME_MESSAGE) {
            receive_message(link, index, frame);
        }
    }
    if ((frame[FREQC_FRAME_HEAD] & FREQC_FRAME_ASKS) != 0) {
        const uint8_t reply =
            (port->outbox & FREQC_OLDER_UNACKED) != 0 ? FREQC_OLDER_DUE : FREQC_NEWEST_DUE;
        port->outbox |= reply;
    }
    return FREQC_OK;
}

int freqc_link_receive(freqc_link *link, size_t port, const uint8_t *frame, size_t length) {
    if (port >= link->port_count) {
        return FREQC_BAD_PORT;
    }
    const size_t bytes = message_bytes(link);
    const uint8_t head = length != 0 ? frame[FREQC_FRAME_HEAD] : 0;
    const uint8_t kind = head & FREQC_FRAME_KIND;
    if (head >> FREQC_FRAME_FORMAT_SHIFT != FREQC_FRAME_FORMAT || kind > FREQC_FRAME_MESSAGE ||
        length != freqc_frame_checked_bytes(kind, bytes) + FREQC_CHECK_BYTES(bytes)) {
        return reject(link, FREQC_REJECTED_FORMAT);
    }
    const uint32_t seed = fingerprint(link);
    const bool greeting = kind <= FREQC_FRAME_ANSWER;
    if (freqc_frame_check(seed, bytes, frame, length) != 0 ||
        (greeting && (uint16_t)freqc_load(frame + FREQC_FRAME_BODY, FREQC_GREETING_BYTES) !=
                         (uint16_t)(seed >> 16))) {
        return reject(link, FREQC_REJECTED_CHECK);
    }
    if (link->ports[port].state < FREQC_PORT_CALLING) {
        return reject(link, FREQC_REJECTED_STALE);
    }
    if (!greeting) {
        return receive_numbered(link, (freqc_port)port, kind, frame);
    }
    receive_greeting(link, (freqc_port)port, kind, frame[FREQC_FRAME_NUMBER]);
    return FREQC_OK;
}

/* ---- Sending ---- */

static uint8_t kind_to_send(const freqc_link *link, uint8_t state) {
    return !(state >= FREQC_PORT_RESTARTING) ? (uint8_t)(state - FREQC_PORT_CALLING)
           : state == FREQC_PORT_PARENT      ? FREQC_FRAME_WAIT
           : link->phase == FREQC_STARTING   ? FREQC_FRAME_RESTART
                                             : FREQC_FRAME_MESSAGE;
}

size_t freqc_link_send(freqc_link *link, size_t port, uint8_t *frame) {
    if (port >= link->port_count || link->ports[port].state < FREQC_PORT_CALLING) {
        return 0;
    }
    freqc_link_port *own = link->ports + port;
    uint8_t outbox = own->outbox;
    const bool older = (outbox & FREQC_OLDER_DUE) != 0 && (outbox & FREQC_OLDER_UNACKED) != 0;
    if (!older && (outbox & FREQC_NEWEST_DUE) == 0) {
        return 0;
    }
    const uint8_t kind = kind_to_send(link, own->state);
    uint8_t head = FREQC_FRAME_FORMAT << FREQC_FRAME_FORMAT_SHIFT | kind;
    if (!older) {
        if ((outbox & FREQC_ASKING) != 0) {
            head |= FREQC_FRAME_ASKS;
        }
        outbox &= (uint8_t) ~(FREQC_NEWEST_DUE | FREQC_ASKING);
    }
    if ((own->inbox & FREQC_HAS_NEXT) != 0) {
        outbox |= FREQC_PROMISED;
    }
    own->outbox = outbox & (uint8_t)~FREQC_OLDER_DUE;

    const size_t bytes = message_bytes(link);
    const uint32_t seed = fingerprint(link);
    if (kind == FREQC_FRAME_MESSAGE) {
        const uint8_t which = older ? FREQC_OLDER_OUT : FREQC_NEWEST_OUT;
        freqc_link_remember(frame + FREQC_FRAME_BODY, message_at(link, which, (freqc_port)port),
                            bytes);
        if (repeatable(link, which, (freqc_port)port)) {
            head |= FREQC_FRAME_REPEATABLE;
        }
    } else {
        frame[FREQC_FRAME_BODY] = (uint8_t)(seed >> 16);
        frame[FREQC_FRAME_BODY + 1] = (uint8_t)(seed >> 24);
    }
    frame[FREQC_FRAME_HEAD] = head;
    frame[FREQC_FRAME_NUMBER] = (uint8_t)(own->sent - older);
    frame[FREQC_FRAME_ACK] = connected(own) ? own->got : 0;
    const size_t length = freqc_frame_checked_bytes(kind, bytes);
    freqc_store(frame + length, FREQC_CHECK_BYTES(bytes),
                freqc_frame_check(seed, bytes, frame, length));
    return length + FREQC_CHECK_BYTES(bytes);
}

/* ---- Time ---- */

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

/* Which timers have run out. */
enum {
    RETRY = 1,
    LIFETIME = 2,
    HEARTBEAT = 4,
    REFRESH = 8
};

static void end_lifetime(freqc_link_port *port) {
    if ((port->outbox & FREQC_GUARD) != 0) {
        port->outbox = (uint8_t)(port->outbox - FREQC_GUARD_STEP);
    }
    if (port->state == FREQC_PORT_QUIET && ++port->silence == FREQC_QUIET_LIFETIMES) {
        enter(port, FREQC_PORT_CALLING);
    }
}

/* With the heartbeat off, its timer still paces the ports that have waited long. */
static void beat(freqc_link *link, freqc_link_port *port) {
    if (link->timing.heartbeat_ms != 0 && connected(port)) {
        port->outbox |= FREQC_NEWEST_DUE;
        if (++port->silence > link->timing.misses) {
            disconnect(link, port, FREQC_PORT_QUIET);
        } else if (port->silence >= FREQC_WORRYING_SILENCE) {
            port->ticks = 0;
        }
    }
    if (port->ticks == FREQC_LAST_TICK && waits(port)) {
        port->outbox |= FREQC_NEWEST_DUE | FREQC_ASKING;
        /* An answer claims that this end hears, which may have ceased to be true. */
        if (port->state == FREQC_PORT_ANSWERING) {
            disconnect(link, port, FREQC_PORT_QUIET);
        }
    }
}

static void retry(freqc_link_port *port) {
    const uint8_t ticks = ++port->ticks;
    if (ticks >= FREQC_FIRST_RETRY_TICK &&
        (ticks < FREQC_EAGER_TICKS || ticks % FREQC_LAZY_TICK_STRIDE == 0)) {
        port->outbox |= FREQC_NEWEST_DUE | FREQC_ASKING;
    }
}

/* Acts on the timers that have run out, and returns those that the ports still need. */
static uint8_t tend_ports(freqc_link *link, uint8_t ended) {
    uint8_t needed = 0;
    freqc_link_port *port = link->ports;
    for (freqc_port left = link->port_count; left != 0; left--, port++) {
        /* Only a corrupt frame leaves a restart unanswered from one refresh to the next. */
        if ((ended & REFRESH) != 0 && port->state == FREQC_PORT_RESTARTING) {
            disconnect(link, port, FREQC_PORT_QUIET);
        }
        if ((ended & LIFETIME) != 0) {
            end_lifetime(port);
        }
        if ((ended & HEARTBEAT) != 0) {
            beat(link, port);
        }
        if (waits(port)) {
            needed |= HEARTBEAT;
            if (port->ticks != FREQC_LAST_TICK) {
                needed |= RETRY;
                if ((ended & RETRY) != 0) {
                    retry(port);
                }
            }
        }
        if (port->state == FREQC_PORT_QUIET || (port->outbox & FREQC_GUARD) != 0) {
            needed |= LIFETIME;
        }
    }
    return needed;
}

/* A timer that has run out starts afresh, so no period is ever short. */
static bool count_down(uint16_t *left, uint16_t elapsed, uint16_t period) {
    if (*left > elapsed) {
        *left = (uint16_t)(*left - elapsed);
        return false;
    }
    *left = period;
    return true;
}

static uint8_t run_timers(freqc_link *link, uint32_t elapsed) {
    const freqc_link_timing *timing = &link->timing;
    const uint16_t step = elapsed < UINT16_MAX ? (uint16_t)elapsed : UINT16_MAX;
    uint8_t ended = 0;
    count_down(&link->hold_left, step, 0);
    if (count_down(&link->retry_left, step, (uint16_t)(timing->retry_ms - timing->retry_ms / 2))) {
        ended |= RETRY;
    }
    if (count_down(&link->lifetime_left, step, timing->lifetime_ms)) {
        link->rounds_left = FREQC_ROUNDS_PER_LIFETIME;
        ended |= LIFETIME;
    }
    if (count_down(&link->heartbeat_left, step,
                   timing->heartbeat_ms != 0 ? timing->heartbeat_ms : timing->lifetime_ms)) {
        ended |= HEARTBEAT;
    }
    if (link->refresh_left > elapsed) {
        link->refresh_left -= elapsed;
    } else if (timing->refresh_s != 0) {
        wind_refresh(link);
        ended |= REFRESH;
    }
    return ended;
}

static uint32_t sooner(uint32_t wait, uint16_t left) {
    return left < wait ? left : wait;
}

uint32_t freqc_link_poll(freqc_link *link, uint32_t now_ms) {
    const uint32_t elapsed = now_ms - link->now;
    link->now = now_ms;
    link->held_ms = link->held_ms + elapsed < elapsed ? UINT32_MAX : link->held_ms + elapsed;
    const uint8_t ended = run_timers(link, elapsed);
    tend_ports(link, ended);
    if ((ended & REFRESH) != 0) {
        restart(link);
    }

    int32_t (*const output)(const freqc_link *) = ENGINE(link, output);
    const int32_t before = output(link);
    run_rounds(link);
    const int32_t latest = output(link);
    if (latest != before) {
        link->hold_left = link->timing.hold_ms;
    }

    uint32_t wait = link->timing.refresh_s != 0 ? link->refresh_left : FREQC_FOREVER;
    if (latest != link->output) {
        if (link->hold_left == 0) {
            link->output = latest;
            link->held_ms = 0;
        } else {
            wait = sooner(wait, link->hold_left);
        }
    }
    const uint8_t needed = tend_ports(link, 0);
    if ((needed & RETRY) != 0) {
        wait = sooner(wait, link->retry_left);
    }
    if ((needed & LIFETIME) != 0 || link->rounds_left == 0) {
        wait = sooner(wait, link->lifetime_left);
    }
    if ((needed & HEARTBEAT) != 0 || link->timing.heartbeat_ms != 0) {
        wait = sooner(wait, link->heartbeat_left);
    }
    return wait;
}

/* ---- The caller's news ---- */

int freqc_link_init(freqc_link *link, const freqc_link_engine *engine, void *ports,
                    size_t port_count, const freqc_link_timing *timing, int32_t input,
                    uint32_t now_ms) {
    static const freqc_link_timing DEFAULTS FREQC_FLASH = FREQC_DEFAULT_TIMING;
    if (timing != NULL && (timing->retry_ms == 0 || timing->lifetime_ms == 0 ||
                           (timing->heartbeat_ms != 0 && (timing->misses < FREQC_WORRYING_SILENCE ||
                                                          timing->misses == UINT8_MAX)))) {
        return FREQC_BAD_TIMING;
    }
    const int status = ENGINE_FIELD(engine, init)(link, input, port_count);
    if (status != FREQC_OK) {
        return status;
    }
    /* Volatile keeps these loops: a freestanding build may have no memset or memcpy. */
    for (size_t i = 0; i < sizeof *link; i++) {
        ((volatile uint8_t *)link)[i] = 0;
    }
    for (size_t i = 0; i < sizeof *timing; i++) {
        ((volatile uint8_t *)&link->timing)[i] =
            timing != NULL ? ((const uint8_t *)timing)[i]
                           : freqc_flash_byte((const uint8_t *)&DEFAULTS + i);
    }
    link->engine = engine;
    link->ports = (freqc_link_port *)ports;
    link->port_count = (freqc_port)port_count;
    link->input = input;
    link->now = now_ms;
    link->output = ENGINE(link, output)(link);
    wind_refresh(link);
    for (size_t i = port_count * FREQC_PORT_BYTES(message_bytes(link)); i-- != 0;) {
        ((volatile uint8_t *)ports)[i] = 0;
    }
    for (freqc_port port = 0; port != link->port_count; port++) {
        link->ports[port].state = FREQC_PORT_QUIET;
    }
    return FREQC_OK;
}

int freqc_link_set_input(freqc_link *link, int32_t input) {
    const int status = ENGINE(link, set_input)(link, input);
    if (status == FREQC_OK && input != link->input) {
        link->input = input;
        stir(link);
    }
    return status;
}

int freqc_link_set_port(freqc_link *link, size_t port, bool open) {
    if (port >= link->port_count) {
        return FREQC_BAD_PORT;
    }
    if (open == (link->ports[port].state == FREQC_PORT_CLOSED)) {
        disconnect(link, link->ports + port, open ? FREQC_PORT_QUIET : FREQC_PORT_CLOSED);
    }
    return FREQC_OK;
}

bool freqc_link_connected(const freqc_link *link, size_t port) {
    return port < link->port_count && connected(link->ports + port);
}
