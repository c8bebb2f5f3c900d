/* Reads the statements of a spec, which may come in any order, into its model. */
#include "model/resolve.h"

#include "front/spec_limits.h"
#include "front/spelling.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Model *model;
    Resolver resolver;
    const GPtrArray *statements;
    bool syntax_is_sound; /* otherwise a statement that seems to be missing may be misspelt */
} Declarer;

static void note(Declarer *declarer, Span span, const char *text) {
    report_note(declarer->resolver.diagnostics, declarer->model->source, span, "%s", text);
}

/* The statement of a kind that may stand only once, or NULL. */
static const Statement *find_single(Declarer *declarer, StatementKind kind, const char *word) {
    const Statement *first = NULL;
    for (guint i = 0; i < declarer->statements->len; i++) {
        const Statement *statement = declarer->statements->pdata[i];
        if (statement->kind != kind) {
            continue;
        }
        if (first == NULL || !first->complete) {
            first = statement;
        } else if (statement->complete) {
            resolver_fail(&declarer->resolver, statement->span,
                          "a spec has only one `%s` statement", word);
            note(declarer, first->span, "the first is here");
        }
    }
    return first;
}

static void report_missing(Declarer *declarer, const char *advice) {
    if (declarer->syntax_is_sound) {
        resolver_fail(&declarer->resolver, NO_SPAN, "%s", advice);
    }
}

static void report_clash(Declarer *declarer, const Expr *name, const Expr *earlier) {
    if (strcmp(name->name, earlier->name) == 0) {
        resolver_fail(&declarer->resolver, name->span, "`%s` is listed twice", name->name);
    } else {
        resolver_fail(&declarer->resolver, name->span,
                      "`%s` and `%s` become one C identifier, since names are upper-cased there",
                      name->name, earlier->name);
    }
    note(declarer, earlier->span, "the first is here");
}

/* Gives the names in order, and maps each to its place among them. */
static char **declare_names(Declarer *declarer, const GPtrArray *list, GHashTable *places) {
    g_autoptr(GHashTable) in_c = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    char **names = g_new0(char *, list->len + 1);
    for (guint i = 0; i < list->len; i++) {
        Expr *name = list->pdata[i];
        char *upper = g_ascii_strup(name->name, -1);
        const Expr *earlier = g_hash_table_lookup(in_c, upper);
        if (earlier != NULL) {
            report_clash(declarer, name, earlier);
            g_free(upper);
        } else {
            g_hash_table_insert(in_c, upper, name);
        }
        names[i] = g_strdup(name->name);
        g_hash_table_insert(places, names[i], &names[i]);
    }
    return names;
}

static void declare_let(Declarer *declarer, const Statement *statement) {
    Resolver *resolver = &declarer->resolver;
    const Expr *name = statement->name;
    const Let *earlier = g_hash_table_lookup(resolver->let_by_name, name->name);
    if (earlier != NULL) {
        resolver_fail(resolver, name->span, "`%s` is defined twice", name->name);
        note(declarer, earlier->statement->name->span, "the first is here");
        return;
    }
    bool sound = statement->complete;
    if (is_built_in(name->name) || g_hash_table_contains(resolver->values, name->name)) {
        sound = resolver_fail(resolver, name->span, "`%s` is %s, so a `let` cannot take that name",
                              name->name, is_built_in(name->name) ? "built in" : "an input value");
    }
    Let *let = g_new(Let, 1);
    *let = (Let){statement, resolver->lets->len, sound ? LET_WAITING : LET_FAULTY};
    g_ptr_array_add(resolver->lets, let);
    g_hash_table_insert(resolver->let_by_name, g_strdup(name->name), let);
}

static bool check_input_size(Declarer *declarer, Span span, int64_t size) {
    return size <= LIMIT_INPUT_VALUES ||
           resolver_fail(&declarer->resolver, span,
                         "these %" PRId64 " values are past the limit of %d input values", size,
                         LIMIT_INPUT_VALUES);
}

