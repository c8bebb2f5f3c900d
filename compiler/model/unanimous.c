#include "model/unanimous.h"

#include "model/pointwise.h"

enum {
    WORD_BITS = 64,
    MOST_WORDS = 1 << 23, /* over all sets that are made */
};

/* A set of values is a bit for each. */
typedef struct {
    uint32_t word_count;
    uint64_t words_made;
    GHashTable *sets; /* of the conditions in the rule at hand */
} Finder;

static void add_run(uint64_t *set, uint32_t first, uint32_t end) {
    while (first < end) {
        const uint32_t offset = first % WORD_BITS;
        const uint32_t length = MIN(end - first, WORD_BITS - offset);
        set[first / WORD_BITS] |= UINT64_MAX >> (WORD_BITS - length) << offset;
        first += length;
    }
}

static void add_values_where(uint64_t *set, const Form *form, SignSet signs) {
    g_autoptr(Form) where = form_where(form, signs);
    for (uint32_t i = 0; i < where->piece_count; i++) {
        /* A piece of zeros and ones is flat, or two long. */
        const FormPiece *piece = &where->pieces[i];
        const int slope = mpq_sgn(piece->slope);
        if (slope != 0 || mpq_sgn(piece->value) != 0) {
            add_run(set, piece->first + (slope > 0), piece->first + piece->length - (slope < 0));
        }
    }
}

/* NULL for a nonlinear condition, and past the limit. */
static const uint64_t *find_set(Finder *finder, const Condition *condition) {
    uint64_t *set = g_hash_table_lookup(finder->sets, condition);
    if (set != NULL || condition->kind == CONDITION_NONLINEAR) {
        return set;
    }
    finder->words_made += (uint64_t)finder->word_count * (1 + condition->operand_count);
    if (finder->words_made > MOST_WORDS) {
        return NULL;
    }
    set = g_new0(uint64_t, finder->word_count);
    g_hash_table_insert(finder->sets, (gpointer)condition, set);
    if (condition->kind == CONDITION_LINEAR) {
        add_values_where(set, condition->form, condition->signs);
    }
    for (uint32_t i = 0; i < condition->operand_count; i++) {
        const uint64_t *operand = find_set(finder, condition->operands[i]);
        if (operand == NULL) {
            return NULL;
        }
        for (uint32_t word = 0; word < finder->word_count; word++) {
            set[word] = condition->kind == CONDITION_NOT            ? ~operand[word]
                        : condition->kind == CONDITION_AND && i > 0 ? set[word] & operand[word]
                                                                    : set[word] | operand[word];
        }
    }
    return set;
}

bool *find_unanimous_rules(const Model *model) {
    g_autoptr(GHashTable) sets = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Finder finder = {(model->input.size + WORD_BITS - 1) / WORD_BITS, 0, sets};
    g_autofree uint64_t *left = g_new0(uint64_t, finder.word_count);
    add_run(left, 0, model->input.size);
    bool *fires = g_new0(bool, model->rule_count);
    for (uint32_t i = 0; i < model->rule_count; i++) {
        const Condition *condition = model->rules[i].condition;
        const uint64_t *taken = condition != NULL ? find_set(&finder, condition) : left;
        if (taken == NULL) {
            break;
        }
        for (uint32_t word = 0; word < finder.word_count; word++) {
            fires[i] |= (left[word] & taken[word]) != 0;
            left[word] &= ~taken[word];
        }
        g_hash_table_remove_all(sets);
    }
    return fires;
}
