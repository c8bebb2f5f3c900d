#include "model/overlap.h"

#include "front/spec_limits.h"
#include "model/probe.h"
#include "model/solver.h"

enum {
    MOST_PAIRS = 20000
};

typedef struct {
    const Model *model;
    Solver *solver; /* excludes the rules before the winner */
    GArray *found;
    uint32_t most;
    uint32_t pairs_tried;
    bool doubtful;
} Search;

/* Gives false once the search must stop. */
static bool try_pair(Search *search, uint32_t winner, uint32_t loser) {
    const Model *model = search->model;
    const Condition *const both[] = {model->rules[winner].condition, model->rules[loser].condition};
    g_auto(Counts) witness = {0};
    const SolverResult result = solver_find(search->solver, both, 2, &witness);
    if (result == SOLVER_NONE) {
        return ++search->pairs_tried < MOST_PAIRS;
    }
    if (result == SOLVER_GAVE_UP || search->found->len == search->most) {
        return false;
    }
    /* The solver takes nonlinear comparisons to go whichever way suits it. */
    if (model->has_nonlinear_rules &&
        (probe_first_rule(model, &witness) != winner || !probe_rule(model, loser, &witness))) {
        search->doubtful = true;
        return ++search->pairs_tried < MOST_PAIRS;
    }
    const Overlap overlap = {winner, loser, witness};
    g_array_append_val(search->found, overlap);
    witness = (Counts){NULL, 0};
    return true;
}

static bool try_all_pairs(Search *search) {
    const Rule *rules = search->model->rules;
    uint32_t count = 0;
    while (count < search->model->rule_count && rules[count].condition != NULL) {
        count++;
    }
    for (uint32_t winner = 0; winner < count; winner++) {
        for (uint32_t loser = winner + 1; loser < count; loser++) {
            if (rules[winner].output != rules[loser].output && !try_pair(search, winner, loser)) {
                return false;
            }
        }
        solver_exclude(search->solver, rules[winner].condition);
    }
    return true;
}

Overlaps overlaps_find(const Model *model, uint32_t most) {
    g_autoptr(Solver) solver = solver_new(model->input.size, LIMIT_CHECK_STEPS);
    Search search = {model, solver, g_array_new(FALSE, FALSE, sizeof(Overlap)), most, 0, false};
    const bool complete = try_all_pairs(&search) && !search.doubtful;
    const uint32_t count = search.found->len;
    return (Overlaps){(Overlap *)g_array_free(search.found, FALSE), count, complete};
}

void overlaps_clear(Overlaps *overlaps) {
    for (uint32_t i = 0; i < overlaps->count; i++) {
        counts_clear(&overlaps->items[i].witness);
    }
    g_free(overlaps->items);
    *overlaps = (Overlaps){NULL, 0, false};
}
