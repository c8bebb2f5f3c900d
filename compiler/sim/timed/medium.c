#include "sim/timed/medium.h"

#include "sim/timed/agenda.h"

#include <string.h>

typedef struct {
    uint32_t slot;
    uint32_t length;
} Envelope;

/* The frames that arrive in one millisecond, each after its envelope. */
typedef struct {
    uint8_t *bytes;
    size_t length;
    size_t capacity;
} Batch;

struct Medium {
    const Impairments *impairments;
    const freqc_link_engine *engine;
    Random *random;
    Batch *batches; /* a ring, by time */
    uint32_t batch_count;
    Agenda arrivals; /* of the batches that hold frames */
    bool *lost_last; /* by slot */
};

Medium *medium_new(const Impairments *impairments, const freqc_link_engine *engine,
                   uint32_t slot_count, Random *random) {
    Medium *medium = g_new(Medium, 1);
    *medium = (Medium){.impairments = impairments,
                       .engine = engine,
                       .random = random,
                       .batches = g_new0(Batch, impairments->most_delay_ms + 1),
                       .batch_count = impairments->most_delay_ms + 1,
                       .lost_last = g_new0(bool, slot_count)};
    return medium;
}

void medium_free(Medium *medium) {
    for (uint32_t i = 0; i < medium->batch_count; i++) {
        g_free(medium->batches[i].bytes);
    }
    g_free(medium->batches);
    g_free(medium->lost_last);
    agenda_clear(&medium->arrivals);
    g_free(medium);
}

static bool happens(const Medium *medium, double chance) {
    return chance > 0 && random_chance(medium->random, chance);
}

static void corrupt(const Medium *medium, uint8_t *frame, uint32_t length) {
    const uint32_t first = random_below(medium->random, length);
    const uint32_t end = first + 1 + random_below(medium->random, 4);
    frame[first] ^= (uint8_t)(1 + random_below(medium->random, UINT8_MAX));
    for (uint32_t i = first + 1; i < MIN(end, length); i++) {
        frame[i] = (uint8_t)random_next(medium->random);
    }
    if (happens(medium, medium->impairments->undetected)) {
        const freqc_link_engine *engine = medium->engine;
        const uint8_t check_bytes = FREQC_CHECK_BYTES(engine->message_bytes);
        const size_t checked = length - check_bytes;
        freqc_store(frame + checked, check_bytes,
                    freqc_frame_check(engine->fingerprint, check_bytes, frame, checked));
    }
}

static void launch(Medium *medium, uint64_t now, Envelope envelope, const uint8_t *frame) {
    const Impairments *impairments = medium->impairments;
    const uint32_t spread = impairments->most_delay_ms - impairments->least_delay_ms;
    const uint64_t arrival = now + impairments->least_delay_ms +
                             (spread > 0 ? random_below(medium->random, spread + 1) : 0);
    const uint32_t index = (uint32_t)(arrival % medium->batch_count);
    Batch *batch = &medium->batches[index];
    if (batch->length == 0) {
        agenda_add(&medium->arrivals, arrival, index);
    }
    const size_t end = batch->length + sizeof envelope + envelope.length;
    if (end > batch->capacity) {
        batch->capacity = 2 * end;
        batch->bytes = g_realloc(batch->bytes, batch->capacity);
    }
    uint8_t *copy = batch->bytes + batch->length + sizeof envelope;
    memcpy(copy - sizeof envelope, &envelope, sizeof envelope);
    memcpy(copy, frame, envelope.length);
    batch->length = end;
    if (happens(medium, impairments->corrupt)) {
        corrupt(medium, copy, envelope.length);
    }
}

void medium_send(Medium *medium, uint64_t now, uint32_t slot, const uint8_t *frame, size_t length) {
    const Impairments *impairments = medium->impairments;
    medium->lost_last[slot] = (medium->lost_last[slot] && happens(medium, impairments->burst)) ||
                              happens(medium, impairments->loss);
    if (medium->lost_last[slot]) {
        return;
    }
    const Envelope envelope = {slot, (uint32_t)length};
    launch(medium, now, envelope, frame);
    if (happens(medium, impairments->duplicate)) {
        launch(medium, now, envelope, frame);
    }
}

uint64_t medium_next_time(const Medium *medium) {
    return agenda_next_time(&medium->arrivals);
}

void medium_deliver(Medium *medium, uint64_t now, Receiver receiver, void *context) {
    if (medium_next_time(medium) != now) {
        return;
    }
    Batch *batch = &medium->batches[agenda_take(&medium->arrivals)];
    for (size_t at = 0; at < batch->length;) {
        Envelope envelope;
        memcpy(&envelope, batch->bytes + at, sizeof envelope);
        receiver(context, envelope.slot, batch->bytes + at + sizeof envelope, envelope.length);
        at += sizeof envelope + envelope.length;
    }
    batch->length = 0;
}
