/* Splits cases, guided by a point. It finds counts that meet the bounds so far, and splits only on
 * an `or` that those counts fail; so what never matters is never looked into. */
#include "model/solver/barred.h"

enum {
    MOST_EAGER_AXES = 24, /* with more, an axis joins the system once a point breaks its bounds */
    AXES_ADDED_AT_ONCE = 8,
    ROUNDS_BEFORE_BARRING = 3,
    MOST_NESTED_SPLITS = 5000,
    STEPS_FOR_FEWEST = 20000000,
};

enum {
    CAN_HOLD = 1,
    CAN_FAIL = 2,
};

/* What a formula is judged by. */
typedef enum {
    BY_POINT,
    BY_BOUNDS,
} Judge;

/* How to take back a step: clear the flag, or else put the bound back in its place. */
typedef struct {
    bool *flag;
    Bound *place;
    Bound bound;
} Change;

typedef struct {
    guint changes;
    guint choices;
    guint bounded;
} Mark;

struct Solver {
    Workspace workspace;
    Formulas formulas;
    Form *ones;
    bool contradictory; /* the exclusions alone leave nothing */

    GArray *changes;
    GArray *choices;    /* of Node *: each a NODE_AND that must fail */
    GPtrArray *bounded; /* the axes that have a bound */
    uint64_t stamps[2]; /* for each judge, changed whenever it is */
    uint32_t depth;
    bool minimizing;
    bool gave_up;
    Point point;
    Point best;
    mpz_t left;
    mpz_t right;
};

Solver *solver_new(uint32_t domain_size, uint64_t budget) {
    Solver *solver = g_new0(Solver, 1);
    solver->workspace = (Workspace){.domain_size = domain_size, .budget = budget};
    formulas_init(&solver->formulas, &solver->workspace);
    solver->ones = form_indicator(domain_size, 0, domain_size);
    solver->changes = g_array_new(FALSE, FALSE, sizeof(Change));
    solver->choices = g_array_new(FALSE, FALSE, sizeof(Node *));
    solver->bounded = g_ptr_array_new();
    point_init(&solver->point);
    point_init(&solver->best);
    mpz_inits(solver->left, solver->right, NULL);
    return solver;
}

void solver_free(Solver *solver) {
    if (solver == NULL) {
        return;
    }
    formulas_clear(&solver->formulas);
    workspace_clear(&solver->workspace);
    form_free(solver->ones);
    g_array_unref(solver->changes);
    g_array_unref(solver->choices);
    g_ptr_array_unref(solver->bounded);
    point_clear(&solver->point);
    point_clear(&solver->best);
    mpz_clears(solver->left, solver->right, NULL);
    g_free(solver);
}

static Mark mark(const Solver *solver) {
    return (Mark){solver->changes->len, solver->choices->len, solver->bounded->len};
}

static void go_back(Solver *solver, Mark to) {
    for (guint i = solver->changes->len; i-- > to.changes;) {
        const Change *change = &g_array_index(solver->changes, Change, i);
        if (change->flag != NULL) {
            *change->flag = false;
        } else {
            *change->place = change->bound;
        }
    }
    g_array_set_size(solver->changes, to.changes);
    g_array_set_size(solver->choices, to.choices);
    g_ptr_array_set_size(solver->bounded, (gint)to.bounded);
}

static void raise_flag(Solver *solver, bool *flag) {
    const Change change = {.flag = flag};
    *flag = true;
    g_array_append_val(solver->changes, change);
}

/* Whether the axis's present bound on the same side is at least as tight. */
static bool is_implied(Bound bound) {
    const Bound present = bound.axis->bounds[bound.side > 0];
    if (present.axis == NULL) {
        return false;
    }
    const int order = mpq_cmp(present.threshold, bound.threshold);
    return order == 0 ? present.strict || !bound.strict : (order > 0) == (bound.side > 0);
}

static bool require_bound(Solver *solver, Edge edge) {
    const Bound bound = edge_bound(edge);
    if (is_implied(edge_bound(edge_negated(edge, true)))) {
        return false;
    }
    if (!is_implied(bound)) {
        Bound *bounds = bound.axis->bounds;
        if (bounds[0].axis == NULL && bounds[1].axis == NULL) {
            g_ptr_array_add(solver->bounded, bound.axis);
        }
        const Change change = {NULL, &bounds[bound.side > 0], bounds[bound.side > 0]};
        g_array_append_val(solver->changes, change);
        *change.place = bound;
    }
    return true;
}