static bool declare_range(Declarer *declarer, const Expr *range) {
    Resolver *resolver = &declarer->resolver;
    int64_t ends[2] = {0, 0};
    for (uint32_t i = 0; i < 2; i++) {
        Expr *end = range->operands[i];
        if (!resolve_integer(resolver, end, "each end of the input's range")) {
            return false;
        }
        if (!mpz_fits_sint_p(mpq_numref(end->number))) {
            return resolver_fail(resolver, end->span,
                                 "this is past the limit of 32 signed bits for input values");
        }
        ends[i] = mpz_get_si(mpq_numref(end->number));
    }
    if (ends[0] > ends[1]) {
        return resolver_fail(resolver, range->span,
                             "this range is empty; write its lower end first");
    }
    if (!check_input_size(declarer, range->span, ends[1] - ends[0] + 1)) {
        return false;
    }
    declarer->model->input = (Domain){(uint32_t)(ends[1] - ends[0] + 1), (int32_t)ends[0], NULL};
    return true;
}

/* The lets come between: they must not take a value's name, and a range may use them. */
static bool declare_input_and_lets(Declarer *declarer, const Statement *input) {
    Domain *domain = &declarer->model->input;
    if (input->names != NULL) {
        if (!check_input_size(declarer, input->span, input->names->len)) {
            return false;
        }
        domain->names = declare_names(declarer, input->names, declarer->resolver.values);
        domain->size = input->names->len;
    }
    for (guint i = 0; i < declarer->statements->len; i++) {
        const Statement *statement = declarer->statements->pdata[i];
        if (statement->kind == STATEMENT_LET && statement->name != NULL) {
            declare_let(declarer, statement);
        }
    }
    declarer->model->storage->let_count = declarer->resolver.lets->len;
    return input->names != NULL || declare_range(declarer, input->value);
}

static bool find_output(Declarer *declarer, GHashTable *outputs, const Expr *name,
                        uint32_t *index) {
    const Model *model = declarer->model;
    char **found = g_hash_table_lookup(outputs, name->name);
    if (found != NULL) {
        *index = (uint32_t)(found - model->output_names);
        return true;
    }
    if (model->output_names == NULL) {
        return false;
    }
    Spelling spelling = {.written = name->name};
    for (uint32_t i = 0; i < model->output_count && resolver_wants_hints(&declarer->resolver);
         i++) {
        spelling_consider(&spelling, model->output_names[i]);
    }
    g_autofree char *hint = spelling_hint(&spelling);
    return resolver_fail(&declarer->resolver, name->span, "`%s` is not an output%s", name->name,
                         hint);
}

/* In the order of the file, so that their errors are too. */
static void declare_rules_and_resolve_lets(Declarer *declarer, GHashTable *outputs) {
    Model *model = declarer->model;
    Resolver *resolver = &declarer->resolver;
    model->rules = g_new0(Rule, declarer->statements->len);
    model->storage->rule_exprs = g_new0(const Expr *, declarer->statements->len);
    for (guint i = 0; i < declarer->statements->len; i++) {
        const Statement *statement = declarer->statements->pdata[i];
        if (statement->kind == STATEMENT_LET && statement->complete) {
            resolve_let(resolver,
                        g_hash_table_lookup(resolver->let_by_name, statement->name->name));
        } else if (statement->kind == STATEMENT_RULE && statement->complete) {
            Rule rule = {.span = statement->span};
            find_output(declarer, outputs, statement->name, &rule.output);
            if (statement->value == NULL || resolve_network_condition(resolver, statement->value)) {
                model->storage->rule_exprs[model->rule_count] = statement->value;
                model->rules[model->rule_count++] = rule;
            }
        }
    }
}

static const Statement *first_rule(const Declarer *declarer) {
    for (guint i = 0; i < declarer->statements->len; i++) {
        const Statement *statement = declarer->statements->pdata[i];
        if (statement->kind == STATEMENT_RULE) {
            return statement;
        }
    }
    return NULL;
}

