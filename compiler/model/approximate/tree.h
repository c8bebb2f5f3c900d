/* A tree of cuts that approximates a spec, and the two searches that grow one. */
#ifndef MODEL_APPROXIMATE_TREE_H
#define MODEL_APPROXIMATE_TREE_H

#include "model/approximate/cut.h"

typedef struct {
    bool is_leaf;
    int64_t result; /* of a leaf */
    Cut cut;
    Sign tie; /* the side that points on the cut belong to; SIGN_ZERO where either will do */
    uint32_t below;
    uint32_t above;
} TreeNode;

/* An array of TreeNode, with the root first. */
typedef GArray Tree;

Tree *tree_new(void);

static inline TreeNode *tree_node(const Tree *tree, uint32_t index) {
    return &g_array_index(tree, TreeNode, index);
}

static inline uint32_t tree_cell_count(const Tree *tree) {
    return (tree->len + 1) / 2;
}

/* Gives a leaf two new leaves, and returns the index of the lower. The upper follows it. */
uint32_t tree_divide(Tree *tree, uint32_t leaf, const Cut *cut, Sign tie);

/* Drops the cuts that later ones make needless. No point's result changes. */
void tree_prune(Tree *tree, Polytope *region);

typedef enum {
    SEARCH_DONE,
    SEARCH_TOO_MANY_CELLS,
    SEARCH_TOO_PRECISE /* a weight or an output would pass 31 bits */
} SearchResult;

/* Each leaf's result is a fixed-point number of the tolerance's scale, which is off by less than
 * the tolerance all over the leaf's closed cell. */
SearchResult search_value(const Problem *problem, mpq_srcptr tolerance, uint32_t most_cells,
                          Tree *tree);

/* Gives equal numbers for truths under which the rules are the same function. */
typedef struct {
    int64_t (*of)(void *context, Truths truths);
    void *context;
} Meanings;

/* Each leaf's result is a meaning. It is the true one, except in at most the share `doubt` of the
 * cases, which is no more than the tolerance. */
SearchResult search_rules(const Problem *problem, Meanings meanings, mpq_srcptr tolerance,
                          uint32_t most_cells, Tree *tree, mpq_ptr doubt);

/* Adds a part's volume to a sum of volumes, which it rounds up to keep it short. */
void add_volume(mpq_ptr sum, const Polytope *part);

/* Turns a volume into the share of cases that it bounds. */
void volume_to_share(const Problem *problem, mpq_ptr volume);

#endif
