/* Each path through the table is a conjunction of linear conditions. The solver is asked for counts
 * that follow the path and for which the spec gives another output than the path's. */
#include "verify/proof.h"

#include "model/solver.h"
#include "verify/census_check.h"
#include "verify/claims.h"
#include "verify/reading.h"

#define BUDGET UINT64_C(4000000000)

typedef struct {
    const Model *model;
    const freqc_program *program;
    Solver *solver;
    GPtrArray *path; /* of conditions */
    Proof proof;
    const Program *with_census; /* or NULL */
} Prover;

static bool is_over(const Prover *prover) {
    return prover->proof.fault != NULL || prover->proof.result == PROOF_GAVE_UP;
}

static bool path_is_possible(Prover *prover, Counts *witness) {
    const SolverResult result = solver_find(
        prover->solver, (const Condition *const *)prover->path->pdata, prover->path->len, witness);
    if (result == SOLVER_GAVE_UP) {
        prover->proof.result = PROOF_GAVE_UP;
    }
    return result == SOLVER_FOUND;
}

static void check_output(Prover *prover, int32_t code) {
    Proof *proof = &prover->proof;
    g_auto(Claim) claim = claim_output_differs(prover->model, code);
    g_auto(Counts) witness = {0};
    g_ptr_array_add(prover->path, (gpointer)claim.condition);
    if (path_is_possible(prover, &witness) &&
        (proof->witness.length == 0 || counts_total(&witness) < counts_total(&proof->witness))) {
        const Counts larger = proof->witness;
        proof->witness = witness;
        proof->table_gives = code;
        witness = larger;
    }
    g_ptr_array_remove_index(prover->path, prover->path->len - 1);
    proof->paths++;
}

/* The signs that lead where this verdict does; none if an earlier verdict is among them. */
static SignSet signs_leading_on(const freqc_table *table, uint32_t row, freqc_verdict verdict) {
    SignSet signs = 0;
    for (freqc_verdict other = FREQC_NEGATIVE; other <= FREQC_POSITIVE; other++) {
        if (freqc_table_successor(table, row, other) ==
            freqc_table_successor(table, row, verdict)) {
            signs |= (SignSet)(1U << other);
        }
    }
    return (signs & ((1U << verdict) - 1)) == 0 ? signs : 0;
}

static void follow(Prover *prover, uint32_t reached, Walk walk) {
    const freqc_table *table = &prover->program->table;
    if (reached >= table->row_count) {
        check_output(prover, freqc_table_output(table, reached));
        return;
    }
    if (prover->path->len > 0 && !path_is_possible(prover, NULL)) {
        return;
    }
    g_autoptr(Form) form =
        prover->with_census != NULL
            ? read_census_row(prover->with_census, &walk, reached, &prover->proof.fault)
            : read_row(prover->program, &walk, reached, &prover->proof.fault);
    Condition step = {.kind = CONDITION_LINEAR, .form = form};
    g_ptr_array_add(prover->path, &step);
    for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE && !is_over(prover);
         verdict++) {
        step.signs = signs_leading_on(table, reached, verdict);
        if (step.signs != 0) {
            follow(prover, freqc_table_successor(table, reached, verdict), walk);
        }
    }
    g_ptr_array_remove_index(prover->path, prover->path->len - 1);
}

static bool suits_model(const freqc_program *program, const Model *model) {
    return program->first_input == model->input.first &&
           program->last_index == model->input.size - 1 &&
           (program->engine == FREQC_ENGINE_MAX) == (model->output_kind == OUTPUT_MAX) &&
           (program->engine == FREQC_ENGINE_MIN) == (model->output_kind == OUTPUT_MIN);
}

static Proof prove(const Model *model, const freqc_program *program, uint32_t start, Walk walk,
                   GPtrArray *given, const Program *with_census) {
    g_autoptr(Solver) solver = solver_new(model->input.size, BUDGET);
    g_autoptr(GPtrArray) path =
        given != NULL ? g_ptr_array_copy(given, NULL, NULL) : g_ptr_array_new();
    g_ptr_array_set_free_func(path, NULL);
    Prover prover = {model, program, solver, path, {0}, with_census};
    if (!suits_model(program, model)) {
        prover.proof.fault = g_strdup("its inputs or its kind of output are not the spec's");
    } else if (!freqc_tracks_input(program)) {
        follow(&prover, start, walk);
    }
    if (prover.proof.witness.length > 0) {
        prover.proof.result = PROOF_REFUTED;
    } else if (prover.proof.fault != NULL) {
        prover.proof.result = PROOF_MALFORMED;
    }
    return prover.proof;
}

Proof prove_table(const Model *model, const freqc_program *program) {
    return prove(model, program, program->table.start, (Walk){0}, NULL, NULL);
}

Proof prove_rows(const Model *model, const freqc_program *program, uint32_t start, Walk walk,
                 GPtrArray *given) {
    return prove(model, program, start, walk, given, NULL);
}

Proof prove_census(const Program *program) {
    Proof proof = {.fault = census_sums_fault(program)};
    if (proof.fault != NULL) {
        proof.result = PROOF_MALFORMED;
    } else if (program->model->has_nonlinear_rules) {
        proof.paths = census_try_counts(program, &proof.witness, &proof.table_gives);
        proof.result = proof.witness.length > 0 ? PROOF_REFUTED : PROOF_HOLDS;
    } else if (!program->census->code.gives_frequencies) {
        const freqc_program *code = &program->table->program;
        return prove(program->model, code, code->table.start, (Walk){0}, NULL, program);
    }
    return proof;
}

void proof_clear(Proof *proof) {
    counts_clear(&proof->witness);
    g_free(proof->fault);
}
