/* The values that a node's input can take, and how many nodes hold each. */
#ifndef MODEL_DOMAIN_H
#define MODEL_DOMAIN_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Everywhere in the compiler a value is its index, from 0. */
typedef struct {
    uint32_t size;
    int32_t first; /* the value at index 0 of a range; 0 for names */
    char **names;  /* in declaration order; NULL for a range */
} Domain;

typedef struct {
    uint32_t index;
    uint64_t count;
} Tally;

/* The inputs of a network, as far as they matter: tallies by rising index, none of them 0, and at
 * least one. */
typedef struct {
    Tally *tallies;
    uint32_t length;
} Counts;

/* Appends the value's name or number. */
void domain_append_value(const Domain *domain, uint32_t index, GString *text);

/* Finds a value by its exact name or its number. */
bool domain_find(const Domain *domain, const char *text, uint32_t *index);

/* From tallies in any order, with repeats and zeros. */
Counts counts_from_tallies(const Tally *tallies, uint32_t length);
Counts counts_from_inputs(const uint32_t *inputs, uint32_t node_count);
uint64_t counts_total(const Counts *counts);

/* Appends `yes=3`, `no=2` and so on, with the separator between them. */
void counts_append(const Counts *counts, const Domain *domain, const char *separator,
                   GString *text);

void counts_clear(Counts *counts);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Counts, counts_clear)

#endif
