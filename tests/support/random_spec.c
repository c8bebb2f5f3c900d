#include "support/random_spec.h"

#include <glib.h>

#define PICK(writer, ...)                                                                          \
    pick(writer, (const char *const[]){__VA_ARGS__},                                               \
         sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *))

typedef struct {
    Random *random;
    GString *text;
    bool named;
    int first;
    uint32_t size;
    uint32_t term_lets;
    uint32_t condition_lets;
} Writer;

static void expand(Writer *writer, const char *pattern, uint32_t depth);

static uint32_t below(Writer *writer, uint32_t bound) {
    return random_below(writer->random, bound);
}

static const char *pick(Writer *writer, const char *const *choices, size_t count) {
    return choices[below(writer, (uint32_t)count)];
}

static void write_value(Writer *writer, uint32_t index) {
    static const char *const names[] = {"a", "n", "p", "int", "max"};
    if (writer->named) {
        g_string_append(writer->text, names[index]);
    } else {
        g_string_append_printf(writer->text, "%d", writer->first + (int)index);
    }
}

static void write_range(Writer *writer) {
    const uint32_t first = below(writer, writer->size);
    write_value(writer, first);
    g_string_append(writer->text, "..");
    write_value(writer, first + below(writer, writer->size - first));
}

static const char *pick_set(Writer *writer) {
    return writer->named ? PICK(writer, "$v", "$v", "$v", "$v, $v")
                         : PICK(writer, "$v", "$v, $v", "$r", "$r, $v", "x $o $v", "$X");
}

static const char *pick_node_term(Writer *writer, uint32_t depth) {
    return depth == 0 ? "x"
                      : PICK(writer, "x", "x", "x^2", "abs($E - $v)", "($E + $E)", "($k * $E - $k)",
                             "($E mod 3)", "($E mod -2)", "floor($E / 2)", "ceil($E / 3)", "(-$E)",
                             "(x * $E)", "(12 / (abs(x) mod 4 + 1))", "2^(x mod 3)");
}

static const char *pick_node_condition(Writer *writer, uint32_t depth) {
    return depth == 0 ? "x $o $v"
                      : PICK(writer, "$E $o $v", "$v $o x $o $v", "($X or $X)", "($X and not $X)",
                             "x mod 2 == 0", "2 / x $o 1");
}

static const char *pick_term(Writer *writer, uint32_t depth) {
    if (writer->term_lets > 0 && below(writer, 6) == 0) {
        return "$t";
    }
    if (!writer->named && below(writer, 4) == 0) {
        return "mean($E)";
    }
    return depth == 0 ? "p($S)"
                      : PICK(writer, "p($S)", "p($S)", "count($S) / n", "$k * $T", "($T + $T)",
                             "($T - $T)", "($T - $c) / $k", "(-$T + 1)");
}

/* A divisor holds a share of some values, so that it is never 0 throughout. */
static const char *pick_comparison(Writer *writer) {
    if (!writer->named && below(writer, 5) == 0) {
        return PICK(writer, "mean(x) $o $v", "mean(x) $o $v + 1/2", "mean($E) $o $v");
    }
    return PICK(writer, "p($S) $o $c", "p($S) $o $c", "p($S) $o p($S)", "$T $o $c", "$T $o $T",
                "$c $o $T $o $c", "p($S) <= p($S) <= p($S)", "any($S)", "all($S)",
                "$T / p($v, $v) $o $c", "$c $o p($S) / (2 * p($v) - 1)",
                "count($S) / count($v, $v) $o $c", "$k * count($S) $o n",
                "$k * count($S) $o $k * count($S)", "count($S) >= 1", "count($S) < 1",
                "count($S) >= count($S) + 1", "2 * count($S) + 1 > n", "count($S) $o 0");
}

static const char *pick_condition(Writer *writer, uint32_t depth) {
    if (writer->condition_lets > 0 && below(writer, 6) == 0) {
        return "$b";
    }
    return depth < 2 || below(writer, 2) == 0
               ? pick_comparison(writer)
               : PICK(writer, "$C and $C", "$C or $C", "not ($C)", "($C or $C) and $C");
}

