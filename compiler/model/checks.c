#include "model/checks.h"

#include "front/spec_limits.h"
#include "model/pointwise.h"
#include "model/probe.h"
#include "model/solver.h"
#include "model/unanimous.h"

typedef enum {
    WARNING_DEAD_RULE,
    WARNING_UNUSED_OUTPUT,
    WARNING_CONSTANT_COMPARISON,
    WARNING_ANALYSIS_LIMIT,
    WARNING_WRONG_WHEN_UNANIMOUS, /* which lowering reports */
    WARNING_COUNT,
} Warning;

const char *const check_warning_names[] = {
    [WARNING_DEAD_RULE] = "dead-rule",
    [WARNING_UNUSED_OUTPUT] = "unused-output",
    [WARNING_CONSTANT_COMPARISON] = "constant-comparison",
    [WARNING_ANALYSIS_LIMIT] = "analysis-limit",
    [WARNING_WRONG_WHEN_UNANIMOUS] = "wrong-when-unanimous",
    [WARNING_COUNT] = NULL,
};

enum {
    MOST_EXPLAINED = 25
};

typedef struct {
    const Model *model;
    Diagnostics *diagnostics;
    Solver *solver; /* with no exclusions */
    bool warned_of_limit;
} Checker;

#define WARN(checker, warning, span, ...)                                                          \
    report_warning((checker)->diagnostics, check_warning_names[warning], (checker)->model->source, \
                   span, __VA_ARGS__)

static Solver *new_solver(const Model *model) {
    return solver_new(model->input.size, LIMIT_CHECK_STEPS);
}

/* A warning needs proof, so where the solver gives up the answer is yes. */
static bool is_possible(Checker *checker, Solver *solver, const Condition *condition, Span span) {
    const SolverResult result = solver_find(solver, &condition, condition != NULL, NULL);
    if (result == SOLVER_GAVE_UP && !checker->warned_of_limit) {
        checker->warned_of_limit = true;
        WARN(
            checker, WARNING_ANALYSIS_LIMIT, span,
            "checking this is past the analysis limit of %d steps, so some warnings may be missing",
            LIMIT_CHECK_STEPS);
    }
    return result != SOLVER_NONE;
}

static bool is_constant(Checker *checker, const Comparison *comparison, bool *holds) {
    const Condition *condition = comparison->condition;
    if (condition == NULL) {
        *holds = comparison->holds;
        return true;
    }
    if (condition->kind == CONDITION_LINEAR) {
        const SignSet possible = form_signs(condition->form);
        *holds = (possible & condition->signs) != 0;
        return !*holds || (possible & ~condition->signs) == 0;
    }
    const Condition negation = {.kind = CONDITION_NOT, .operands = &condition, .operand_count = 1};
    *holds = is_possible(checker, checker->solver, condition, comparison->span);
    return !*holds || !is_possible(checker, checker->solver, &negation, comparison->span);
}

static void check_comparisons(Checker *checker) {
    const GArray *comparisons = checker->model->storage->comparisons;
    Span reported = NO_SPAN;
    for (guint i = 0; i < comparisons->len; i++) {
        const Comparison *comparison = &g_array_index(comparisons, Comparison, i);
        const Span span = comparison->span;
        /* In `any(x > 100)` the inner comparison comes first, and says it all. */
        const bool echoes =
            reported.end > 0 && span.begin <= reported.begin && reported.end <= span.end;
        bool holds = false;
        if (!echoes && is_constant(checker, comparison, &holds)) {
            reported = span;
            WARN(checker, WARNING_CONSTANT_COMPARISON, span, "this is always %s, %s",
                 holds ? "true" : "false",
                 comparison->condition != NULL ? "whatever the nodes hold" : "whatever `x` is");
        }
    }
}

static char *describe_counts(const Model *model, const Counts *counts) {
    GString *text = g_string_new(NULL);
    counts_append(counts, &model->input, " ", text);
    return g_string_free(text, FALSE);
}

