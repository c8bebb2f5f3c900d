#include "verify/verification.h"

#include "sim/rounds.h"
#include "support/plural.h"
#include "verify/approximate/bounds.h"
#include "verify/proof.h"
#include "verify/refutation.h"
#include "verify/shape.h"
#include "verify/trial.h"

static void report_census(GString *text, const Program *program, const Proof *proof) {
    const uint32_t most = program->census->code.max_nodes;
    if (program->model->has_nonlinear_rules) {
        g_string_append_printf(
            text,
            "1. The table is tested, and NOT PROVED: the solver takes only linear rules. Read as "
            "the\n"
            "   runtime reads it, it gives the spec's output for %lu vectors of counts: the "
            "smallest,\n"
            "   and seeded ones of up to %u node%s. Every sum fits its bytes at that size.\n",
            proof->paths, most, plural(most));
        return;
    }
    g_string_append_printf(
        text,
        "1. The table is proved. Read as the runtime reads it, %s,\n"
        "   and no number overflows with up to %u node%s. This does not show that the engine\n"
        "   finds the sums, or that the spec says what you meant.\n",
        program->census->code.gives_frequencies ? "each sum counts one value's nodes"
                                                : "it always gives the spec's output",
        most, plural(most));
}

static Verdict report_malformed(GString *text, const char *fault) {
    g_string_append_printf(text, "1. The table is WRONG: %s.\n", fault);
    return VERIFY_FAILED;
}

Verdict verify_table(GString *text, const Program *program, const char *replay) {
    const freqc_program *code = &program->table->program;
    g_autofree char *misshapen = table_shape_fault(code);
    if (misshapen != NULL) {
        return report_malformed(text, misshapen);
    }
    if (program->approximation != NULL) {
        return verify_bound(text, program, replay);
    }
    g_auto(Proof) proof =
        program->census != NULL ? prove_census(program) : prove_table(program->model, code);
    if (proof.result == PROOF_REFUTED) {
        g_string_append(text, "1. The table is WRONG. This is the smallest case.\n");
        append_refutation(text, program->model, &proof, replay);
        return VERIFY_FAILED;
    }
    if (proof.result == PROOF_MALFORMED) {
        return report_malformed(text, proof.fault);
    }
    if (proof.result == PROOF_GAVE_UP) {
        g_string_append_printf(
            text,
            "1. The table is NOT PROVED: the solver reached its limit on work after %lu of the\n"
            "   paths through it. None of those is wrong.\n",
            proof.paths);
        return VERIFY_UNDECIDED;
    }
    if (program->census != NULL) {
        report_census(text, program, &proof);
        return VERIFIED;
    }
    if (freqc_tracks_input(code)) {
        g_string_append(text, "1. There is no table to prove: the output is a tracker's estimate "
                              "of the input itself.\n");
        return VERIFIED;
    }
    g_string_append_printf(
        text,
        "1. The table is proved. Read as the runtime reads it, it gives the spec's output for\n"
        "   every vector of counts, and so for networks of any size (%lu path%s through %u "
        "row%s).\n"
        "   This does not show that the engine finds each sum's sign, or that the spec says\n"
        "   what you meant.\n",
        proof.paths, plural(proof.paths), code->table.row_count, plural(code->table.row_count));
    return VERIFIED;
}

static void append_case(GString *text, const Trial *trial, const Domain *input) {
    const Network *network = trial->network;
    g_string_append(text, network->node_count == 1 ? " --graph line:1" : " --graph ports:");
    for (uint32_t node = 0; node < network->node_count; node++) {
        for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
             slot++) {
            g_string_append(text, slot == 0 ? "" : slot == network->first_slot[node] ? "/" : ",");
            g_string_append_printf(text, "%u", network->neighbour[slot]);
        }
    }
    for (uint32_t node = 0; node < network->node_count; node++) {
        g_string_append(text, node == 0 ? " --values " : ",");
        domain_append_value(input, trial->inputs[node], text);
    }
}