static const char *pick_pattern(Writer *writer, char letter, uint32_t depth) {
    switch (letter) {
    case 'C':
        return pick_condition(writer, depth);
    case 'T':
        return pick_term(writer, depth);
    case 'S':
        return pick_set(writer);
    case 'E':
        return pick_node_term(writer, depth);
    case 'X':
        return pick_node_condition(writer, depth);
    case 'o':
        return PICK(writer, "<", "<=", "==", "!=", ">=", ">");
    case 'k':
        return PICK(writer, "1", "2", "2", "3");
    default:
        return PICK(writer, "0", "1", "1/2", "0.5", "50%", "1/3", "2/3", "25%", "3/4", "0.2");
    }
}

/* Writes the pattern, with something of its kind in place of each `$` and letter. */
static void expand(Writer *writer, const char *pattern, uint32_t depth) {
    for (const char *at = pattern; *at != '\0'; at++) {
        if (*at != '$') {
            g_string_append_c(writer->text, *at);
        } else if (*++at == 'v') {
            write_value(writer, below(writer, writer->size));
        } else if (*at == 'r') {
            write_range(writer);
        } else if (*at == 't') {
            g_string_append_printf(writer->text, "term%u", below(writer, writer->term_lets));
        } else if (*at == 'b') {
            g_string_append_printf(writer->text, "test%u", below(writer, writer->condition_lets));
        } else {
            expand(writer, pick_pattern(writer, *at, depth), depth > 0 ? depth - 1 : 0);
        }
    }
}

static Writer start_spec(Random *random) {
    Writer writer = {.random = random, .text = g_string_new("input ")};
    writer.named = below(&writer, 2) == 0;
    writer.size = below(&writer, 30) == 0 ? 1 : 2 + below(&writer, writer.named ? 4 : 8);
    writer.first = (int)below(&writer, 7) - 4;
    if (writer.named) {
        for (uint32_t i = 0; i < writer.size; i++) {
            g_string_append(writer.text, i == 0 ? "{ " : ", ");
            write_value(&writer, i);
        }
        g_string_append(writer.text, " }\n");
    } else {
        g_string_append_printf(writer.text, "%d..%d\n", writer.first,
                               writer.first + (int)writer.size - 1);
    }
    for (; writer.term_lets < 2 && below(&writer, 4) == 0; writer.term_lets++) {
        g_string_append_printf(writer.text, "let term%u = ", writer.term_lets);
        expand(&writer, "$T\n", 1);
    }
    return writer;
}

static void write_rules(Writer *writer, bool with_otherwise) {
    const uint32_t outputs = 2 + below(writer, 2);
    g_string_append(writer->text, outputs == 2 ? "output { o0, o1 }\n" : "output { o0, o1, o2 }\n");
    for (; writer->condition_lets < 2 && below(writer, 4) == 0; writer->condition_lets++) {
        g_string_append_printf(writer->text, "let test%u = ", writer->condition_lets);
        expand(writer, "$C\n", 2);
    }
    const uint32_t rules = 1 + below(writer, 3);
    g_autofree char *last = NULL;
    for (uint32_t i = 0; i < rules; i++) {
        g_string_append_printf(writer->text, "o%u when ", i % outputs);
        const size_t start = writer->text->len;
        expand(writer, "$C", 2 + (below(writer, 4) == 0));
        g_free(last);
        last = g_strdup(writer->text->str + start);
        g_string_append_c(writer->text, '\n');
    }
    if (with_otherwise) {
        g_string_append_printf(writer->text, "o%u otherwise\n", rules % outputs);
    } else {
        g_string_append_printf(writer->text, "o%u when not (%s)\n", rules % outputs, last);
    }
}

static void write_value_output(Writer *writer) {
    g_string_append(writer->text, "output = ");
    if (below(writer, 5) == 0) {
        g_string_append_printf(writer->text, "rank %u", 1 + below(writer, writer->size));
    } else if (writer->named || below(writer, 2) == 0) {
        expand(writer,
               PICK(writer, "plurality", "floor($k * $T)", "ceil($k * $T)", "interval($k * $T)"),
               1);
    } else {
        g_string_append(writer->text, PICK(writer, "median", "median", "max", "min", "quantile 25%",
                                           "quantile 2/3", "quantile 100%", "interval(mean(x))"));
    }
    g_string_append_c(writer->text, '\n');
}

char *random_spec(Random *random) {
    Writer writer = start_spec(random);
    if (below(&writer, 3) == 0) {
        write_value_output(&writer);
    } else {
        write_rules(&writer, below(&writer, 5) > 0);
    }
    return g_string_free(writer.text, FALSE);
}

char *random_rules_spec(Random *random) {
    Writer writer = start_spec(random);
    write_rules(&writer, true);
    return g_string_free(writer.text, FALSE);
}
