#include "verify/approximate/bounds.h"

#include "verify/refutation.h"

Proof prove_bound(const Program *program) {
    g_auto(Diagnostics) diagnostics = {0};
    g_autoptr(Problem) problem = problem_new(program->model, &diagnostics);
    g_assert(problem != NULL);
    Audit audit = {program, problem, {0}};
    g_autoptr(GPtrArray) leaves = audit_leaves(&audit);
    if (!audit_is_over(&audit)) {
        (program->model->has_nonlinear_rules ? audit_doubt : audit_values)(&audit, leaves);
    }
    return audit.proof;
}

Verdict verify_bound(GString *text, const Program *program, const char *replay) {
    g_auto(Proof) proof = prove_bound(program);
    if (proof.result == PROOF_GAVE_UP) {
        g_string_append(text, "1. The table's bound is NOT PROVED: the check reached its limit on "
                              "work, and found no fault.\n");
        return VERIFY_UNDECIDED;
    }
    if (proof.result != PROOF_HOLDS) {
        g_string_append_printf(text, "1. The table is WRONG: %s.\n", proof.fault);
        if (proof.result == PROOF_REFUTED) {
            append_refutation(text, program->model, &proof, replay);
        }
        return VERIFY_FAILED;
    }
    g_string_append(text,
                    "1. The table's bound is proved. Read as the runtime reads it, it is\n   ");
    approximation_describe(program->approximation, program->model, "\n   ", text);
    g_string_append_printf(text,
                           ".\n   Its %lu cell%s rebuilt from the rows, and bounded anew with "
                           "interval arithmetic.\n",
                           proof.paths, proof.paths == 1 ? " was" : "s were");
    if (program->model->has_nonlinear_rules) {
        g_string_append(text,
                        "   Outside that share it gives the spec's output for every vector of "
                        "counts. The share\n"
                        "   is no probability: your networks may all lie within it.\n");
    }
    g_string_append(text,
                    "   This does not show that the engine finds each sum's sign, or that the "
                    "spec says\n   what you meant. The runs below are judged by the table.\n");
    return VERIFIED;
}
