#include "model/evaluate.h"

#include "model/number.h"
#include "model/probe.h"

#include <math.h>
#include <stdlib.h>

/* The value of a `let`, so that each is worked out once. */
typedef struct {
    uint64_t visit; /* 0 before the first time */
    bool holds;
    Number number;
} Memo;

typedef struct {
    const Model *model;
    const Counts *counts;
    uint64_t total;
    Precision *precision;
    int64_t x;
    uint64_t visit; /* changes whenever x does */
    Memo *memos;
} Evaluator;

static void compute(Evaluator *evaluator, const Expr *expr, Number *result);
static bool holds(Evaluator *evaluator, const Expr *expr);

static Evaluator evaluator_start(const Model *model, const Counts *counts, Precision *precision) {
    precision->steps += 1 + model->storage->let_count / 16;
    return (Evaluator){
        .model = model,
        .counts = counts,
        .total = counts_total(counts),
        .precision = precision,
        .visit = 1,
        .memos = g_new0(Memo, model->storage->let_count),
    };
}

static void evaluator_clear(Evaluator *evaluator) {
    for (uint32_t i = 0; i < evaluator->model->storage->let_count; i++) {
        if (evaluator->memos[i].visit != 0) {
            number_clear(&evaluator->memos[i].number);
        }
    }
    g_free(evaluator->memos);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Evaluator, evaluator_clear)

static const Memo *recall(Evaluator *evaluator, const Expr *use) {
    Memo *memo = &evaluator->memos[use->let_index];
    if (memo->visit == 0) {
        number_init(&memo->number);
    } else if (use->scope != SCOPE_NODE || memo->visit == evaluator->visit) {
        return memo;
    }
    memo->visit = evaluator->visit;
    if (use->is_condition) {
        memo->holds = holds(evaluator, use->definition);
    } else {
        compute(evaluator, use->definition, &memo->number);
    }
    return memo;
}

static void visit_value(Evaluator *evaluator, uint32_t index) {
    evaluator->x = (int64_t)evaluator->model->input.first + index;
    evaluator->visit++;
}

static int compare_with_run(const void *index, const void *run) {
    const uint32_t wanted = *(const uint32_t *)index;
    return (wanted >= ((const Run *)run)->end) - (wanted < ((const Run *)run)->first);
}

static bool is_member(Evaluator *evaluator, const Expr *call, uint32_t index) {
    if (call->runs != NULL) {
        return bsearch(&index, call->runs->data, call->runs->len, sizeof(Run), compare_with_run);
    }
    visit_value(evaluator, index);
    return holds(evaluator, call->operands[0]);
}

static uint64_t count_members(Evaluator *evaluator, const Expr *call) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < evaluator->counts->length; i++) {
        const Tally tally = evaluator->counts->tallies[i];
        count += is_member(evaluator, call, tally.index) ? tally.count : 0;
    }
    return count;
}

static void divide_by_total(Evaluator *evaluator, Number *number) {
    SCOPED_NUMBER(total);
    number_set_count(&total, evaluator->total);
    number_apply(number, OPERATOR_DIVIDE, &total, evaluator->precision);
}

/* The mean of the expression, or given a centre, of its squared distance from that. */
static void average(Evaluator *evaluator, const Expr *expr, Number *centre, Number *result) {
    SCOPED_NUMBER(value);
    SCOPED_NUMBER(count);
    number_set_count(result, 0);
    for (uint32_t i = 0; i < evaluator->counts->length; i++) {
        visit_value(evaluator, evaluator->counts->tallies[i].index);
        compute(evaluator, expr, &value);
        if (centre != NULL) {
            number_apply(&value, OPERATOR_SUBTRACT, centre, evaluator->precision);
            number_apply(&value, OPERATOR_MULTIPLY, &value, evaluator->precision);
        }
        number_set_count(&count, evaluator->counts->tallies[i].count);
        number_apply(&value, OPERATOR_MULTIPLY, &count, evaluator->precision);
        number_apply(result, OPERATOR_ADD, &value, evaluator->precision);
    }
    divide_by_total(evaluator, result);
}

static void compute_variance(Evaluator *evaluator, const Expr *expr, Number *result) {
    SCOPED_NUMBER(mean);
    average(evaluator, expr, NULL, &mean);
    average(evaluator, expr, &mean, result);
}

static void compute_call(Evaluator *evaluator, const Expr *call, Number *result) {
    switch (call->function) {
    case FUNCTION_COUNT:
        number_set_count(result, count_members(evaluator, call));
        break;
    case FUNCTION_P:
        number_set_count(result, count_members(evaluator, call));
        divide_by_total(evaluator, result);
        break;
    case FUNCTION_MEAN:
        average(evaluator, call->operands[0], NULL, result);
        break;
    case FUNCTION_VARIANCE:
        compute_variance(evaluator, call->operands[0], result);
        break;
    case FUNCTION_STDDEV:
        compute_variance(evaluator, call->operands[0], result);
        number_call(FUNCTION_SQRT, result, evaluator->precision);
        break;
    default:
        compute(evaluator, call->operands[0], result);
        number_call(call->function, result, evaluator->precision);
        break;
    }
}