/* Gives false on a plain contradiction. */
static bool require(Solver *solver, Edge edge);

static bool plainly_holds(Edge edge) {
    return edge.node->kind == NODE_BOUND
               ? is_implied(edge_bound(edge))
               : edge.node->kind == NODE_AND && edge.node->operand_count == 0 && !edge.negated;
}

/* It is a choice only if the bounds leave several ways for the node to fail. */
static bool require_failure(Solver *solver, Node *node) {
    const Edge *way = NULL;
    for (uint32_t i = 0; i < node->operand_count; i++) {
        const Edge *operand = &node->operands[i];
        if (plainly_holds(*operand)) {
            continue;
        }
        if (way != NULL) {
            g_array_append_vals(solver->choices, &node, 1);
            return true;
        }
        way = operand;
    }
    return way != NULL && require(solver, edge_negated(*way, true));
}

static bool require(Solver *solver, Edge edge) {
    Node *node = edge.node;
    workspace_spend(&solver->workspace, 2);
    if (node->kind != NODE_AND) {
        return node->kind == NODE_FREE || require_bound(solver, edge);
    }
    if (node->required[edge.negated]) {
        return true;
    }
    raise_flag(solver, &node->required[edge.negated]);
    if (edge.negated) {
        return require_failure(solver, node);
    }
    for (uint32_t i = 0; i < node->operand_count; i++) {
        if (!require(solver, node->operands[i])) {
            return false;
        }
    }
    return true;
}

static mpz_srcptr sum_at_point(Solver *solver, Axis *axis) {
    if (axis->sum_stamp != solver->stamps[BY_POINT]) {
        axis->sum_stamp = solver->stamps[BY_POINT];
        mpz_set_ui(axis->sum, 0);
        for (guint i = 0; i < solver->point.shares->len; i++) {
            const Share *share = &g_array_index(solver->point.shares, Share, i);
            const FormPiece *piece = form_piece_at(axis->weights, share->index);
            mpz_set(solver->left, mpq_numref(piece->value));
            mpz_addmul_ui(solver->left, mpq_numref(piece->slope), share->index - piece->first);
            mpz_addmul(axis->sum, solver->left, share->count);
        }
        workspace_spend(&solver->workspace, solver->point.shares->len);
    }
    return axis->sum;
}

static bool point_meets(Solver *solver, Bound bound) {
    if (bound.axis == NULL) {
        return true;
    }
    mpz_mul(solver->right, sum_at_point(solver, bound.axis), mpq_denref(bound.threshold));
    mpz_submul(solver->right, solver->point.total, mpq_numref(bound.threshold));
    return bound.side * mpz_sgn(solver->right) >= (int)bound.strict;
}

static unsigned judge_edge(Solver *solver, Edge edge, Judge judge);

static unsigned judge_node(Solver *solver, Node *node, Judge judge) {
    workspace_spend(&solver->workspace, 1);
    if (node->kind == NODE_FREE) {
        return CAN_HOLD | CAN_FAIL;
    }
    if (node->kind == NODE_BOUND && judge == BY_POINT) {
        return point_meets(solver, node->bound) ? CAN_HOLD : CAN_FAIL;
    }
    if (node->kind == NODE_BOUND) {
        return is_implied(node->bound)                      ? CAN_HOLD
               : is_implied(edge_bound((Edge){node, true})) ? CAN_FAIL
                                                            : CAN_HOLD | CAN_FAIL;
    }
    unsigned outcomes = CAN_HOLD;
    for (uint32_t i = 0; i < node->operand_count && outcomes != CAN_FAIL; i++) {
        const unsigned operand = judge_edge(solver, node->operands[i], judge);
        outcomes = (outcomes & operand & CAN_HOLD) | ((outcomes | operand) & CAN_FAIL);
    }
    return outcomes;
}

static unsigned judge_edge(Solver *solver, Edge edge, Judge judge) {
    Node *node = edge.node;
    if (node->stamps[judge] != solver->stamps[judge]) {
        node->stamps[judge] = solver->stamps[judge];
        node->outcomes[judge] = (uint8_t)judge_node(solver, node, judge);
    }
    const unsigned outcomes = node->outcomes[judge];
    return edge.negated && outcomes != (CAN_HOLD | CAN_FAIL) ? outcomes ^ (CAN_HOLD | CAN_FAIL)
                                                             : outcomes;
}

