/* Divides the region where the rules' outcome is in doubt, the cell with the most doubt first.
 * Where one comparison is open, its enclosure pins the boundary to a strip: a last cut runs along
 * that, and only the strip is in doubt. */
#include "model/approximate/tree.h"

#include <math.h>

typedef struct {
    uint32_t node;
    Polytope *cell;
    Truths truths; /* of the comparisons that are not open */
    Truths open;   /* those that are not settled here, and that matter */
    double volume;

    /* How it ends if it is not divided further. */
    bool has_cut;
    Cut cut;
    Sign side; /* without a cut, the sign that the one open term is taken to have */
    double doubt;

    Enclosure enclosures[]; /* by comparison, for the open ones */
} Patch;

typedef struct {
    const Problem *problem;
    Meanings meanings;
    Tree *tree;
    double tolerance;   /* as a share of the region */
    GSequence *queue;   /* of patches, the most doubtful first */
    GPtrArray *stuck;   /* patches that no cut divides */
    double doubt;       /* of both, roughly */
    const Patch *whole; /* whose parts are being weighed */
} Search;

static void patch_free(gpointer data) {
    Patch *patch = data;
    polytope_free(patch->cell);
    g_free(patch);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Patch, patch_free)

static int64_t meaning(const Search *search, Truths truths) {
    return search->meanings.of(search->meanings.context, truths);
}

static bool matters(const Search *search, const Patch *patch, Truths bit) {
    Truths subset = 0;
    do {
        const Truths truths = patch->truths | subset;
        if (meaning(search, truths) != meaning(search, truths | bit)) {
            return true;
        }
        subset = next_subset(subset, patch->open & ~bit);
    } while (subset != 0);
    return false;
}

static void settle(const Search *search, Patch *patch, const Patch *parent, uint32_t index) {
    const Condition *comparison = problem_comparison(search->problem, index);
    bool holds = false;
    bool settled =
        parent != NULL &&
        comparison_settled(comparison, parent->enclosures[index].definedness,
                           enclosure_range_on(&parent->enclosures[index], patch->cell), &holds);
    if (!settled) {
        Enclosure *own = &patch->enclosures[index];
        *own = enclose(search->problem->encloser, comparison->term, patch->cell);
        settled = comparison_settled(comparison, own->definedness, own->range, &holds);
    }
    patch->open &= ~((Truths)settled << index);
    patch->truths |= (Truths)holds << index;
}

