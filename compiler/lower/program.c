#include "lower/program.h"

#include "lower/rules.h"
#include "lower/values.h"

#include <string.h>

static Target lower_output(Diagram *diagram, const Model *model) {
    switch (model->output_kind) {
    case OUTPUT_RULES:
        if (model->has_nonlinear_rules) {
            break;
        }
        return lower_rules(diagram, model);
    case OUTPUT_RANK:
        return lower_rank(diagram, model);
    case OUTPUT_QUANTILE:
        return lower_quantile(diagram, model);
    case OUTPUT_FLOOR:
    case OUTPUT_CEIL:
    case OUTPUT_INTERVAL:
        return lower_rounding(diagram, model);
    case OUTPUT_MAX:
    case OUTPUT_MIN:
        return diagram->start;
    case OUTPUT_CONTINUOUS:
    case OUTPUT_FREQUENCIES:
        break;
    }
    diagram_fail(diagram, model->output_span, "no table of linear tests gives this output");
    return diagram->start;
}

static void digest_number(GChecksum *digest, uint32_t number) {
    uint8_t bytes[4];
    freqc_store(bytes, sizeof bytes, number);
    g_checksum_update(digest, bytes, sizeof bytes);
}

static void digest_names(GChecksum *digest, char *const *names, uint32_t count) {
    for (uint32_t i = 0; names != NULL && i < count; i++) {
        g_checksum_update(digest, (const guchar *)names[i], (gssize)strlen(names[i]) + 1);
    }
}

static void digest_column(GChecksum *digest, const freqc_column *column) {
    digest_number(digest, column->base);
    digest_number(digest, column->bytes);
}

static void digest_table(GChecksum *digest, const Table *table) {
    const freqc_program *program = &table->program;
    const freqc_table *packed = &program->table;
    const uint32_t numbers[] = {
        program->engine,
        program->cancel.capacity,
        program->paper_top,
        (uint32_t)program->tracker_count,
        (uint32_t)program->fixed_count,
        packed->row_count,
        packed->start,
        packed->first_output,
        packed->entry_bytes,
        packed->zero_offset,
        packed->positive_offset,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        digest_number(digest, numbers[i]);
    }
    digest_column(digest, &packed->lane);
    for (uint32_t i = 0; i < packed->term_count; i++) {
        digest_column(digest, &packed->terms[i].kind);
        digest_column(digest, &packed->terms[i].argument);
        digest_column(digest, &packed->terms[i].scale);
    }
    digest_column(digest, &packed->bias);
    digest_column(digest, &packed->threshold);
    g_checksum_update(digest, table->row_bytes->data, table->row_bytes->len);
    g_checksum_update(digest, table->form_bytes->data, table->form_bytes->len);
}

static uint32_t fingerprint(const Program *program) {
    const Model *model = program->model;
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    digest_number(digest, FREQC_MESSAGE_FORMAT);
    digest_number(digest, (uint32_t)program->message_bytes);
    digest_number(digest, (uint32_t)model->input.first);
    digest_number(digest, model->input.size);
    digest_names(digest, model->input.names, model->input.size);
    digest_names(digest, model->output_names, model->output_count);
    digest_table(digest, program->table);
    uint8_t bytes[32];
    gsize length = sizeof bytes;
    g_checksum_get_digest(digest, bytes, &length);
    return freqc_load(bytes, 4);
}

Program *program_lower(const Model *model, const LowerOptions *options, Diagnostics *diagnostics) {
    Diagram *diagram = diagram_new(model->source, diagnostics);
    diagram->start = lower_output(diagram, model);
    Table *table = table_new(model, diagram, options);
    if (table == NULL) {
        return NULL;
    }
    Program *program = g_new(Program, 1);
    *program = (Program){model, *options, table, table->program.message_bytes, 0};
    program->fingerprint = fingerprint(program);
    return program;
}

void program_free(Program *program) {
    if (program != NULL) {
        table_free(program->table);
        g_free(program);
    }
}
