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
    GPtrArray *all;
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
    g_ptr_array_add(list->all, (gpointer)term->form);
    const uint32_t rank = list->echelon.rows->len;
    if (echelon_add(&list->echelon, term->form) && rank < MAX_AXES) {
        list->independent[rank] = term->form;
    }
    return list->echelon.rows->len <= MAX_AXES;
}

static void add_direction(Problem *problem, const Form *form) {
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
    bool wanted = mpq_sgn(lead) != 0 && problem->direction_count < MAX_DIRECTIONS &&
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
                     "limit for an approximation; use a smaller input range",
                     SPACE_MAX_FACES);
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
    problem->encloser = encloser_new(problem->space);
    for (uint32_t axis = 0; axis < problem->space->dimension; axis++) {
        add_direction(problem, problem->space->axes[axis]);
    }
    for (uint32_t i = 0; i < list->all->len; i++) {
        add_direction(problem, g_ptr_array_index(list->all, i));
    }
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
    g_autoptr(GPtrArray) forms = g_ptr_array_new();
    FormList list = {seen, echelon_start(), forms, {NULL}};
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

typedef struct {
    AssumedRules *assumed;
    GHashTable *copies;
} Assumer;

static void *keep_copy(Assumer *assumer, const void *original, size_t bytes) {
    void *copy = g_memdup2(original, bytes);
    g_ptr_array_add(assumer->assumed->blocks, copy);
    return copy;
}

static const Condition *assume(Assumer *assumer, const Condition *condition) {
    if (condition == NULL || condition->kind == CONDITION_LINEAR) {
        return condition;
    }
    Condition *copy = g_hash_table_lookup(assumer->copies, condition);
    if (copy == NULL) {
        copy = keep_copy(assumer, condition, sizeof *copy);
        copy->operands =
            keep_copy(assumer, condition->operands, copy->operand_count * sizeof *copy->operands);
        for (uint32_t i = 0; i < copy->operand_count; i++) {
            copy->operands[i] = assume(assumer, condition->operands[i]);
        }
        g_hash_table_insert(assumer->copies, (gpointer)condition, copy);
    }
    return copy;
}

AssumedRules problem_assume(const Problem *problem, Truths truths) {
    SCOPED_RATIONAL(one);
    mpq_set_ui(one, 1, 1);
    AssumedRules assumed = {*problem->model, g_ptr_array_new_with_free_func(g_free),
                            form_constant(problem->model->input.size, one)};
    g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
    Assumer assumer = {&assumed, copies};
    for (uint32_t i = 0; i < problem->comparisons->len; i++) {
        const Condition constant = {.kind = CONDITION_LINEAR,
                                    .span = problem_comparison(problem, i)->span,
                                    .form = assumed.one,
                                    .signs = truths >> i & 1 ? SIGN_POSITIVE : SIGN_NEGATIVE};
        g_hash_table_insert(copies, (gpointer)problem_comparison(problem, i),
                            keep_copy(&assumer, &constant, sizeof constant));
    }
    Model *model = &assumed.model;
    model->has_nonlinear_rules = false;
    model->rules = keep_copy(&assumer, model->rules, model->rule_count * sizeof *model->rules);
    for (uint32_t i = 0; i < model->rule_count; i++) {
        model->rules[i].condition = assume(&assumer, model->rules[i].condition);
    }
    return assumed;
}

void assumed_rules_clear(AssumedRules *assumed) {
    g_ptr_array_unref(assumed->blocks);
    form_free(assumed->one);
}
