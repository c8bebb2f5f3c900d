#include "sim/outcome.h"

#include "model/evaluate.h"

#include <stdlib.h>

Expectation *expectation_new(const Machine *machine, const Network *network,
                             const uint32_t *inputs) {
    Expectation *expectation = g_new(Expectation, 1);
    expectation->part_of = g_new(uint32_t, network->node_count);
    expectation->part_count = network_parts(network, expectation->part_of);
    expectation->parts = g_new0(Part, expectation->part_count);
    for (uint32_t node = network->node_count; node-- > 0;) {
        Part *part = &expectation->parts[expectation->part_of[node]];
        part->first_node = node;
        part->node_count++;
    }
    g_autofree uint32_t *end = g_new0(uint32_t, expectation->part_count + 1);
    for (uint32_t i = 1; i < expectation->part_count; i++) {
        end[i] = end[i - 1] + expectation->parts[i - 1].node_count;
    }
    g_autofree uint32_t *grouped = g_new(uint32_t, network->node_count);
    for (uint32_t node = 0; node < network->node_count; node++) {
        grouped[end[expectation->part_of[node]]++] = inputs[node];
    }
    for (uint32_t i = 0; i < expectation->part_count; i++) {
        Part *part = &expectation->parts[i];
        part->counts = counts_from_inputs(grouped + end[i] - part->node_count, part->node_count);
        part->expected = machine->expected(machine, &part->counts);
    }
    return expectation;
}

void expectation_free(Expectation *expectation) {
    if (expectation == NULL) {
        return;
    }
    for (uint32_t i = 0; i < expectation->part_count; i++) {
        counts_clear(&expectation->parts[i].counts);
    }
    g_free(expectation->parts);
    g_free(expectation->part_of);
    g_free(expectation);
}

static char *output_text(const Machine *machine, int64_t code) {
    GString *text = g_string_new(NULL);
    machine->append_output(machine, code, text);
    return g_string_free(text, FALSE);
}

static int largest_first(const void *left, const void *right) {
    const PartOutcome *one = left;
    const PartOutcome *other = right;
    if (one->node_count != other->node_count) {
        return one->node_count > other->node_count ? -1 : 1;
    }
    return one->first_node < other->first_node ? -1 : 1;
}

static void note_overflow(Outcome *outcome, const Machine *machine, PartOutcome *part,
                          int64_t output) {
    const Census *census = machine->program->census;
    if (census == NULL || output != census->code.too_many_nodes) {
        return;
    }
    part->overflowed_count++;
    if (outcome->fault == NULL) {
        outcome->fault = g_strdup_printf(
            "the network has too many nodes for --max-nodes %u, and its nodes report that",
            census->code.max_nodes);
    }
}

void outcome_judge(Outcome *outcome, const Machine *machine, const Network *network,
                   const Expectation *expectation, const int64_t *outputs) {
    outcome->node_count = network->node_count;
    outcome->link_count = network->link_count;
    outcome->part_count = expectation->part_count;
    outcome->parts = g_new0(PartOutcome, expectation->part_count);
    outcome->correct = outcome->settled;
    for (uint32_t node = 0; node < network->node_count; node++) {
        PartOutcome *part = &outcome->parts[expectation->part_of[node]];
        if (outputs[node] != expectation_of_node(expectation, node) && part->wrong_count++ == 0) {
            part->output = output_text(machine, outputs[node]);
            outcome->correct = false;
        }
        note_overflow(outcome, machine, part, outputs[node]);
    }
    for (uint32_t i = 0; i < expectation->part_count; i++) {
        const Part *wanted = &expectation->parts[i];
        PartOutcome *part = &outcome->parts[i];
        part->first_node = wanted->first_node;
        part->node_count = wanted->node_count;
        part->expected = output_text(machine, wanted->expected);
        if (machine->program != NULL && machine->program->approximation != NULL) {
            part->true_value = evaluate(machine->program->model, &wanted->counts).text;
        }
        if (part->output == NULL) {
            part->output = g_strdup(part->expected);
        }
    }
    if (outcome->part_count > 1) {
        qsort(outcome->parts, outcome->part_count, sizeof *outcome->parts, largest_first);
    }
}

void outcome_clear(Outcome *outcome) {
    for (uint32_t i = 0; i < outcome->part_count; i++) {
        g_free(outcome->parts[i].output);
        g_free(outcome->parts[i].expected);
        g_free(outcome->parts[i].true_value);
    }
    g_free(outcome->parts);
    g_free(outcome->fault);
    *outcome = (Outcome){0};
}
