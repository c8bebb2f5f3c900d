/* The clock stands still, and timers run out when the search says so. Lifetimes end on all nodes at
 * once, and a frame outlives at most one such end. */
#include "link/explorer.h"

#include "freqc_link_state.h"
#include "link/state_graph.h"
#include "sim/network.h"
#include "sim/timed/linked_node.h"

#include <string.h>

#define NO_FAULT FAULT_KINDS

enum {
    MOST_SLOTS = 2 * EXPLORED_NODES,
    MOST_CAPACITY = 3,
    NODE_WORDS = 18,
    FIRST_NUMBER = 250, /* so that numbers wrap */
    MOST_NUMBERS = 100, /* far more than any run that ends needs */
    NO_TIMER = -1,
    BLANK_VOTE = 1
};

typedef struct {
    uint8_t length; /* 0 for none */
    uint8_t aged;
    uint8_t bytes[8];
} Frame;

/* Plain bytes: the pointers in the nodes are those of the one copy on which actions run. */
typedef struct {
    uint64_t nodes[EXPLORED_NODES][NODE_WORDS];
    Frame arriving[MOST_SLOTS][MOST_CAPACITY]; /* in falling order of their bytes */
    uint8_t cut[MOST_SLOTS];
    uint8_t inputs[EXPLORED_NODES];
    uint8_t budget[FAULT_KINDS];
    uint8_t padding[1];
} State;

_Static_assert(sizeof(State) == offsetof(State, padding) + 1, "every byte is a field's");

typedef struct {
    State state;
    uint32_t number;
} Visit;

typedef struct {
    const Protocol *protocol;
    const Experiment *experiment;
    LinkedEngine *engine;
    Network *network;
    StateGraph *graph; /* NULL while the network is first brought to rest */
    GArray *unvisited;
    Visit from;
    State next; /* equal to `from` between actions */
    bool moved; /* some action with no fault has left `from` */
    const char *failure;
} Search;

static const freqc_link_timing TIMING = {
    .retry_ms = 2, .lifetime_ms = 1, .heartbeat_ms = 1, .misses = 2};

static freqc_link *link_of(Search *search, uint32_t node) {
    return (freqc_link *)search->next.nodes[node];
}

static uint32_t owner_of(const Search *search, uint32_t slot) {
    return search->network->neighbour[search->network->facing[slot]];
}

static uint32_t port_number(const Search *search, uint32_t slot) {
    return slot - search->network->first_slot[owner_of(search, slot)];
}

static freqc_link_port *port_of(Search *search, uint32_t slot) {
    return &link_of(search, owner_of(search, slot))->ports[port_number(search, slot)];
}

static uint32_t slot_count(const Search *search) {
    return 2 * search->network->link_count;
}

/* ---- What nodes and links do ---- */

static void tidy(Frame *frames) {
    for (uint32_t pass = 1; pass < MOST_CAPACITY; pass++) {
        for (uint32_t i = 1; i < MOST_CAPACITY; i++) {
            if (frames[i].length != 0 && memcmp(&frames[i - 1], &frames[i], sizeof *frames) < 0) {
                const Frame greater = frames[i];
                frames[i] = frames[i - 1];
                frames[i - 1] = greater;
            }
        }
    }
}

static void send_frames(Search *search, uint32_t slot) {
    Frame *arriving = search->next.arriving[search->network->facing[slot]];
    Frame *last = &arriving[search->experiment->capacity - 1];
    for (;;) {
        Frame frame = {0};
        frame.length = (uint8_t)search->protocol->send(link_of(search, owner_of(search, slot)),
                                                       port_number(search, slot), frame.bytes);
        if (frame.length == 0) {
            return;
        }
        if (!search->next.cut[slot] && last->length == 0) {
            *last = frame;
            tidy(arriving);
        }
    }
}

/* Of a port's ticks, all that matters is whether it still holds up the node's start. */
static void forget_time(Search *search, freqc_link *link) {
    if (link->rejected[FREQC_REJECTED_MESSAGE] != 0) {
        search->failure = "the engine refused a message";
    }
    memset(link->rejected, 0, sizeof link->rejected);
    memset(link->timers, 0, sizeof link->timers);
    link->rounds_left = FREQC_ROUNDS_PER_LIFETIME;
    for (freqc_link_port *port = link->ports; port != link->ports + link->port_count; port++) {
        const bool calls = port->state == FREQC_PORT_CALLING || port->state == FREQC_PORT_ANSWERING;
        port->ticks = calls && port->ticks >= FREQC_EAGER_TICKS ? FREQC_EAGER_TICKS : 0;
        port->silence = 0;
        if ((uint8_t)(port->sent - FIRST_NUMBER) > MOST_NUMBERS) {
            search->failure = "rounds or restarts go on for ever";
        }
    }
}

static void poll_node(Search *search, uint32_t node, int32_t ended_timer) {
    freqc_link *link = link_of(search, node);
    for (int32_t timer = 0; timer < FREQC_HOLD_TIMER; timer++) {
        link->timers[timer] = timer != ended_timer;
    }
    search->protocol->poll(link, 0);
    for (uint32_t port = 0; port < link->port_count; port++) {
        send_frames(search, search->network->first_slot[node] + port);
    }
    forget_time(search, link);
}

