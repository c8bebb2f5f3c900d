/* Reads a spec's decision diagram. Each row asks for the sign of a sum over the network, names the
 * lane that finds it, and gives a successor for each verdict. docs/tables.md has the format. */
#ifndef FREQC_TABLE_H
#define FREQC_TABLE_H

#include "freqc_base.h"

/* A column of the rows: `base` plus the number in `bytes` bytes at `offset`, modulo 2^32. With no
 * bytes, it is the same in every row. */
typedef struct {
    uint32_t base;
    uint8_t offset;
    uint8_t bytes;
} freqc_column;

/* Functions of the index of a node's input, from which weights are made. */
enum {
    FREQC_FORM_INDEX,  /* the index itself */
    FREQC_FORM_STEP,   /* 1 from the argument on, and 0 before it */
    FREQC_FORM_POINT,  /* 1 at the argument, and 0 elsewhere */
    FREQC_FORM_LIST,   /* in `forms` at the argument: an entry for each index */
    FREQC_FORM_PIECES, /* there: the number of the last piece, and the pieces */
    FREQC_FORM_KINDS
};

typedef struct {
    freqc_column kind;
    freqc_column argument;
    freqc_column scale;
} freqc_term;

#define FREQC_MAX_TERMS 4

typedef struct {
    const uint8_t *rows;  /* FREQC_FLASH */
    const uint8_t *forms; /* FREQC_FLASH */
    uint32_t row_count;
    uint32_t start;        /* the successor that a walk starts from */
    uint32_t first_output; /* successor row_count + i is this output plus i, modulo 2^32 */
    uint8_t row_bytes;
    uint8_t index_bytes; /* of an index in `forms` */
    uint8_t entry_bytes; /* of a value in `forms` */
    uint8_t form_kinds;  /* a bit for each kind in use */
    uint8_t term_count;

    /* A row's weight is its bias plus each term's scale times that term's form. */
    freqc_column bias;
    freqc_term terms[FREQC_MAX_TERMS];
    freqc_column threshold; /* on the paper engine, whose weights are never negative */
    freqc_column lane;

    /* On the census engine a row has no weights, but the offset of a formula, which may use this
     * divisor and the threshold. A second table has the weights of each sum, the greatest of them,
     * and the sum's bytes. */
    freqc_column formula;
    freqc_column divisor;
    freqc_column top;
    freqc_column width;

    /* Successors have one width and no base. Two verdicts may share a column. */
    uint8_t successor_bytes;
    uint8_t negative_offset;
    uint8_t zero_offset;
    uint8_t positive_offset;
} freqc_table;

FREQC_INLINE const uint8_t *freqc_table_row(const freqc_table *table, uint32_t row) {
    return table->rows + (size_t)row * table->row_bytes;
}

FREQC_INLINE uint32_t freqc_table_cell(const freqc_table *table, const freqc_column *column,
                                       uint32_t row) {
    return column->base +
           freqc_flash_load(freqc_table_row(table, row) + column->offset, column->bytes);
}

/* A piece is its last index, an intercept and a slope. Its values are taken modulo the size of an
 * entry, which holds every true value, so that negative slopes need no sign. */
FREQC_INLINE uint32_t freqc_table_piece_value(const freqc_table *table, const uint8_t *form,
                                              uint32_t index) {
    const size_t piece_bytes = (size_t)table->index_bytes + 2 * (size_t)table->entry_bytes;
    const uint8_t *pieces = form + table->index_bytes;
    size_t low = 0;
    size_t high = (size_t)freqc_flash_load(form, table->index_bytes);
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (freqc_flash_load(pieces + middle * piece_bytes, table->index_bytes) < index) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const uint8_t *line = pieces + low * piece_bytes + table->index_bytes;
    const uint32_t value = freqc_flash_load(line, table->entry_bytes) +
                           freqc_flash_load(line + table->entry_bytes, table->entry_bytes) * index;
    return value & (UINT32_MAX >> (32 - 8 * table->entry_bytes));
}

FREQC_INLINE bool freqc_table_form_is(const freqc_table *table, uint32_t kind, uint8_t wanted) {
    return (table->form_kinds >> wanted & 1) != 0 && kind == wanted;
}

FREQC_INLINE uint32_t freqc_table_term(const freqc_table *table, const freqc_term *term,
                                       uint32_t row, uint32_t index) {
    const uint32_t kind = freqc_table_cell(table, &term->kind, row);
    const uint32_t argument = freqc_table_cell(table, &term->argument, row);
    uint32_t value = index;
    if (freqc_table_form_is(table, kind, FREQC_FORM_STEP)) {
        value = index >= argument;
    } else if (freqc_table_form_is(table, kind, FREQC_FORM_POINT)) {
        value = index == argument;
    } else if (freqc_table_form_is(table, kind, FREQC_FORM_LIST)) {
        value = freqc_flash_load(table->forms + (size_t)(argument + index * table->entry_bytes),
                                 table->entry_bytes);
    } else if (freqc_table_form_is(table, kind, FREQC_FORM_PIECES)) {
        value = freqc_table_piece_value(table, table->forms + (size_t)argument, index);
    }
    return freqc_table_cell(table, &term->scale, row) * value;
}

/* The weight in a row of the input with this index. Every weight fits 32 bits, so sums and
 * products may wrap on the way. The terms are spelled out so that their columns fold. */
FREQC_INLINE int32_t freqc_table_weight(const freqc_table *table, uint32_t row, uint32_t index) {
    return freqc_signed(
        freqc_table_cell(table, &table->bias, row) +
        (table->term_count > 0 ? freqc_table_term(table, &table->terms[0], row, index) : 0) +
        (table->term_count > 1 ? freqc_table_term(table, &table->terms[1], row, index) : 0) +
        (table->term_count > 2 ? freqc_table_term(table, &table->terms[2], row, index) : 0) +
        (table->term_count > 3 ? freqc_table_term(table, &table->terms[3], row, index) : 0));
}

FREQC_INLINE int32_t freqc_table_threshold(const freqc_table *table, uint32_t row) {
    return freqc_signed(freqc_table_cell(table, &table->threshold, row));
}

FREQC_INLINE size_t freqc_table_lane(const freqc_table *table, uint32_t row) {
    return (size_t)freqc_table_cell(table, &table->lane, row);
}

/* A row if it is below `row_count`, and otherwise an output. */
FREQC_INLINE uint32_t freqc_table_successor(const freqc_table *table, uint32_t row,
                                            freqc_verdict verdict) {
    const uint8_t offset = verdict == FREQC_NEGATIVE ? table->negative_offset
                           : verdict == FREQC_ZERO   ? table->zero_offset
                                                     : table->positive_offset;
    return freqc_flash_load(freqc_table_row(table, row) + offset, table->successor_bytes);
}

FREQC_INLINE int32_t freqc_table_output(const freqc_table *table, uint32_t successor) {
    return freqc_signed(table->first_output + (successor - table->row_count));
}

#endif