static SolverResult solve_rows(Solver *solver, const GArray *rows) {
    const Row *first = &g_array_index(rows, Row, 0);
    g_auto(System) relaxed = {0};
    if (!system_init(&relaxed, &solver->workspace, first, rows->len)) {
        return SOLVER_GAVE_UP;
    }
    const SolverResult result = system_find_any(&relaxed, &solver->point);
    g_auto(System) whole = {0};
    if (result != SOLVER_FOUND || !solver->minimizing ||
        !system_init(&whole, &solver->workspace, first, rows->len)) {
        return result;
    }
    g_auto(Point) least;
    point_init(&least);
    const SolverResult fewer =
        system_find_least(&whole, solver->best.total, &solver->point, &least);
    if (fewer == SOLVER_FOUND) {
        point_copy(&solver->point, &least);
    }
    return fewer == SOLVER_NONE ? SOLVER_NONE : SOLVER_FOUND;
}

static SolverResult solve_active_axes(Solver *solver, const Form *barred) {
    SCOPED_RATIONAL(zero);
    SCOPED_INTEGER(one);
    mpz_set_ui(one, 1);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    const Row some_node = {solver->ones, zero, 1, one};
    const Row none_barred = {barred, zero, -1, mpq_numref(zero)};
    g_array_append_val(rows, some_node);
    g_array_append_vals(rows, &none_barred, barred != NULL);
    for (guint i = 0; i < solver->bounded->len; i++) {
        const Axis *axis = solver->bounded->pdata[i];
        for (int side = 0; side < 2; side++) {
            const Bound bound = axis->bounds[side];
            if (bound.axis != NULL && (axis->active || solver->bounded->len <= MOST_EAGER_AXES)) {
                const Row row = {axis->weights, bound.threshold, bound.side,
                                 bound.strict ? one : mpq_numref(zero)};
                g_array_append_val(rows, row);
            }
        }
    }
    solver->stamps[BY_POINT]++;
    return solve_rows(solver, rows);
}

/* The latest first, as those belong to the question and not to its background. */
static bool activate_broken_axes(Solver *solver) {
    uint32_t added = 0;
    for (guint i = solver->bounded->len; i-- > 0 && added < AXES_ADDED_AT_ONCE;) {
        Axis *axis = solver->bounded->pdata[i];
        if (!axis->active &&
            (!point_meets(solver, axis->bounds[0]) || !point_meets(solver, axis->bounds[1]))) {
            raise_flag(solver, &axis->active);
            added++;
        }
    }
    return added > 0;
}

static bool find_point(Solver *solver) {
    SolverResult result = SOLVER_NONE;
    g_autoptr(Form) barred = NULL;
    uint32_t round = 0;
    do {
        if (round++ == ROUNDS_BEFORE_BARRING) {
            barred = find_barred_values(&solver->workspace, solver->bounded);
        }
        result = solve_active_axes(solver, barred);
    } while (result == SOLVER_FOUND && solver->bounded->len > MOST_EAGER_AXES &&
             activate_broken_axes(solver));
    solver->gave_up |= result == SOLVER_GAVE_UP;
    return result == SOLVER_FOUND;
}

/* Whether one of its operands is already required to fail. */
static bool is_made(const Node *choice) {
    for (uint32_t i = 0; i < choice->operand_count; i++) {
        if (choice->operands[i].node->required[!choice->operands[i].negated]) {
            return true;
        }
    }
    return false;
}

/* Of the choices that the point fails, one with the fewest ways left; NULL if it fails none. */
static const Node *pick_choice(Solver *solver) {
    const Node *picked = NULL;
    uint32_t fewest = UINT32_MAX;
    solver->stamps[BY_BOUNDS]++;
    for (guint i = solver->choices->len; i-- > 0 && fewest > 1;) {
        Node *choice = g_array_index(solver->choices, Node *, i);
        if (judge_edge(solver, (Edge){choice, false}, BY_POINT) != CAN_HOLD || is_made(choice)) {
            continue;
        }
        uint32_t ways = 0;
        for (uint32_t j = 0; j < choice->operand_count; j++) {
            ways += judge_edge(solver, choice->operands[j], BY_BOUNDS) != CAN_HOLD;
        }
        if (ways < fewest) {
            fewest = ways;
            picked = choice;
        }
    }
    return picked;
}

/* Notes a solution, and says whether the search is over. */
static bool accept_point(Solver *solver) {
    if (!solver->minimizing || mpz_cmp(solver->point.total, solver->best.total) < 0) {
        point_copy(&solver->best, &solver->point);
    }
    return !solver->minimizing || mpz_cmp_ui(solver->best.total, 1) == 0;
}

