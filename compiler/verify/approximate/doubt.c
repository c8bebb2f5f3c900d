/* Bounds the volume in which a table of nonlinear rules may be wrong. From each leaf's cell it
 * takes away what intervals show to be right, and divides what is left, the largest piece first,
 * until the pieces' exact volumes add up to no more than the stated share. */
#include "verify/approximate/bounds.h"

#include "model/approximate/tree.h"

#include <math.h>

enum {
    MOST_CUTS = 1 << 20,
    MOST_TRIMS = 3
};

typedef struct {
    Leaf *leaf;
    Polytope *cell; /* NULL once all of it is shown to be right */
    bool wrong;     /* all over */
    double volume;
    uint32_t serial;
} Piece;

typedef struct {
    Audit *audit;
    GSequence *queue; /* of the pieces that are not settled, the largest first */
    GPtrArray *wrong;
    double total; /* of both, roughly */
    double wrong_total;
    uint32_t serial;
    Leaf *leaf; /* of the piece that is being divided */
} Ledger;

static void piece_free(gpointer data) {
    Piece *piece = data;
    polytope_free(piece->cell);
    g_free(piece);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Piece, piece_free)

/* Whether the leaf's agreement is `wanted`, however the open comparisons go. */
static bool always(Audit *audit, Leaf *leaf, Truths truths, Truths open, bool wanted) {
    Truths subset = 0;
    do {
        if (leaf_agrees(audit, leaf, truths | subset) != wanted) {
            return false;
        }
        subset = next_subset(subset, open);
    } while (subset != 0);
    return true;
}

static void trim(Audit *audit, Piece *piece) {
    const Problem *problem = audit->problem;
    Enclosure enclosures[MAX_NONLINEAR_COMPARISONS];
    const uint32_t count = problem->comparisons->len;
    Truths truths = 0;
    Truths open = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Condition *comparison = problem_comparison(problem, i);
        enclosures[i] = enclose(problem->encloser, comparison->term, piece->cell);
        bool holds = false;
        open |= (Truths)!comparison_settled(comparison, enclosures[i].definedness,
                                            enclosures[i].range, &holds)
                << i;
        truths |= (Truths)holds << i;
    }
    if (always(audit, piece->leaf, truths, open, true)) {
        g_clear_pointer(&piece->cell, polytope_free);
    }
    piece->wrong = always(audit, piece->leaf, truths, open, false);
    for (uint32_t i = 0; i < 2 * count && piece->cell != NULL; i++) {
        const Truths bit = 1U << (i / 2);
        const Sign side = i % 2 == 0 ? SIGN_NEGATIVE : SIGN_POSITIVE;
        const Truths there = (problem_comparison(problem, i / 2)->signs & side) != 0 ? bit : 0;
        if ((open & bit) != 0 && always(audit, piece->leaf, truths | there, open & ~bit, true)) {
            g_autoptr(Polytope) before = piece->cell;
            piece->cell = enclosure_remove_side(&enclosures[i / 2], before, side);
        }
    }
    piece->volume = piece->cell != NULL ? polytope_rough_volume(piece->cell) : 0;
}

static Piece *piece_new(Ledger *ledger, Leaf *leaf, Polytope *cell, uint32_t trims) {
    Piece *piece = g_new(Piece, 1);
    *piece = (Piece){leaf, polytope_share(cell), false, INFINITY, ledger->serial++};
    for (uint32_t i = 0; i < trims && piece->cell != NULL && !piece->wrong; i++) {
        const double before = piece->volume;
        trim(ledger->audit, piece);
        if (piece->volume > 0.75 * before) {
            break;
        }
    }
    return piece;
}

static gint largest_first(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer unused) {
    const Piece *one = left;
    const Piece *other = right;
    if (one->volume != other->volume) {
        return one->volume > other->volume ? -1 : 1;
    }
    return (one->serial > other->serial) - (one->serial < other->serial);
}

