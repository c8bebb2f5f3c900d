#include "lower/choice.h"

#include <string.h>

enum {
    MOST_STEPS = 4000000,
    MOST_FAMILIES = 16384 /* which also bounds the depth of recursion */
};

#define NOTHING INT64_MIN

typedef struct {
    const Family *family;
    mpq_t threshold;
    Span span;
} Cut;

/* Child 2i lies below cut i, and child 2i + 1 on it. A leaf has no family. */
struct Choice {
    uint32_t id; /* above its children's */
    const Family *family;
    Target target;
    uint32_t cut_count;
    const Cut **cuts;
    const Choice **children;
};

struct Choices {
    Diagram *diagram;
    Span span;
    uint64_t steps;
    GPtrArray *all;
    GHashTable *known;
    GHashTable *families;
    GHashTable *cuts;       /* equal cuts have one address */
    GHashTable *results[2]; /* by operation, from the operands' ids */
};

static guint cut_hash(gconstpointer key) {
    const Cut *cut = key;
    return (cut->family->id * 1000003U + (guint)mpz_get_ui(mpq_numref(cut->threshold))) * 1000003U +
           (guint)mpz_get_ui(mpq_denref(cut->threshold));
}

static gboolean cut_equal(gconstpointer left, gconstpointer right) {
    const Cut *one = left;
    const Cut *other = right;
    return one->family == other->family && mpq_equal(one->threshold, other->threshold);
}

static void cut_free(gpointer data) {
    Cut *cut = data;
    mpq_clear(cut->threshold);
    g_free(cut);
}

static uint32_t child_count(const Choice *choice) {
    return choice->family != NULL ? 2 * choice->cut_count + 1 : 0;
}

static guint choice_hash(gconstpointer key) {
    const Choice *choice = key;
    guint hash = choice->family != NULL ? choice->family->id : (guint)choice->target;
    for (uint32_t i = 0; i < child_count(choice); i++) {
        hash = hash * 1000003U + choice->children[i]->id;
    }
    for (uint32_t i = 0; i < choice->cut_count; i++) {
        hash = hash * 1000003U + cut_hash(choice->cuts[i]);
    }
    return hash;
}

static gboolean choice_equal(gconstpointer left, gconstpointer right) {
    const Choice *one = left;
    const Choice *other = right;
    return one->family == other->family && one->target == other->target &&
           one->cut_count == other->cut_count &&
           (one->family == NULL ||
            (memcmp(one->cuts, other->cuts, one->cut_count * sizeof(const Cut *)) == 0 &&
             memcmp(one->children, other->children, child_count(one) * sizeof(const Choice *)) ==
                 0));
}

static void choice_free(gpointer data) {
    Choice *choice = data;
    g_free(choice->cuts);
    g_free(choice->children);
    g_free(choice);
}

Choices *choices_new(Diagram *diagram, Span span) {
    Choices *choices = g_new0(Choices, 1);
    choices->diagram = diagram;
    choices->span = span;
    choices->all = g_ptr_array_new_with_free_func(choice_free);
    choices->known = g_hash_table_new(choice_hash, choice_equal);
    choices->families = g_hash_table_new(NULL, NULL);
    choices->cuts = g_hash_table_new_full(cut_hash, cut_equal, cut_free, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(choices->results); i++) {
        choices->results[i] = g_hash_table_new(NULL, NULL);
    }
    return choices;
}

void choices_free(Choices *choices) {
    for (size_t i = 0; i < G_N_ELEMENTS(choices->results); i++) {
        g_hash_table_unref(choices->results[i]);
    }
    g_hash_table_unref(choices->known);
    g_hash_table_unref(choices->families);
    g_hash_table_unref(choices->cuts);
    g_ptr_array_unref(choices->all);
    g_free(choices);
}

/* Takes the arrays of `wanted`. */
static const Choice *intern(Choices *choices, Choice wanted) {
    const Choice *known = wanted.family != NULL && wanted.cut_count == 0
                              ? wanted.children[0]
                              : g_hash_table_lookup(choices->known, &wanted);
    if (known != NULL) {
        g_free(wanted.cuts);
        g_free(wanted.children);
        return known;
    }
    wanted.id = choices->all->len;
    Choice *choice = g_memdup2(&wanted, sizeof wanted);
    g_ptr_array_add(choices->all, choice);
    g_hash_table_add(choices->known, choice);
    return choice;
}

