#include "sim/load/request.h"

#include "sim/load/decimal.h"
#include "sim/load/families.h"
#include "sim/load/quality.h"

#include <string.h>

static bool is_one_of(const char *word, const char *one, const char *other) {
    return word == NULL || strcmp(word, one) == 0 || strcmp(word, other) == 0;
}

static const char *input_fault(const ScenarioRequest *request, const Domain *domain) {
    const bool from_file = request->inputs != NULL || request->attribute != NULL;
    const int sources = (request->inputs != NULL) + (request->attribute != NULL) +
                        (request->counts != NULL) + (request->values != NULL) +
                        (request->random != FALSE);
    if (sources != 1) {
        return "give the inputs with just one of --inputs FILE, --attribute NAME, --counts "
               "V=N,..., --values V,... and --random";
    }
    if (!is_one_of(request->place, "random", "ordered")) {
        return "--place is random or ordered";
    }
    if (request->counts == NULL && g_strcmp0(request->place, "ordered") == 0) {
        return "--place goes with --counts";
    }
    if (request->column != NULL && request->inputs == NULL) {
        return "--column goes with --inputs";
    }
    if (request->drop_missing && !from_file) {
        return "--drop-missing goes with --inputs or --attribute";
    }
    if (request->scale != NULL && (request->random || domain->names != NULL)) {
        return "--scale multiplies readings, so it needs a spec whose input is a range, and "
               "inputs that are not --random";
    }
    return NULL;
}

static const char *graph_fault(const ScenarioRequest *request) {
    if (request->graph == NULL) {
        return "name the network with --graph FILE, or with a family such as --graph ring:20";
    }
    if (strcmp(request->graph, "-") == 0 && g_strcmp0(request->inputs, "-") == 0) {
        return "--graph and --inputs cannot both read standard input";
    }
    const bool for_links =
        request->ends != NULL || request->quality != NULL || request->min_quality != NULL;
    if (names_family(request->graph) &&
        (for_links || request->graph_format != NULL || request->header != NULL ||
         request->range != NULL || request->attribute != NULL)) {
        return "--graph-format, --header, --ends, --range, --quality, --min-quality and "
               "--attribute are for a file, not a family";
    }
    if (request->range != NULL && for_links) {
        return "--range is for positions, and --ends, --quality and --min-quality are for links";
    }
    return is_one_of(request->header, "yes", "no") ? NULL : "--header is yes or no";
}

static const char *read_options(const ScenarioRequest *request, FileOptions *options) {
    options->attribute = request->attribute;
    if (request->header != NULL) {
        options->header = request->header[0] == 'y' ? HEADER_PRESENT : HEADER_ABSENT;
    }
    if (request->ends != NULL) {
        options->ends = g_strsplit(request->ends, ",", -1);
        if (g_strv_length(options->ends) != 2 || g_strstrip(options->ends[0])[0] == '\0' ||
            g_strstrip(options->ends[1])[0] == '\0') {
            return "--ends takes two columns, as in --ends from,to or --ends 2,3";
        }
    }
    Decimal range;
    if (request->range != NULL) {
        if (decimal_parse(request->range, &range) && !(range.maybe_grouped && range.mark == ',')) {
            options->range = decimal_value(&range);
        }
        if (!(options->range >= 1e-100 && options->range <= 1e100)) {
            return "--range takes a distance above 0, such as 6 or 2.5";
        }
    }
    options->ignore_quality = g_strcmp0(request->quality, "none") == 0;
    options->quality = options->ignore_quality ? NULL : request->quality;
    options->has_floor = request->min_quality != NULL;
    if (options->has_floor && !parse_quality(request->min_quality, &options->floor)) {
        return "--min-quality takes a number, such as 0.5, 50% or -85";
    }
    return options->has_floor && options->ignore_quality
               ? "--min-quality cannot go with --quality none"
               : NULL;
}

bool request_check(const ScenarioRequest *request, const Domain *domain, FileOptions *options,
                   Diagnostics *diagnostics) {
    const char *fault = graph_fault(request);
    fault = fault != NULL ? fault : input_fault(request, domain);
    fault = fault != NULL ? fault : read_options(request, options);
    if (fault != NULL) {
        report_error(diagnostics, NULL, NO_SPAN, "%s", fault);
        return false;
    }
    if (request->graph_format != NULL &&
        (options->format = format_named(request->graph_format)) == FORMAT_UNKNOWN) {
        g_autoptr(GString) names = g_string_new(NULL);
        append_format_names(names);
        report_error(diagnostics, NULL, NO_SPAN, "--graph-format is one of %s", names->str);
        return false;
    }
    return true;
}

void file_options_clear(FileOptions *options) {
    g_clear_pointer(&options->ends, g_strfreev);
}
