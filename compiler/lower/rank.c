/* The k-th most popular value. Values are taken in order, and each is inserted by bisection into a
 * list of the best k so far; for the plurality that is one lane a value. Where such lists are too
 * many for a table, each value counts those that beat it, which takes few rows and many lanes. */
#include "lower/values.h"

#include <string.h>

typedef struct {
    Diagram *diagram;
    const Model *model;
    uint32_t kept;    /* the rank, counted from the nearer end */
    bool from_bottom; /* which is that of the least popular */
    GHashTable *done; /* from a list and the next value to a target */
} Ranking;

/* Whether `one` comes before `other`, seen from the nearer end. */
static Target branch_on_order(const Ranking *ranking, uint32_t one, uint32_t other, Target before,
                              Target after) {
    if (before == after) {
        return before;
    }
    const bool later_wins_before = (one > other) != ranking->from_bottom;
    const Target later_wins = later_wins_before ? before : after;
    const Target earlier_wins = later_wins_before ? after : before;
    SCOPED_RATIONAL(scale);
    SCOPED_RATIONAL(offset);
    const Family *family =
        family_of_difference(ranking->diagram->families, ranking->model->input.size,
                             MAX(one, other), MIN(one, other), scale, offset);
    return diagram_branch_on_sign(ranking->diagram, family, scale, offset,
                                  ranking->model->output_span, earlier_wins, earlier_wins,
                                  later_wins);
}

static Target rank_from(const Ranking *ranking, const uint32_t *list, uint32_t value);

/* For a value whose place in the list is known to lie in first..last. */
static Target insert(const Ranking *ranking, const uint32_t *list, uint32_t value, uint32_t first,
                     uint32_t last) {
    if (first < last) {
        const uint32_t middle = (first + last) / 2;
        const Target before = insert(ranking, list, value, first, middle);
        const Target after = insert(ranking, list, value, middle + 1, last);
        return branch_on_order(ranking, value, list[middle], before, after);
    }
    const uint32_t length = MIN(value, ranking->kept);
    g_autofree uint32_t *longer = g_new(uint32_t, length + 1);
    for (uint32_t i = 0; i <= length; i++) {
        longer[i] = i < first ? list[i] : i == first ? value : list[i - 1];
    }
    return rank_from(ranking, longer, value + 1);
}

static Target rank_from(const Ranking *ranking, const uint32_t *list, uint32_t value) {
    const Domain *input = &ranking->model->input;
    if (value == input->size) {
        return target_of_value(input, list[ranking->kept - 1]);
    }
    const uint32_t length = MIN(value, ranking->kept);
    uint32_t *state = g_new(uint32_t, length + 1);
    memcpy(state, list, length * sizeof *list);
    state[length] = value;
    g_autoptr(GBytes) key = g_bytes_new_take(state, (length + 1) * sizeof *state);
    const Target *known = g_hash_table_lookup(ranking->done, key);
    if (known != NULL) {
        return *known;
    }
    const Target target = insert(ranking, list, value, 0, length);
    g_hash_table_insert(ranking->done, g_steal_pointer(&key), g_memdup2(&target, sizeof target));
    return target;
}

static bool lists_fit(uint32_t size, uint32_t kept) {
    uint64_t rows = 0;
    for (uint32_t value = 1; value < size && rows <= DIAGRAM_MAX_ROWS; value++) {
        const uint32_t length = MIN(value, kept);
        uint64_t lists = 1;
        for (uint32_t i = 0; i < length && lists <= DIAGRAM_MAX_ROWS; i++) {
            lists *= value - i;
        }
        rows += lists * length;
    }
    return rows <= DIAGRAM_MAX_ROWS;
}

/* Outputs the value if exactly kept - 1 others come before it. */
static Target count_rivals(const Ranking *ranking, uint32_t value, Target otherwise) {
    const Domain *input = &ranking->model->input;
    g_autofree Target *by_count = g_new(Target, ranking->kept + 1);
    for (uint32_t count = 0; count <= ranking->kept; count++) {
        by_count[count] = count + 1 == ranking->kept ? target_of_value(input, value) : otherwise;
    }
    for (uint32_t rival = input->size; rival-- > 0;) {
        const uint32_t rivals_before = rival - (rival > value);
        for (uint32_t count = 0; rival != value && count < ranking->kept && count <= rivals_before;
             count++) {
            by_count[count] =
                branch_on_order(ranking, rival, value, by_count[count + 1], by_count[count]);
        }
    }
    return by_count[0];
}

Target lower_rank(Diagram *diagram, const Model *model) {
    const uint32_t size = model->input.size;
    const uint32_t from_bottom = size + 1 - model->rank;
    g_autoptr(GHashTable) done =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, g_free);
    const Ranking ranking = {diagram, model, MIN(model->rank, from_bottom),
                             from_bottom < model->rank, done};
    if (lists_fit(size, ranking.kept)) {
        const uint32_t first_value = 0;
        return rank_from(&ranking, &first_value, 1);
    }
    if ((uint64_t)size * (size - ranking.kept) > DIAGRAM_MAX_ROWS / ranking.kept) {
        diagram_fail_too_large(diagram, model->output_span);
        return diagram->start;
    }
    Target target = target_of_value(&model->input, size - 1);
    for (uint32_t value = size - 1; value-- > 0;) {
        target = count_rivals(&ranking, value, target);
    }
    return target;
}
