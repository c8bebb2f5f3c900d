#include "lower/pack.h"

#include "lower/runs.h"
#include "lower/widths.h"

#include <string.h>

static void append_number(GByteArray *bytes, uint8_t width, int64_t number) {
    uint8_t stored[4];
    freqc_store(stored, width, (uint32_t)number);
    g_byte_array_append(bytes, stored, width);
}

static void append_form(GByteArray *bytes, const freqc_table *packed, const Basis *basis) {
    const Form *form = basis->stored;
    if (basis->kind == FREQC_FORM_PIECES) {
        append_number(bytes, packed->index_bytes, form->piece_count - 1);
    }
    for (const FormPiece *piece = form->pieces; piece < form->pieces + form->piece_count; piece++) {
        const int64_t value = whole_number(piece->value);
        const int64_t slope = whole_number(piece->slope);
        if (basis->kind == FREQC_FORM_PIECES) {
            append_number(bytes, packed->index_bytes, piece->first + piece->length - 1);
            append_number(bytes, packed->entry_bytes, value - slope * piece->first);
            append_number(bytes, packed->entry_bytes, slope);
        } else {
            for (uint32_t i = 0; i < piece->length; i++) {
                append_number(bytes, packed->entry_bytes, value + slope * i);
            }
        }
    }
}

/* Writes the offsets of the stored forms, by their numbers. */
static void pack_forms(Table *table, uint32_t *offsets) {
    freqc_table *packed = &table->program.table;
    const size_t most = (size_t)families_count(table->diagram->families) + 1;
    g_autofree bool *seen = g_new0(bool, most);
    SCOPED_RATIONAL(least);
    SCOPED_RATIONAL(greatest);
    for (const TableRow *row = table->rows; row < table->rows + table->row_count; row++) {
        const Family *family = row->test->family;
        packed->term_count = (uint8_t)MAX(packed->term_count, family->term_count);
        for (uint32_t i = 0; i < family->term_count; i++) {
            const StoredForm stored = {family->terms[i].basis, 0};
            packed->form_kinds |= (uint8_t)(1U << stored.basis.kind);
            if (stored.basis.stored != NULL && !seen[stored.basis.argument]) {
                seen[stored.basis.argument] = true;
                g_array_append_val(table->stored_forms, stored);
                form_bounds(stored.basis.stored, least, greatest);
                packed->entry_bytes =
                    MAX(packed->entry_bytes, bytes_for((uint64_t)whole_number(greatest)));
                packed->index_bytes = bytes_for(table->program.last_index);
            }
        }
    }
    for (uint32_t i = 0; i < table->stored_forms->len; i++) {
        StoredForm *stored = &g_array_index(table->stored_forms, StoredForm, i);
        stored->offset = table->form_bytes->len;
        offsets[stored->basis.argument] = stored->offset;
        append_form(table->form_bytes, packed, &stored->basis);
    }
    packed->forms = table->form_bytes->data;
}

enum {
    COLUMNS_OF_TERM = 3,
    MOST_COLUMNS = 7 + COLUMNS_OF_TERM * FREQC_MAX_TERMS
};

/* The columns in use, in the order of a row's bytes, and every row's numbers in that order. */
typedef struct {
    freqc_column *columns[MOST_COLUMNS];
    uint32_t count;
    int64_t *cells;
} Grid;

static void list_columns(freqc_table *packed, Grid *grid) {
    grid->columns[grid->count++] = &packed->lane;
    for (uint32_t i = 0; i < packed->term_count; i++) {
        grid->columns[grid->count++] = &packed->terms[i].kind;
        grid->columns[grid->count++] = &packed->terms[i].argument;
        grid->columns[grid->count++] = &packed->terms[i].scale;
    }
    grid->columns[grid->count++] = &packed->bias;
    grid->columns[grid->count++] = &packed->threshold;
    grid->columns[grid->count++] = &packed->formula;
    grid->columns[grid->count++] = &packed->divisor;
    grid->columns[grid->count++] = &packed->top;
    grid->columns[grid->count++] = &packed->width;
}

static int64_t wrapped_product(int64_t one, int64_t other) {
    return freqc_signed((uint32_t)one * (uint32_t)other);
}

/* A row that lacks a term borrows the form of `fullest`, with scale 0, which widens no column. */
static void fill_cells(const Table *table, const TableRow *row, const Family *fullest,
                       const uint32_t *offsets, int64_t *cell) {
    const Test *test = row->test;
    *cell++ = row->lane;
    for (uint32_t i = 0; i < table->program.table.term_count; i++) {
        const bool own = i < test->family->term_count;
        const FamilyTerm *term = &(own ? test->family : fullest)->terms[i];
        *cell++ = term->basis.kind;
        *cell++ = term->basis.stored != NULL ? offsets[term->basis.argument] : term->basis.argument;
        *cell++ = own ? wrapped_product(term->scale, row->multiplier) : 0;
    }
    if (table->program.engine == FREQC_ENGINE_CENSUS) {
        const int64_t cells[] = {0, test->numerator, row->formula, test->denominator};
        memcpy(cell, cells, sizeof cells);
        return;
    }
    const int64_t threshold = test->numerator * (row->multiplier / test->denominator);
    const int64_t bias = wrapped_product(test->family->bias, row->multiplier);
    const bool paper = table->program.engine == FREQC_ENGINE_PAPER;
    *cell++ = paper ? bias : bias - threshold;
    const int64_t rest[] = {paper ? threshold : 0, 0, 0,
                            table->lists_sums ? (int64_t)test->family->top : 0, row->width};
    memcpy(cell, rest, sizeof rest);
}

