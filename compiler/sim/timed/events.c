#include "sim/timed/events.h"

#include "front/spelling.h"
#include "sim/load/decimal.h"
#include "sim/load/names.h"
#include "sim/load/rows.h"
#include "sim/load/values.h"

#include <string.h>

static const struct {
    const char *name;
    const char *operands;
    uint32_t field_count;
} KINDS[EVENT_KIND_COUNT] = {
    [EVENT_INPUT] = {"input", "NODE VALUE", 4}, [EVENT_REBOOT] = {"reboot", "NODE", 3},
    [EVENT_KILL] = {"kill", "NODE", 3},         [EVENT_CUT] = {"cut", "A B", 4},
    [EVENT_MUTE] = {"mute", "A B", 4},          [EVENT_LINK] = {"link", "A B", 4},
};

typedef struct {
    Event event;
    Span span;
} Line;

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    const NodeLookup *nodes;
    const ValueReader *values;
} Reader;

#define REFUSE(reader, span, ...)                                                                  \
    (report_error((reader)->diagnostics, (reader)->source, span, __VA_ARGS__), false)

uint32_t slot_towards(const Network *network, uint32_t node, uint32_t other) {
    for (uint32_t slot = network->first_slot[node]; slot < network->first_slot[node + 1]; slot++) {
        if (network->neighbour[slot] == other) {
            return slot;
        }
    }
    return UINT32_MAX;
}

static bool is_header(const Row *row) {
    const char *first = row->fields[0].text;
    return g_ascii_strcasecmp(first, "ms") == 0 || g_ascii_strncasecmp(first, "time", 4) == 0;
}

static bool read_time(const Reader *reader, Field field, uint64_t *time) {
    Decimal storage;
    const bool grouped = decimal_parse(field.text, &storage) && storage.maybe_grouped;
    guint64 number = 0;
    if (grouped || !g_ascii_string_to_unsigned(plain_name(field.text, &storage), 10, 0,
                                               MOST_TIME_MS, &number, NULL)) {
        return REFUSE(reader, field.span,
                      "an event starts with its time, in whole milliseconds from 0 to %lu",
                      MOST_TIME_MS);
    }
    *time = number;
    return true;
}

static bool read_kind(const Reader *reader, const Row *row, EventKind *kind) {
    const Field field = row_field(row, 1);
    Spelling spelling = {.written = field.text};
    for (*kind = 0; *kind < EVENT_KIND_COUNT; (*kind)++) {
        if (g_ascii_strcasecmp(field.text, KINDS[*kind].name) == 0) {
            return row->count == KINDS[*kind].field_count ||
                   REFUSE(reader, row->span, "this event is written `MS %s %s`", KINDS[*kind].name,
                          KINDS[*kind].operands);
        }
        spelling_consider(&spelling, KINDS[*kind].name);
    }
    g_autofree char *hint = spelling_hint(&spelling);
    return REFUSE(reader, row->count > 1 ? field.span : row->span,
                  "after the time comes input, reboot, kill, cut, mute or link%s", hint);
}

static bool read_node(const Reader *reader, Field field, uint32_t *node) {
    return node_lookup_find(reader->nodes, field.text, node) ||
           REFUSE(reader, field.span, "the network has no node `%s`", field.text);
}

static bool read_value(const Reader *reader, Field field, uint32_t *index) {
    g_autofree char *fault = value_read(reader->values, field.text, index);
    if (fault != NULL) {
        return REFUSE(reader, field.span, "%s", fault);
    }
    return *index != NO_INPUT || REFUSE(reader, field.span, "the new input is missing");
}

static bool read_event(const Reader *reader, const Row *row, Event *event) {
    if (!read_time(reader, row->fields[0], &event->time) || !read_kind(reader, row, &event->kind) ||
        !read_node(reader, row->fields[2], &event->node)) {
        return false;
    }
    if (event->kind == EVENT_INPUT) {
        return read_value(reader, row->fields[3], &event->other);
    }
    return event->kind < EVENT_CUT ||
           (read_node(reader, row->fields[3], &event->other) &&
            (event->other != event->node || REFUSE(reader, row->span, "a link joins two nodes")));
}

static gint by_time(gconstpointer left, gconstpointer right) {
    const Line *one = left;
    const Line *other = right;
    if (one->event.time != other->event.time) {
        return one->event.time < other->event.time ? -1 : 1;
    }
    return one->span.begin < other->span.begin ? -1 : 1;
}

