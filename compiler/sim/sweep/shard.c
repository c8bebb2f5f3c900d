#include "sim/sweep/shard.h"

#include "sim/load/data_file.h"
#include "sim/sweep/refuse.h"
#include "sim/sweep/results.h"
#include "support/plural.h"

#include <string.h>

enum {
    HASH_DIGITS = 16,
    MOST_NAMED_PARTS = 10,
};

static const char LABEL_START[] = "# freqc sweep part ";
static const char LABEL_PATTERN[] =
    "^# freqc sweep part (\\S+) runs (\\d+) plan (\\w+) rows (\\w+)$";

static bool read_number(const char *text, uint64_t least, uint64_t most, uint64_t *number) {
    return text != NULL && g_ascii_string_to_unsigned(text, 10, least, most, number, NULL);
}

bool shard_parse(const char *text, Shard *shard) {
    g_auto(GStrv) sides = g_strsplit(text, "/", 2);
    return g_strv_length(sides) == 2 && read_number(sides[1], 1, MOST_SHARDS, &shard->count) &&
           read_number(sides[0], 1, shard->count, &shard->number);
}

Shard shard_from_launcher(void) {
    /* Slurm comes last, as mpirun may run within it. A batch script has SLURM_PROCID and
     * SLURM_NTASKS too, though it is one process; only srun sets the step's count. */
    static const char *const VARIABLES[][2] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                               {"PMI_RANK", "PMI_SIZE"},
                                               {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};
    for (size_t i = 0; i < G_N_ELEMENTS(VARIABLES); i++) {
        uint64_t count = 0;
        uint64_t rank = 0;
        if (read_number(g_getenv(VARIABLES[i][1]), 1, MOST_SHARDS, &count) &&
            read_number(g_getenv(VARIABLES[i][0]), 0, count - 1, &rank)) {
            return (Shard){rank + 1, count};
        }
    }
    return (Shard){1, 1};
}

uint64_t shard_run_count(Shard shard, uint64_t total) {
    return (total + shard.count - shard.number) / shard.count;
}

char *shard_file_name(Shard shard, const char *path) {
    const size_t stem = strlen(path) - (g_str_has_suffix(path, ".csv") ? strlen(".csv") : 0);
    return g_strdup_printf("%.*s.%lu-of-%lu%s", (int)stem, path, shard.number, shard.count,
                           path + stem);
}

/* It covers the label's other fields too, so that no edit goes unseen. */
static char *hash_rows(Shard shard, uint64_t total, const GPtrArray *rows) {
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *head = g_strdup_printf("%lu/%lu %lu\n", shard.number, shard.count, total);
    g_checksum_update(checksum, (const guchar *)head, -1);
    for (uint32_t i = 0; i < rows->len; i++) {
        g_checksum_update(checksum, rows->pdata[i], (gssize)strlen(rows->pdata[i]) + 1);
    }
    return g_strndup(g_checksum_get_string(checksum), HASH_DIGITS);
}

char *shard_label(Shard shard, const Plan *plan, const GPtrArray *rows) {
    g_autofree char *fingerprint = plan_fingerprint(plan);
    g_autofree char *hash = hash_rows(shard, plan_run_count(plan), rows);
    return g_strdup_printf("%s%lu/%lu runs %lu plan %.*s rows %s", LABEL_START, shard.number,
                           shard.count, plan_run_count(plan), HASH_DIGITS, fingerprint, hash);
}

typedef struct {
    const char *path;
    Shard shard;
    uint64_t total;
    char **label; /* the groups of LABEL_PATTERN; NULL for a whole sweep */
    bool has_header;
    GPtrArray *rows;
} PartFile;

enum {
    LABEL_SHARD = 1,
    LABEL_TOTAL,
    LABEL_PLAN,
    LABEL_ROWS,
};

static void part_file_free(gpointer data) {
    PartFile *part = data;
    g_strfreev(part->label);
    g_ptr_array_unref(part->rows);
    g_free(part);
}

/* Returns what is wrong with the line, or NULL. */
static const char *read_line(PartFile *part, const char *line) {
    if (part->has_header) {
        Result result;
        g_ptr_array_add(part->rows, g_strdup(line));
        return result_parse(line, &result) ? NULL : "this is not a row as `freqc sweep` writes it";
    }
    if (part->label == NULL && g_str_has_prefix(line, LABEL_START)) {
        part->label = g_regex_split_simple(LABEL_PATTERN, line, 0, 0);
        return g_strv_length(part->label) > LABEL_ROWS &&
                       shard_parse(part->label[LABEL_SHARD], &part->shard) &&
                       read_number(part->label[LABEL_TOTAL], 1, MOST_RUNS, &part->total)
                   ? NULL
                   : "this part's label has been altered";
    }
    part->has_header = strcmp(line, RESULT_HEADER) == 0;
    return part->has_header ? NULL
                            : "this is not the header that `freqc sweep` writes; --merge takes its "
                              "files as they were written";
}

