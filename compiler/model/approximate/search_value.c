/* Divides the region until the term hardly varies in any cell. Cuts follow the term's tangents,
 * along which it is nearly constant, and go across them only where they bend too much. */
#include "model/approximate/tree.h"

#include "model/approximate/fixed_point.h"

#include <math.h>

/* The share of a leaf's range that may go to the bend of a tangent. More makes more bands, and
 * less more columns of them. */
#define BEND_SHARE 0.6

enum {
    MOST_DEPTH = 200,
    BISECTIONS = 7
};

typedef struct {
    const Problem *problem;
    Tree *tree;
    uint32_t most_cells;
    double scale;
    double reach; /* below the tolerance by far more than any rounding of doubles */
    double band;  /* a range of this width is always within reach of a fixed-point number */
} Search;

/* How far along its slope, from 0 to 1, the cell reaches a value. A steep function such as a root
 * near 0 gets there much sooner than its chord does. */
static double reach_of_value(const Search *search, const Polytope *cell, const Enclosure *enclosure,
                             double value) {
    const double *low = cell->vertices[0]->at;
    const double *high = low;
    for (uint32_t i = 1; i < cell->vertex_count; i++) {
        const double *at = cell->vertices[i]->at;
        low = dot(enclosure->slope, at) < dot(enclosure->slope, low) ? at : low;
        high = dot(enclosure->slope, at) > dot(enclosure->slope, high) ? at : high;
    }
    Extent along = {0, 1};
    for (uint32_t step = 0; step < BISECTIONS; step++) {
        const double middle = extent_middle(along);
        double point[MAX_AXES];
        for (uint32_t axis = 0; axis < MAX_AXES; axis++) {
            point[axis] = low[axis] * (1 - middle) + high[axis] * middle;
        }
        const Enclosure there =
            enclose_point(search->problem->encloser, search->problem->model->term, point);
        *(there.range.least < value ? &along.least : &along.greatest) = middle;
    }
    return CLAMP(extent_middle(along), 0.2, 0.8);
}

/* The range is shared out into as many bands as it needs, and the cut halves their number. */
static bool find_tangent(const Search *search, Polytope *cell, const Enclosure *enclosure,
                         Cut *cut) {
    const Extent linear = polytope_extent(cell, enclosure->slope, 0);
    const double rest = extent_width(enclosure->rest);
    if (enclosure->definedness != DEFINED_EVERYWHERE || !(rest < 2 * extent_width(linear))) {
        return false;
    }
    const double bend = MIN(rest, BEND_SHARE * search->band);
    const double needed = (extent_width(enclosure->range) - bend) / (search->band - bend);
    const double bands = MAX(2, ceil(MIN(needed, INT32_MAX)));
    double share = floor(bands / 2) / bands;
    const Term *term = search->problem->model->term;
    if (rest > search->band / 8 && inner_term(term) != term) {
        share = reach_of_value(search, cell, enclosure,
                               enclosure->range.least + share * extent_width(enclosure->range));
    }
    const double spare = CLAMP((bands - needed) / 3, 0.04, 0.2);
    return cut_near(search->problem->space, cell, enclosure->slope,
                    linear.least + share * extent_width(linear),
                    spare * extent_width(linear) / bands, cut);
}

static bool choose_cut(const Search *search, Polytope *cell, const Enclosure *enclosure, Cut *cut) {
    const Problem *problem = search->problem;
    const Term *term = problem->model->term;
    g_auto(Parts) parts = {0};
    if (find_tangent(search, cell, enclosure, cut)) {
        parts = cut_apply(cut, cell, SIGN_ZERO);
    }
    if (parts.on == NULL) {
        return cut_across_bend(problem, term, cell, cell, cut);
    }
    const Enclosure along = enclose(problem->encloser, term, parts.on);
    const double allowed = BEND_SHARE * search->band;
    /* A slice that is only tilted needs no cut across it: the next tangents will be truer. */
    const bool straight =
        extent_width(along.range) <= allowed || extent_width(along.rest) <= 0.6 * allowed;
    Cut across = {0};
    if (!straight && cut_across_bend(problem, term, cell, parts.on, &across)) {
        *cut = across;
    }
    return true;
}

static SearchResult cover(const Search *search, uint32_t node, Polytope *cell, uint32_t depth) {
    const Problem *problem = search->problem;
    const Enclosure enclosure = enclose(problem->encloser, problem->model->term, cell);
    const double code = round(extent_middle(enclosure.range) * search->scale);
    const double value = code / search->scale;
    if (enclosure.definedness == DEFINED_EVERYWHERE &&
        enclosure.range.greatest - value < search->reach &&
        value - enclosure.range.least < search->reach) {
        if (fabs(code) > FIXED_POINT_LIMIT) {
            return SEARCH_TOO_PRECISE;
        }
        tree_node(search->tree, node)->result = (int64_t)code;
        return SEARCH_DONE;
    }
    if (tree_cell_count(search->tree) >= search->most_cells) {
        return SEARCH_TOO_MANY_CELLS;
    }
    Cut cut = {0};
    if (depth == MOST_DEPTH || !choose_cut(search, cell, &enclosure, &cut)) {
        return SEARCH_TOO_PRECISE;
    }
    g_auto(Parts) parts = cut_apply(&cut, cell, SIGN_NEGATIVE | SIGN_POSITIVE);
    if (parts.below == NULL || parts.above == NULL) {
        return SEARCH_TOO_PRECISE;
    }
    const uint32_t below = tree_divide(search->tree, node, &cut, SIGN_ZERO);
    const SearchResult result = cover(search, below, parts.below, depth + 1);
    return result == SEARCH_DONE ? cover(search, below + 1, parts.above, depth + 1) : result;
}

SearchResult search_value(const Problem *problem, mpq_srcptr tolerance, uint32_t most_cells,
                          Tree *tree) {
    const int64_t scale = fixed_point_scale(tolerance);
    if (scale > FIXED_POINT_LIMIT) {
        return SEARCH_TOO_PRECISE;
    }
    const double most = 4.0 * FIXED_POINT_LIMIT;
    const bool huge = mpq_cmp_si(tolerance, 4 * FIXED_POINT_LIMIT, 1) > 0;
    const double reach = (huge ? most : mpq_get_d(tolerance)) * (1 - 0x1p-10);
    const Search search = {problem,       tree,  most_cells,
                           (double)scale, reach, 2 * reach - 1 / (double)scale};
    return cover(&search, 0, problem->space->region, 0);
}
