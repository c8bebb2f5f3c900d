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
    Encloser *unguarded;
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

/* What intervals show of the comparisons on a piece. */
typedef struct {
    Truths truths;
    Truths open;
    Truths moot; /* a linear operand is outside its domain, so either truth makes them false */
} Knowledge;

static bool agrees_somehow(Audit *audit, Leaf *leaf, Truths truths, Truths free) {
    Truths subset = 0;
    do {
        if (leaf_agrees(audit, leaf, truths | subset)) {
            return true;
        }
        subset = next_subset(subset, free);
    } while (subset != 0);
    return false;
}

static bool always_agrees(Audit *audit, Leaf *leaf, Knowledge known) {
    Truths subset = 0;
    do {
        if (!agrees_somehow(audit, leaf, known.truths | subset, known.moot)) {
            return false;
        }
        subset = next_subset(subset, known.open);
    } while (subset != 0);
    return true;
}

static Knowledge examine(const Problem *problem, const Polytope *cell, Enclosure *enclosures) {
    Knowledge known = {0};
    for (uint32_t i = 0; i < problem->comparisons->len; i++) {
        const Condition *comparison = problem_comparison(problem, i);
        const Enclosure enclosure = enclose(problem->encloser, comparison->term, cell);
        bool holds = false;
        const bool settled =
            comparison_settled(comparison, enclosure.definedness, enclosure.range, &holds);
        known.open |= (Truths)!settled << i;
        known.truths |= (Truths)holds << i;
        if (enclosure.definedness == DEFINED_NOWHERE) {
            const Term *operand = NULL;
            term_domain(enclosure.suspect, &operand);
            known.moot |= (Truths)(operand->kind == TERM_LINEAR) << i;
        }
        enclosures[i] = enclosure;
    }
    return known;
}

/* A comparison may be moot in part of the piece, and then it can go either way there. */
static bool never_agrees(const Ledger *ledger, const Piece *piece, Knowledge known) {
    const Problem *problem = ledger->audit->problem;
    Truths free = known.open | known.moot;
    if (agrees_somehow(ledger->audit, piece->leaf, known.truths, free)) {
        return false;
    }
    for (uint32_t i = 0; i < problem->comparisons->len; i++) {
        const Term *term = problem_comparison(problem, i)->term;
        free |=
            (Truths)(enclose(ledger->unguarded, term, piece->cell).definedness == DEFINED_PERHAPS)
            << i;
    }
    return !agrees_somehow(ledger->audit, piece->leaf, known.truths & ~free, free);
}

static void trim(const Ledger *ledger, Piece *piece) {
    const Problem *problem = ledger->audit->problem;
    Enclosure enclosures[MAX_NONLINEAR_COMPARISONS];
    const Knowledge known = examine(problem, piece->cell, enclosures);
    if (always_agrees(ledger->audit, piece->leaf, known)) {
        g_clear_pointer(&piece->cell, polytope_free);
    } else {
        piece->wrong = never_agrees(ledger, piece, known);
    }
    for (uint32_t i = 0; i < 2 * problem->comparisons->len && piece->cell != NULL; i++) {
        const Truths bit = 1U << (i / 2);
        const Sign side = i % 2 == 0 ? SIGN_NEGATIVE : SIGN_POSITIVE;
        const bool holds = (problem_comparison(problem, i / 2)->signs & side) != 0;
        const Knowledge there = {known.truths | (holds ? bit : 0), known.open & ~bit, known.moot};
        if ((known.open & bit) != 0 && always_agrees(ledger->audit, piece->leaf, there)) {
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
        trim(ledger, piece);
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
    g_autoptr(Encloser) unguarded = encloser_new(audit->problem->space, false);
    Ledger ledger = {.audit = audit, .unguarded = unguarded, .queue = queue, .wrong = wrong};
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