static void report_wrong_run(GString *text, const Machine *machine, Trial *trial,
                             const char *replay) {
    const Scenario scenario = {.network = trial->network, .inputs = trial->inputs};
    g_auto(Outcome) outcome = run_rounds(machine, &scenario, TRIAL_MOST_ROUNDS, NULL);
    g_string_append_printf(
        text, "2. A run went WRONG. The smallest case found has %u node%s and %u link%s:\n   ",
        outcome.node_count, plural(outcome.node_count), outcome.link_count,
        plural(outcome.link_count));
    if (outcome.fault != NULL) {
        g_string_append(text, outcome.fault);
    } else if (!outcome.settled) {
        g_string_append_printf(text, "it is not at rest after %d rounds", TRIAL_MOST_ROUNDS);
    } else {
        g_string_append_printf(text, "a node gives %s, where %s is right", outcome.parts[0].output,
                               outcome.parts[0].expected);
    }
    g_string_append_printf(text, ". To replay it:\n     %s", replay);
    append_case(text, trial, &machine->program->model->input);
    if (!outcome.settled) {
        g_string_append_printf(text, " --max-rounds %d", TRIAL_MOST_ROUNDS);
    }
    g_string_append_c(text, '\n');
}

static char *coverage(uint32_t whole, uint32_t graphs) {
    return whole == graphs ? g_strdup("all")
           : whole == 0    ? g_strdup("sampled")
                           : g_strdup_printf("sampled on %u", graphs - whole);
}

static void report_runs(GString *text, const Trial *trial, uint32_t most_nodes) {
    g_string_append_printf(
        text,
        "2. The runtime came to rest on the right output in every run, on all connected graphs\n"
        "   of up to %u node%s, with %u distinct class%s of input:\n"
        "     nodes  graphs        runs  inputs          port numberings\n",
        most_nodes, plural(most_nodes), trial->class_count, trial->class_count == 1 ? "" : "es");
    bool sampled = false;
    for (uint32_t nodes = 1; nodes <= most_nodes; nodes++) {
        const TrialSize *size = &trial->sizes[nodes];
        g_autofree char *inputs = coverage(size->with_all_inputs, size->graphs);
        g_autofree char *numberings = coverage(size->with_all_numberings, size->graphs);
        g_string_append_printf(text, "     %5u  %6u  %10lu  %-14s  %s\n", nodes, size->graphs,
                               size->runs, inputs, numberings);
        sampled = sampled || MIN(size->with_all_inputs, size->with_all_numberings) < size->graphs;
    }
    if (sampled) {
        g_string_append(text, "   Where there were too many cases it took a seeded sample; --runs "
                              "raises that limit.\n");
    }
    g_string_append(text,
                    "   This shows nothing of larger networks, changing inputs or lossy links.\n");
}

/* Enough for every assignment of a few classes, within a total that falls with the cost of a run.
 */
static uint64_t default_runs(const Machine *machine, uint32_t most_nodes) {
    static const uint64_t GRAPHS[MOST_VERIFIED_NODES + 1] = {1, 1, 2, 4, 10, 31, 143, 996};
    const uint64_t total = 8000000 / MAX(machine->message_bytes, 3);
    return MAX(total / GRAPHS[most_nodes], machine->message_bytes <= 16 ? 2200 : 100);
}

Verdict verify_runs(GString *text, const Machine *machine, uint32_t most_nodes,
                    uint64_t runs_per_graph, const char *replay) {
    g_auto(Trial) trial =
        run_trial(machine, most_nodes,
                  runs_per_graph != 0 ? runs_per_graph : default_runs(machine, most_nodes));
    if (trial.network != NULL) {
        report_wrong_run(text, machine, &trial, replay);
        return VERIFY_FAILED;
    }
    report_runs(text, &trial, most_nodes);
    return VERIFIED;
}
