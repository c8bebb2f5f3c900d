#include "verify/shape.h"

#include "verify/reading.h"

typedef struct {
    uint32_t ways_in; /* from rows that have yet to be checked */
    size_t lane;      /* the highest shared one on any path to it */
} RowNote;

char *table_shape_fault(const freqc_program *program) {
    const freqc_table *table = &program->table;
    g_autofree RowNote *notes = g_new0(RowNote, (size_t)table->row_count + 1);
    for (uint32_t row = 0; row < table->row_count; row++) {
        for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE; verdict++) {
            const uint32_t next = freqc_table_successor(table, row, verdict);
            notes[MIN(next, table->row_count)].ways_in++;
        }
    }
    g_autoptr(GArray) ready = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t row = 0; row < table->row_count; row++) {
        if (notes[row].ways_in == 0) {
            g_array_append_val(ready, row);
        }
    }
    char *fault = NULL;
    for (uint32_t i = 0; i < ready->len && fault == NULL; i++) {
        const uint32_t row = g_array_index(ready, uint32_t, i);
        Walk walk = {.lane = notes[row].lane};
        if (program->engine != FREQC_ENGINE_CENSUS) {
            form_free(read_row(program, &walk, row, &fault));
        }
        for (freqc_verdict verdict = FREQC_NEGATIVE; verdict <= FREQC_POSITIVE; verdict++) {
            const uint32_t next = freqc_table_successor(table, row, verdict);
            if (next < table->row_count) {
                notes[next].lane = MAX(notes[next].lane, walk.lane);
                if (--notes[next].ways_in == 0) {
                    g_array_append_val(ready, next);
                }
            }
        }
    }
    return fault == NULL && ready->len < table->row_count ? g_strdup("its rows form a loop")
                                                          : fault;
}