static void compute_chain(Evaluator *evaluator, const Expr *chain, Number *result) {
    SCOPED_NUMBER(operand);
    compute(evaluator, chain->operands[0], result);
    for (uint32_t i = 1; i < chain->operand_count; i++) {
        compute(evaluator, chain->operands[i], &operand);
        number_apply(result, chain->operands[i]->joint, &operand, evaluator->precision);
    }
}

static void compute(Evaluator *evaluator, const Expr *expr, Number *result) {
    evaluator->precision->steps++;
    switch (expr->kind) {
    case EXPR_NUMBER:
        number_set_rational(result, expr->number);
        break;
    case EXPR_X:
        number_set_ratio(result, evaluator->x, 1);
        break;
    case EXPR_N:
        number_set_count(result, evaluator->total);
        break;
    case EXPR_PI:
        number_set_pi(result, evaluator->precision);
        break;
    case EXPR_LET:
        number_set(result, &recall(evaluator, expr)->number);
        break;
    case EXPR_CALL:
        compute_call(evaluator, expr, result);
        break;
    case EXPR_NEGATE:
        compute(evaluator, expr->operands[0], result);
        number_negate(result);
        break;
    default:
        compute_chain(evaluator, expr, result);
        break;
    }
}

/* Spends `left`. */
static bool relates(Number *left, Operator relation, Number *right, Precision *precision) {
    if (left->kind == NUMBER_EXACT && right->kind == NUMBER_EXACT) {
        return operator_holds(relation, mpq_cmp(left->exact, right->exact));
    }
    number_apply(left, OPERATOR_SUBTRACT, right, precision);
    return left->kind != NUMBER_UNDEFINED && operator_holds(relation, number_sign(left, precision));
}

static bool link_holds(Evaluator *evaluator, const Expr *left, const Expr *right) {
    SCOPED_NUMBER(one);
    SCOPED_NUMBER(other);
    compute(evaluator, left, &one);
    compute(evaluator, right, &other);
    return relates(&one, right->joint, &other, evaluator->precision);
}

static bool holds(Evaluator *evaluator, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_LET:
        return recall(evaluator, expr)->holds;
    case EXPR_NOT:
        return !holds(evaluator, expr->operands[0]);
    case EXPR_CALL:
        return expr->function == FUNCTION_ANY ? count_members(evaluator, expr) > 0
                                              : count_members(evaluator, expr) == evaluator->total;
    case EXPR_COMPARISON:
        for (uint32_t i = 1; i < expr->operand_count; i++) {
            if (!link_holds(evaluator, expr->operands[i - 1], expr->operands[i])) {
                return false;
            }
        }
        return true;
    default:
        for (uint32_t i = 0; i < expr->operand_count; i++) {
            if (holds(evaluator, expr->operands[i]) == (expr->kind == EXPR_OR)) {
                return expr->kind == EXPR_OR;
            }
        }
        return expr->kind == EXPR_AND;
    }
}

static bool rule_holds(Evaluator *evaluator, uint32_t rule) {
    const Expr *condition = evaluator->model->storage->rule_exprs[rule];
    return condition == NULL || holds(evaluator, condition);
}

static uint32_t find_first_rule(Evaluator *evaluator) {
    uint32_t rule = 0;
    while (rule < evaluator->model->rule_count && !rule_holds(evaluator, rule)) {
        rule++;
    }
    return rule;
}

static int64_t apply_rules(Evaluator *evaluator) {
    const uint32_t rule = find_first_rule(evaluator);
    if (rule == evaluator->model->rule_count) {
        g_error("no rule holds, though the checks found every case covered");
    }
    return evaluator->model->rules[rule].output;
}

static int compare_popularity(const void *left, const void *right) {
    const Tally *one = left;
    const Tally *other = right;
    if (one->count != other->count) {
        return one->count > other->count ? -1 : 1;
    }
    return (one->index > other->index) - (one->index < other->index);
}

static uint32_t find_rank(const Counts *counts, uint32_t rank) {
    if (rank <= counts->length) {
        g_autofree Tally *sorted = g_memdup2(counts->tallies, counts->length * sizeof(Tally));
        qsort(sorted, counts->length, sizeof(Tally), compare_popularity);
        return sorted[rank - 1].index;
    }
    /* The values that no node holds come last, in their own order. */
    uint32_t index = rank - counts->length - 1;
    for (uint32_t i = 0; i < counts->length && counts->tallies[i].index <= index; i++) {
        index++;
    }
    return index;
}

static uint32_t find_quantile(const Evaluator *evaluator) {
    const Tally *tally = evaluator->counts->tallies;
    for (uint64_t below = tally->count;
         mpq_cmp_ui(evaluator->model->quantile, below, evaluator->total) > 0;
         below += tally->count) {
        tally++;
    }
    return tally->index;
}

