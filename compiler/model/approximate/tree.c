#include "model/approximate/tree.h"

#include <mpfr.h>

Tree *tree_new(void) {
    Tree *tree = g_array_new(FALSE, TRUE, sizeof(TreeNode));
    const TreeNode root = {.is_leaf = true};
    g_array_append_val(tree, root);
    return tree;
}

uint32_t tree_divide(Tree *tree, uint32_t leaf, const Cut *cut, Sign tie) {
    const TreeNode leaves[] = {{.is_leaf = true}, {.is_leaf = true}};
    const uint32_t below = tree->len;
    g_array_append_vals(tree, leaves, G_N_ELEMENTS(leaves));
    *tree_node(tree, leaf) =
        (TreeNode){.cut = *cut, .tie = tie, .below = below, .above = below + 1};
    return below;
}

static bool always_gives(const Tree *tree, uint32_t index, Polytope *cell, int64_t result) {
    const TreeNode *node = tree_node(tree, index);
    if (cell == NULL || node->is_leaf) {
        return cell == NULL || node->result == result;
    }
    g_auto(Parts) parts = cut_apply(&node->cut, cell, SIGN_ANY);
    Polytope *below = parts.below != NULL || node->tie == SIGN_POSITIVE ? parts.below : parts.on;
    Polytope *above = parts.above != NULL || node->tie == SIGN_NEGATIVE ? parts.above : parts.on;
    return always_gives(tree, node->below, below, result) &&
           always_gives(tree, node->above, above, result);
}

static void prune_from(Tree *tree, uint32_t index, Polytope *cell) {
    TreeNode *node = tree_node(tree, index);
    if (node->is_leaf) {
        return;
    }
    g_auto(Parts) parts = cut_apply(&node->cut, cell, SIGN_NEGATIVE | SIGN_POSITIVE);
    prune_from(tree, node->below, parts.below);
    prune_from(tree, node->above, parts.above);
    const TreeNode *below = tree_node(tree, node->below);
    const TreeNode *above = tree_node(tree, node->above);
    if (below->is_leaf && always_gives(tree, node->above, parts.below, below->result)) {
        *node = *above;
    } else if (above->is_leaf && always_gives(tree, node->below, parts.above, above->result)) {
        *node = *below;
    }
}

void tree_prune(Tree *tree, Polytope *region) {
    prune_from(tree, 0, region);
}

void add_volume(mpq_ptr sum, const Polytope *part) {
    SCOPED_RATIONAL(volume);
    polytope_volume(part, volume);
    mpq_add(sum, sum, volume);
    mpfr_t rounded;
    mpfr_init2(rounded, 64);
    mpfr_set_q(rounded, sum, MPFR_RNDU);
    mpfr_get_q(sum, rounded);
    mpfr_clear(rounded);
}

void volume_to_share(const Problem *problem, mpq_ptr volume) {
    SCOPED_RATIONAL(factor);
    polytope_volume(problem->space->region, factor);
    mpq_div(volume, volume, factor);
    mpq_set_z(factor, problem->magnification);
    mpq_mul(volume, volume, factor);
}
