#include "model/approximate/problem.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ELIMINATED_FORMS = 64 /* any more are taken to be independent */
};

typedef struct {
    GHashTable *seen;
    GPtrArray *nonlinear;
    GPtrArray *linear;
} ComparisonLists;

static void list_comparisons(ComparisonLists *lists, const Condition *condition) {
    if (condition == NULL || !g_hash_table_add(lists->seen, (gpointer)condition)) {
        return;
    }
    if (condition->kind == CONDITION_NONLINEAR) {
        g_ptr_array_add(lists->nonlinear, (gpointer)condition);
    } else if (condition->kind == CONDITION_LINEAR) {
        g_ptr_array_add(lists->linear, (gpointer)condition);
    }
    for (uint32_t i = 0; i < condition->operand_count; i++) {
        list_comparisons(lists, condition->operands[i]);
    }
}

static void sort_comparisons(const Model *model, GPtrArray *nonlinear, GPtrArray *linear) {
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    ComparisonLists lists = {seen, nonlinear, linear};
    for (uint32_t i = 0; i < model->rule_count; i++) {
        list_comparisons(&lists, model->rules[i].condition);
    }
}

const Condition *first_nonlinear_comparison(const Model *model) {
    g_autoptr(GPtrArray) nonlinear = g_ptr_array_new();
    g_autoptr(GPtrArray) linear = g_ptr_array_new();
    sort_comparisons(model, nonlinear, linear);
    return g_ptr_array_index(nonlinear, 0);
}

typedef struct {
    GHashTable *seen;
    Echelon echelon;
    const Form *independent[MAX_AXES];
} FormList;

/* False once the forms need too many axes. */
static bool list_forms(FormList *list, const Term *term) {
    if (term == NULL || !g_hash_table_add(list->seen, (gpointer)term)) {
        return true;
    }
    if (term->kind != TERM_LINEAR) {
        return list_forms(list, term->left) && list_forms(list, term->right);
    }
    const uint32_t rank = list->echelon.rows->len;
    if (echelon_add(&list->echelon, term->form) && rank < MAX_AXES) {
        list->independent[rank] = term->form;
    }
    return list->echelon.rows->len <= MAX_AXES;
}

static void add_direction(Problem *problem, const Form *form, uint32_t most) {
    SCOPED_RATIONAL(lead);
    SCOPED_RATIONAL(factor);
    double direction[MAX_AXES] = {0};
    for (uint32_t axis = 0; axis < problem->space->dimension; axis++) {
        space_coordinate(problem->space, form, axis + 1, factor);
        if (mpq_sgn(lead) == 0) {
            mpq_set(lead, factor);
        }
        if (mpq_sgn(factor) != 0) {
            mpq_div(factor, factor, lead);
            direction[axis] = mpq_get_d(factor);
        }
    }
    bool wanted = mpq_sgn(lead) != 0 && problem->direction_count < most &&
                  isfinite(dot(direction, direction));
    for (uint32_t i = 0; i < problem->direction_count && wanted; i++) {
        wanted = false;
        for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
            wanted |= problem->directions[i][axis] != direction[axis];
        }
    }
    if (wanted) {
        memcpy(problem->directions[problem->direction_count++], direction, sizeof direction);
    }
}

static bool is_constant(const Term *term) {
    return term->kind == TERM_PI || (term->kind == TERM_LINEAR && form_is_constant(term->form));
}

const Term *inner_term(const Term *term) {
    while (term->left != NULL &&
           (term->right == NULL || is_constant(term->left) || is_constant(term->right))) {
        term = term->right != NULL && is_constant(term->left) ? term->right : term->left;
    }
    return term;
}

static void add_bent_forms(Problem *problem, GHashTable *seen[2], const Term *term, bool bent) {
    if (term == NULL || !g_hash_table_add(seen[bent], (gpointer)term)) {
        return;
    }
    if (term->kind == TERM_LINEAR && bent) {
        add_direction(problem, term->form, MAX_DIRECTIONS - MAX_AXES);
    }
    bent = bent || (term->kind != TERM_ADD && term->kind != TERM_SUBTRACT);
    add_bent_forms(problem, seen, term->left, bent);
    add_bent_forms(problem, seen, term->right, bent);
}

static void list_directions(Problem *problem) {
    g_autoptr(GHashTable) straight = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) bent = g_hash_table_new(NULL, NULL);
    GHashTable *seen[] = {straight, bent};
    for (uint32_t i = 0; i < MAX(problem->comparisons->len, 1); i++) {
        const Term *term = problem->comparisons->len > 0 ? problem_comparison(problem, i)->term
                                                         : problem->model->term;
        add_bent_forms(problem, seen, inner_term(term), false);
    }
    const uint32_t bent_count = problem->direction_count;
    for (uint32_t axis = 0; axis < problem->space->dimension; axis++) {
        add_direction(problem, problem->space->axes[axis], MAX_DIRECTIONS);
    }
    problem->bent_count =
        bent_count < MAX_DIRECTIONS - MAX_AXES ? bent_count : problem->direction_count;
}

