/* The tree of cuts comes first in the table. It settles the nonlinear comparisons alone: each leaf
 * leads on to the exact rows for what is then left of the rules. */
#include "lower/approximate/approximation.h"

#include "lower/approximate/fit.h"
#include "lower/rules.h"
#include "model/approximate/fixed_point.h"

#define NOT_LOWERED INT64_MAX

/* A cut's factors, as scale * family + offset. */
typedef struct {
    const Family *family;
    mpq_t scale;
    mpq_t offset;
} Direction;

typedef struct {
    Diagram *diagram;
    const Problem *problem;
    Target *targets;        /* by the comparisons' truths */
    GHashTable *directions; /* by factors, as making a family costs as much as the input range */
} Lowering;

static int64_t lower_assuming(void *context, Truths truths) {
    const Lowering *lowering = context;
    if (lowering->targets[truths] == NOT_LOWERED) {
        g_auto(AssumedRules) assumed = problem_assume(lowering->problem, truths);
        lowering->targets[truths] = lower_rules(lowering->diagram, &assumed.model);
    }
    return lowering->targets[truths];
}

static void direction_free(gpointer data) {
    Direction *direction = data;
    mpq_clears(direction->scale, direction->offset, NULL);
    g_free(direction);
}

static const Direction *direction_of(const Lowering *lowering, const Cut *cut) {
    g_autoptr(GBytes) key = g_bytes_new(cut->factors, sizeof cut->factors);
    Direction *direction = g_hash_table_lookup(lowering->directions, key);
    if (direction != NULL) {
        return direction;
    }
    const Space *space = lowering->problem->space;
    mpq_t numbers[MAX_AXES];
    mpq_srcptr factors[MAX_AXES];
    for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
        mpq_init(numbers[axis]);
        mpq_set_si(numbers[axis], cut->factors[axis], 1);
        factors[axis] = numbers[axis];
    }
    direction = g_new(Direction, 1);
    mpq_inits(direction->scale, direction->offset, NULL);
    direction->family =
        family_of_sum(lowering->diagram->families, (const Form *const *)space->axes, factors,
                      space->dimension, direction->scale, direction->offset);
    for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
        mpq_clear(numbers[axis]);
    }
    g_hash_table_insert(lowering->directions, g_steal_pointer(&key), direction);
    return direction;
}

static Target lower_tree(const Lowering *lowering, const Tree *tree, uint32_t index) {
    const Model *model = lowering->problem->model;
    const TreeNode *node = tree_node(tree, index);
    if (node->is_leaf) {
        return model->has_nonlinear_rules ? node->result : target_of_output((int32_t)node->result);
    }
    const Target below = lower_tree(lowering, tree, node->below);
    const Target above = lower_tree(lowering, tree, node->above);
    const Direction *direction = direction_of(lowering, &node->cut);
    SCOPED_RATIONAL(offset);
    mpq_set_si(offset, -node->cut.numerator, (uint64_t)node->cut.denominator);
    mpq_canonicalize(offset);
    mpq_add(offset, offset, direction->offset);
    /* If every tie goes with its family's lower side, the table saves a column. */
    const bool tie_below =
        node->tie == SIGN_ZERO ? mpq_sgn(direction->scale) > 0 : node->tie == SIGN_NEGATIVE;
    return diagram_branch_on_sign(lowering->diagram, direction->family, direction->scale, offset,
                                  model->tolerance_span, below, tie_below ? below : above, above);
}

/* To two digits, and to at least a hundredth of the tolerance, but not past it. */
static void round_up(mpq_ptr share, mpq_srcptr tolerance) {
    SCOPED_RATIONAL(least);
    mpq_set_ui(least, 1, 100);
    mpq_mul(least, least, tolerance);
    if (mpq_cmp(share, least) < 0) {
        mpq_set(share, least);
    }
    SCOPED_INTEGER(power);
    SCOPED_INTEGER(digits);
    mpz_set_ui(power, 1);
    while (mpz_cmp_ui(digits, 10) <= 0) {
        mpz_mul_ui(power, power, 10);
        mpz_mul(digits, mpq_numref(share), power);
        mpz_cdiv_q(digits, digits, mpq_denref(share));
    }
    mpq_set_num(share, digits);
    mpq_set_den(share, power);
    mpq_canonicalize(share);
    if (mpq_cmp(share, tolerance) > 0) {
        mpq_set(share, tolerance);
    }
}

static Approximation *lower_problem(Diagram *diagram, const Problem *problem) {
    const Model *model = problem->model;
    const size_t truths = (size_t)1 << problem->comparisons->len;
    g_autofree Target *targets = g_new(Target, truths);
    for (size_t i = 0; i < truths; i++) {
        targets[i] = NOT_LOWERED;
    }
    g_autoptr(GHashTable) directions = g_hash_table_new_full(
        g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, direction_free);
    Lowering lowering = {diagram, problem, targets, directions};
    g_autoptr(Approximation) approximation = g_new0(Approximation, 1);
    mpq_init(approximation->doubt);
    g_autoptr(GArray) tree =
        fit_tree(diagram, problem, (Meanings){lower_assuming, &lowering}, approximation->doubt);
    if (tree == NULL) {
        return NULL;
    }
    if (model->has_nonlinear_rules) {
        tree_prune(tree, problem->space->region);
        round_up(approximation->doubt, model->tolerance);
    } else {
        approximation->scale = fixed_point_scale(model->tolerance);
    }
    approximation->first_cut = diagram->tests->len;
    diagram->start = lower_tree(&lowering, tree, 0);
    return diagram->failed ? NULL : g_steal_pointer(&approximation);
}

Approximation *lower_approximately(Diagram *diagram, const Model *model) {
    if (mpq_sgn(model->tolerance) == 0) {
        diagram_fail(diagram, first_nonlinear_comparison(model)->span,
                     "this comparison is not linear, and a node of bounded memory has only linear "
                     "tests; add `approximate 1%%` to let the output be wrong in that share of "
                     "cases, or use `--engine census`, which runs polynomial rules exactly on "
                     "networks of bounded size");
        return NULL;
    }
    g_autoptr(Problem) problem = problem_new(model, diagram->diagnostics);
    if (problem == NULL ||
        (!model->has_nonlinear_rules && !problem_check_defined(problem, diagram->diagnostics))) {
        diagram->failed = true;
        return NULL;
    }
    return lower_problem(diagram, problem);
}

void approximation_free(Approximation *approximation) {
    if (approximation != NULL) {
        mpq_clear(approximation->doubt);
        g_free(approximation);
    }
}

void approximation_describe(const Approximation *approximation, const Model *model,
                            const char *line_break, GString *text) {
    if (approximation->scale != 0) {
        g_string_append(text, "off by less than ");
        decimal_append(text, model->tolerance);
        g_string_append(text, " for every network, in steps of ");
        fixed_point_append(text, 1, approximation->scale);
        return;
    }
    g_string_append(text, "wrong in at most ");
    percentage_append(text, approximation->doubt);
    g_string_append_printf(text,
                           " of cases, by volume in the region that the rules'%s"
                           "shares and means can reach; linear comparisons are exact",
                           line_break);
}
