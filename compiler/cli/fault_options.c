#include "cli/fault_options.h"

#include "sim/load/data_file.h"

#include <string.h>

enum {
    DEFAULT_DELAY_MS = 10,
    DEFAULT_PATIENCE_MS = 3600 * 1000
};

static const struct {
    const char *flag;
    const char *argument;
    const char *help;
} FLAGS[FAULT_FLAG_COUNT] = {
    [FAULT_LOSS] = {"--loss", "P", "Run the link layer, and lose this share of frames: 0.3 or 30%"},
    [FAULT_DUPLICATE] = {"--duplicate", "P", "Deliver this share of frames twice"},
    [FAULT_CORRUPT] = {"--corrupt", "P", "Overwrite some bytes in this share of frames"},
    [FAULT_DELAY] = {"--delay", "MIN..MAX", "Delay each frame by so many milliseconds (10)"},
    [FAULT_EVENTS] = {"--events", "FILE", "Read lines of MS input|reboot|kill|cut|mute|link ..."},
    [FAULT_HEARTBEAT] = {"--heartbeat", "MS", "Its period; with 0, nodes are told of lost links"},
    [FAULT_REFRESH] = {"--refresh", "S", "Restart the computation every so many seconds"},
    [FAULT_MAX_TIME] = {"--max-time", "MS", "Give up so long after the last event (one hour)"},
};

void fault_options_add(GOptionContext *context, FaultRequest *request) {
    GOptionEntry entries[FAULT_FLAG_COUNT + 1] = {0};
    for (size_t i = 0; i < FAULT_FLAG_COUNT; i++) {
        entries[i] = (GOptionEntry){.long_name = FLAGS[i].flag + strlen("--"),
                                    .arg = G_OPTION_ARG_FILENAME,
                                    .arg_data = &request->words[i],
                                    .description = FLAGS[i].help,
                                    .arg_description = FLAGS[i].argument};
    }
    g_option_context_add_main_entries(context, entries, NULL);
}

bool faults_requested(const FaultRequest *request) {
    for (size_t i = 0; i < FAULT_FLAG_COUNT; i++) {
        if (request->words[i] != NULL) {
            return true;
        }
    }
    return false;
}

static bool read_chance(Invocation *invocation, const FaultRequest *request, FaultFlag flag,
                        double *chance) {
    const char *word = request->words[flag];
    if (word == NULL) {
        return true;
    }
    char *end = NULL;
    *chance = g_ascii_strtod(word, &end);
    const bool is_number = end != word && (*end == '\0' || strcmp(end, "%") == 0);
    *chance /= *end == '%' ? 100 : 1;
    const bool may_be_all = flag == FAULT_DUPLICATE;
    return (is_number && *chance >= 0 && (*chance < 1 || (may_be_all && *chance == 1))) ||
           invocation_fail(invocation, EXIT_WRONG_USAGE,
                           "%s takes a share from 0 to %s1, such as 0.3 or 30%%, not `%s`",
                           FLAGS[flag].flag, may_be_all ? "" : "below ", word);
}

static bool read_delay(Invocation *invocation, const char *word, Impairments *impairments) {
    guint64 least = DEFAULT_DELAY_MS;
    guint64 most = DEFAULT_DELAY_MS;
    if (word != NULL) {
        g_auto(GStrv) ends = g_strsplit(word, "..", 2);
        if (ends[0] == NULL ||
            !g_ascii_string_to_unsigned(ends[0], 10, 0, MOST_DELAY_MS, &least, NULL) ||
            !g_ascii_string_to_unsigned(ends[ends[1] != NULL], 10, least, MOST_DELAY_MS, &most,
                                        NULL)) {
            return invocation_fail(
                invocation, EXIT_WRONG_USAGE,
                "--delay takes whole milliseconds up to %d, such as 10 or 5..20, "
                "not `%s`",
                MOST_DELAY_MS, word);
        }
    }
    impairments->least_delay_ms = (uint32_t)least;
    impairments->most_delay_ms = (uint32_t)most;
    return true;
}

static bool read_period(Invocation *invocation, const FaultRequest *request, FaultFlag flag,
                        uint16_t *period) {
    uint64_t number = *period;
    const bool good = invocation_number(invocation, FLAGS[flag].flag, request->words[flag], 0,
                                        UINT16_MAX, &number);
    *period = (uint16_t)number;
    return good;
}

bool fault_options_read(Invocation *invocation, FaultRequest *request, uint64_t seed) {
    Conditions *conditions = &request->conditions;
    Impairments *impairments = &conditions->impairments;
    if (!read_chance(invocation, request, FAULT_LOSS, &impairments->loss) ||
        !read_chance(invocation, request, FAULT_DUPLICATE, &impairments->duplicate) ||
        !read_chance(invocation, request, FAULT_CORRUPT, &impairments->corrupt) ||
        !read_delay(invocation, request->words[FAULT_DELAY], impairments)) {
        return false;
    }
    conditions->seed = seed;
    conditions->timing = timing_for(impairments);
    conditions->patience_ms = DEFAULT_PATIENCE_MS;
    return read_period(invocation, request, FAULT_HEARTBEAT, &conditions->timing.heartbeat_ms) &&
           read_period(invocation, request, FAULT_REFRESH, &conditions->timing.refresh_s) &&
           invocation_number(invocation, FLAGS[FAULT_MAX_TIME].flag, request->words[FAULT_MAX_TIME],
                             1, MOST_TIME_MS, &conditions->patience_ms);
}

bool fault_events_load(Invocation *invocation, FaultRequest *request, Network *network) {
    if (request->words[FAULT_EVENTS] == NULL) {
        return true;
    }
    g_autoptr(Source) source =
        data_file_read(request->words[FAULT_EVENTS], &invocation->diagnostics);
    if (source == NULL ||
        !schedule_read(&request->conditions.schedule, source, &invocation->model->input, network,
                       &invocation->diagnostics)) {
        invocation->exit_code = EXIT_FAULTY_FILE;
        return false;
    }
    return true;
}

void fault_request_clear(FaultRequest *request) {
    for (size_t i = 0; i < FAULT_FLAG_COUNT; i++) {
        g_free(request->words[i]);
    }
    schedule_clear(&request->conditions.schedule);
    *request = (FaultRequest){0};
}
