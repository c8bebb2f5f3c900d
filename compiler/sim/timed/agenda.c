#include "sim/timed/agenda.h"

#include <glib.h>
#include <stdbool.h>

static bool earlier(Appointment one, Appointment other) {
    return one.time != other.time ? one.time < other.time : one.subject < other.subject;
}

void agenda_add(Agenda *agenda, uint64_t time, uint32_t subject) {
    if (agenda->length == agenda->capacity) {
        agenda->capacity = 2 * agenda->capacity + 16;
        agenda->entries = g_renew(Appointment, agenda->entries, agenda->capacity);
    }
    const Appointment added = {time, subject};
    size_t at = agenda->length++;
    for (; at > 0 && earlier(added, agenda->entries[(at - 1) / 2]); at = (at - 1) / 2) {
        agenda->entries[at] = agenda->entries[(at - 1) / 2];
    }
    agenda->entries[at] = added;
}

uint32_t agenda_take(Agenda *agenda) {
    Appointment *entries = agenda->entries;
    const uint32_t subject = entries[0].subject;
    const Appointment last = entries[--agenda->length];
    size_t at = 0;
    for (size_t child = 1; child < agenda->length; child = 2 * at + 1) {
        child += child + 1 < agenda->length && earlier(entries[child + 1], entries[child]);
        if (!earlier(entries[child], last)) {
            break;
        }
        entries[at] = entries[child];
        at = child;
    }
    entries[at] = last;
    return subject;
}

void agenda_clear(Agenda *agenda) {
    g_free(agenda->entries);
    *agenda = (Agenda){0};
}
