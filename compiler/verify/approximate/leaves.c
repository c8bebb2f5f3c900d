#include "verify/approximate/leaves.h"

#include "model/evaluate.h"

#include <math.h>

enum {
    WITNESS_HALVINGS = 24
};

static void leaf_free(gpointer data) {
    Leaf *leaf = data;
    polytope_free(leaf->cell);
    g_ptr_array_unref(leaf->given);
    g_free(leaf->agreements);
    g_free(leaf);
}

static void fail(Audit *audit, char *fault) {
    audit->proof.result = PROOF_MALFORMED;
    audit->proof.fault = fault;
}

bool leaf_agrees(Audit *audit, Leaf *leaf, Truths truths) {
    if (leaf->agreements[truths] == 0 && !audit_is_over(audit)) {
        g_auto(AssumedRules) assumed = problem_assume(audit->problem, truths);
        g_auto(Proof) proof = prove_rows(&assumed.model, &audit->program->table->program,
                                         leaf->reached, leaf->walk, leaf->given);
        leaf->agreements[truths] = proof.result == PROOF_HOLDS ? 1 : -1;
        if (proof.result == PROOF_GAVE_UP) {
            audit->proof.result = PROOF_GAVE_UP;
        }
    }
    return leaf->agreements[truths] > 0;
}

typedef struct {
    Audit *audit;
    GPtrArray *leaves;
    GPtrArray *given; /* on the path so far */
} Walker;

static void condition_free(gpointer data) {
    form_free((Form *)((Condition *)data)->form);
    g_free(data);
}

static void add_leaf(const Walker *walker, Polytope *cell, uint32_t reached, Walk walk) {
    Audit *audit = walker->audit;
    const Truths count = 1U << audit->problem->comparisons->len;
    Leaf *leaf = g_new(Leaf, 1);
    *leaf = (Leaf){polytope_share(cell), reached, walk,
                   g_ptr_array_new_with_free_func(condition_free), g_new0(int8_t, count)};
    g_ptr_array_add(walker->leaves, leaf);
    for (uint32_t i = 0; i < walker->given->len; i++) {
        Condition *copy = g_memdup2(g_ptr_array_index(walker->given, i), sizeof *copy);
        copy->form = form_affine(copy->form, NULL, NULL);
        g_ptr_array_add(leaf->given, copy);
    }
    bool agrees = !audit->program->model->has_nonlinear_rules;
    for (Truths truths = 0; truths < count && !agrees; truths++) {
        agrees = leaf_agrees(audit, leaf, truths);
    }
    if (!agrees && !audit_is_over(audit)) {
        fail(audit,
             g_strdup("some rows break the rules, whichever way the nonlinear comparisons go"));
    }
}

static void follow(const Walker *walker, Polytope *cell, uint32_t reached, Walk walk);

/* `first_cut` only spares the solver the cuts' conditions: with fewer it has more to prove. */
static void follow_verdict(const Walker *walker, Polytope *part, uint32_t row, Walk walk,
                           const Form *form, freqc_verdict verdict) {
    const Program *program = walker->audit->program;
    const freqc_table *table = &program->table->program.table;
    const uint32_t next = freqc_table_successor(table, row, verdict);
    Condition step = {.kind = CONDITION_LINEAR, .form = form};
    for (freqc_verdict other = FREQC_NEGATIVE; other <= FREQC_POSITIVE; other++) {
        step.signs |= (SignSet)((freqc_table_successor(table, row, other) == next) << other);
    }
    const uint32_t length = walker->given->len;
    if (program->table->rows[row].test->id < program->approximation->first_cut) {
        g_ptr_array_add(walker->given, &step);
    }
    follow(walker, part, next, walk);
    g_ptr_array_set_size(walker->given, (gint)length);
}

static void follow_row(const Walker *walker, Polytope *cell, uint32_t row, Walk before) {
    Audit *audit = walker->audit;
    const freqc_program *program = &audit->program->table->program;
    Walk walk = before;
    char *fault = NULL;
    g_autoptr(Form) form = read_row(program, &walk, row, &fault);
    SCOPED_VECTOR(plane);
    if (form == NULL) {
        fail(audit, fault);
    } else if (space_plane_of(audit->problem->space, form, &plane)) {
        g_auto(Parts) parts = polytope_split(cell, &plane, SIGN_ANY);
        const uint32_t below = freqc_table_successor(&program->table, row, FREQC_NEGATIVE);
        const uint32_t on = freqc_table_successor(&program->table, row, FREQC_ZERO);
        const uint32_t above = freqc_table_successor(&program->table, row, FREQC_POSITIVE);
        follow_verdict(walker, parts.below, row, walk, form, FREQC_NEGATIVE);
        follow_verdict(walker, parts.above, row, walk, form, FREQC_POSITIVE);
        if ((parts.below == NULL || on != below) && (parts.above == NULL || on != above)) {
            follow_verdict(walker, parts.on, row, walk, form, FREQC_ZERO);
        }
    } else if (audit->program->model->has_nonlinear_rules) {
        add_leaf(walker, cell, row, before);
    } else {
        fail(audit, g_strdup_printf("row %u tests what the output does not depend on", row));
    }
}

static void follow(const Walker *walker, Polytope *cell, uint32_t reached, Walk walk) {
    if (cell != NULL && !audit_is_over(walker->audit)) {
        const bool is_row = reached < walker->audit->program->table->program.table.row_count;
        (is_row ? follow_row : add_leaf)(walker, cell, reached, walk);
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
    g_autoptr(GPtrArray) given = g_ptr_array_new();
    const Walker walker = {audit, leaves, given};
    follow(&walker, audit->problem->space->region, program->table.start, (Walk){0});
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