static void declare_rank(Declarer *declarer, Expr *rank) {
    Model *model = declarer->model;
    if (!resolve_integer(&declarer->resolver, rank, "a rank")) {
        return;
    }
    if (mpq_sgn(rank->number) <= 0 || mpq_cmp_ui(rank->number, model->input.size, 1) > 0) {
        resolver_fail(&declarer->resolver, rank->span,
                      "a rank runs from 1 to the number of input values, which is %u",
                      model->input.size);
        return;
    }
    model->rank = (uint32_t)mpz_get_ui(mpq_numref(rank->number));
}

static void declare_quantile(Declarer *declarer, Expr *share) {
    if (!resolve_rational(&declarer->resolver, share, "a quantile")) {
        return;
    }
    if (mpq_sgn(share->number) <= 0 || mpq_cmp_ui(share->number, 1, 1) > 0) {
        resolver_fail(&declarer->resolver, share->span,
                      "a quantile is a share above 0 and at most 1, such as `90%%`");
    }
    mpq_set(declarer->model->quantile, share->number);
}

static void declare_term(Declarer *declarer, Expr *term) {
    if (resolve_network_term(&declarer->resolver, term)) {
        declarer->model->storage->output_expr = term;
    }
}

typedef struct {
    const char *name;
    const char *usage;
    void (*declare_argument)(Declarer *, Expr *); /* NULL if it takes none */
    OutputKind kind;
    bool needs_range;
} ValueOutput;

static const ValueOutput *find_value_output(const Expr *value) {
    static const ValueOutput outputs[] = {
        {"plurality", "plurality", NULL, OUTPUT_RANK, false},
        {"rank", "rank 2", declare_rank, OUTPUT_RANK, false},
        {"median", "median", NULL, OUTPUT_QUANTILE, true},
        {"quantile", "quantile 90%", declare_quantile, OUTPUT_QUANTILE, true},
        {"max", "max", NULL, OUTPUT_MAX, true},
        {"min", "min", NULL, OUTPUT_MIN, true},
        {"floor", "floor(mean(x))", declare_term, OUTPUT_FLOOR, false},
        {"ceil", "ceil(mean(x))", declare_term, OUTPUT_CEIL, false},
        {"interval", "interval(mean(x))", declare_term, OUTPUT_INTERVAL, false},
        {"frequencies", "frequencies", NULL, OUTPUT_FREQUENCIES, false},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(outputs) && value->name != NULL; i++) {
        if (strcmp(value->name, outputs[i].name) == 0) {
            return &outputs[i];
        }
    }
    return NULL;
}

static void declare_tolerance(Declarer *declarer, Expr *tolerance, bool is_share) {
    if (!resolve_rational(&declarer->resolver, tolerance, "a tolerance")) {
        return;
    }
    if (mpq_sgn(tolerance->number) <= 0 || (is_share && mpq_cmp_ui(tolerance->number, 1, 1) >= 0)) {
        resolver_fail(&declarer->resolver, tolerance->span, "%s",
                      is_share ? "`approximate` takes a share above 0 and below 1, such as `1%`"
                               : "a tolerance must be above 0");
    }
    mpq_set(declarer->model->tolerance, tolerance->number);
    declarer->model->tolerance_span = tolerance->span;
}

static void declare_continuous_output(Declarer *declarer, const Statement *output) {
    declarer->model->output_kind = OUTPUT_CONTINUOUS;
    declare_term(declarer, output->value);
    if (output->tolerance != NULL) {
        declare_tolerance(declarer, output->tolerance, false);
    } else if (declarer->model->storage->output_expr != NULL) {
        resolver_fail(&declarer->resolver, output->value->span,
                      "a node cannot hold this number exactly; put `floor`, `ceil` or `interval` "
                      "around it, or add a tolerance such as `within 0.25`");
    }
}