/* Says whether the search is over. The caller takes back what it required. */
static bool search(Solver *solver) {
    if (solver->workspace.budget == 0 || solver->depth > MOST_NESTED_SPLITS) {
        solver->gave_up = true;
        return true;
    }
    if (!find_point(solver)) {
        return solver->gave_up;
    }
    const Node *choice = pick_choice(solver);
    if (choice == NULL) {
        return accept_point(solver);
    }
    for (uint32_t i = 0; i < choice->operand_count; i++) {
        const Edge operand = choice->operands[i];
        const Mark before = mark(solver);
        solver->depth++;
        const bool over = require(solver, edge_negated(operand, true)) && search(solver);
        solver->depth--;
        go_back(solver, before);
        /* The later cases need not overlap this one. */
        if (over || (operand.node->kind == NODE_BOUND && !require(solver, operand))) {
            return over;
        }
    }
    return false;
}

static void search_from_here(Solver *solver, bool minimizing) {
    const Mark before = mark(solver);
    solver->minimizing = minimizing;
    search(solver);
    go_back(solver, before);
}

static void find_fewest(Solver *solver) {
    const uint64_t allowance = MIN(solver->workspace.budget, STEPS_FOR_FEWEST);
    const uint64_t saved = solver->workspace.budget - allowance;
    solver->workspace.budget = allowance;
    search_from_here(solver, true);
    solver->workspace.budget += saved;
}

static SolverResult make_witness(const Point *point, Counts *witness) {
    if (!mpz_fits_slong_p(point->total)) {
        return SOLVER_GAVE_UP;
    }
    g_autofree Tally *tallies = g_new(Tally, point->shares->len);
    for (guint i = 0; i < point->shares->len; i++) {
        const Share *share = &g_array_index(point->shares, Share, i);
        tallies[i] = (Tally){share->index, mpz_get_ui(share->count)};
    }
    *witness = counts_from_tallies(tallies, point->shares->len);
    return SOLVER_FOUND;
}

SolverResult solver_find(Solver *solver, const Condition *const *conditions, uint32_t count,
                         Counts *witness) {
    const Mark before = mark(solver);
    const uint32_t kept = solver->formulas.nodes->len;
    bool possible = !solver->contradictory;
    for (uint32_t i = 0; i < count && possible; i++) {
        possible = require(solver, formulas_translate(&solver->formulas, conditions[i]));
    }
    solver->gave_up = false;
    point_reset(&solver->best);
    if (possible) {
        search_from_here(solver, false);
    }
    SolverResult result = mpz_sgn(solver->best.total) > 0 ? SOLVER_FOUND
                          : solver->gave_up               ? SOLVER_GAVE_UP
                                                          : SOLVER_NONE;
    if (result == SOLVER_FOUND && witness != NULL) {
        if (mpz_cmp_ui(solver->best.total, 1) > 0) {
            find_fewest(solver);
        }
        result = make_witness(&solver->best, witness);
    }
    go_back(solver, before);
    formulas_release(&solver->formulas, kept);
    return result;
}

void solver_exclude(Solver *solver, const Condition *condition) {
    if (!solver->contradictory) {
        const Edge edge = formulas_translate(&solver->formulas, condition);
        solver->contradictory = !require(solver, edge_negated(edge, true));
        formulas_release(&solver->formulas, solver->formulas.nodes->len);
    }
}

SolverResult solver_find_sum(Solver *solver, const Form *weights, mpz_srcptr least, mpz_srcptr most,
                             uint32_t fewest_nodes, Counts *witness) {
    SCOPED_RATIONAL(zero);
    SCOPED_INTEGER(nodes);
    SCOPED_INTEGER(negated_most);
    mpz_set_ui(nodes, fewest_nodes);
    mpz_neg(negated_most, most);
    const Row rows[] = {
        {solver->ones, zero, 1, nodes},
        {weights, zero, 1, least},
        {weights, zero, -1, negated_most},
    };
    g_auto(System) system = {0};
    if (!system_init(&system, &solver->workspace, rows, G_N_ELEMENTS(rows))) {
        return SOLVER_GAVE_UP;
    }
    const SolverResult result = system_find_least(&system, NULL, NULL, &solver->point);
    return result == SOLVER_FOUND ? make_witness(&solver->point, witness) : result;
}
