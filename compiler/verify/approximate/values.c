/* Bounds a continuous output over each leaf's cell, dividing the cell where that is not enough. */
#include "verify/approximate/bounds.h"

#include "model/approximate/cut.h"

#include <math.h>

enum {
    MOST_CUTS_A_LEAF = 1 << 16,
    MOST_DEPTH = 200,
    STEPS_TO_A_VERTEX = 40
};

typedef struct {
    Audit *audit;
    mpq_t least; /* the term must be above this, and below `greatest` */
    mpq_t greatest;
    uint32_t cuts;
} Window;

static int compare(double number, mpq_srcptr other) {
    if (isinf(number)) {
        return number < 0 ? -1 : 1;
    }
    SCOPED_RATIONAL(exact);
    mpq_set_d(exact, number);
    return mpq_cmp(exact, other);
}

static bool is_surely_off(const Window *window, const double point[MAX_AXES]) {
    const Problem *problem = window->audit->problem;
    const Extent range = enclose_point(problem->encloser, problem->model->term, point).range;
    return compare(range.greatest, window->least) < 0 || compare(range.least, window->greatest) > 0;
}

/* A vertex may belong to another leaf, so the point to report is one on the way to it. */
static void look_for_fault(const Window *window, const Polytope *cell) {
    for (uint32_t i = 0; i < cell->vertex_count; i++) {
        const double *vertex = cell->vertices[i]->at;
        if (is_surely_off(window, vertex)) {
            double point[MAX_AXES];
            polytope_centre(cell, point);
            for (uint32_t step = 0; step < STEPS_TO_A_VERTEX && !is_surely_off(window, point);
                 step++) {
                for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
                    point[axis] = (point[axis] + vertex[axis]) / 2;
                }
            }
            audit_refute(window->audit, point, "it is off by more than the tolerance");
            return;
        }
    }
}

static void check_cell(Window *window, Polytope *cell, uint32_t depth) {
    const Problem *problem = window->audit->problem;
    const Enclosure enclosure = enclose(problem->encloser, problem->model->term, cell);
    if (audit_is_over(window->audit) || (enclosure.definedness == DEFINED_EVERYWHERE &&
                                         compare(enclosure.range.least, window->least) > 0 &&
                                         compare(enclosure.range.greatest, window->greatest) < 0)) {
        return;
    }
    look_for_fault(window, cell);
    if (audit_is_over(window->audit)) {
        return;
    }
    Cut cut = {0};
    if (++window->cuts > MOST_CUTS_A_LEAF || depth == MOST_DEPTH ||
        !cut_across_bend(problem, problem->model->term, cell, cell, &cut)) {
        window->audit->proof.result = PROOF_GAVE_UP;
        return;
    }
    g_auto(Parts) parts = cut_apply(&cut, cell, SIGN_NEGATIVE | SIGN_POSITIVE);
    check_cell(window, parts.below, depth + 1);
    check_cell(window, parts.above, depth + 1);
}

void audit_values(Audit *audit, const GPtrArray *leaves) {
    const Program *program = audit->program;
    Window window = {.audit = audit};
    mpq_inits(window.least, window.greatest, NULL);
    SCOPED_RATIONAL(value);
    for (uint32_t i = 0; i < leaves->len && !audit_is_over(audit); i++) {
        const Leaf *leaf = g_ptr_array_index(leaves, i);
        mpq_set_si(value, freqc_table_output(&program->table->program.table, leaf->reached),
                   (uint64_t)program->approximation->scale);
        mpq_canonicalize(value);
        mpq_sub(window.least, value, program->model->tolerance);
        mpq_add(window.greatest, value, program->model->tolerance);
        window.cuts = 0;
        check_cell(&window, leaf->cell, 0);
    }
    mpq_clears(window.least, window.greatest, NULL);
}
