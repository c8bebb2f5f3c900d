/* What is to happen when. Entries of one time come out by rising subject, so runs repeat. */
#ifndef SIM_TIMED_AGENDA_H
#define SIM_TIMED_AGENDA_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t time;
    uint32_t subject;
} Appointment;

/* A binary heap. Start from all zeros. */
typedef struct {
    Appointment *entries;
    size_t length;
    size_t capacity;
} Agenda;

void agenda_add(Agenda *agenda, uint64_t time, uint32_t subject);

/* UINT64_MAX if there is nothing. */
static inline uint64_t agenda_next_time(const Agenda *agenda) {
    return agenda->length > 0 ? agenda->entries[0].time : UINT64_MAX;
}

/* Removes the first entry, and returns its subject. */
uint32_t agenda_take(Agenda *agenda);

void agenda_clear(Agenda *agenda);

#endif