static bool read_lines(PartFile *part, const Source *source, Diagnostics *diagnostics) {
    for (uint32_t begin = 0; begin < source->length;) {
        const Span span = {begin, begin + (uint32_t)strcspn(source->text + begin, "\n")};
        g_autofree char *line = g_strndup(source->text + begin, span.end - begin);
        const char *fault = g_strstrip(line)[0] != '\0' ? read_line(part, line) : NULL;
        if (fault != NULL) {
            report_error(diagnostics, source, span, "%s", fault);
            return false;
        }
        begin = span.end + 1;
    }
    return true;
}

static bool read_part(PartFile *part, Diagnostics *diagnostics) {
    g_autoptr(Source) source = data_file_read(part->path, diagnostics);
    if (source == NULL || !read_lines(part, source, diagnostics)) {
        return false;
    }
    if (part->label == NULL) {
        part->total = part->rows->len;
        return part->total > 0 || REFUSE(diagnostics, "%s holds no runs", part->path);
    }
    const uint64_t expected = shard_run_count(part->shard, part->total);
    if (part->rows->len != expected) {
        return REFUSE(diagnostics, "%s holds %u run%s, and should hold %lu", part->path,
                      part->rows->len, plural(part->rows->len), expected);
    }
    g_autofree char *hash = hash_rows(part->shard, part->total, part->rows);
    return strcmp(hash, part->label[LABEL_ROWS]) == 0 ||
           REFUSE(diagnostics, "%s has been altered since `freqc sweep` wrote it", part->path);
}

static bool belongs_with(const PartFile *part, const PartFile *first, Diagnostics *diagnostics) {
    if (part->label == NULL || first->label == NULL) {
        return REFUSE(diagnostics, "%s is a whole sweep, not a part, so it merges with nothing",
                      part->label == NULL ? part->path : first->path);
    }
    if (strcmp(part->label[LABEL_PLAN], first->label[LABEL_PLAN]) != 0 ||
        part->total != first->total) {
        return REFUSE(diagnostics,
                      "%s and %s are parts of different sweeps: their specs, flags or versions of "
                      "freqc differ",
                      first->path, part->path);
    }
    return part->shard.count == first->shard.count ||
           REFUSE(diagnostics, "%s is one of %lu parts, but %s is one of %lu", first->path,
                  first->shard.count, part->path, part->shard.count);
}

/* Fills `by_number`, which counts from 0. */
static bool sort_parts(const GPtrArray *parts, const PartFile **by_number,
                       Diagnostics *diagnostics) {
    const PartFile *first = parts->pdata[0];
    for (uint32_t i = 0; i < parts->len; i++) {
        const PartFile *part = parts->pdata[i];
        if (i > 0 && !belongs_with(part, first, diagnostics)) {
            return false;
        }
        const PartFile **place = &by_number[part->shard.number - 1];
        if (*place != NULL) {
            return REFUSE(diagnostics, "%s and %s are both part %lu", (*place)->path, part->path,
                          part->shard.number);
        }
        *place = part;
    }
    g_autoptr(GString) missing = g_string_new(NULL);
    uint32_t gaps = 0;
    for (uint32_t i = 0; i < first->shard.count; i++) {
        if (by_number[i] == NULL && gaps++ <= MOST_NAMED_PARTS) {
            g_string_append_printf(missing, gaps > MOST_NAMED_PARTS ? " ..." : " %u", i + 1);
        }
    }
    return gaps == 0 || REFUSE(diagnostics, "of the sweep's %lu parts, these are missing:%s",
                               first->shard.count, missing->str);
}

GPtrArray *shards_merge(char *const *paths, Diagnostics *diagnostics) {
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(part_file_free);
    for (char *const *path = paths; *path != NULL; path++) {
        PartFile *part = g_new(PartFile, 1);
        *part = (PartFile){
            .path = *path, .shard = {1, 1}, .rows = g_ptr_array_new_with_free_func(g_free)};
        g_ptr_array_add(parts, part);
        if (!read_part(part, diagnostics)) {
            return NULL;
        }
    }
    const PartFile *first = parts->pdata[0];
    const uint64_t count = first->shard.count;
    g_autofree const PartFile **by_number = g_new0(const PartFile *, count);
    if (!sort_parts(parts, by_number, diagnostics)) {
        return NULL;
    }
    GPtrArray *rows = g_ptr_array_new_with_free_func(g_free);
    for (uint64_t run = 0; run < first->total; run++) {
        g_ptr_array_add(rows, g_strdup(by_number[run % count]->rows->pdata[run / count]));
    }
    return rows;
}