static void size_columns(Table *table, const Grid *grid) {
    freqc_table *packed = &table->program.table;
    for (uint32_t column = 0; column < grid->count; column++) {
        int64_t least = INT64_MAX;
        int64_t greatest = INT64_MIN;
        for (size_t row = 0; row < table->row_count; row++) {
            least = MIN(least, grid->cells[row * grid->count + column]);
            greatest = MAX(greatest, grid->cells[row * grid->count + column]);
        }
        const uint8_t bytes = bytes_for((uint64_t)(greatest - least));
        /* A base that saves no byte would only cost code. */
        const bool plain = least >= 0 && bytes_for((uint64_t)greatest) == bytes;
        *grid->columns[column] =
            (freqc_column){plain ? 0 : (uint32_t)least, bytes > 0 ? packed->row_bytes : 0, bytes};
        packed->row_bytes += bytes;
    }
}

static int64_t successor_number(const freqc_table *packed, Target target) {
    return target_is_output(target) ? (int64_t)packed->row_count + target_output(target) -
                                          freqc_signed(packed->first_output)
                                    : target;
}

static void size_successors(Table *table) {
    freqc_table *packed = &table->program.table;
    int32_t least = INT32_MAX;
    int32_t greatest = INT32_MIN;
    bool zero_is_negative = true;
    bool zero_is_positive = true;
    for (const TableRow *row = table->rows; row < table->rows + table->row_count; row++) {
        for (size_t i = 0; i < G_N_ELEMENTS(row->next); i++) {
            if (target_is_output(row->next[i])) {
                least = MIN(least, target_output(row->next[i]));
                greatest = MAX(greatest, target_output(row->next[i]));
            }
        }
        zero_is_negative = zero_is_negative && row->next[FREQC_ZERO] == row->next[FREQC_NEGATIVE];
        zero_is_positive = zero_is_positive && row->next[FREQC_ZERO] == row->next[FREQC_POSITIVE];
    }
    packed->first_output = (uint32_t)least;
    const uint8_t bytes = bytes_for((uint64_t)successor_number(packed, target_of_output(greatest)));
    packed->successor_bytes = bytes;
    packed->negative_offset = packed->row_bytes;
    packed->zero_offset =
        zero_is_negative ? packed->negative_offset : packed->negative_offset + bytes;
    packed->positive_offset = zero_is_positive ? packed->zero_offset : packed->zero_offset + bytes;
    packed->row_bytes = packed->positive_offset + bytes;
}

static void write_row(Table *table, const Grid *grid, size_t row) {
    const freqc_table *packed = &table->program.table;
    uint8_t *bytes = table->row_bytes->data + row * packed->row_bytes;
    for (uint32_t i = 0; i < grid->count; i++) {
        const freqc_column *column = grid->columns[i];
        freqc_store(bytes + column->offset, column->bytes,
                    (uint32_t)grid->cells[row * grid->count + i] - column->base);
    }
    const uint8_t offsets[] = {packed->negative_offset, packed->zero_offset,
                               packed->positive_offset};
    for (size_t i = 0; i < G_N_ELEMENTS(offsets); i++) {
        freqc_store(bytes + offsets[i], packed->successor_bytes,
                    (uint32_t)successor_number(packed, table->rows[row].next[i]));
    }
}

void pack_table(Table *table) {
    freqc_table *packed = &table->program.table;
    if (table->row_count == 0) {
        packed->first_output = (uint32_t)target_output(table->start);
        return;
    }
    packed->row_count = table->row_count;
    packed->start = (uint32_t)table->start;
    g_autofree uint32_t *offsets =
        g_new0(uint32_t, (size_t)families_count(table->diagram->families) + 1);
    if (table->program.engine != FREQC_ENGINE_CENSUS) {
        pack_forms(table, offsets);
    }
    const TableRow *fullest = table->rows;
    while (fullest->test->family->term_count < packed->term_count) {
        fullest++;
    }
    Grid grid = {0};
    list_columns(packed, &grid);
    g_autofree int64_t *cells = g_new0(int64_t, (size_t)table->row_count * grid.count);
    grid.cells = cells;
    for (size_t row = 0; row < table->row_count; row++) {
        fill_cells(table, &table->rows[row], fullest->test->family, offsets,
                   cells + row * grid.count);
    }
    size_columns(table, &grid);
    if (!table->lists_sums) {
        size_successors(table);
    }
    /* A list of sums may have no column that varies, but C has no empty arrays. */
    g_byte_array_set_size(table->row_bytes, MAX(table->row_count * packed->row_bytes, 1));
    table->row_bytes->data[0] = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        write_row(table, &grid, row);
    }
    packed->rows = table->row_bytes->data;
}