static void boot(Search *search, uint32_t node) {
    freqc_link *link = link_of(search, node);
    linked_node_boot(link, search->engine, network_degree(search->network, node), &TIMING,
                     search->next.inputs[node], 0);
    for (uint32_t port = 0; port < link->port_count; port++) {
        link->ports[port].sent = FIRST_NUMBER;
    }
    link->rounds_left = FREQC_ROUNDS_PER_LIFETIME;
    poll_node(search, node, NO_TIMER);
}

static void retry(Search *search, uint32_t node) {
    freqc_link *link = link_of(search, node);
    for (uint32_t port = 0; port < link->port_count; port++) {
        link->ports[port].ticks = FREQC_EAGER_TICKS + FREQC_LAZY_TICK_STRIDE - 2;
    }
    poll_node(search, node, FREQC_RETRY_TIMER);
}

static void time_out(Search *search, uint32_t slot) {
    port_of(search, slot)->silence = TIMING.misses;
    poll_node(search, owner_of(search, slot), FREQC_HEARTBEAT_TIMER);
}

static void drop(Search *search, uint32_t slot, uint32_t index) {
    search->next.arriving[slot][index] = (Frame){0};
    tidy(search->next.arriving[slot]);
}

static void receive(Search *search, uint32_t slot, const Frame *frame) {
    freqc_link *link = link_of(search, owner_of(search, slot));
    search->protocol->receive(link, port_number(search, slot), frame->bytes, frame->length);
    forget_time(search, link);
}

static void end_lifetime(Search *search) {
    for (uint32_t slot = 0; slot < slot_count(search); slot++) {
        for (uint32_t i = 0; i < MOST_CAPACITY; i++) {
            Frame *frame = &search->next.arriving[slot][i];
            frame->aged = frame->length != 0;
        }
        tidy(search->next.arriving[slot]);
    }
    for (uint32_t node = 0; node < search->network->node_count; node++) {
        poll_node(search, node, FREQC_LIFETIME_TIMER);
    }
}

/* ---- The search ---- */

static bool may(const Search *search, FaultKind fault) {
    return search->graph != NULL && search->from.state.budget[fault] != 0;
}

/* Ends an action. */
static void reach(Search *search, FaultKind fault) {
    State *next = &search->next;
    const bool faulty = fault != NO_FAULT;
    if (memcmp(next, &search->from.state, sizeof *next) == 0) {
        return;
    }
    if (faulty && next->budget[fault] != UNLIMITED) {
        next->budget[fault]--;
    }
    uint32_t number = 0;
    bool is_new = !search->moved;
    if (search->graph != NULL) {
        const uint32_t count = state_graph_count(search->graph);
        number = state_graph_number(search->graph, next, sizeof *next);
        is_new = number == count;
        if (!faulty) {
            state_graph_add_step(search->graph, search->from.number, number);
        }
    }
    if (is_new) {
        const Visit visit = {*next, number};
        g_array_append_val(search->unvisited, visit);
    }
    search->moved = search->moved || !faulty;
    *next = search->from.state;
}

static void try_frame(Search *search, uint32_t slot, uint32_t index, bool first) {
    const Frame *frame = &search->from.state.arriving[slot][index];
    const bool detour = search->experiment->orderly && !first;
    if (detour && !may(search, DETOURS)) {
        return;
    }
    drop(search, slot, index);
    receive(search, slot, frame);
    poll_node(search, owner_of(search, slot), NO_TIMER);
    reach(search, detour ? DETOURS : NO_FAULT);
    if (detour) {
        return;
    }
    if (may(search, LOSSES)) {
        drop(search, slot, index);
        reach(search, LOSSES);
    }
    if (may(search, DUPLICATES)) {
        receive(search, slot, frame);
        poll_node(search, owner_of(search, slot), NO_TIMER);
        reach(search, DUPLICATES);
    }
    if (may(search, LATE_POLLS)) {
        drop(search, slot, index);
        receive(search, slot, frame);
        reach(search, LATE_POLLS);
    }
}

static void try_link(Search *search, uint32_t slot) {
    const uint32_t facing = search->network->facing[slot];
    const bool cut = search->next.cut[slot];
    if (port_of(search, slot)->state >= FREQC_PORT_RESTARTING &&
        (cut || may(search, FALSE_TIMEOUTS))) {
        time_out(search, slot);
        reach(search, cut ? NO_FAULT : FALSE_TIMEOUTS);
    }
    if (slot < facing && may(search, LINK_CHANGES)) {
        search->next.cut[slot] = search->next.cut[facing] = !cut;
        reach(search, LINK_CHANGES);
    }
}