const Choice *choice_of_target(Choices *choices, Target target) {
    return intern(choices, (Choice){.target = target});
}

const Choice *choice_nothing(Choices *choices) {
    return choice_of_target(choices, NOTHING);
}

static Choice start_node(const Family *family, uint32_t most_cuts, const Choice *lowest) {
    Choice node = {.family = family,
                   .cuts = g_new(const Cut *, most_cuts),
                   .children = g_new(const Choice *, 2 * (size_t)most_cuts + 1)};
    node.children[0] = lowest;
    return node;
}

static void add_cut(Choice *node, const Cut *cut, const Choice *at, const Choice *above) {
    const Choice **last = node->children + 2 * (size_t)node->cut_count;
    if (at != *last || above != *last) {
        last[1] = at;
        last[2] = above;
        node->cuts[node->cut_count++] = cut;
    }
}

const Choice *choice_at_threshold(Choices *choices, const Family *family, mpq_srcptr threshold,
                                  Span span, const Choice *const leaves[3]) {
    g_hash_table_add(choices->families, (gpointer)family);
    if (g_hash_table_size(choices->families) > MOST_FAMILIES) {
        diagram_fail(choices->diagram, span,
                     "the rules compare more than %d different linear forms, which is the limit",
                     MOST_FAMILIES);
        return leaves[0];
    }
    Cut *fresh = g_new(Cut, 1);
    mpq_init(fresh->threshold);
    mpq_set(fresh->threshold, threshold);
    fresh->family = family;
    fresh->span = span;
    const Cut *cut = g_hash_table_lookup(choices->cuts, fresh);
    if (cut == NULL) {
        g_hash_table_add(choices->cuts, fresh);
        cut = fresh;
    } else {
        cut_free(fresh);
    }
    Choice node = start_node(family, 1, leaves[0]);
    add_cut(&node, cut, leaves[1], leaves[2]);
    return intern(choices, node);
}

/* One operand's place as its cuts are merged with the other's. */
typedef struct {
    const Choice *choice;
    uint32_t cut_count; /* 0 if the choice does not look at the family */
    uint32_t passed;
} Cursor;

static const Cut *next_cut(const Cursor *cursor) {
    return cursor->passed < cursor->cut_count ? cursor->choice->cuts[cursor->passed] : NULL;
}

static const Choice *child_here(const Cursor *cursor, bool on_next_cut) {
    return cursor->cut_count == 0
               ? cursor->choice
               : cursor->choice->children[2 * (size_t)cursor->passed + on_next_cut];
}

static const Choice *combine(Choices *choices, ChoiceOperation operation, const Choice *left,
                             const Choice *right);

static const Choice *merge_cuts(Choices *choices, ChoiceOperation operation, const Choice *left,
                                const Choice *right) {
    const Family *family = right->family != NULL && right->family->id < left->family->id
                               ? right->family
                               : left->family;
    Cursor one = {left, left->family == family ? left->cut_count : 0, 0};
    Cursor other = {right, right->family == family ? right->cut_count : 0, 0};
    choices->steps += 2 * (uint64_t)(one.cut_count + other.cut_count);
    Choice node =
        start_node(family, one.cut_count + other.cut_count,
                   combine(choices, operation, child_here(&one, false), child_here(&other, false)));
    while (next_cut(&one) != NULL || next_cut(&other) != NULL) {
        const Cut *cut = next_cut(&one);
        const Cut *rival = next_cut(&other);
        if (cut == NULL || (rival != NULL && mpq_cmp(rival->threshold, cut->threshold) < 0)) {
            cut = rival;
        }
        const bool in_one = next_cut(&one) == cut;
        const bool in_other = rival == cut;
        const Choice *at =
            combine(choices, operation, child_here(&one, in_one), child_here(&other, in_other));
        one.passed += in_one;
        other.passed += in_other;
        add_cut(&node, cut, at,
                combine(choices, operation, child_here(&one, false), child_here(&other, false)));
    }
    return intern(choices, node);
}

