/* Turns the labels and readings of users' data into the spec's input values. */
#ifndef SIM_LOAD_VALUES_H
#define SIM_LOAD_VALUES_H

#include "model/domain.h"

#include <gmp.h>

#define NO_INPUT UINT32_MAX

typedef struct ValueReader ValueReader;

/* `scale` is what --scale says, or NULL. Returns NULL if it is not a positive number. */
ValueReader *value_reader_new(const Domain *domain, const char *scale);
void value_reader_free(ValueReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ValueReader, value_reader_free)

bool value_reader_takes_numbers(const ValueReader *reader);

/* Returns NULL and gives the value's index, or NO_INPUT for a gap such as an empty text or NaN. Or
 * else returns what is wrong, to be freed. */
char *value_read(const ValueReader *reader, const char *text, uint32_t *index);

#endif