/* Rogers and Shephard: the largest section of a convex body in D dimensions, times the volume of
 * its shadow in d, is at most (D choose d) times its own volume. */
static void find_magnification(Problem *problem, Echelon *echelon, const GPtrArray *linear) {
    g_autoptr(GHashTable) further = g_hash_table_new(form_hash, form_equal);
    for (uint32_t i = 0; i < linear->len; i++) {
        const Form *form = ((const Condition *)g_ptr_array_index(linear, i))->form;
        if (echelon->rows->len < MOST_ELIMINATED_FORMS) {
            echelon_add(echelon, form);
        } else {
            g_hash_table_add(further, (gpointer)form);
        }
    }
    const uint32_t rank = echelon->rows->len + g_hash_table_size(further);
    mpz_bin_uiui(problem->magnification, MIN(rank, problem->model->input.size - 1),
                 problem->space->dimension);
}

static Span whole_span(const Problem *problem) {
    return problem->comparisons->len > 0 ? problem_comparison(problem, 0)->span
                                         : problem->model->output_span;
}

static void report_space_fault(const Problem *problem, SpaceFault fault, Diagnostics *diagnostics) {
    if (fault == SPACE_TOO_HEAVY) {
        report_error(diagnostics, problem->model->source, whole_span(problem),
                     "with its fractions cleared, this needs weights past the limit of 31 bits; "
                     "use rounder numbers or a smaller input range");
    } else {
        report_error(diagnostics, problem->model->source, whole_span(problem),
                     "the region that these means can reach has more than %d faces, which is the "
                     "limit for an approximation; use a smaller input range%s",
                     SPACE_MAX_FACES, problem->model->term == NULL ? ", or --engine census" : "");
    }
}

static bool list_all_forms(const Problem *problem, FormList *list, Diagnostics *diagnostics) {
    const Model *model = problem->model;
    Span span = model->output_span;
    bool few = list_forms(list, model->term);
    for (uint32_t i = 0; i < problem->comparisons->len && few; i++) {
        span = problem_comparison(problem, i)->span;
        few = list_forms(list, problem_comparison(problem, i)->term);
    }
    if (!few) {
        report_error(diagnostics, model->source, span,
                     "the nonlinear terms depend on more than %d independent shares and means, "
                     "which is the limit for an approximation%s",
                     MAX_AXES,
                     model->term == NULL ? "; `--engine census` has no such limit on polynomials"
                                         : "");
    } else if (g_hash_table_size(list->seen) > MAX_TERM_PARTS) {
        report_error(diagnostics, model->source, span,
                     "the nonlinear terms have more than %d operands and operations, which is the "
                     "limit for an approximation",
                     MAX_TERM_PARTS);
        return false;
    }
    return few;
}

static bool find_space(Problem *problem, FormList *list, Diagnostics *diagnostics) {
    if (!list_all_forms(problem, list, diagnostics)) {
        return false;
    }
    SpaceFault fault = SPACE_TOO_HEAVY;
    problem->space =
        space_new(problem->model->input.size, list->independent, list->echelon.rows->len, &fault);
    if (problem->space == NULL) {
        report_space_fault(problem, fault, diagnostics);
        return false;
    }
    problem->encloser = encloser_new(problem->space, problem->model->has_nonlinear_rules);
    list_directions(problem);
    return true;
}

Problem *problem_new(const Model *model, Diagnostics *diagnostics) {
    g_autoptr(Problem) problem = g_new0(Problem, 1);
    problem->model = model;
    problem->comparisons = g_ptr_array_new();
    mpz_init(problem->magnification);
    g_autoptr(GPtrArray) linear = g_ptr_array_new();
    sort_comparisons(model, problem->comparisons, linear);
    if (problem->comparisons->len > MAX_NONLINEAR_COMPARISONS) {
        report_error(diagnostics, model->source,
                     problem_comparison(problem, MAX_NONLINEAR_COMPARISONS)->span,
                     "the rules have more than %d nonlinear comparisons, which is the limit for an "
                     "approximation; one that a `let` names counts once",
                     MAX_NONLINEAR_COMPARISONS);
        return NULL;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    FormList list = {seen, echelon_start(), {NULL}};
    const bool found = find_space(problem, &list, diagnostics);
    if (found) {
        find_magnification(problem, &list.echelon, linear);
    }
    echelon_clear(&list.echelon);
    return found ? g_steal_pointer(&problem) : NULL;
}

void problem_free(Problem *problem) {
    if (problem != NULL) {
        encloser_free(problem->encloser);
        space_free(problem->space);
        g_ptr_array_unref(problem->comparisons);
        mpz_clear(problem->magnification);
        g_free(problem);
    }
}

bool comparison_settled(const Condition *comparison, Definedness definedness, Extent range,
                        bool *holds) {
    const SignSet possible = extent_signs(range);
    *holds = definedness == DEFINED_EVERYWHERE && (possible & ~comparison->signs) == 0;
    return *holds || definedness == DEFINED_NOWHERE || (possible & comparison->signs) == 0;
}