static const Choice *combine(Choices *choices, ChoiceOperation operation, const Choice *left,
                             const Choice *right) {
    if (left->family == NULL) {
        return (left->target == NOTHING) == (operation == CHOICE_FIRST) ? right : left;
    }
    if (right->family == NULL && right->target == NOTHING) {
        return operation == CHOICE_FIRST ? left : right;
    }
    if (choices->steps > MOST_STEPS) {
        diagram_fail(choices->diagram, choices->span,
                     "the rules are too tangled: making a table of them takes more than %d steps, "
                     "which is the limit",
                     MOST_STEPS);
    }
    if (left == right || choices->diagram->failed) {
        return left;
    }
    /* Only the low half of a key is hashed, so both ids go into it. */
    gpointer key =
        GSIZE_TO_POINTER((uint64_t)left->id << 32 | (left->id * 2654435761U + right->id));
    const Choice *result = g_hash_table_lookup(choices->results[operation], key);
    if (result == NULL) {
        result = merge_cuts(choices, operation, left, right);
        g_hash_table_insert(choices->results[operation], key, (gpointer)result);
    }
    return result;
}

/* By halves, so that n rules on one form cost n log n. */
const Choice *choice_combine(Choices *choices, ChoiceOperation operation,
                             const Choice *const *operands, uint32_t count) {
    if (count == 1) {
        return operands[0];
    }
    const uint32_t half = count / 2;
    const Choice *left = choice_combine(choices, operation, operands, half);
    return combine(choices, operation, left,
                   choice_combine(choices, operation, operands + half, count - half));
}

static Target bisect(Diagram *diagram, const Family *family, const Cut *const *cuts,
                     const Target *targets, size_t count) {
    if (count == 0) {
        return targets[0];
    }
    const size_t middle = count / 2;
    const Target below = bisect(diagram, family, cuts, targets, middle);
    const Target above =
        bisect(diagram, family, cuts + middle + 1, targets + 2 * middle + 2, count - middle - 1);
    /* Where a threshold belongs with one side, sending it there saves the table a column. */
    const Target on = targets[2 * middle + 1];
    const Target at = on == targets[2 * middle]       ? below
                      : on == targets[2 * middle + 2] ? above
                                                      : on;
    return diagram_branch(diagram, family, cuts[middle]->threshold, cuts[middle]->span, below, at,
                          above);
}

static Target spread_node(Diagram *diagram, const Choice *choice, const Target *spread) {
    g_autofree Target *targets = g_new(Target, child_count(choice));
    g_autofree const Cut **cuts = g_new(const Cut *, choice->cut_count);
    Target last = NOTHING;
    for (uint32_t i = 0; i < child_count(choice) && last == NOTHING; i++) {
        last = spread[choice->children[i]->id];
    }
    targets[0] = last;
    size_t count = 0;
    for (size_t i = 0; i < choice->cut_count; i++) {
        Target at = spread[choice->children[2 * i + 1]->id];
        at = at != NOTHING ? at : last;
        Target above = spread[choice->children[2 * i + 2]->id];
        above = above != NOTHING ? above : at;
        if (at != last || above != last) {
            cuts[count++] = choice->cuts[i];
            targets[2 * count - 1] = at;
            targets[2 * count] = above;
        }
        last = above;
    }
    return bisect(diagram, choice->family, cuts, targets, count);
}

Target choice_spread(Choices *choices, const Choice *choice) {
    const uint32_t count = choice->id + 1;
    g_autofree bool *needed = g_new0(bool, count);
    needed[choice->id] = true;
    for (uint32_t id = count; id-- > 0;) {
        const Choice *node = g_ptr_array_index(choices->all, id);
        for (uint32_t i = 0; needed[id] && i < child_count(node); i++) {
            needed[node->children[i]->id] = true;
        }
    }
    g_autofree Target *spread = g_new0(Target, count);
    for (uint32_t id = 0; id < count && !choices->diagram->failed; id++) {
        const Choice *node = g_ptr_array_index(choices->all, id);
        if (needed[id]) {
            spread[id] =
                node->family != NULL ? spread_node(choices->diagram, node, spread) : node->target;
        }
    }
    return spread[choice->id];
}
