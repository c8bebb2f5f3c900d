#include "model/solver/system.h"

enum {
    MOST_ENTRIES = 1 << 21
};

bool workspace_spend(Workspace *workspace, uint64_t steps) {
    const bool covered = steps < workspace->budget;
    workspace->budget = covered ? workspace->budget - steps : 0;
    return covered;
}

void workspace_clear(Workspace *workspace) {
    for (size_t i = 0; i < workspace->number_count; i++) {
        mpz_clear(workspace->numbers[i]);
    }
    g_free(workspace->numbers);
    if (workspace->isl != NULL) {
        isl_ctx_free(workspace->isl);
    }
}

static void reserve_numbers(Workspace *workspace, size_t count) {
    if (count > workspace->number_count) {
        workspace->numbers = g_renew(mpz_t, workspace->numbers, count);
        while (workspace->number_count < count) {
            mpz_init(workspace->numbers[workspace->number_count++]);
        }
    }
}

static void share_clear(gpointer share) {
    mpz_clear(((Share *)share)->count);
}

void point_init(Point *point) {
    point->shares = g_array_new(FALSE, FALSE, sizeof(Share));
    g_array_set_clear_func(point->shares, share_clear);
    mpz_init(point->total);
}

void point_clear(Point *point) {
    g_array_unref(point->shares);
    mpz_clear(point->total);
}

void point_reset(Point *point) {
    g_array_set_size(point->shares, 0);
    mpz_set_ui(point->total, 0);
}

void point_add(Point *point, uint32_t index, mpz_srcptr count) {
    if (mpz_sgn(count) != 0) {
        Share share = {.index = index};
        mpz_init_set(share.count, count);
        g_array_append_val(point->shares, share);
        mpz_add(point->total, point->total, count);
    }
}

void point_set_single(Point *point, uint32_t index) {
    SCOPED_INTEGER(one);
    mpz_set_ui(one, 1);
    point_reset(point);
    point_add(point, index, one);
}

void point_copy(Point *point, const Point *original) {
    point_reset(point);
    for (guint i = 0; i < original->shares->len; i++) {
        const Share *share = &g_array_index(original->shares, Share, i);
        point_add(point, share->index, share->count);
    }
}

/* Gives false if the columns would be too many. */
static bool list_columns(System *system) {
    g_autofree const FormPiece **pieces = g_new(const FormPiece *, system->row_count);
    for (uint32_t row = 0; row < system->row_count; row++) {
        pieces[row] = system->rows[row].weights->pieces;
    }
    for (uint32_t first = 0, end = 0; first < system->workspace->domain_size; first = end) {
        bool sloped = false;
        end = system->workspace->domain_size;
        for (uint32_t row = 0; row < system->row_count; row++) {
            pieces[row] += pieces[row]->first + pieces[row]->length == first;
            end = MIN(end, pieces[row]->first + pieces[row]->length);
            sloped |= mpq_sgn(pieces[row]->slope) != 0;
        }
        const uint32_t reach = sloped ? end - 1 - first : 0;
        const Column ends[] = {{first, reach, NULL}, {end - 1, 0, NULL}};
        g_array_append_vals(system->columns, ends, reach > 0 ? 2 : 1);
        if ((size_t)system->columns->len * system->row_count > MOST_ENTRIES) {
            return false;
        }
    }
    return true;
}

static void fill_row(System *system, uint32_t index) {
    const Row *row = &system->rows[index];
    const FormPiece *piece = row->weights->pieces;
    for (guint i = 0; i < system->columns->len; i++) {
        const Column *column = column_at(system->columns, i);
        while (column->index >= piece->first + piece->length) {
            piece++;
        }
        mpz_ptr entry = column->entries[index];
        mpz_set(entry, mpq_numref(piece->value));
        mpz_addmul_ui(entry, mpq_numref(piece->slope), column->index - piece->first);
        mpz_mul(entry, entry, mpq_denref(row->threshold));
        mpz_sub(entry, entry, mpq_numref(row->threshold));
        if (row->side < 0) {
            mpz_neg(entry, entry);
        }
    }
}

/* The size of a row's entries, roughly, in words. */
static size_t row_width(const Row *row) {
    const FormPiece *last = &row->weights->pieces[row->weights->piece_count - 1];
    return 1 + (mpz_size(mpq_numref(last->value)) + mpz_size(mpq_numref(row->threshold)) +
                mpz_size(mpq_denref(row->threshold))) /
                   4;
}

bool system_init(System *system, Workspace *workspace, const Row *rows, uint32_t row_count) {
    *system = (System){workspace, rows, row_count, g_array_new(FALSE, FALSE, sizeof(Column))};
    size_t width = 0;
    for (uint32_t row = 0; row < row_count; row++) {
        width += row_width(&rows[row]);
    }
    const bool listed = list_columns(system);
    const size_t words = width * system->columns->len;
    if (!workspace_spend(workspace, 20 + 2 * words) || !listed || words > MOST_ENTRIES) {
        return false;
    }
    reserve_numbers(workspace, (size_t)row_count * system->columns->len);
    for (guint i = 0; i < system->columns->len; i++) {
        column_at(system->columns, i)->entries = workspace->numbers + (size_t)i * row_count;
    }
    for (uint32_t row = 0; row < row_count; row++) {
        fill_row(system, row);
    }
    return true;
}

void system_clear(System *system) {
    if (system->columns != NULL) {
        g_array_unref(system->columns);
    }
}

static bool dominates(const System *system, const Column *one, const Column *other) {
    for (uint32_t row = 0; row < system->row_count; row++) {
        if (mpz_cmp(one->entries[row], other->entries[row]) < 0) {
            return false;
        }
    }
    return true;
}

GArray *system_best_columns(const System *system, uint32_t most) {
    GArray *best = g_array_new(FALSE, FALSE, sizeof(Column));
    for (guint i = 0; i < system->columns->len && best->len <= most; i++) {
        Column column = *column_at(system->columns, i);
        column.reach = 0;
        bool beaten = false;
        for (guint j = 0; j < best->len && !beaten; j++) {
            beaten = dominates(system, column_at(best, j), &column);
        }
        workspace_spend(system->workspace, best->len);
        if (beaten) {
            continue;
        }
        for (guint j = best->len; j-- > 0;) {
            if (dominates(system, &column, column_at(best, j))) {
                g_array_remove_index(best, j);
            }
        }
        g_array_append_val(best, column);
    }
    return best;
}

GArray *system_extreme_columns(const System *system) {
    GArray *extremes = g_array_new(FALSE, FALSE, sizeof(Column));
    for (uint32_t row = 0; row < system->row_count; row++) {
        Column best = *column_at(system->columns, 0);
        for (guint i = 1; i < system->columns->len; i++) {
            const Column *column = column_at(system->columns, i);
            best = mpz_cmp(column->entries[row], best.entries[row]) > 0 ? *column : best;
        }
        bool listed = false;
        for (guint i = 0; i < extremes->len; i++) {
            listed |= column_at(extremes, i)->index == best.index;
        }
        best.reach = 0;
        g_array_append_vals(extremes, &best, !listed);
    }
    return extremes;
}
