/* Looks for inputs on which the cancel engine is slow, by hill-climbing over networks, port orders
 * and weights. Each size starts from the slowest case of half the size, stretched or doubled, so
 * that a slow pattern can grow into a family, and also from a bottleneck. STEPS and SEED vary the
 * search. */
#include "support/random.h"
#include "support/timing.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FEWEST_NODES = 8,
    MOST_NODES = 128,
    MOST_LINKS = 3 * MOST_NODES,
    SHOWN_NODES = 16,
    FIT_FROM_NODES = 32
};

/* The typical loss that a climb accepts, so that it can leave a local peak. */
static const double TEMPERATURE = 0.01;

typedef struct {
    uint32_t node_count;
    uint32_t link_count;
    Link links[MOST_LINKS];
    uint32_t inputs[MOST_NODES];
    uint64_t rounds;
    double score; /* 0 for a network that is not simple and connected */
} Case;

typedef struct {
    int32_t most; /* of the weights */
    uint32_t charge_bits;
    bool per_diameter; /* whether the score is rounds, or rounds over the diameter */
} Goal;

typedef struct {
    Goal goal;
    Contender contender;
    Random random;
} Search;

static bool is_simple(const Case *trial) {
    bool linked[MOST_NODES][MOST_NODES] = {{false}};
    for (uint32_t i = 0; i < trial->link_count; i++) {
        const Link link = trial->links[i];
        if (link.a == link.b || linked[link.a][link.b]) {
            return false;
        }
        linked[link.a][link.b] = linked[link.b][link.a] = true;
    }
    return true;
}

static void score(const Search *search, Case *trial) {
    trial->score = 0;
    if (!is_simple(trial)) {
        return;
    }
    g_autoptr(Network) network = network_new(trial->node_count, trial->links, trial->link_count);
    uint32_t part_of[MOST_NODES];
    if (network_parts(network, part_of) == 1) {
        const Scenario scenario = {.network = network, .inputs = trial->inputs};
        trial->rounds = time_cold_start(search->contender.machine, &scenario).rounds;
        trial->score =
            (double)trial->rounds / (search->goal.per_diameter ? network_diameter(network) : 1);
    }
}

static void change_inputs(Search *search, Case *trial) {
    Random *random = &search->random;
    const uint32_t top = 2 * (uint32_t)search->goal.most;
    uint32_t *one = &trial->inputs[random_below(random, trial->node_count)];
    uint32_t *other = &trial->inputs[random_below(random, trial->node_count)];
    const uint32_t sum = *one + *other;
    if (one == other || random_chance(random, 0.25)) {
        *one = random_below(random, top + 1);
        return;
    }
    /* Slow cases are near ties, so most changes keep the sum. */
    const uint32_t least = sum > top ? sum - top : 0;
    *one = least + random_below(random, sum - 2 * least + 1);
    *other = sum - *one;
}

static void change_links(Random *random, Case *trial) {
    Link *one = &trial->links[random_below(random, trial->link_count)];
    Link *other = &trial->links[random_below(random, trial->link_count)];
    const Link old = *one;
    const uint32_t node = random_below(random, trial->node_count);
    switch (random_below(random, 5)) {
    case 0:
        *one = (Link){old.b, node};
        break;
    case 1: /* reorders ports */
        *one = *other;
        *other = old;
        break;
    case 2:
        one->a = other->b;
        other->b = old.a;
        break;
    case 3:
        *one = trial->links[trial->link_count - 1];
        trial->link_count -= trial->link_count >= trial->node_count;
        break;
    default:
        if (trial->link_count < MOST_LINKS) {
            trial->links[trial->link_count++] = (Link){old.a, node};
        }
    }
}

static Case slower(Case a, Case b) {
    return b.score > a.score ? b : a;
}

static Case climb(Search *search, Case current, uint64_t steps) {
    score(search, &current);
    Case best = current;
    for (uint64_t step = 0; step < steps; step++) {
        Case trial = current;
        do {
            if (random_chance(&search->random, 0.5)) {
                change_inputs(search, &trial);
            } else {
                change_links(&search->random, &trial);
            }
        } while (random_chance(&search->random, 0.5));
        score(search, &trial);
        const double slack = TEMPERATURE * log(1 - random_unit(&search->random));
        if (trial.score > 0 && trial.score >= current.score * (1 + slack)) {
            current = trial;
            best = slower(best, current);
        }
    }
    return best;
}