static void add_piece(Ledger *ledger, Leaf *leaf, Polytope *cell) {
    g_autoptr(Piece) piece = piece_new(ledger, leaf, cell, MOST_TRIMS);
    if (piece->cell == NULL || piece->cell->flat) {
        return;
    }
    ledger->total += piece->volume;
    if (piece->wrong) {
        ledger->wrong_total += piece->volume;
        g_ptr_array_add(ledger->wrong, g_steal_pointer(&piece));
    } else {
        g_sequence_insert_sorted(ledger->queue, g_steal_pointer(&piece), largest_first, NULL);
    }
}

static double volume_left(void *context, Polytope *part) {
    Ledger *ledger = context;
    g_autoptr(Piece) piece = piece_new(ledger, ledger->leaf, part, 1);
    return piece->wrong ? 0 : piece->volume;
}

static bool divide_largest(Ledger *ledger) {
    GSequenceIter *first = g_sequence_get_begin_iter(ledger->queue);
    if (g_sequence_iter_is_end(first)) {
        return false;
    }
    const Piece *piece = g_sequence_get(first);
    ledger->leaf = piece->leaf;
    CutContest contest = {.cost_of = volume_left, .context = ledger};
    contest_enter_halvings(&contest, ledger->audit->problem, piece->cell, piece->cell);
    if (contest.found) {
        g_auto(Parts) parts = cut_apply(&contest.cut, piece->cell, SIGN_NEGATIVE | SIGN_POSITIVE);
        ledger->total -= piece->volume;
        g_sequence_remove(first);
        add_piece(ledger, ledger->leaf, parts.below);
        add_piece(ledger, ledger->leaf, parts.above);
    }
    return contest.found;
}

static void add_exactly(gpointer piece, gpointer sum) {
    add_volume(sum, ((const Piece *)piece)->cell);
}

static bool is_within_bound(const Ledger *ledger) {
    SCOPED_RATIONAL(sum);
    g_sequence_foreach(ledger->queue, add_exactly, sum);
    g_ptr_array_foreach(ledger->wrong, add_exactly, sum);
    volume_to_share(ledger->audit->problem, sum);
    return mpq_cmp(sum, ledger->audit->program->approximation->doubt) <= 0;
}

static void refute(const Ledger *ledger) {
    const Piece *largest = g_ptr_array_index(ledger->wrong, 0);
    for (uint32_t i = 1; i < ledger->wrong->len; i++) {
        const Piece *piece = g_ptr_array_index(ledger->wrong, i);
        largest = piece->volume > largest->volume ? piece : largest;
    }
    double centre[MAX_AXES];
    polytope_centre(largest->cell, centre);
    audit_refute(ledger->audit, centre, "it differs from the spec in more than the stated share");
}

void audit_doubt(Audit *audit, const GPtrArray *leaves) {
    g_autoptr(GSequence) queue = g_sequence_new(piece_free);
    g_autoptr(GPtrArray) wrong = g_ptr_array_new_with_free_func(piece_free);
    Ledger ledger = {.audit = audit, .queue = queue, .wrong = wrong};
    for (uint32_t i = 0; i < leaves->len; i++) {
        Leaf *leaf = g_ptr_array_index(leaves, i);
        add_piece(&ledger, leaf, leaf->cell);
    }
    const double allowed = mpq_get_d(audit->program->approximation->doubt) /
                           mpz_get_d(audit->problem->magnification) *
                           polytope_rough_volume(audit->problem->space->region);
    uint32_t cuts = 0;
    while (ledger.total > allowed * (1 - 1e-9) && ledger.wrong_total <= allowed &&
           cuts++ < MOST_CUTS && !audit_is_over(audit) && divide_largest(&ledger)) {
    }
    if (audit_is_over(audit) || is_within_bound(&ledger)) {
        return;
    }
    if (ledger.wrong_total > allowed) {
        refute(&ledger);
    } else {
        audit->proof.result = PROOF_GAVE_UP;
    }
}
