#include "model/approximate/cut.h"

#include <math.h>

#define HEAVIEST_WEIGHT 2e9
#define HOPELESS 1e150

enum {
    TRIES_AFTER_FIRST = 8
};

/* By continued fractions: the fraction of the least denominator in the window, up to `most`. */
static bool simplest_fraction(Extent window, double most, Cut *cut) {
    double numerators[2] = {0, 1};
    double denominators[2] = {1, 0};
    for (;;) {
        const bool last = ceil(window.least) <= window.greatest;
        const double whole = !last                  ? floor(window.least)
                             : denominators[1] == 0 ? round(extent_middle(window))
                                                    : ceil(window.least);
        const double numerator = whole * numerators[1] + numerators[0];
        const double denominator = whole * denominators[1] + denominators[0];
        if (!(denominator <= most && fabs(numerator) <= 2 * HEAVIEST_WEIGHT)) {
            return false;
        }
        if (last) {
            cut->numerator = (int64_t)numerator;
            cut->denominator = (int64_t)denominator;
            return true;
        }
        numerators[0] = numerators[1];
        numerators[1] = numerator;
        denominators[0] = denominators[1];
        denominators[1] = denominator;
        window = (Extent){1 / (window.greatest - whole), 1 / (window.least - whole)};
    }
}

bool cut_near(const Space *space, const Polytope *cell, const double slope[MAX_AXES], double level,
              double slack, Cut *cut) {
    double steepest = 0;
    for (uint32_t axis = 0; axis < space->dimension; axis++) {
        steepest = MAX(steepest, fabs(slope[axis]));
    }
    if (!isnormal(steepest) || !isfinite(level) || !isfinite(slack)) {
        return false;
    }
    int64_t lightest = INT32_MAX;
    uint32_t tries = 0;
    for (int64_t size = 1; size < lightest && tries <= TRIES_AFTER_FIRST; size += 1 + size / 12) {
        const double stretch = (double)size / steepest;
        Cut tried = {0};
        double tilt[MAX_AXES] = {0};
        double span = 0;
        for (uint32_t axis = 0; axis < space->dimension; axis++) {
            const double factor = round((double)size * (slope[axis] / steepest));
            tried.factors[axis] = (int64_t)factor;
            tilt[axis] = factor - stretch * slope[axis];
            span += fabs(factor) * space->tops[axis];
        }
        const Extent ideal = polytope_extent(cell, tilt, stretch * level);
        const Extent window = {ideal.greatest - stretch * slack, ideal.least + stretch * slack};
        if (window.least < window.greatest &&
            simplest_fraction(window, HEAVIEST_WEIGHT / span, &tried) &&
            size * tried.denominator < lightest) {
            lightest = size * tried.denominator;
            *cut = tried;
        }
        tries += lightest < INT32_MAX;
    }
    return lightest < INT32_MAX;
}

Parts cut_apply(const Cut *cut, Polytope *cell, SignSet wanted) {
    SCOPED_VECTOR(plane);
    mpz_set_si(plane.exact[0], -cut->numerator);
    for (uint32_t axis = 0; axis < cell->dimension; axis++) {
        mpz_set_si(plane.exact[axis + 1], cut->factors[axis] * cut->denominator);
    }
    vector_finish(&plane);
    return polytope_split(cell, &plane, wanted);
}

void contest_enter(CutContest *contest, const Cut *cut, Polytope *cell, double handicap) {
    g_auto(Parts) parts = cut_apply(cut, cell, SIGN_NEGATIVE | SIGN_POSITIVE);
    if (parts.below == NULL || parts.above == NULL) {
        return;
    }
    const double below = contest->cost_of(contest->context, parts.below);
    const double cost = handicap * (below + contest->cost_of(contest->context, parts.above));
    if (!contest->found || cost < contest->cost) {
        contest->found = true;
        contest->cut = *cut;
        contest->cost = cost;
    }
}

/* Where no direction helps much, the handicap picks the widest, so that cells shrink in the end. */
void contest_enter_halvings(CutContest *contest, const Problem *problem, const Polytope *cell,
                            Polytope *focus) {
    Extent extents[MAX_DIRECTIONS];
    double shares[MAX_DIRECTIONS];
    double widest = 0;
    const uint32_t count = focus == cell ? problem->direction_count : problem->bent_count;
    for (uint32_t i = 0; i < count; i++) {
        extents[i] = polytope_extent(focus, problem->directions[i], 0);
        shares[i] =
            extent_width(extents[i]) /
            extent_width(polytope_extent(problem->space->region, problem->directions[i], 0));
        widest = MAX(widest, shares[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        Cut cut = {0};
        if (cut_near(problem->space, cell, problem->directions[i], extent_middle(extents[i]),
                     extent_width(extents[i]) / 10, &cut)) {
            contest_enter(contest, &cut, focus, 1.05 - 0.05 * shares[i] / widest);
        }
    }
}

typedef struct {
    const Problem *problem;
    const Term *term;
} Subject;

static double bend_in(void *context, Polytope *part) {
    const Subject *subject = context;
    const Enclosure enclosure = enclose(subject->problem->encloser, subject->term, part);
    const double bend = extent_width(enclosure.rest);
    return enclosure.definedness == DEFINED_EVERYWHERE && bend < HOPELESS ? bend : HOPELESS;
}

bool cut_across_bend(const Problem *problem, const Term *term, const Polytope *cell,
                     Polytope *focus, Cut *cut) {
    Subject subject = {problem, term};
    CutContest contest = {.cost_of = bend_in, .context = &subject};
    contest_enter_halvings(&contest, problem, cell, focus);
    *cut = contest.cut;
    return contest.found;
}
