#include "model/solver/formula.h"

#include "model/pointwise.h"

enum {
    MOST_REMEMBERED_PIECES = 1 << 18,
    STEPS_PER_NEW_PIECE = 30,
};

/* A form, as a positive multiple of direction * (an axis's mean - threshold). */
typedef struct {
    Form *form;
    SignSet possible;
    Axis *axis;
    int direction;
    mpq_t threshold;
} Atom;

static void atom_free(gpointer data) {
    Atom *atom = data;
    form_free(atom->form);
    mpq_clear(atom->threshold);
    g_free(atom);
}

static void axis_free(gpointer data) {
    Axis *axis = data;
    form_free(axis->weights);
    mpq_clears(axis->least, axis->greatest, NULL);
    mpz_clear(axis->sum);
    g_free(axis);
}

void formulas_init(Formulas *formulas, Workspace *workspace) {
    *formulas = (Formulas){
        .workspace = workspace,
        .atoms = g_hash_table_new_full(form_hash, form_equal, NULL, atom_free),
        .axes = g_hash_table_new_full(form_hash, form_equal, NULL, axis_free),
        .nodes = g_ptr_array_new_with_free_func(g_free),
        .translated = g_hash_table_new(NULL, NULL),
    };
}

void formulas_clear(Formulas *formulas) {
    g_hash_table_unref(formulas->atoms);
    g_hash_table_unref(formulas->axes);
    g_ptr_array_unref(formulas->nodes);
    g_hash_table_unref(formulas->translated);
}

void formulas_release(Formulas *formulas, uint32_t kept) {
    g_ptr_array_set_size(formulas->nodes, (gint)kept);
    g_hash_table_remove_all(formulas->translated);
    if (kept == 0 && formulas->piece_count > MOST_REMEMBERED_PIECES) {
        g_hash_table_remove_all(formulas->atoms);
        g_hash_table_remove_all(formulas->axes);
        formulas->piece_count = 0;
    }
}

/* Takes the weights. */
static Axis *find_axis(Formulas *formulas, Form *weights) {
    Axis *axis = g_hash_table_lookup(formulas->axes, weights);
    if (axis != NULL) {
        form_free(weights);
        return axis;
    }
    axis = g_new0(Axis, 1);
    axis->weights = weights;
    mpq_inits(axis->least, axis->greatest, NULL);
    form_bounds(weights, axis->least, axis->greatest);
    mpz_init(axis->sum);
    g_hash_table_insert(formulas->axes, weights, axis);
    return axis;
}

/* NULL if it is past the budget. */
static const Atom *find_atom(Formulas *formulas, const Form *form) {
    if (!workspace_spend(formulas->workspace, 2 * (uint64_t)form->piece_count)) {
        return NULL;
    }
    Atom *atom = g_hash_table_lookup(formulas->atoms, form);
    if (atom != NULL ||
        !workspace_spend(formulas->workspace, STEPS_PER_NEW_PIECE * (uint64_t)form->piece_count)) {
        return atom;
    }
    SCOPED_RATIONAL(scale);
    atom = g_new(Atom, 1);
    atom->form = form_affine(form, NULL, NULL);
    atom->possible = form_signs(form);
    mpq_init(atom->threshold);
    atom->axis = find_axis(formulas, form_base(form, scale, atom->threshold));
    atom->direction = mpq_sgn(scale);
    if (atom->direction != 0) {
        mpq_neg(scale, scale);
        mpq_div(atom->threshold, atom->threshold, scale);
    }
    formulas->piece_count += form->piece_count;
    g_hash_table_insert(formulas->atoms, atom->form, atom);
    return atom;
}

static Node *add_node(Formulas *formulas, NodeKind kind, uint32_t capacity) {
    Node *node = g_malloc0(sizeof(Node) + capacity * sizeof(Edge));
    node->kind = kind;
    g_ptr_array_add(formulas->nodes, node);
    workspace_spend(formulas->workspace, 4 + capacity);
    return node;
}

/* A set of signs with zero in it is at most two bounds, and any other is the negation of one. */
static Edge translate_signs(Formulas *formulas, const Form *form, SignSet signs) {
    const Atom *atom = find_atom(formulas, form);
    if (atom == NULL) {
        return (Edge){add_node(formulas, NODE_FREE, 0), false};
    }
    Node *bounds = add_node(formulas, NODE_AND, 2);
    if ((signs & atom->possible) == 0 || (~signs & atom->possible) == 0) {
        return (Edge){bounds, (signs & atom->possible) == 0};
    }
    const bool negated = (signs & SIGN_ZERO) == 0;
    const int barred = atom->possible & (negated ? signs : ~signs);
    for (int sign = -1; sign <= 1; sign += 2) {
        if ((barred & (int)sign_of(sign)) != 0) {
            Node *bound = add_node(formulas, NODE_BOUND, 0);
            bound->bound = (Bound){atom->axis, atom->threshold, -sign * atom->direction, false};
            bounds->operands[bounds->operand_count++] = (Edge){bound, false};
        }
    }
    return (Edge){bounds->operand_count == 1 ? bounds->operands[0].node : bounds, negated};
}

static Edge translate_new(Formulas *formulas, const Condition *condition) {
    if (condition->kind == CONDITION_LINEAR) {
        return translate_signs(formulas, condition->form, condition->signs);
    }
    if (condition->kind == CONDITION_NONLINEAR) {
        return (Edge){add_node(formulas, NODE_FREE, 0), false};
    }
    if (condition->kind == CONDITION_NOT) {
        return edge_negated(formulas_translate(formulas, condition->operands[0]), true);
    }
    const bool is_or = condition->kind == CONDITION_OR;
    Node *node = add_node(formulas, NODE_AND, condition->operand_count);
    for (uint32_t i = 0; i < condition->operand_count; i++) {
        node->operands[node->operand_count++] =
            edge_negated(formulas_translate(formulas, condition->operands[i]), is_or);
    }
    return (Edge){node, is_or};
}

Edge formulas_translate(Formulas *formulas, const Condition *condition) {
    const Edge *known = g_hash_table_lookup(formulas->translated, condition);
    if (known != NULL) {
        return *known;
    }
    const Edge edge = translate_new(formulas, condition);
    Edge *kept = g_memdup2(&edge, sizeof edge);
    g_ptr_array_add(formulas->nodes, kept);
    g_hash_table_insert(formulas->translated, (gpointer)condition, kept);
    return edge;
}
