#include "sim/summary.h"

#include "sim/timed/tally.h"
#include "support/plural.h"

#include <jansson.h>
#include <stdlib.h>

enum {
    MOST_PARTS_SHOWN = 8
};

static void append_verdict(GString *text, const PartOutcome *part) {
    if (part->wrong_count == 0) {
        g_string_append_printf(text, "%s on every node, which is right", part->output);
    } else if (part->overflowed_count == part->node_count) {
        g_string_append_printf(text, "none: every node reports %s; %s is right", part->output,
                               part->expected);
    } else {
        g_string_append_printf(text, "WRONG on %u node%s: %s, where %s is right", part->wrong_count,
                               plural(part->wrong_count), part->output, part->expected);
    }
    if (part->true_value != NULL) {
        g_string_append_printf(text, " by the table; the true value is %s", part->true_value);
    }
    g_string_append_c(text, '\n');
}

static void append_parts(GString *text, const Outcome *outcome, const Network *network) {
    g_string_append_printf(text, "output    each of the %u connected parts has its own\n",
                           outcome->part_count);
    uint32_t wrong_unshown = 0;
    for (uint32_t i = 0; i < outcome->part_count; i++) {
        const PartOutcome *part = &outcome->parts[i];
        if (i >= MOST_PARTS_SHOWN) {
            wrong_unshown += part->wrong_count > 0;
            continue;
        }
        g_autoptr(GString) name = g_string_new(NULL);
        network_append_name(network, part->first_node, name);
        g_string_append_printf(text, "          %u node%s, with ", part->node_count,
                               plural(part->node_count));
        append_visible(text, name->str);
        g_string_append(text, ": ");
        append_verdict(text, part);
    }
    if (outcome->part_count > MOST_PARTS_SHOWN) {
        g_string_append_printf(text, "          and %u more, of which %u wrong\n",
                               outcome->part_count - MOST_PARTS_SHOWN, wrong_unshown);
    }
}

static void append_fault(GString *text, const Outcome *outcome) {
    if (outcome->fault != NULL) {
        g_string_append(text, "fault     ");
        append_visible(text, outcome->fault);
        g_string_append_c(text, '\n');
    }
}

void append_outcome_summary(GString *text, const Outcome *outcome, const Network *network) {
    g_string_append_printf(text, "network   %u node%s, %u link%s\n", outcome->node_count,
                           plural(outcome->node_count), outcome->link_count,
                           plural(outcome->link_count));
    if (outcome->part_count == 1) {
        g_string_append(text, "output    ");
        append_verdict(text, &outcome->parts[0]);
    } else {
        append_parts(text, outcome, network);
    }
    if (outcome->timed) {
        append_timed_tally(text, outcome);
        append_fault(text, outcome);
        return;
    }
    if (outcome->correct && outcome->averagings > 0) {
        g_string_append_printf(text,
                               "rounds    %lu until every output was right for good; stopped after "
                               "%lu, with Q1 to Q%u settled\n",
                               outcome->rounds, outcome->quiet, outcome->node_count);
    } else if (outcome->correct) {
        g_string_append_printf(
            text, "rounds    %lu until every output was right for good, and %lu until quiet\n",
            outcome->rounds, outcome->quiet);
    } else {
        g_string_append_printf(text, "rounds    %s after %lu\n",
                               outcome->settled ? "quiet" : "stopped, not yet at rest,",
                               outcome->quiet);
    }
    g_string_append_printf(text, "messages  %lu, of %lu bytes in all\n", outcome->messages,
                           outcome->bytes);
    if (outcome->averagings > 0) {
        g_string_append_printf(text,
                               "memory    %lu bytes a node and growing, for Q1 to Q%u of each "
                               "input value\n",
                               outcome->node_bytes, outcome->averagings);
    }
    if (outcome->averagings > outcome->averagings_run) {
        g_string_append_printf(text,
                               "          Those past Q%u cannot affect the end, and count only in "
                               "rounds and memory.\n",
                               outcome->averagings_run);
    }
    append_fault(text, outcome);
}

void append_outcome_json(GString *text, const Outcome *outcome) {
    const PartOutcome *largest = &outcome->parts[0];
    json_t *object = json_pack(
        "{sI sI sI ss ss ss* sb sb sI sI sI sI ss*}", "nodes", (json_int_t)outcome->node_count,
        "links", (json_int_t)outcome->link_count, "components", (json_int_t)outcome->part_count,
        "output", largest->output, "expected", largest->expected, "true_value", largest->true_value,
        "correct", outcome->correct, "settled", outcome->settled, "rounds",
        (json_int_t)outcome->rounds, "quiet", (json_int_t)outcome->quiet, "messages",
        (json_int_t)outcome->messages, "bytes", (json_int_t)outcome->bytes, "fault",
        outcome->fault);
    if (outcome->averagings > 0) {
        json_object_set_new(object, "averagings", json_integer(outcome->averagings));
        json_object_set_new(object, "averagings_run", json_integer(outcome->averagings_run));
        json_object_set_new(object, "node_bytes", json_integer((json_int_t)outcome->node_bytes));
    }
    if (outcome->timed) {
        put_timed_tally(object, outcome);
    }
    char *printed = json_dumps(object, 0);
    g_string_append_printf(text, "%s\n", printed);
    free(printed);
    json_decref(object);
}