static int64_t round_term(Evaluator *evaluator) {
    SCOPED_NUMBER(value);
    SCOPED_INTEGER(lower);
    compute(evaluator, evaluator->model->storage->output_expr, &value);
    mpz_fdiv_q(lower, mpq_numref(value.exact), mpq_denref(value.exact));
    const int64_t open = mpz_cmp_ui(mpq_denref(value.exact), 1) != 0;
    switch (evaluator->model->output_kind) {
    case OUTPUT_FLOOR:
        return mpz_get_si(lower);
    case OUTPUT_CEIL:
        return mpz_get_si(lower) + open;
    default:
        return 2 * mpz_get_si(lower) + open;
    }
}

static int64_t find_code(Evaluator *evaluator) {
    const Model *model = evaluator->model;
    const Counts *counts = evaluator->counts;
    const int64_t first = model->input.first;
    switch (model->output_kind) {
    case OUTPUT_RULES:
        return apply_rules(evaluator);
    case OUTPUT_RANK:
        return first + find_rank(counts, model->rank);
    case OUTPUT_QUANTILE:
        return first + find_quantile(evaluator);
    case OUTPUT_MAX:
        return first + counts->tallies[counts->length - 1].index;
    case OUTPUT_MIN:
        return first + counts->tallies[0].index;
    default:
        return round_term(evaluator);
    }
}

static double find_number(Evaluator *evaluator) {
    SCOPED_NUMBER(value);
    compute(evaluator, evaluator->model->storage->output_expr, &value);
    return value.kind == NUMBER_UNDEFINED ? NAN : number_to_double(&value, evaluator->precision);
}

static void append_frequencies(GString *text, const Domain *domain, const Counts *counts) {
    SCOPED_RATIONAL(share);
    const uint64_t total = counts_total(counts);
    uint32_t next = 0;
    for (uint32_t index = 0; index < domain->size; index++) {
        const bool held = next < counts->length && counts->tallies[next].index == index;
        mpq_set_ui(share, held ? counts->tallies[next++].count : 0, total);
        mpq_canonicalize(share);
        g_string_append(text, index > 0 ? " " : "");
        rational_append(text, share);
    }
}

static void append_number(GString *text, double number) {
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(text, isnan(number) ? "undefined"
                                        : g_ascii_formatd(digits, sizeof digits, "%.12g", number));
}

Evaluation evaluate(const Model *model, const Counts *counts) {
    Evaluation evaluation = {0};
    GString *text = g_string_new(NULL);
    Precision precision = FIRST_PRECISION;
    do {
        g_auto(Evaluator) evaluator = evaluator_start(model, counts, &precision);
        g_string_truncate(text, 0);
        if (model->output_kind == OUTPUT_FREQUENCIES) {
            append_frequencies(text, &model->input, counts);
        } else if (model->output_kind == OUTPUT_CONTINUOUS) {
            evaluation.number = find_number(&evaluator);
            append_number(text, evaluation.number);
        } else {
            evaluation.code = find_code(&evaluator);
            model_append_output(model, evaluation.code, text);
        }
    } while (precision_raise(&precision));
    evaluation.text = g_string_free(text, FALSE);
    return evaluation;
}

bool probe_rule(const Model *model, uint32_t rule, const Counts *counts) {
    Precision precision = FIRST_PRECISION;
    bool result = false;
    do {
        g_auto(Evaluator) evaluator = evaluator_start(model, counts, &precision);
        result = rule_holds(&evaluator, rule);
    } while (precision_raise(&precision));
    return result;
}

uint32_t probe_first_rule(const Model *model, const Counts *counts) {
    Precision precision = FIRST_PRECISION;
    uint32_t rule = 0;
    do {
        g_auto(Evaluator) evaluator = evaluator_start(model, counts, &precision);
        rule = find_first_rule(&evaluator);
    } while (precision_raise(&precision));
    return rule;
}

bool probe_comparison(const Model *model, const Expr *left, const Expr *right, const Counts *counts,
                      uint64_t *steps) {
    Precision precision = FIRST_PRECISION;
    bool result = false;
    do {
        g_auto(Evaluator) evaluator = evaluator_start(model, counts, &precision);
        result = link_holds(&evaluator, left, right);
    } while (precision_raise(&precision));
    *steps += precision.steps;
    return result;
}

bool probe_term_differs(const Model *model, const Expr *term, const Counts *one,
                        const Counts *other, uint64_t *steps) {
    Precision precision = FIRST_PRECISION;
    bool differs = false;
    do {
        g_auto(Evaluator) first = evaluator_start(model, one, &precision);
        g_auto(Evaluator) second = evaluator_start(model, other, &precision);
        SCOPED_NUMBER(before);
        SCOPED_NUMBER(after);
        compute(&first, term, &before);
        compute(&second, term, &after);
        differs = relates(&before, OPERATOR_UNEQUAL, &after, &precision);
    } while (precision_raise(&precision));
    *steps += precision.steps;
    return differs;
}

void evaluation_clear(Evaluation *evaluation) {
    g_free(evaluation->text);
    evaluation->text = NULL;
}
