#include "verify/approximate/leaves.h"

#include "model/evaluate.h"

#include <math.h>

enum {
    WITNESS_HALVINGS = 24
};

static void leaf_free(gpointer data) {
    Leaf *leaf = data;
    polytope_free(leaf->cell);
    g_free(leaf->agreements);
    g_free(leaf);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Leaf, leaf_free)

static void fail(Audit *audit, char *fault) {
    audit->proof.result = PROOF_MALFORMED;
    audit->proof.fault = fault;
}

bool leaf_agrees(Audit *audit, Leaf *leaf, Truths truths) {
    if (leaf->agreements[truths] == 0 && !audit_is_over(audit)) {
        g_auto(AssumedRules) assumed = problem_assume(audit->problem, truths);
        g_auto(Proof) proof =
            prove_rows(&assumed.model, &audit->program->table->program, leaf->reached, leaf->walk);
        leaf->agreements[truths] = proof.result == PROOF_HOLDS ? 1 : -1;
        if (proof.result == PROOF_GAVE_UP) {
            audit->proof.result = PROOF_GAVE_UP;
        }
    }
    return leaf->agreements[truths] > 0;
}

/* `first_cut` only says which rows are worth a proof. */
static bool ends_cuts(Audit *audit, Leaf *leaf) {
    const Table *table = audit->program->table;
    const bool is_output = leaf->reached >= table->program.table.row_count;
    if (!audit->program->model->has_nonlinear_rules) {
        return is_output;
    }
    if (!is_output &&
        table->rows[leaf->reached].test->id >= audit->program->approximation->first_cut) {
        return false;
    }
    const Truths count = 1U << audit->problem->comparisons->len;
    leaf->agreements = g_new0(int8_t, count);
    for (Truths truths = 0; truths < count; truths++) {
        if (leaf_agrees(audit, leaf, truths)) {
            return true;
        }
    }
    return false;
}

static void follow(Audit *audit, GPtrArray *leaves, Polytope *cell, uint32_t reached, Walk walk);

static void follow_cut(Audit *audit, GPtrArray *leaves, Polytope *cell, uint32_t row, Walk walk) {
    const freqc_program *program = &audit->program->table->program;
    char *fault = NULL;
    g_autoptr(Form) form =
        row < program->table.row_count ? read_row(program, &walk, row, &fault) : NULL;
    SCOPED_VECTOR(plane);
    if (form == NULL || !space_plane_of(audit->problem->space, form, &plane)) {
        fail(audit, fault != NULL ? fault
                    : audit->program->model->has_nonlinear_rules
                        ? g_strdup("some rows break the rules, whichever way the nonlinear "
                                   "comparisons go")
                        : g_strdup_printf("row %u tests what the output does not depend on", row));
        return;
    }
    g_auto(Parts) parts = polytope_split(cell, &plane, SIGN_ANY);
    const uint32_t below = freqc_table_successor(&program->table, row, FREQC_NEGATIVE);
    const uint32_t on = freqc_table_successor(&program->table, row, FREQC_ZERO);
    const uint32_t above = freqc_table_successor(&program->table, row, FREQC_POSITIVE);
    follow(audit, leaves, parts.below, below, walk);
    follow(audit, leaves, parts.above, above, walk);
    if ((parts.below == NULL || on != below) && (parts.above == NULL || on != above)) {
        follow(audit, leaves, parts.on, on, walk);
    }
}

static void follow(Audit *audit, GPtrArray *leaves, Polytope *cell, uint32_t reached, Walk walk) {
    if (cell == NULL || audit_is_over(audit)) {
        return;
    }
    g_autoptr(Leaf) leaf = g_new(Leaf, 1);
    *leaf = (Leaf){polytope_share(cell), reached, walk, NULL};
    if (ends_cuts(audit, leaf)) {
        g_ptr_array_add(leaves, g_steal_pointer(&leaf));
    } else if (!audit_is_over(audit)) {
        follow_cut(audit, leaves, cell, reached, walk);
    }
}

GPtrArray *audit_leaves(Audit *audit) {
    const freqc_program *program = &audit->program->table->program;
    const Domain *input = &audit->program->model->input;
    GPtrArray *leaves = g_ptr_array_new_with_free_func(leaf_free);
    if (program->first_input != input->first || program->last_index != input->size - 1 ||
        freqc_tracks_input(program)) {
        fail(audit, g_strdup("its inputs or its kind of output are not the spec's"));
    }
    follow(audit, leaves, audit->problem->space->region, program->table.start, (Walk){0});
    audit->proof.paths = leaves->len;
    return leaves;
}

static freqc_verdict verdict_for(const Form *form, const Counts *counts) {
    SCOPED_RATIONAL(weight);
    SCOPED_INTEGER(sum);
    for (const Tally *tally = counts->tallies; tally < counts->tallies + counts->length; tally++) {
        form_weight(form, tally->index, weight);
        mpz_addmul_ui(sum, mpq_numref(weight), tally->count);
    }
    return (freqc_verdict)(FREQC_ZERO + mpz_sgn(sum));
}

bool settled_output(const freqc_program *program, const Counts *counts, int32_t *code) {
    Walk walk = {0};
    uint32_t reached = program->table.start;
    while (reached < program->table.row_count) {
        g_autofree char *fault = NULL;
        g_autoptr(Form) form = read_row(program, &walk, reached, &fault);
        if (form == NULL) {
            return false;
        }
        reached = freqc_table_successor(&program->table, reached, verdict_for(form, counts));
    }
    *code = freqc_table_output(&program->table, reached);
    return true;
}

static bool is_wrong_for(const Program *program, const Counts *counts, int32_t code) {
    g_auto(Evaluation) truth = evaluate(program->model, counts);
    const double scale = (double)program->approximation->scale;
    return scale == 0 ? code != truth.code
                      : fabs(code / scale - truth.number) >= mpq_get_d(program->model->tolerance);
}

void audit_refute(Audit *audit, const double point[MAX_AXES], const char *fault) {
    fail(audit, g_strdup(fault));
    SCOPED_VECTOR(exact);
    vector_set_plane(&exact, point, 1);
    for (int halvings = 1; halvings <= WITNESS_HALVINGS; halvings++) {
        g_auto(Counts) counts = {0};
        if (!space_counts_near(audit->problem->space, &exact, ldexp(1, -halvings), &counts)) {
            return;
        }
        int32_t code = 0;
        if (settled_output(&audit->program->table->program, &counts, &code) &&
            is_wrong_for(audit->program, &counts, code)) {
            audit->proof.result = PROOF_REFUTED;
            audit->proof.table_gives = code;
            audit->proof.witness = counts;
            counts = (Counts){0};
            return;
        }
    }
}
