#include "sim/report/page_data.h"

#include "sim/report/drawing.h"
#include "sim/summary.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

enum {
    LONGEST_LABEL = 120,
    MOST_PASSING_VALUES = 20000,
    SPOT_STEPS = 1 << 20,
};

static json_t *label_new(const char *raw) {
    g_autoptr(GString) label = g_string_new(NULL);
    append_visible(label, raw);
    if (g_utf8_strlen(label->str, -1) > LONGEST_LABEL) {
        const char *cut = g_utf8_offset_to_pointer(label->str, LONGEST_LABEL - 1);
        g_string_append(g_string_truncate(label, (size_t)(cut - label->str)), "\u2026");
    }
    return json_string(label->str);
}

/* Seven bits a byte, the lowest first, with the sign in the very lowest. */
static void pack(GByteArray *bytes, int64_t number) {
    uint64_t rest = number < 0 ? ~((uint64_t)number << 1) : (uint64_t)number << 1;
    do {
        const uint8_t byte = (uint8_t)((rest & 0x7F) | (rest > 0x7F ? 0x80 : 0));
        g_byte_array_append(bytes, &byte, 1);
        rest >>= 7;
    } while (rest > 0);
}

static json_t *packed_new(const GByteArray *bytes) {
    g_autofree char *text = g_base64_encode(bytes->data, bytes->len);
    return json_string(text);
}

static json_t *spots_new(const Drawing *drawing, uint32_t count) {
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (uint32_t node = 0; node < count; node++) {
        pack(bytes, llround(drawing->spots[node].x * SPOT_STEPS));
        pack(bytes, llround(drawing->spots[node].y * SPOT_STEPS));
    }
    return packed_new(bytes);
}

static json_t *links_new(const Network *network) {
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (uint32_t node = 0; node < network->node_count; node++) {
        for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1];
             slot++) {
            if (network->neighbour[slot] > node) {
                pack(bytes, network->neighbour[slot] - node);
            }
        }
        pack(bytes, 0);
    }
    return packed_new(bytes);
}

static json_t *faulty_links_new(const GArray *links) {
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (uint32_t i = 0; i < links->len; i++) {
        pack(bytes, g_array_index(links, Link, i).a);
        pack(bytes, g_array_index(links, Link, i).b);
    }
    return packed_new(bytes);
}

static json_t *names_new(const Network *network) {
    json_t *names = json_array();
    for (uint32_t node = 0; network->names != NULL && node < network->node_count; node++) {
        json_array_append_new(names, label_new(network->names[node]));
    }
    return names;
}

