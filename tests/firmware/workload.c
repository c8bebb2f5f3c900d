/* Runs a hub with four ports and its four leaves through changing inputs: in rounds, or with LINK
 * defined over lossy links. Reports what the hub's calls cost, and a digest of every byte sent,
 * which must be the same on every target. */
#include "rig.h"
#include "vote.h"

enum {
    LEAVES = 4,
    HUB = LEAVES,
    NODES = LEAVES + 1
};

static uint32_t digest = UINT32_C(2166136261);
static uint32_t random_state = 1;
static uint32_t worst;
static uint32_t total;
static uint32_t timings;
static uint32_t clock_cost;

static void absorb(const uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        digest = (digest ^ bytes[i]) * UINT32_C(16777619);
    }
}

static uint32_t draw(uint32_t bound) {
    random_state = random_state * UINT32_C(1664525) + UINT32_C(1013904223);
    return (random_state >> 8) % bound;
}

static void note_cost(uint32_t started, uint32_t ended) {
    const uint32_t cost = ended - started - clock_cost;
    worst = cost > worst ? cost : worst;
    total += cost;
    timings++;
}

static int32_t draw_input(void) {
#ifdef VOTE_INPUT_MIN
    const uint32_t least = (uint32_t)VOTE_INPUT_MIN;
    return freqc_signed(least + draw((uint32_t)VOTE_INPUT_MAX - least + 1));
#else
    vote_node scratch;
    uint32_t count = 1;
    while (vote_set_input(&scratch, (int32_t)count) == FREQC_OK) {
        count++;
    }
    return (int32_t)draw(count);
#endif
}

#ifndef LINK
enum {
    ROUNDS = 240,
    ROUNDS_PER_CHANGE = 6
};

static vote_node nodes[NODES];
static uint8_t down[2][LEAVES][VOTE_MESSAGE_BYTES]; /* from the hub, in even and odd rounds */
static uint8_t up[2][LEAVES][VOTE_MESSAGE_BYTES];

static bool run(void) {
    int status = FREQC_OK;
    for (size_t node = 0; node < NODES; node++) {
        status |= vote_init(&nodes[node], draw_input(), node == HUB ? LEAVES : 1);
    }
    for (size_t round = 0; round < ROUNDS; round++) {
        const size_t now = round % 2;
        if (round % ROUNDS_PER_CHANGE == 0) {
            vote_node *node = &nodes[draw(NODES)];
            status |= vote_set_input(node, draw_input());
        }
        const uint8_t *in = (const uint8_t *)&up[1 - now];
        uint8_t *out = (uint8_t *)&down[now];
        const uint32_t started = rig_clock();
        status |= vote_step(&nodes[HUB], in, out);
        note_cost(started, rig_clock());
        for (size_t leaf = 0; leaf < LEAVES; leaf++) {
            status |= vote_step(&nodes[leaf], down[1 - now][leaf], up[now][leaf]);
        }
        absorb(out, sizeof down[now]);
    }
    rig_report("ram", sizeof(vote_node));
    return status == FREQC_OK;
}

#else
enum {
    PASSES = 500,
    PASS_MS = 10,
    PASSES_PER_CHANGE = 25,
    LOSS_PERCENT = 10
};

typedef struct {
    uint8_t bytes[VOTE_FRAME_BYTES];
    size_t length;
} frame;

static vote_link links[NODES];
static vote_link_port hub_ports[LEAVES];
static vote_link_port leaf_ports[LEAVES];
static frame down[LEAVES];
static frame up[LEAVES];

/* One pass of a node's main loop. Inline, so that the stack in use is the link layer's own. */
FREQC_INLINE void serve(vote_link *link, size_t ports, const frame *in, frame *out, uint32_t now) {
    for (size_t port = 0; port < ports; port++) {
        if (in[port].length != 0) {
            vote_link_receive(link, port, in[port].bytes, in[port].length);
        }
    }
    vote_link_poll(link, now);
    for (size_t port = 0; port < ports; port++) {
        out[port].length = vote_link_send(link, port, out[port].bytes);
    }
}

static void carry(frame *sent) {
    absorb(sent->bytes, sent->length);
    if (draw(100) < LOSS_PERCENT) {
        sent->length = 0;
    }
}

static bool run(void) {
    uint32_t now = UINT32_MAX - 2500; /* the clock wraps on the way */
    int status = vote_link_init(&links[HUB], hub_ports, LEAVES, NULL, draw_input(), now);
    for (size_t leaf = 0; leaf < LEAVES; leaf++) {
        status |= vote_link_init(&links[leaf], &leaf_ports[leaf], 1, NULL, draw_input(), now);
    }
    for (size_t pass = 0; pass < PASSES; pass++) {
        now += PASS_MS;
        if (pass % PASSES_PER_CHANGE == 0) {
            vote_link *link = &links[draw(NODES)];
            status |= vote_link_set_input(link, draw_input());
        }
        const uint32_t started = rig_clock();
        serve(&links[HUB], LEAVES, up, down, now);
        note_cost(started, rig_clock());
        for (size_t leaf = 0; leaf < LEAVES; leaf++) {
            carry(&down[leaf]);
            serve(&links[leaf], 1, &down[leaf], &up[leaf], now);
            carry(&up[leaf]);
        }
    }
    rig_report("ram", sizeof(vote_link) + sizeof hub_ports);
    bool joined = true;
    for (size_t leaf = 0; leaf < LEAVES; leaf++) {
        joined = joined && vote_link_connected(&links[HUB], leaf);
    }
    return status == FREQC_OK && joined;
}
#endif

int rig_main(void) {
    const uint32_t started = rig_clock();
    clock_cost = rig_clock() - started;
    const bool sound = run();
    rig_report("worst", worst);
    rig_report("mean", total / timings);
    rig_report("stack", rig_deepest_stack());
    rig_report("digest", digest);
    return sound ? 0 : 1;
}