static void try_node(Search *search, uint32_t node, bool frames_in_flight) {
    if (!frames_in_flight || may(search, EARLY_RETRIES)) {
        retry(search, node);
        reach(search, frames_in_flight ? EARLY_RETRIES : NO_FAULT);
    }
    if (may(search, REBOOTS)) {
        boot(search, node);
        reach(search, REBOOTS);
    }
    if (may(search, INPUT_CHANGES)) {
        uint8_t *input = &search->next.inputs[node];
        *input = *input == BLANK_VOTE ? BLANK_VOTE + 1 : BLANK_VOTE;
        freqc_link_set_input(link_of(search, node), *input);
        poll_node(search, node, NO_TIMER);
        reach(search, INPUT_CHANGES);
    }
}

static void try_all(Search *search) {
    bool in_flight = false;
    bool aged = false;
    bool guarded = false;
    search->next = search->from.state;
    search->moved = false;
    for (uint32_t slot = 0; slot < slot_count(search); slot++) {
        const Frame *frames = search->from.state.arriving[slot];
        for (uint32_t i = 0; i < MOST_CAPACITY && frames[i].length != 0; i++) {
            try_frame(search, slot, i, !in_flight);
            in_flight = true;
            aged = aged || frames[i].aged;
        }
        guarded = guarded || (port_of(search, slot)->outbox & FREQC_GUARD) != 0;
        try_link(search, slot);
    }
    if (guarded && !aged && (!in_flight || may(search, SLOW_FRAMES))) {
        end_lifetime(search);
        reach(search, in_flight ? SLOW_FRAMES : NO_FAULT);
    }
    for (uint32_t node = 0; node < search->network->node_count; node++) {
        try_node(search, node, in_flight);
    }
}

/* Outputs and votes have the same indices: against, even and for. */
static int32_t verdict_of_part(const Search *search, uint32_t node) {
    uint32_t part = 1U << node;
    for (uint32_t pass = 1; pass < EXPLORED_NODES; pass++) {
        for (uint32_t slot = 0; slot < slot_count(search); slot++) {
            if (!search->next.cut[slot] && (part >> owner_of(search, slot) & 1) != 0) {
                part |= 1U << search->network->neighbour[slot];
            }
        }
    }
    int32_t sum = 0;
    for (uint32_t member = 0; member < search->network->node_count; member++) {
        sum += (part >> member & 1) != 0 ? search->next.inputs[member] - BLANK_VOTE : 0;
    }
    return BLANK_VOTE + (sum > 0) - (sum < 0);
}

static void judge_end(Search *search) {
    for (uint32_t slot = 0; slot < slot_count(search); slot++) {
        const uint32_t node = owner_of(search, slot);
        if (!linked_node_idle(link_of(search, node)) ||
            !(search->next.cut[slot] ||
              linked_ports_level(port_of(search, slot),
                                 port_of(search, search->network->facing[slot])))) {
            search->failure = "the nodes hang";
            return;
        }
        if (freqc_link_output(link_of(search, node)) != verdict_of_part(search, node)) {
            search->failure = "an output is wrong";
        }
    }
}

/* With no graph it follows one path, and leaves that path's end in `next`. */
static void search_from_next(Search *search) {
    const Visit first = {search->next, 0};
    g_array_append_val(search->unvisited, first);
    while (search->unvisited->len > 0 && search->failure == NULL) {
        search->from = g_array_index(search->unvisited, Visit, search->unvisited->len - 1);
        g_array_set_size(search->unvisited, search->unvisited->len - 1);
        try_all(search);
        if (!search->moved) {
            judge_end(search);
            if (search->graph != NULL) {
                state_graph_mark_end(search->graph, search->from.number);
            }
        }
    }
}

Finding explore(const Protocol *protocol, const Machine *machine, const Experiment *experiment) {
    static const Link LINKS[] = {{0, 1}, {1, 2}, {2, 0}};
    const uint32_t node_count = experiment->node_count;
    const uint32_t link_count = node_count - !experiment->ring;
    g_autoptr(Network) network = network_new(node_count, LINKS, link_count);
    g_autoptr(LinkedEngine) engine = linked_engine_new(machine, experiment->lock_step);
    g_autoptr(GArray) unvisited = g_array_new(FALSE, FALSE, sizeof(Visit));
    Search search = {protocol, experiment, engine, network, .unvisited = unvisited};
    g_assert(linked_node_bytes(engine, 2) <= sizeof search.next.nodes[0]);

    const uint32_t last_slot = network->first_slot[node_count] - 1;
    search.next.cut[last_slot] = experiment->last_link_cut;
    search.next.cut[network->facing[last_slot]] = experiment->last_link_cut;
    memcpy(search.next.budget, experiment->budget, sizeof experiment->budget);
    for (uint32_t node = 0; node < node_count; node++) {
        search.next.inputs[node] = (uint8_t)(2 * node / (node_count - 1));
        boot(&search, node);
    }
    if (!experiment->cold) {
        search_from_next(&search);
    }
    search.graph = state_graph_new();
    state_graph_number(search.graph, &search.next, sizeof search.next);
    search_from_next(&search);
    if (search.failure == NULL && !state_graph_always_ends(search.graph)) {
        search.failure = "the nodes never fall silent";
    }
    const Finding finding = {state_graph_count(search.graph), search.failure};
    state_graph_free(search.graph);
    return finding;
}