static int compare_values(const void *a, const void *b) {
    const int64_t first = *(const int64_t *)a;
    const int64_t second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

static void note_value(GHashTable *seen, GArray *values, const int64_t *value) {
    if (*value != NO_VALUE && g_hash_table_add(seen, (gpointer)value)) {
        g_array_append_val(values, *value);
    }
}

/* A track's values in rising order: those at the end, and earlier ones while there is room. */
static GArray *list_values(const Recording *recording, Track track) {
    const Reel *reel = recording->reel;
    const uint32_t count = recording->setting.network->node_count;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    GArray *values = g_array_new(FALSE, FALSE, sizeof(int64_t));
    for (uint32_t node = 0; node < count; node++) {
        note_value(seen, values, &g_array_index(reel->cells, int64_t, track * count + node));
    }
    const uint32_t room = values->len + MOST_PASSING_VALUES;
    for (uint32_t frame = reel->frames->len; frame-- > 0;) {
        const GArray *changes = g_array_index(reel->frames, Frame, frame).changes;
        for (uint32_t i = 0; i < changes->len && values->len < room; i++) {
            const Change *change = &g_array_index(changes, Change, i);
            if (change->cell / count == track) {
                note_value(seen, values, &change->value);
            }
        }
    }
    g_array_sort(values, compare_values);
    return values;
}

/* From 1; 0 for a value that is not listed. */
static int64_t place_of(GArray *values, int64_t value) {
    guint index = 0;
    return g_array_binary_search(values, &value, compare_values, &index) ? index + 1 : 0;
}

static json_t *labels_new(const Machine *machine, const GArray *values, Track track) {
    json_t *labels = json_array();
    for (uint32_t i = 0; i < values->len; i++) {
        const int64_t value = g_array_index(values, int64_t, i);
        g_autoptr(GString) text = g_string_new(NULL);
        if (track == TRACK_INPUT) {
            domain_append_value(&machine->program->model->input, (uint32_t)value, text);
        } else {
            machine->append_output(machine, value, text);
        }
        json_array_append_new(labels, label_new(text->str));
    }
    return labels;
}

static json_t *changes_new(const Recording *recording, GArray *inputs, GArray *outputs) {
    const GArray *frames = recording->reel->frames;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (uint32_t frame = 0; frame < frames->len; frame++) {
        const GArray *changes = g_array_index(frames, Frame, frame).changes;
        int64_t last_cell = -1;
        for (uint32_t i = 0; i < changes->len; i++) {
            const Change change = g_array_index(changes, Change, i);
            const uint32_t track = change.cell / recording->setting.network->node_count;
            pack(bytes, change.cell - last_cell);
            pack(bytes, track == TRACK_INPUT    ? place_of(inputs, change.value)
                        : track == TRACK_OUTPUT ? place_of(outputs, change.value)
                                                : change.value);
            last_cell = change.cell;
        }
        pack(bytes, 0);
    }
    return packed_new(bytes);
}

static json_t *shares_new(const GArray *frames) {
    json_t *shares = json_array();
    for (uint32_t i = 0; i < frames->len; i++) {
        const Frame *frame = &g_array_index(frames, Frame, i);
        json_array_append_new(
            shares, json_pack("[fff]", frame->share, frame->least_share, frame->most_share));
    }
    return shares;
}

static json_t *network_data_new(const Recording *recording) {
    const Network *network = recording->setting.network;
    g_auto(Drawing) drawing = draw_network(network);
    return json_pack("{so so so so si sb}", "names", names_new(network), "spots",
                     spots_new(&drawing, network->node_count), "links", links_new(network),
                     "faultyLinks", faulty_links_new(recording->faulty_links), "guessed",
                     (int)drawing.guessed, "folded", drawing.folded);
}

static json_t *history_new(const Recording *recording) {
    const Machine *machine = recording->setting.machine;
    const Reel *reel = recording->reel;
    g_autoptr(GArray) inputs = list_values(recording, TRACK_INPUT);
    g_autoptr(GArray) outputs = list_values(recording, TRACK_OUTPUT);
    return json_pack("{sb sI sI si so so so so}", "timed", recording->setting.timed, "stride",
                     (json_int_t)reel->stride, "end", (json_int_t)reel->time, "lanes",
                     (int)recording->lane_count, "inputs", labels_new(machine, inputs, TRACK_INPUT),
                     "outputs", labels_new(machine, outputs, TRACK_OUTPUT), "changes",
                     changes_new(recording, inputs, outputs), "shares", shares_new(reel->frames));
}

void append_page_data(GString *text, const Recording *recording, const Outcome *outcome) {
    const Machine *machine = recording->setting.machine;
    g_autoptr(GString) outcome_json = g_string_new(NULL);
    g_autoptr(GString) summary = g_string_new(NULL);
    append_outcome_json(outcome_json, outcome);
    append_outcome_summary(summary, outcome, recording->setting.network);
    g_autofree char *seed = g_strdup_printf("%lu", recording->setting.seed);
    json_t *data =
        json_pack("{ss ss ss si ss so* so so}", "spec", machine->program->model->source->text,
                  "engine", engine_name(machine->program->options.engine), "seed", seed, "lanes",
                  (int)machine->lane_count, "summary", summary->str, "outcome",
                  json_loads(outcome_json->str, 0, NULL), "network", network_data_new(recording),
                  "history", history_new(recording));
    char *printed = json_dumps(data, JSON_COMPACT | JSON_REAL_PRECISION(6));
    for (const char *at = printed; *at != '\0'; at++) {
        if (*at == '<') {
            g_string_append(text, "\\u003c");
        } else {
            g_string_append_c(text, *at);
        }
    }
    free(printed);
    json_decref(data);
}
