#include "lower/approximate/fit.h"

#include "model/approximate/fixed_point.h"

#include <math.h>

/* By dimension, as a cell with more of them takes longer to cut. */
static const uint32_t MOST_CELLS[MAX_AXES + 1] = {64, 131072, 65536, 32768, 32768};

enum {
    TRIAL_SHARE = 32, /* a trial gets one in this many of the cells */
    RUNGS_A_DECADE = 3,
    MOST_RUNGS = 90
};

typedef struct {
    const Problem *problem;
    Meanings meanings;
    mpq_ptr doubt;
    Tree *tree;
} Fitter;

static bool is_continuous(const Problem *problem) {
    return problem->model->output_kind == OUTPUT_CONTINUOUS;
}

static SearchResult attempt(Fitter *fitter, mpq_srcptr tolerance, uint32_t most_cells) {
    g_clear_pointer(&fitter->tree, g_array_unref);
    fitter->tree = tree_new();
    return is_continuous(fitter->problem)
               ? search_value(fitter->problem, tolerance, most_cells, fitter->tree)
               : search_rules(fitter->problem, fitter->meanings, tolerance, most_cells,
                              fitter->tree, fitter->doubt);
}

/* The rungs are 5, 2 and 1 times falling powers of ten, from one that any output meets. */
static void set_rung(const Problem *problem, uint32_t rung, mpq_ptr tolerance) {
    static const uint64_t DIGITS[RUNGS_A_DECADE] = {5, 2, 1};
    mpq_set_ui(tolerance,
               DIGITS[rung % RUNGS_A_DECADE] * (is_continuous(problem) ? 10000000000 : 1), 1);
    mpz_ui_pow_ui(mpq_denref(tolerance), 10, 1 + rung / RUNGS_A_DECADE);
    mpq_canonicalize(tolerance);
}

/* The rungs above the spec's tolerance that a trial reached, and the cells that each took. */
typedef struct {
    uint32_t count;
    uint32_t cells[MOST_RUNGS];
} Ladder;

static Ladder descend(Fitter *fitter, uint32_t trial_cells) {
    Ladder ladder = {0};
    SCOPED_RATIONAL(tolerance);
    for (; ladder.count < MOST_RUNGS; ladder.count++) {
        set_rung(fitter->problem, ladder.count, tolerance);
        if (mpq_cmp(tolerance, fitter->problem->model->tolerance) <= 0 ||
            attempt(fitter, tolerance, trial_cells) != SEARCH_DONE) {
            break;
        }
        ladder.cells[ladder.count] = tree_cell_count(fitter->tree);
    }
    return ladder;
}

/* Carries the growth over the ladder's last decade on to the spec's tolerance, erring low. */
static bool plainly_too_many(const Problem *problem, const Ladder *ladder, uint32_t most_cells) {
    if (ladder->count == 0) {
        return false;
    }
    const uint32_t last = ladder->count - 1;
    double cells = ladder->cells[last];
    const double decade = cells / ladder->cells[last - MIN(last, RUNGS_A_DECADE)];
    SCOPED_RATIONAL(tolerance);
    SCOPED_RATIONAL(quarter_decade);
    set_rung(problem, last, tolerance);
    mpq_set_ui(quarter_decade, 9, 16);
    while (cells <= most_cells && mpq_cmp(tolerance, problem->model->tolerance) > 0) {
        mpq_mul(tolerance, tolerance, quarter_decade);
        cells *= mpq_cmp(tolerance, problem->model->tolerance) >= 0 ? sqrt(sqrt(decade)) : 1;
    }
    return cells > most_cells;
}

static void refuse(Diagram *diagram, const Problem *problem, SearchResult result,
                   const Ladder *ladder) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (result == SEARCH_TOO_PRECISE) {
        g_string_append(text, "this tolerance needs weights or outputs past the limit of 31 bits");
    } else {
        g_string_append_printf(
            text, "this tolerance needs a table of more than %u rows, which is the limit here",
            MOST_CELLS[problem->space->dimension]);
    }
    if (ladder->count == 0) {
        g_string_append(text, ", and no looser one was found to fit");
        g_string_append(text, is_continuous(problem)
                                  ? ""
                                  : "; intervals cannot order two sides that are equal over a "
                                    "whole region, or that pass 10^300");
    } else {
        SCOPED_RATIONAL(tolerance);
        set_rung(problem, ladder->count - 1, tolerance);
        g_string_append(text, is_continuous(problem) ? "; `within " : "; `approximate ");
        (is_continuous(problem) ? decimal_append : percentage_append)(text, tolerance);
        g_string_append(text, "` fits, and a tighter one may");
    }
    diagram_fail(diagram, problem->model->tolerance_span, "%s", text->str);
}

Tree *fit_tree(Diagram *diagram, const Problem *problem, Meanings meanings, mpq_ptr doubt) {
    const uint32_t most_cells = MOST_CELLS[problem->space->dimension];
    Fitter fitter = {problem, meanings, doubt, NULL};
    SearchResult result = attempt(&fitter, problem->model->tolerance, most_cells / TRIAL_SHARE);
    if (result != SEARCH_DONE) {
        const Ladder ladder = descend(&fitter, most_cells / TRIAL_SHARE);
        if (result == SEARCH_TOO_MANY_CELLS && !plainly_too_many(problem, &ladder, most_cells)) {
            result = attempt(&fitter, problem->model->tolerance, most_cells);
        }
        if (result != SEARCH_DONE) {
            refuse(diagram, problem, result, &ladder);
        }
    }
    if (diagram->failed) {
        g_clear_pointer(&fitter.tree, g_array_unref);
    }
    return fitter.tree;
}