static void declare_value_output(Declarer *declarer, const Statement *output) {
    Resolver *resolver = &declarer->resolver;
    const Expr *value = output->value;
    const ValueOutput *known = find_value_output(value);
    if (known == NULL) {
        declare_continuous_output(declarer, output);
        return;
    }
    declarer->model->output_kind = known->kind;
    declarer->model->rank = known->kind == OUTPUT_RANK;
    mpq_set_ui(declarer->model->quantile, known->kind == OUTPUT_QUANTILE, 2);
    mpq_canonicalize(declarer->model->quantile);
    if (known->needs_range) {
        require_range_input(resolver, value->name_span, known->name);
    }
    if (value->operand_count != (known->declare_argument != NULL)) {
        resolver_fail(resolver, value->span, "`%s` is written as in `output = %s`", known->name,
                      known->usage);
    } else if (known->declare_argument != NULL) {
        known->declare_argument(declarer, value->operands[0]);
    }
    if (output->tolerance != NULL) {
        resolver_fail(resolver, output->tolerance->span, "`%s` is exact, and takes no `within`",
                      known->name);
    }
}

static void declare_output(Declarer *declarer, const Statement *output) {
    Model *model = declarer->model;
    g_autoptr(GHashTable) outputs = g_hash_table_new(g_str_hash, g_str_equal);
    const bool usable = output != NULL && output->complete;
    if (usable && output->names != NULL) {
        model->output_names = declare_names(declarer, output->names, outputs);
        model->storage->output_list = output->names;
        model->output_count = output->names->len;
    }
    declare_rules_and_resolve_lets(declarer, outputs);
    if (!usable) {
        return;
    }
    model->output_span = output->span;
    const Statement *rule = first_rule(declarer);
    if (output->names == NULL) {
        declare_value_output(declarer, output);
        if (rule != NULL) {
            resolver_fail(&declarer->resolver, rule->span, "a spec with `output =` has no rules");
            note(declarer, output->span, "rules need a list, such as `output { won, lost }`");
        }
    } else if (rule == NULL && declarer->syntax_is_sound) {
        resolver_fail(&declarer->resolver, output->span,
                      "no rule gives these outputs; add `%s when ...` or `%s otherwise`",
                      model->output_names[0], model->output_names[model->output_count - 1]);
    }
}

static void declare_all(Declarer *declarer) {
    Model *model = declarer->model;
    const Statement *spec = find_single(declarer, STATEMENT_SPEC, "spec");
    const Statement *input = find_single(declarer, STATEMENT_INPUT, "input");
    const Statement *output = find_single(declarer, STATEMENT_OUTPUT, "output");
    const Statement *approximate = find_single(declarer, STATEMENT_APPROXIMATE, "approximate");
    if (spec != NULL && spec->complete) {
        model->name = g_strdup(spec->name->name);
        model->name_span = spec->name->span;
    }
    if (input == NULL) {
        report_missing(declarer, "the spec has no input; add `input { yes, no }` or `input 0..9`");
    }
    if (output == NULL) {
        report_missing(declarer, "the spec has no output; add `output { won, lost }` and rules, "
                                 "or a value such as `output = plurality`");
    }
    if (input == NULL || !input->complete || !declare_input_and_lets(declarer, input)) {
        return;
    }
    declare_output(declarer, output);
    if (approximate == NULL || !approximate->complete) {
        return;
    }
    if (model->output_kind == OUTPUT_RULES) {
        declare_tolerance(declarer, approximate->value, true);
    } else {
        resolver_fail(&declarer->resolver, approximate->span,
                      "`approximate` is for rules; a value output takes `within`");
    }
}

void model_declare(Model *model, bool syntax_is_sound, Diagnostics *diagnostics) {
    g_autoptr(GHashTable) values = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) let_by_name =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) lets = g_ptr_array_new_with_free_func(g_free);
    Declarer declarer = {
        .model = model,
        .resolver = {model->source, diagnostics, &model->input, values, let_by_name, lets, 0},
        .statements = model->storage->syntax->statements,
        .syntax_is_sound = syntax_is_sound,
    };
    declare_all(&declarer);
}
