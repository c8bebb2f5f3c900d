/* Resolves the argument of p, count, any and all. */
#include "model/resolve.h"

#include "front/parse.h"
#include "front/spelling.h"

#include <inttypes.h>

static bool resolve_named_member(Resolver *resolver, const Expr *member, Run *run) {
    if (member->kind != EXPR_NAME) {
        return resolver_fail(resolver, member->span,
                             "expected the name of an input value, such as `%s`; numbers, ranges "
                             "and conditions on `x` need a range input",
                             resolver->input->names[0]);
    }
    char **found = g_hash_table_lookup(resolver->values, member->name);
    if (found != NULL) {
        run->first = (uint32_t)(found - resolver->input->names);
        run->end = run->first + 1;
        return true;
    }
    Spelling spelling = {.written = member->name};
    for (uint32_t i = 0; i < resolver->input->size && resolver_wants_hints(resolver); i++) {
        spelling_consider(&spelling, resolver->input->names[i]);
    }
    g_autofree char *hint = spelling_hint(&spelling);
    return resolver_fail(resolver, member->span, "`%s` is not an input value%s", member->name,
                         hint);
}

/* For an expression that is already resolved. */
static bool find_index(Resolver *resolver, const Expr *value, uint32_t *index) {
    if (value->kind != EXPR_NUMBER) {
        return resolver_fail(resolver, value->span,
                             "a set is a list of values and ranges, such as `3, 10..20`, or one "
                             "condition on `x`");
    }
    const int64_t first = resolver->input->first;
    const int64_t last = first + resolver->input->size - 1;
    mpz_srcptr number = mpq_numref(value->number);
    if (mpz_cmp_ui(mpq_denref(value->number), 1) != 0 || mpz_cmp_si(number, first) < 0 ||
        mpz_cmp_si(number, last) > 0) {
        return resolver_fail(
            resolver, value->span,
            "this is not an input value; they are the integers %" PRId64 "..%" PRId64, first, last);
    }
    *index = (uint32_t)(mpz_get_si(number) - first);
    return true;
}

static bool resolve_range(Resolver *resolver, Expr *range, Run *run) {
    uint32_t ends[2] = {0, 0};
    bool sound = true;
    for (uint32_t i = 0; i < 2; i++) {
        sound &= resolve_expr(resolver, range->operands[i]) &&
                 find_index(resolver, range->operands[i], &ends[i]);
    }
    *run = (Run){ends[0], ends[1] + 1};
    return sound &&
           (ends[0] <= ends[1] ||
            resolver_fail(resolver, range->span, "this range is empty; write its lower end first"));
}

static int compare_runs(gconstpointer left, gconstpointer right) {
    const uint32_t one = ((const Run *)left)->first;
    const uint32_t other = ((const Run *)right)->first;
    return (one > other) - (one < other);
}

static void merge_runs(GArray *runs) {
    g_array_sort(runs, compare_runs);
    guint last = 0;
    for (guint i = 1; i < runs->len; i++) {
        const Run run = g_array_index(runs, Run, i);
        Run *kept = &g_array_index(runs, Run, last);
        if (run.first <= kept->end) {
            kept->end = MAX(kept->end, run.end);
        } else {
            g_array_index(runs, Run, ++last) = run;
        }
    }
    g_array_set_size(runs, last + 1);
}

bool resolve_set(Resolver *resolver, Expr *call) {
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
    bool sound = true;
    for (uint32_t i = 0; i < call->operand_count; i++) {
        Expr *member = call->operands[i];
        Run run = {0, 0};
        if (resolver->input->names != NULL) {
            sound &= resolve_named_member(resolver, member, &run);
        } else if (member->kind == EXPR_RANGE) {
            sound &= resolve_range(resolver, member, &run);
        } else if (!resolve_expr(resolver, member)) {
            sound = false;
            continue;
        } else if (member->is_condition && call->operand_count == 1) {
            call->height = member->height + 1;
            return require_node_scope(resolver, call, member);
        } else if (find_index(resolver, member, &run.first)) {
            run.end = run.first + 1;
        } else if (member->is_condition) {
            note_decimal_comma(resolver->diagnostics, resolver->source, member->span);
            return false;
        } else {
            sound = false;
        }
        g_array_append_val(runs, run);
    }
    merge_runs(runs);
    call->runs = g_steal_pointer(&runs);
    return sound;
}
