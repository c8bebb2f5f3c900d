#include "lower/runs.h"

uint32_t weight_runs(const Form *form, WeightRun *runs, uint32_t capacity) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < form->piece_count; i++) {
        const FormPiece *piece = &form->pieces[i];
        const int64_t slope = whole_number(piece->slope);
        const uint32_t stride = slope == 0 ? piece->length : 1;
        for (uint32_t at = 0; at < piece->length; at += stride) {
            const int64_t weight = whole_number(piece->value) + slope * at;
            if (count > 0 && runs[count - 1].weight == weight) {
                runs[count - 1].length += stride;
            } else if (count == capacity) {
                return capacity + 1;
            } else {
                runs[count++] = (WeightRun){piece->first + at, stride, weight};
            }
        }
    }
    return count;
}
