/* What the census engine knows of a spec, and how it reads an output from a lead: a count of nodes,
 * and sums of their weights. docs/census.md has the formats. */
#ifndef FREQC_CENSUS_TABLE_H
#define FREQC_CENSUS_TABLE_H

#include "freqc_census_number.h"
#include "freqc_node.h"

/* A message is the sums, a stamp and a count. Read as one number, it ranks leads. */
typedef struct {
    freqc_table sums;        /* a row for each sum: the inputs' weights, their top, and its width */
    const uint8_t *formulas; /* FREQC_FLASH */
    uint32_t max_nodes;
    int32_t too_many_nodes; /* the output that reports an overflow; no other has this code */
    size_t stamp_offset;
    size_t numbers_offset; /* in a node: of the lead, which the bag's sums follow */
    uint8_t stamp_bytes;
    uint8_t count_bytes;
    uint8_t formula_bytes;  /* hold any formula's value, with its sign */
    bool gives_frequencies; /* sum i then counts the nodes with input i + 1 */
} freqc_census;

/* A formula is a sum of products, written as these steps. Each product starts as 1. */
enum {
    FREQC_FORMULA_END,
    FREQC_FORMULA_ADD,       /* the product to the total, and start the next */
    FREQC_FORMULA_SUBTRACT,  /* likewise */
    FREQC_FORMULA_NUMBER,    /* then a length and that many bytes; only as a product's first step */
    FREQC_FORMULA_THRESHOLD, /* times that column of the row */
    FREQC_FORMULA_DIVISOR,   /* likewise */
    FREQC_FORMULA_FIELD = 16 /* plus a width, then an offset in 2 bytes: times that of the lead */
};

FREQC_INLINE uint32_t freqc_census_stamp(const freqc_census *census, const uint8_t *message) {
    return freqc_load(message + census->stamp_offset, census->stamp_bytes);
}

FREQC_INLINE size_t freqc_census_count_offset(const freqc_census *census) {
    return census->stamp_offset + census->stamp_bytes;
}

FREQC_INLINE uint32_t freqc_census_count(const freqc_census *census, const uint8_t *message) {
    return freqc_load(message + freqc_census_count_offset(census), census->count_bytes);
}

FREQC_INLINE uint8_t freqc_census_width(const freqc_census *census, uint32_t sum) {
    return (uint8_t)freqc_table_cell(&census->sums, &census->sums.width, sum);
}

FREQC_INLINE void freqc_census_times_cell(const freqc_census *census, uint8_t *product,
                                          uint32_t cell) {
    uint8_t factor[4];
    freqc_store(factor, sizeof factor, cell);
    freqc_number_multiply(product, census->formula_bytes, factor, sizeof factor);
}

/* The sign of a row's formula. `total` has room for two numbers of `formula_bytes`. */
FREQC_INLINE freqc_verdict freqc_census_verdict(const freqc_table *table,
                                                const freqc_census *census, uint32_t row,
                                                const uint8_t *lead, uint8_t *total) {
    const uint8_t bytes = census->formula_bytes;
    const uint8_t *at = census->formulas + (size_t)freqc_table_cell(table, &table->formula, row);
    uint8_t *product = total + bytes;
    freqc_number_fill(total, (size_t)2 * bytes, 0);
    product[0] = 1;
    for (uint8_t step; (step = freqc_flash_byte(at++)) != FREQC_FORMULA_END;) {
        if (step >= FREQC_FORMULA_FIELD) {
            freqc_number_multiply(product, bytes, lead + (size_t)freqc_flash_load(at, 2),
                                  (uint8_t)(step - FREQC_FORMULA_FIELD));
            at += 2;
        } else if (step == FREQC_FORMULA_NUMBER) {
            const uint8_t length = freqc_flash_byte(at++);
            for (uint8_t i = 0; i < length; i++) {
                product[i] = freqc_flash_byte(at++);
            }
        } else if (step == FREQC_FORMULA_THRESHOLD || step == FREQC_FORMULA_DIVISOR) {
            freqc_census_times_cell(census, product,
                                    step == FREQC_FORMULA_DIVISOR
                                        ? freqc_table_cell(table, &table->divisor, row)
                                        : freqc_table_cell(table, &table->threshold, row));
        } else {
            freqc_number_add(total, bytes, step == FREQC_FORMULA_SUBTRACT, product, bytes, 0);
            freqc_number_fill(product, bytes, 0);
            product[0] = 1;
        }
    }
    return freqc_number_extension(total, bytes) != 0 ? FREQC_NEGATIVE
           : freqc_number_is_zero(total, bytes)      ? FREQC_ZERO
                                                     : FREQC_POSITIVE;
}

