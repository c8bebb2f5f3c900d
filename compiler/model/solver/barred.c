#include "model/solver/barred.h"

/* Whether only the axis's extreme weight meets the bound. */
static bool is_at_extreme(Bound bound) {
    return bound.axis != NULL &&
           mpq_equal(bound.threshold, bound.side > 0 ? bound.axis->greatest : bound.axis->least);
}

/* `steps` holds, for each value, how many more bounds bar it than bar the value before. */
static void bar_other_weights(int32_t *steps, const Form *weights, mpq_srcptr extreme) {
    SCOPED_RATIONAL(last);
    for (uint32_t i = 0; i < weights->piece_count; i++) {
        const FormPiece *piece = &weights->pieces[i];
        const uint32_t end = piece->first + piece->length;
        form_piece_weight(piece, end - 1, last);
        const bool first_stays = mpq_equal(piece->value, extreme);
        const bool last_stays = mpq_equal(last, extreme);
        if (!first_stays || !last_stays) {
            steps[piece->first + first_stays]++;
            steps[end - last_stays]--;
        }
    }
}

Form *find_barred_values(Workspace *workspace, const GPtrArray *axes) {
    const uint32_t size = workspace->domain_size;
    g_autofree int32_t *steps = g_new0(int32_t, size + 1);
    for (guint i = 0; i < 2 * axes->len; i++) {
        const Axis *axis = axes->pdata[i / 2];
        if (is_at_extreme(axis->bounds[i % 2])) {
            workspace_spend(workspace, 2 * (uint64_t)axis->weights->piece_count);
            bar_other_weights(steps, axis->weights, axis->bounds[i % 2].threshold);
        }
    }
    Form *barred = form_new();
    SCOPED_RATIONAL(weight);
    int32_t bars = steps[0];
    for (uint32_t end = 1; end <= size; end++) {
        if (end == size || (bars > 0) != (bars + steps[end] > 0)) {
            mpq_set_ui(weight, bars > 0, 1);
            form_append(barred, end - barred->size, weight, NULL);
        }
        bars += steps[end];
    }
    workspace_spend(workspace, size / 16 + 10 * (uint64_t)barred->piece_count);
    return barred;
}
