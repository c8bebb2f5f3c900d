/* Output codes for `output = frequencies`: each distinct text gets the next number, from 0. */
#ifndef SIM_FREQUENCY_CODES_H
#define SIM_FREQUENCY_CODES_H

#include "model/model.h"

#include "freqc_census_table.h"

typedef struct {
    GPtrArray *texts;
    GHashTable *by_text;
} FrequencyCodes;

FrequencyCodes *frequency_codes_new(void);
void frequency_codes_free(FrequencyCodes *codes);

/* Of a share for each input value, in lowest terms. One with a denominator of 0 is not known. */
int64_t frequency_code_of_shares(FrequencyCodes *codes, const freqc_fraction *shares,
                                 uint32_t count);

/* Of what the evaluator gives. */
int64_t frequency_code_of_counts(FrequencyCodes *codes, const Model *model, const Counts *counts);

static inline const char *frequency_text(const FrequencyCodes *codes, int64_t code) {
    return codes->texts->pdata[code];
}

#endif