static Patch *patch_new(const Search *search, const Patch *parent, Polytope *cell) {
    const uint32_t count = search->problem->comparisons->len;
    Patch *patch = g_malloc0(sizeof *patch + count * sizeof *patch->enclosures);
    patch->cell = polytope_share(cell);
    patch->truths = parent != NULL ? parent->truths : 0;
    patch->open = parent != NULL ? parent->open : (1U << count) - 1;
    for (uint32_t i = 0; i < count; i++) {
        if (patch->open >> i & 1) {
            settle(search, patch, parent, i);
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        if ((patch->open >> i & 1) && !matters(search, patch, 1U << i)) {
            patch->open &= ~(1U << i);
        }
    }
    patch->volume = patch->open != 0 ? polytope_rough_volume(cell) : 0;
    return patch;
}

static bool has_strip(const Enclosure *enclosure) {
    return enclosure->definedness == DEFINED_EVERYWHERE && isfinite(extent_width(enclosure->rest));
}

static uint32_t first_open(const Patch *patch) {
    return (uint32_t)g_bit_nth_lsf(patch->open, -1);
}

/* NULL unless just one comparison is open, and its boundary lies in a strip. */
static const Enclosure *only_strip(const Patch *patch) {
    if (patch->open == 0 || (patch->open & (patch->open - 1)) != 0) {
        return NULL;
    }
    const Enclosure *enclosure = &patch->enclosures[first_open(patch)];
    return has_strip(enclosure) ? enclosure : NULL;
}

/* The root makes two cells cost more than one with the doubt of both. */
static double likely_work(void *context, Polytope *part) {
    const Search *search = context;
    g_autoptr(Patch) patch = patch_new(search, search->whole, part);
    const Enclosure *strip = only_strip(patch);
    if (strip == NULL) {
        return sqrt(patch->volume);
    }
    const double rest = extent_width(strip->rest);
    return sqrt(patch->volume * rest /
                (rest + extent_width(polytope_extent(part, strip->slope, 0))));
}

/* Enters the cuts that take off what lies well to either side of a strip. */
static void enter_peelings(CutContest *contest, const Space *space, Polytope *cell,
                           const Enclosure *strip) {
    const Extent linear = polytope_extent(cell, strip->slope, 0);
    const double slack = extent_width(linear) / 24;
    const double levels[] = {-strip->rest.greatest - 1.1 * slack, -strip->rest.least + 1.1 * slack};
    const double peeled[] = {levels[0] - linear.least, linear.greatest - levels[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(levels); i++) {
        Cut cut = {0};
        if (peeled[i] > extent_width(linear) / 5 &&
            cut_near(space, cell, strip->slope, levels[i], slack, &cut)) {
            contest_enter(contest, &cut, cell, 1);
        }
    }
}

static void plan_last_cut(const Search *search, Patch *patch, const Enclosure *strip) {
    const Space *space = search->problem->space;
    const Extent linear = polytope_extent(patch->cell, strip->slope, 0);
    const double level = -extent_middle(strip->rest);
    const double allowance =
        search->tolerance / 3 * extent_width(polytope_extent(space->region, strip->slope, 0));
    const double slack = extent_width(strip->rest) / 4 + MIN(allowance, extent_width(linear) / 16);
    patch->side = extent_middle(linear) < level ? SIGN_NEGATIVE : SIGN_POSITIVE;
    if (linear.least < level && level < linear.greatest &&
        cut_near(space, patch->cell, strip->slope, level, slack, &patch->cut)) {
        g_auto(Parts) parts = cut_apply(&patch->cut, patch->cell, SIGN_NEGATIVE | SIGN_POSITIVE);
        patch->has_cut = parts.below != NULL && parts.above != NULL;
    }
}

/* The part of one side where the term may lack that side's sign. It is thin, so enclosing the term
 * on it alone takes much of it away. */
static Polytope *doubtful_part(const Search *search, const Patch *patch, Polytope *part,
                               Sign side) {
    const Term *term = problem_comparison(search->problem, first_open(patch))->term;
    g_autoptr(Polytope) left = enclosure_remove_side(only_strip(patch), part, side);
    if (left == NULL) {
        return NULL;
    }
    const Enclosure closer = enclose(search->problem->encloser, term, left);
    return enclosure_remove_side(&closer, left, side);
}

/* Where the patch may be wrong as it ends now: up to two polytopes, as the parts of a split. */
static Parts doubtful_parts(const Search *search, const Patch *patch) {
    if (only_strip(patch) == NULL) {
        return (Parts){.below = polytope_share(patch->cell)};
    }
    if (!patch->has_cut) {
        return (Parts){.below = doubtful_part(search, patch, patch->cell, patch->side)};
    }
    g_auto(Parts) sides = cut_apply(&patch->cut, patch->cell, SIGN_NEGATIVE | SIGN_POSITIVE);
    return (Parts){.below = doubtful_part(search, patch, sides.below, SIGN_NEGATIVE),
                   .above = doubtful_part(search, patch, sides.above, SIGN_POSITIVE)};
}

static gint most_doubtful_first(gconstpointer left, gconstpointer right,
                                G_GNUC_UNUSED gpointer unused) {
    const Patch *one = left;
    const Patch *other = right;
    if (one->doubt != other->doubt) {
        return one->doubt > other->doubt ? -1 : 1;
    }
    return (one->node > other->node) - (one->node < other->node);
}

static void add_patch(Search *search, const Patch *parent, Polytope *cell, uint32_t node) {
    g_autoptr(Patch) patch = patch_new(search, parent, cell);
    if (patch->open == 0) {
        tree_node(search->tree, node)->result = meaning(search, patch->truths);
        return;
    }
    patch->node = node;
    if (only_strip(patch) != NULL) {
        plan_last_cut(search, patch, only_strip(patch));
    }
    g_auto(Parts) doubtful = doubtful_parts(search, patch);
    patch->doubt = (doubtful.below != NULL ? polytope_rough_volume(doubtful.below) : 0) +
                   (doubtful.above != NULL ? polytope_rough_volume(doubtful.above) : 0);
    search->doubt += patch->doubt;
    g_sequence_insert_sorted(search->queue, g_steal_pointer(&patch), most_doubtful_first, NULL);
}

static void divide_most_doubtful(Search *search) {
    GSequenceIter *first = g_sequence_get_begin_iter(search->queue);
    g_autoptr(Patch) patch = g_sequence_get(first);
    g_sequence_remove(first);
    search->whole = patch;
    CutContest contest = {.cost_of = likely_work, .context = search};
    for (uint32_t i = 0; i < search->problem->comparisons->len; i++) {
        if ((patch->open >> i & 1) && has_strip(&patch->enclosures[i])) {
            enter_peelings(&contest, search->problem->space, patch->cell, &patch->enclosures[i]);
        }
    }
    contest_enter_halvings(&contest, search->problem, patch->cell, patch->cell);
    search->whole = NULL;
    if (!contest.found) {
        g_ptr_array_add(search->stuck, g_steal_pointer(&patch));
        return;
    }
    g_auto(Parts) parts = cut_apply(&contest.cut, patch->cell, SIGN_NEGATIVE | SIGN_POSITIVE);
    const uint32_t below = tree_divide(search->tree, patch->node, &contest.cut, SIGN_ZERO);
    search->doubt -= patch->doubt;
    add_patch(search, patch, parts.below, below);
    add_patch(search, patch, parts.above, below + 1);
}

static Truths truths_at_centre(const Search *search, const Patch *patch) {
    double centre[MAX_AXES];
    polytope_centre(patch->cell, centre);
    Truths truths = patch->truths;
    for (uint32_t i = 0; i < search->problem->comparisons->len; i++) {
        if (patch->open >> i & 1) {
            const Condition *comparison = problem_comparison(search->problem, i);
            const Enclosure there =
                enclose_point(search->problem->encloser, comparison->term, centre);
            const double value = extent_middle(there.range);
            bool holds = false;
            comparison_settled(comparison, there.definedness, (Extent){value, value}, &holds);
            truths |= (Truths)(holds && !isnan(value)) << i;
        }
    }
    return truths;
}

static int64_t meaning_of_sign(const Search *search, const Patch *patch, Sign sign) {
    const bool holds = (problem_comparison(search->problem, first_open(patch))->signs & sign) != 0;
    return meaning(search, patch->truths | (holds ? patch->open : 0));
}

static void write_ending(const Search *search, const Patch *patch) {
    if (!patch->has_cut) {
        tree_node(search->tree, patch->node)->result =
            only_strip(patch) != NULL ? meaning_of_sign(search, patch, patch->side)
                                      : meaning(search, truths_at_centre(search, patch));
        return;
    }
    /* A simple cut is often the boundary itself, so a tie goes as the comparison's does. */
    const int64_t negative = meaning_of_sign(search, patch, SIGN_NEGATIVE);
    const Sign tie =
        meaning_of_sign(search, patch, SIGN_ZERO) == negative ? SIGN_NEGATIVE : SIGN_POSITIVE;
    const uint32_t below = tree_divide(search->tree, patch->node, &patch->cut, tie);
    tree_node(search->tree, below)->result = negative;
    tree_node(search->tree, below + 1)->result = meaning_of_sign(search, patch, SIGN_POSITIVE);
}

static void list_patch(gpointer patch, gpointer list) {
    g_ptr_array_add(list, patch);
}

static GPtrArray *all_patches(const Search *search) {
    GPtrArray *patches = g_ptr_array_new();
    g_ptr_array_foreach(search->stuck, list_patch, patches);
    g_sequence_foreach(search->queue, list_patch, patches);
    return patches;
}

/* The rough volumes only say when to stop. The bound comes from exact ones. */
static bool certify(const Search *search, mpq_srcptr tolerance, mpq_ptr doubt) {
    g_autoptr(GPtrArray) patches = all_patches(search);
    mpq_set_ui(doubt, 0, 1);
    for (uint32_t i = 0; i < patches->len; i++) {
        g_auto(Parts) doubtful = doubtful_parts(search, g_ptr_array_index(patches, i));
        if (doubtful.below != NULL) {
            add_volume(doubt, doubtful.below);
        }
        if (doubtful.above != NULL) {
            add_volume(doubt, doubtful.above);
        }
    }
    volume_to_share(search->problem, doubt);
    if (mpq_cmp(doubt, tolerance) > 0) {
        return false;
    }
    for (uint32_t i = 0; i < patches->len; i++) {
        write_ending(search, g_ptr_array_index(patches, i));
    }
    return true;
}

/* Gives up at a quarter of the cells if the doubt, falling as it has since a sixteenth of them,
 * would still be well above the goal at the limit. */
static SearchResult refine(Search *search, uint32_t most_cells) {
    const double goal =
        0.999 * search->tolerance * polytope_rough_volume(search->problem->space->region);
    double at_sixteenth = search->doubt;
    double at_quarter = search->doubt;
    while (search->doubt > goal) {
        const uint32_t waiting = (uint32_t)g_sequence_get_length(search->queue);
        if (waiting == 0) {
            return search->stuck->len > 0 ? SEARCH_TOO_PRECISE : SEARCH_DONE;
        }
        const uint32_t cells = tree_cell_count(search->tree) + waiting;
        at_sixteenth = cells <= most_cells / 16 ? search->doubt : at_sixteenth;
        at_quarter = cells <= most_cells / 4 ? search->doubt : at_quarter;
        if (cells >= most_cells ||
            (cells > most_cells / 4 && at_quarter * at_quarter / at_sixteenth > 1.5 * goal)) {
            return SEARCH_TOO_MANY_CELLS;
        }
        divide_most_doubtful(search);
    }
    return SEARCH_DONE;
}

SearchResult search_rules(const Problem *problem, Meanings meanings, mpq_srcptr tolerance,
                          uint32_t most_cells, Tree *tree, mpq_ptr doubt) {
    g_autoptr(GSequence) queue = g_sequence_new(NULL);
    g_autoptr(GPtrArray) stuck = g_ptr_array_new();
    Search search = {
        problem, meanings, tree, mpq_get_d(tolerance) / mpz_get_d(problem->magnification),
        queue,   stuck,    0,    NULL};
    add_patch(&search, NULL, problem->space->region, 0);
    SearchResult result = refine(&search, most_cells);
    if (result == SEARCH_DONE && !certify(&search, tolerance, doubt)) {
        result = SEARCH_TOO_PRECISE;
    }
    g_autoptr(GPtrArray) patches = all_patches(&search);
    g_ptr_array_set_free_func(patches, patch_free);
    return result;
}
