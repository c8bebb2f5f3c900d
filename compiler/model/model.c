#include "front/spec_limits.h"
#include "model/approximate/fixed_point.h"
#include "model/checks.h"
#include "model/storage.h"

#include <inttypes.h>

static Model *model_new(Source *source) {
    Model *model = g_new0(Model, 1);
    model->source = source;
    mpq_inits(model->quantile, model->tolerance, NULL);
    model->storage = g_new0(ModelStorage, 1);
    model->storage->source = source;
    model->storage->forms =
        g_hash_table_new_full(form_hash, form_equal, (GDestroyNotify)form_free, NULL);
    model->storage->blocks = g_ptr_array_new_with_free_func(g_free);
    model->storage->comparisons = g_array_new(FALSE, FALSE, sizeof(Comparison));
    return model;
}

/* Each pass goes as far as it can after errors, so that one run shows them all. */
static Model *model_from_source(Source *source, const GError *error, Diagnostics *diagnostics) {
    if (source == NULL) {
        report_error(diagnostics, NULL, NO_SPAN, "%s", error->message);
        return NULL;
    }
    const uint32_t earlier_errors = diagnostics->error_count;
    g_autoptr(Model) model = model_new(source);
    model->storage->syntax = syntax_parse(source, diagnostics);
    if (!model->storage->syntax->abandoned) {
        model_declare(model, diagnostics->error_count == earlier_errors, diagnostics);
    }
    if (model->input.size > 0) {
        model_build(model, diagnostics);
    }
    if (diagnostics->error_count == earlier_errors) {
        model_check(model, diagnostics);
    }
    return diagnostics->error_count == earlier_errors ? g_steal_pointer(&model) : NULL;
}

Model *model_load(const char *path, Diagnostics *diagnostics) {
    g_autoptr(GError) error = NULL;
    Source *source = source_read(path, LIMIT_FILE_BYTES, &error);
    return model_from_source(source, error, diagnostics);
}

Model *model_from_text(const char *name, const void *bytes, size_t length,
                       Diagnostics *diagnostics) {
    if (length > LIMIT_FILE_BYTES) {
        report_error(diagnostics, NULL, NO_SPAN,
                     "%s is larger than the file size limit of %d bytes", name, LIMIT_FILE_BYTES);
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    Source *source = source_from_bytes(name, bytes, length, &error);
    return model_from_source(source, error, diagnostics);
}

void model_free(Model *model) {
    if (model == NULL) {
        return;
    }
    ModelStorage *storage = model->storage;
    source_free(storage->source);
    syntax_free(storage->syntax);
    g_free(storage->rule_exprs);
    g_hash_table_unref(storage->forms);
    g_ptr_array_unref(storage->blocks);
    g_array_unref(storage->comparisons);
    g_free(storage);
    g_free(model->name);
    g_strfreev(model->input.names);
    g_strfreev(model->output_names);
    g_free(model->rules);
    mpq_clears(model->quantile, model->tolerance, NULL);
    g_free(model);
}

void model_append_output(const Model *model, int64_t code, GString *text) {
    if (model->output_kind == OUTPUT_RULES) {
        g_string_append(text, model->output_names[code]);
    } else if (model->output_kind == OUTPUT_RANK && model->input.names != NULL) {
        g_string_append(text, model->input.names[code]);
    } else if (model->output_kind == OUTPUT_CONTINUOUS) {
        fixed_point_append(text, code, fixed_point_scale(model->tolerance));
    } else if (model->output_kind != OUTPUT_INTERVAL) {
        g_string_append_printf(text, "%" PRId64, code);
    } else if (code % 2 == 0) {
        g_string_append_printf(text, "%" PRId64, code / 2);
    } else {
        g_string_append_printf(text, "(%" PRId64 ",%" PRId64 ")", (code - 1) / 2, (code + 1) / 2);
    }
}