/* Puts new nodes of weight 0 in the middle of links. */
static Case stretched(const Search *search, Case grown) {
    for (uint32_t i = 0, added = grown.node_count; i < added; i++) {
        const uint32_t node = grown.node_count++;
        grown.inputs[node] = (uint32_t)search->goal.most;
        grown.links[grown.link_count++] = (Link){node, grown.links[i].b};
        grown.links[i].b = node;
    }
    return grown;
}

/* Joins two copies by one link. */
static Case doubled(Case grown) {
    const uint32_t half = grown.node_count;
    for (uint32_t node = 0; node < half; node++) {
        grown.inputs[grown.node_count++] = grown.inputs[node];
    }
    for (uint32_t i = 0, count = grown.link_count; i < count; i++) {
        grown.links[grown.link_count++] = (Link){grown.links[i].a + half, grown.links[i].b + half};
    }
    grown.links[grown.link_count++] = (Link){0, half};
    return grown;
}

/* Two stars of opposite weights, joined at their hubs: all charge must cross one link. */
static Case bottleneck(const Search *search, uint32_t node_count) {
    Case stars = {.node_count = node_count};
    for (uint32_t node = 1; node < node_count; node++) {
        stars.links[stars.link_count++] = (Link){node == 1 ? 0 : node % 2, node};
        stars.inputs[node] = node % 2 * 2 * (uint32_t)search->goal.most;
    }
    return stars;
}

static Case climb_from_half(Search *search, const Case *half, uint64_t steps) {
    Case best = climb(search, stretched(search, *half), steps / 3);
    best = slower(best, climb(search, bottleneck(search, 2 * half->node_count), steps / 3));
    if (2 * half->link_count < MOST_LINKS) {
        best = slower(best, climb(search, doubled(*half), steps / 3));
    }
    return best;
}

static void print_case(const Search *search, const Case *found) {
    g_autoptr(Network) network = network_new(found->node_count, found->links, found->link_count);
    printf("  %3u nodes, %3u links, diameter %3u: %4" PRIu64 " rounds\n", found->node_count,
           found->link_count, network_diameter(network), found->rounds);
    if (found->node_count == SHOWN_NODES) {
        for (uint32_t i = 0; i < found->link_count; i++) {
            printf("%s%u-%u", i == 0 ? "      --graph links:" : ",", found->links[i].a,
                   found->links[i].b);
        }
        for (uint32_t node = 0; node < found->node_count; node++) {
            printf("%s%d", node == 0 ? " --values=" : ",",
                   (int32_t)found->inputs[node] - search->goal.most);
        }
        printf("\n");
    }
    fflush(stdout);
}

static void pursue(Goal goal, uint64_t steps, uint64_t seed) {
    printf("Most rounds%s, with weights to %d and %u-bit charges\n",
           goal.per_diameter ? " for the diameter" : "", goal.most, goal.charge_bits);
    g_autofree char *spec = sign_spec(goal.most);
    Search search = {
        goal, contender_new(spec, (LowerOptions){.charge_bits = goal.charge_bits}), {seed}};
    Case found = {.node_count = FEWEST_NODES};
    for (uint32_t node = 1; node < FEWEST_NODES; node++) {
        found.links[found.link_count++] = (Link){node - 1, node};
        found.inputs[node] = node % 2 * 2 * (uint32_t)goal.most;
    }
    found = climb(&search, found, steps);
    double fit_from_score = 0;
    print_case(&search, &found);
    while (found.node_count < MOST_NODES && found.link_count + found.node_count <= MOST_LINKS) {
        found = climb_from_half(&search, &found, steps);
        print_case(&search, &found);
        fit_from_score = found.node_count == FIT_FROM_NODES ? found.score : fit_from_score;
    }
    printf("  from %d nodes on, it grows as n^%.2f\n", FIT_FROM_NODES,
           log(found.score / fit_from_score) / log((double)found.node_count / FIT_FROM_NODES));
    contender_clear(&search.contender);
}

static uint64_t setting(const char *name, uint64_t otherwise) {
    const char *text = g_getenv(name);
    return text != NULL ? g_ascii_strtoull(text, NULL, 10) : otherwise;
}

int main(void) {
    const Goal goals[] = {{1, 16, false}, {127, 8, false}, {1, 16, true}, {127, 8, true}};
    for (size_t i = 0; i < G_N_ELEMENTS(goals); i++) {
        pursue(goals[i], setting("STEPS", 60000), setting("SEED", 1));
    }
    return EXIT_SUCCESS;
}
