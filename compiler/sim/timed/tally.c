#include "sim/timed/tally.h"

static const struct {
    const char *key;
    const char *words;
} CAUSES[FREQC_REJECTION_CAUSES] = {
    [FREQC_REJECTED_FORMAT] = {"format", "malformed"},
    [FREQC_REJECTED_CHECK] = {"check", "failed the check"},
    [FREQC_REJECTED_STALE] = {"stale", "stale"},
    [FREQC_REJECTED_MESSAGE] = {"message", "refused by the engine"},
};

void append_timed_tally(GString *text, const Outcome *outcome) {
    if (outcome->correct) {
        g_string_append_printf(
            text, "time      %lu ms until every output was right for good, and %lu until quiet\n",
            outcome->rounds, outcome->quiet);
    } else {
        g_string_append_printf(text, "time      %s after %lu ms\n",
                               outcome->settled ? "quiet" : "stopped, not yet at rest,",
                               outcome->quiet);
    }
    g_string_append_printf(text, "frames    %lu, of %lu bytes in all\n", outcome->messages,
                           outcome->bytes);
    bool any = false;
    for (size_t cause = 0; cause < FREQC_REJECTION_CAUSES; cause++) {
        if (outcome->rejected[cause] > 0) {
            g_string_append_printf(text, "%s%lu %s", any ? ", " : "rejected  ",
                                   outcome->rejected[cause], CAUSES[cause].words);
            any = true;
        }
    }
    g_string_append(text, any ? "\n" : "");
}

static void put_count(json_t *object, const char *key, uint64_t count) {
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

void put_timed_tally(json_t *object, const Outcome *outcome) {
    put_count(object, "rounds", outcome->rounds_when_right);
    put_count(object, "quiet", outcome->rounds_when_quiet);
    put_count(object, "frames", outcome->messages);
    put_count(object, "time_ms", outcome->rounds);
    put_count(object, "quiet_ms", outcome->quiet);
    json_t *rejected = json_object();
    for (size_t cause = 0; cause < FREQC_REJECTION_CAUSES; cause++) {
        put_count(rejected, CAUSES[cause].key, outcome->rejected[cause]);
    }
    json_object_set_new(object, "rejected", rejected);
}