static void report_dead_rule(Checker *checker, uint32_t index, bool explain) {
    const Model *model = checker->model;
    const Rule *rule = &model->rules[index];
    g_auto(Counts) witness = {0};
    const SolverResult result = solver_find(checker->solver, &rule->condition,
                                            rule->condition != NULL, explain ? &witness : NULL);
    WARN(checker, WARNING_DEAD_RULE, rule->span, "this rule can never fire: %s",
         result == SOLVER_NONE ? "its condition never holds"
                               : "earlier rules take all of its cases");
    if (witness.length > 0 && probe_rule(model, index, &witness)) {
        g_autofree char *counts = describe_counts(model, &witness);
        report_note(checker->diagnostics, model->source,
                    model->rules[probe_first_rule(model, &witness)].span,
                    "for the counts %s, this rule comes first", counts);
    }
}

/* Notes which outputs some rule can give. */
static void check_rules(Checker *checker, bool *produced) {
    const Model *model = checker->model;
    g_autoptr(Solver) remaining = new_solver(model);
    g_autofree bool *fires = find_unanimous_rules(model);
    uint32_t excluded = 0;
    uint32_t dead = 0;
    bool after_otherwise = false;
    for (uint32_t i = 0; i < model->rule_count; i++) {
        const Rule *rule = &model->rules[i];
        if (!fires[i] && !after_otherwise) {
            for (; excluded < i; excluded++) {
                solver_exclude(remaining, model->rules[excluded].condition);
            }
            fires[i] = is_possible(checker, remaining, rule->condition, rule->span);
        }
        if (!fires[i]) {
            report_dead_rule(checker, i, dead++ < MOST_EXPLAINED);
        }
        produced[rule->output] |= fires[i];
        after_otherwise |= rule->condition == NULL;
    }
}

static void check_outputs(Checker *checker, const bool *produced) {
    const Model *model = checker->model;
    for (uint32_t i = 0; i < model->output_count; i++) {
        const Expr *name = model->storage->output_list->pdata[i];
        if (!produced[i]) {
            WARN(checker, WARNING_UNUSED_OUTPUT, name->span, "the output `%s` is never produced",
                 name->name);
        }
    }
}

static void check_coverage(const Model *model, Diagnostics *diagnostics) {
    for (uint32_t i = 0; i < model->rule_count; i++) {
        if (model->rules[i].condition == NULL) {
            return;
        }
    }
    g_autoptr(Solver) solver = new_solver(model);
    for (uint32_t i = 0; i < model->rule_count; i++) {
        solver_exclude(solver, model->rules[i].condition);
    }
    const Span span = model->rules[model->rule_count - 1].span;
    const SolverResult result = solver_find(solver, NULL, 0, NULL);
    if (result == SOLVER_GAVE_UP) {
        report_error(diagnostics, model->source, span,
                     "showing that the rules cover every case is past the analysis limit of %d "
                     "steps; end them with an `otherwise`",
                     LIMIT_CHECK_STEPS);
    } else if (result == SOLVER_FOUND) {
        g_auto(Counts) witness = {0};
        g_autofree char *counts = solver_find(solver, NULL, 0, &witness) == SOLVER_FOUND
                                      ? describe_counts(model, &witness)
                                      : g_strdup("some networks that are too large to show");
        report_error(diagnostics, model->source, span,
                     "no rule covers %s; add a rule for it, or an `otherwise` [uncovered-case]",
                     counts);
    }
}

void model_check(const Model *model, Diagnostics *diagnostics) {
    g_autoptr(Solver) solver = new_solver(model);
    Checker checker = {model, diagnostics, solver, false};
    check_comparisons(&checker);
    if (model->output_kind == OUTPUT_RULES) {
        g_autofree bool *produced = g_new0(bool, model->output_count);
        check_rules(&checker, produced);
        check_outputs(&checker, produced);
        check_coverage(model, diagnostics);
    }
}
