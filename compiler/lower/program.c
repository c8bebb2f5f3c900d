#include "lower/program.h"

#include "lower/approximate/thin_cases.h"
#include "lower/rules.h"
#include "lower/signs.h"
#include "lower/values.h"

#include <string.h>

static Target lower_output(Diagram *diagram, const Model *model) {
    switch (model->output_kind) {
    case OUTPUT_RULES:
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

static bool takes_census(const Model *model, const LowerOptions *options) {
    return options->engine == ENGINE_CENSUS && model->output_kind != OUTPUT_MAX &&
           model->output_kind != OUTPUT_MIN;
}

static Target lower_output_exactly(Diagram *diagram, const Model *model, Ring *ring) {
    if (model->output_kind == OUTPUT_CONTINUOUS) {
        diagram_fail(diagram, model->output_span,
                     "the census engine is exact, and a `within` output is an approximation; use "
                     "the cancel or paper engine, or compare the term in rules");
    }
    if (model->output_kind == OUTPUT_RANK) {
        const uint64_t size = model->input.size;
        census_limit_forms(diagram, size * (size - 1) / 2, model->output_span);
    }
    return diagram->failed || model->output_kind == OUTPUT_FREQUENCIES ? diagram->start
           : model->output_kind == OUTPUT_RULES ? lower_rules_exactly(diagram, model, ring)
                                                : lower_output(diagram, model);
}

/* Frequencies need the census, which they get unless another engine was asked for. */
static bool choose_engine(const Model *model, LowerOptions *options, Diagnostics *diagnostics) {
    if (model->output_kind != OUTPUT_FREQUENCIES || options->engine == ENGINE_CENSUS) {
        return true;
    }
    if (options->engine == ENGINE_CANCEL && !options->engine_is_named) {
        options->engine = ENGINE_CENSUS;
        return true;
    }
    report_error(diagnostics, model->source, model->output_span, "%s; use --engine census",
                 options->engine == ENGINE_PAPER
                     ? "the paper's construction for exact frequencies needs memory that grows "
                       "without end, so only `freqc sim` can run it, and not under the link layer"
                     : "the cancel engine's memory does not grow with the network, so it cannot "
                       "hold exact frequencies, whose denominators do");
    return false;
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

static void digest_census(GChecksum *digest, const Table *table, const Census *census) {
    digest_number(digest, census->code.max_nodes);
    digest_number(digest, census->code.stamp_bytes);
    digest_number(digest, census->code.gives_frequencies);
    digest_column(digest, &table->program.table.divisor);
    digest_table(digest, census->sums);
    g_checksum_update(digest, census->formulas->data, census->formulas->len);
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
    if (program->census != NULL) {
        digest_census(digest, program->table, program->census);
    }
    if (program->approximation != NULL) {
        digest_number(digest, (uint32_t)program->approximation->scale);
    }
    uint8_t bytes[32];
    gsize length = sizeof bytes;
    g_checksum_get_digest(digest, bytes, &length);
    return freqc_load(bytes, 4);
}

Program *program_lower(const Model *model, const LowerOptions *options, Diagnostics *diagnostics) {
    g_autoptr(Program) program = g_new(Program, 1);
    *program = (Program){.model = model, .options = *options};
    if (model->output_kind == OUTPUT_FREQUENCIES && options->engine == ENGINE_PAPER &&
        options->memory_may_grow) {
        return g_steal_pointer(&program);
    }
    if (!choose_engine(model, &program->options, diagnostics)) {
        return NULL;
    }
    Diagram *diagram = diagram_new(model->source, diagnostics);
    if (takes_census(model, &program->options)) {
        program->census = census_new();
        diagram->start = lower_output_exactly(diagram, model, program->census->ring);
        program->table = census_lower(program->census, model, diagram, options);
    } else if (needs_approximation(model)) {
        program->approximation = lower_approximately(diagram, model);
        program->table = table_new(model, diagram, options);
    } else {
        diagram->start = lower_output(diagram, model);
        program->table = table_new(model, diagram, options);
    }
    if (program->table == NULL) {
        return NULL;
    }
    if (program->approximation != NULL && model->has_nonlinear_rules) {
        warn_of_thin_cases(program->table, diagnostics);
    }
    program->message_bytes = program->table->program.message_bytes;
    program->fingerprint = fingerprint(program);
    return g_steal_pointer(&program);
}

void program_free(Program *program) {
    if (program != NULL) {
        table_free(program->table);
        census_free(program->census);
        approximation_free(program->approximation);
        g_free(program);
    }
}