/* ---- Frequencies ---- */

/* In lowest terms. */
typedef struct {
    uint32_t numerator;
    uint32_t denominator;
} freqc_fraction;

/* The greatest; for two zeros, 1. */
static inline uint32_t freqc_common_factor(uint32_t one, uint32_t other) {
    while (other != 0) {
        const uint32_t rest = one % other;
        one = other;
        other = rest;
    }
    return one != 0 ? one : 1;
}

FREQC_INLINE freqc_fraction freqc_fraction_of(uint32_t part, uint32_t whole) {
    const uint32_t factor = freqc_common_factor(whole, part);
    const freqc_fraction fraction = {part / factor, whole / factor};
    return fraction;
}

/* Takes the nodes with input `sum` + 1 out of `left`. While inputs change, a lead's sums may add up
 * to more than its count; the later inputs then go short, so that frequencies always sum to 1. */
FREQC_INLINE uint32_t freqc_census_take(const freqc_census *census, const uint8_t *lead,
                                        uint32_t sum, uint32_t *left) {
    const uint32_t claimed =
        freqc_load(lead + (size_t)sum * census->count_bytes, census->count_bytes);
    const uint32_t taken = claimed < *left ? claimed : *left;
    *left -= taken;
    return taken;
}

/* For a lead whose count is not 0. */
FREQC_INLINE freqc_fraction freqc_census_share(const freqc_census *census, const uint8_t *lead,
                                               uint32_t index) {
    const uint32_t count = freqc_census_count(census, lead);
    uint32_t left = count;
    uint32_t taken = 0;
    for (uint32_t sum = 0; sum != (index == 0 ? census->sums.row_count : index); sum++) {
        taken = freqc_census_take(census, lead, sum, &left);
    }
    return freqc_fraction_of(index == 0 ? left : taken, count);
}

FREQC_INLINE uint32_t freqc_census_stir(uint32_t digest, uint32_t number) {
    digest = (digest ^ number) * UINT32_C(0x9E3779B1);
    return digest ^ digest >> 15;
}

/* 31 bits that depend on the frequencies alone, and not on the count that they are shares of. */
FREQC_INLINE int32_t freqc_census_digest(const freqc_census *census, const uint8_t *lead) {
    const uint32_t count = freqc_census_count(census, lead);
    uint32_t factor = count;
    uint32_t left = count;
    for (uint32_t sum = 0; sum != census->sums.row_count; sum++) {
        factor = freqc_common_factor(factor, freqc_census_take(census, lead, sum, &left));
    }
    uint32_t digest = freqc_census_stir(0, count / factor);
    left = count;
    for (uint32_t sum = 0; sum != census->sums.row_count; sum++) {
        digest = freqc_census_stir(digest, freqc_census_take(census, lead, sum, &left) / factor);
    }
    return (int32_t)(digest >> 1);
}

/* The output that a lead stands for. `scratch` is as for freqc_census_verdict. */
FREQC_INLINE int32_t freqc_census_answer(const freqc_table *table, const freqc_census *census,
                                         const uint8_t *lead, uint8_t *scratch) {
    if (freqc_census_count(census, lead) == 0) {
        return census->too_many_nodes;
    }
    if (census->gives_frequencies) {
        return freqc_census_digest(census, lead);
    }
    uint32_t reached = table->start;
    while (reached < table->row_count) {
        reached = freqc_table_successor(
            table, reached, freqc_census_verdict(table, census, reached, lead, scratch));
    }
    return freqc_table_output(table, reached);
}

#endif
