/* Shows that a continuous output is defined and bounded, by dividing the region wherever intervals
 * cannot tell. Cuts are at simple fractions, so vertices soon land on a fault if there is one. */
#include "model/approximate/cut.h"

#include "model/approximate/fixed_point.h"
#include "model/evaluate.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_CELLS = 4096,
    MOST_DEPTH = 100,
    MOST_WITNESSES_TRIED = 64
};

typedef struct {
    const Problem *problem;
    Diagnostics *diagnostics;
    uint32_t cells;
    uint32_t witnesses_tried;
} Check;

static bool is_safe(const Enclosure *enclosure) {
    return enclosure->definedness == DEFINED_EVERYWHERE &&
           MAX(-enclosure->range.least, enclosure->range.greatest) <= FIXED_POINT_LIMIT;
}

static const char *hazard(const Term *suspect) {
    return suspect->kind == TERM_DIVIDE ? "a division by zero"
           : suspect->kind == TERM_SQRT ? "the root of a negative number"
                                        : "the logarithm of zero or less";
}

static char *counts_text(const Model *model, const Counts *counts) {
    GString *text = g_string_new(NULL);
    counts_append(counts, &model->input, " ", text);
    return g_string_free(text, FALSE);
}

/* True if the evaluator confirms a fault at the vertex, which is then reported. */
static bool report_if_faulty(Check *check, const Vertex *vertex) {
    const Model *model = check->problem->model;
    const Enclosure there = enclose_point(check->problem->encloser, model->term, vertex->at);
    g_auto(Counts) counts = {0};
    if (is_safe(&there) || check->witnesses_tried++ >= MOST_WITNESSES_TRIED ||
        !space_counts_near(check->problem->space, &vertex->point, 0, &counts)) {
        return false;
    }
    g_auto(Evaluation) truth = evaluate(model, &counts);
    g_autofree char *witness = counts_text(model, &counts);
    if (isnan(truth.number) && there.suspect != NULL) {
        report_error(check->diagnostics, model->source, there.suspect->span,
                     "the output is undefined for the counts %s, where this is %s", witness,
                     hazard(there.suspect));
        return true;
    }
    if (!(fabs(truth.number) <= FIXED_POINT_LIMIT)) {
        report_error(check->diagnostics, model->source, model->output_span,
                     "the output is unbounded, or at least past the limit of %" PRId64
                     ": for the counts %s it is %s",
                     FIXED_POINT_LIMIT, witness, truth.text);
        return true;
    }
    return false;
}

static void report_unproved(const Check *check, const Polytope *cell, const Term *suspect) {
    const Model *model = check->problem->model;
    g_auto(Counts) counts = {0};
    g_autofree char *witness =
        space_counts_near(check->problem->space, &cell->vertices[0]->point, 0x1p-12, &counts)
            ? counts_text(model, &counts)
            : g_strdup("of some large network");
    if (suspect == NULL) {
        report_error(check->diagnostics, model->source, model->output_span,
                     "cannot show that the output stays within the limit of %" PRId64
                     " near the counts %s",
                     FIXED_POINT_LIMIT, witness);
        return;
    }
    report_error(
        check->diagnostics, model->source, suspect->span,
        "the output may be undefined or unbounded near the counts %s, where this comes too "
        "close to %s%s",
        witness, hazard(suspect),
        suspect->kind == TERM_SQRT ? "; if it only touches 0, write `sqrt(abs(...))`" : "");
}

static bool check_cell(Check *check, Polytope *cell, uint32_t depth) {
    const Problem *problem = check->problem;
    const Enclosure enclosure = enclose(problem->encloser, problem->model->term, cell);
    if (is_safe(&enclosure)) {
        return true;
    }
    for (uint32_t i = 0; i < cell->vertex_count; i++) {
        if (report_if_faulty(check, cell->vertices[i])) {
            return false;
        }
    }
    Cut cut = {0};
    if (++check->cells > MOST_CELLS || depth == MOST_DEPTH ||
        !cut_across_bend(problem, problem->model->term, cell, cell, &cut)) {
        report_unproved(check, cell, enclosure.suspect);
        return false;
    }
    g_auto(Parts) parts = cut_apply(&cut, cell, SIGN_NEGATIVE | SIGN_POSITIVE);
    return check_cell(check, parts.below, depth + 1) && check_cell(check, parts.above, depth + 1);
}

bool problem_check_defined(const Problem *problem, Diagnostics *diagnostics) {
    Check check = {problem, diagnostics, 0, 0};
    return check_cell(&check, problem->space->region, 0);
}