static bool read_lines(const Reader *reader, GArray *lines) {
    g_auto(Rows) rows = rows_open(reader->source, 0, reader->diagnostics);
    const Row *row = rows_next(&rows);
    for (row = row != NULL && is_header(row) ? rows_next(&rows) : row; row != NULL;
         row = rows_next(&rows)) {
        Line line = {.span = row->span};
        if (!read_event(reader, row, &line.event)) {
            return false;
        }
        g_array_append_val(lines, line);
    }
    g_array_sort(lines, by_time);
    return !rows.failed && (lines->len > 0 || REFUSE(reader, NO_SPAN, "this file lists no events"));
}

static bool plan_links(const Reader *reader, const GArray *lines, const Network *network,
                       GArray *planned) {
    g_autoptr(GHashTable) pairs = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (uint32_t i = 0; i < lines->len; i++) {
        const Line *line = &g_array_index(lines, Line, i);
        const Link link = {line->event.node, line->event.other};
        const uint64_t pair =
            (uint64_t)MIN(link.a, link.b) * network->node_count + MAX(link.a, link.b);
        if (line->event.kind < EVENT_CUT || slot_towards(network, link.a, link.b) != UINT32_MAX ||
            g_hash_table_contains(pairs, &pair)) {
            continue;
        }
        if (line->event.kind != EVENT_LINK) {
            return REFUSE(reader, line->span, "there is no link between these nodes at that time");
        }
        g_hash_table_add(pairs, g_memdup2(&pair, sizeof pair));
        g_array_append_val(planned, link);
    }
    return true;
}

static bool someone_survives(const Reader *reader, const GArray *lines, uint32_t node_count) {
    g_autofree bool *dead = g_new0(bool, node_count);
    uint32_t dead_count = 0;
    Span last_kill = NO_SPAN;
    for (uint32_t i = 0; i < lines->len; i++) {
        const Line *line = &g_array_index(lines, Line, i);
        const bool kills = line->event.kind == EVENT_KILL;
        if (kills || line->event.kind == EVENT_REBOOT) {
            dead_count = dead_count - dead[line->event.node] + kills;
            dead[line->event.node] = kills;
            last_kill = kills ? line->span : last_kill;
        }
    }
    return dead_count < node_count ||
           REFUSE(reader, last_kill, "this leaves no node alive, and so no output to judge");
}

/* Every old port keeps its number. */
static void add_links(Network *network, const GArray *links) {
    g_autoptr(Network) added =
        network_new(network->node_count, (const Link *)links->data, links->len);
    const size_t slot_count = 2 * ((size_t)network->link_count + links->len);
    uint32_t *neighbour = g_new(uint32_t, slot_count);
    uint32_t *facing = g_new(uint32_t, slot_count);
    uint32_t slot = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        for (uint32_t old = network->first_slot[node]; old < network->first_slot[node + 1]; old++) {
            neighbour[slot] = network->neighbour[old];
            facing[slot++] = network->facing[old] + added->first_slot[network->neighbour[old]];
        }
        for (uint32_t new = added->first_slot[node]; new < added->first_slot[node + 1]; new ++) {
            neighbour[slot] = added->neighbour[new];
            facing[slot++] = added->facing[new] + network->first_slot[added->neighbour[new] + 1];
        }
    }
    for (uint32_t node = 0; node <= network->node_count; node++) {
        network->first_slot[node] += added->first_slot[node];
    }
    g_free(network->neighbour);
    g_free(network->facing);
    network->neighbour = neighbour;
    network->facing = facing;
    network->link_count += links->len;
}

bool schedule_read(Schedule *schedule, const Source *source, const Domain *domain, Network *network,
                   Diagnostics *diagnostics) {
    g_autoptr(NodeLookup) nodes = node_lookup_new(network);
    g_autoptr(ValueReader) values = value_reader_new(domain, NULL);
    const Reader reader = {source, diagnostics, nodes, values};
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
    g_autoptr(GArray) planned = g_array_new(FALSE, FALSE, sizeof(Link));
    if (!read_lines(&reader, lines) || !plan_links(&reader, lines, network, planned) ||
        !someone_survives(&reader, lines, network->node_count)) {
        return false;
    }
    add_links(network, planned);
    schedule->planned_links = g_steal_pointer(&planned);
    schedule->events = g_array_sized_new(FALSE, FALSE, sizeof(Event), lines->len);
    for (uint32_t i = 0; i < lines->len; i++) {
        g_array_append_val(schedule->events, g_array_index(lines, Line, i).event);
    }
    return true;
}

void schedule_clear(Schedule *schedule) {
    g_clear_pointer(&schedule->events, g_array_unref);
    g_clear_pointer(&schedule->planned_links, g_array_unref);
}
