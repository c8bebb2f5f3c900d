/* A family is a linear form with the smallest integer weights, the least of them 0. Every test
 * compares the mean of one family with a rational threshold, so tests that are equal up to a factor
 * are one test, and tests that differ only in their threshold are known to be ordered. */
#ifndef LOWER_FAMILY_H
#define LOWER_FAMILY_H

#include "freqc_table.h"
#include "model/form.h"

/* A function of the input that the runtime can compute: a FREQC_FORM_ kind. */
typedef struct {
    uint8_t kind;
    uint32_t argument;  /* of a step or a point; for a stored form, its number */
    const Form *stored; /* NULL unless the kind is a list or pieces */
} Basis;

typedef struct {
    Basis basis;
    int64_t scale;
} FamilyTerm;

/* Owns families, and gives equal ones one address. */
typedef struct Families Families;

typedef struct {
    uint32_t id; /* from 0, in order of first use */
    Form *weights;
    uint64_t top; /* the greatest weight; UINT64_MAX if that is past 32 bits, with no terms */
    bool tracked; /* its weights are 0 and 1, and its only test is whether any node has 1 */
    int64_t bias; /* the weights are this plus the terms */
    FamilyTerm terms[FREQC_MAX_TERMS];
    uint32_t term_count;

    /* On the census engine a family may have no weights, and stand for a polynomial whose variables
     * are the means of the owner's families, by id. Its only threshold is 0. */
    const struct Polynomial *polynomial;
    const Families *owner;
} Family;

Families *families_new(void);
void families_free(Families *families);
uint32_t families_count(const Families *families);
const Family *family_with_id(const Families *families, uint32_t id);

/* Always a new family. The polynomial must outlive its use. */
const Family *family_of_polynomial(Families *families, const struct Polynomial *polynomial);

/* Writes form as scale * family + offset. A constant form has no family, and scale 0. */
const Family *family_of(Families *families, const Form *form, mpq_ptr scale, mpq_ptr offset);

/* The same for the sum of factors[i] * forms[i], of at most FREQC_MAX_TERMS forms. The table then
 * stores those forms once, and only their factors in each row. */
const Family *family_of_sum(Families *families, const Form *const *forms, const mpq_srcptr *factors,
                            uint32_t count, mpq_ptr scale, mpq_ptr offset);

/* The same for the frequency of one value less that of another. */
const Family *family_of_difference(Families *families, uint32_t size, uint32_t plus, uint32_t minus,
                                   mpq_ptr scale, mpq_ptr offset);

/* The tracked family that is 1 where `family` has any weight but `weight`, its least or greatest.
 */
const Family *family_off_extreme(Families *families, const Family *family, mpq_srcptr weight);

#endif
