/* Two nodes under the link layer, joined by port 0 with no delay. Port 1 of each leads nowhere, and
 * starts closed. */
#ifndef SUPPORT_LINK_PAIR_H
#define SUPPORT_LINK_PAIR_H

#include "sim/timed/linked_node.h"

typedef struct {
    LinkedEngine *engines[2];
    freqc_link *links[2];
    freqc_link_timing timing;
    uint8_t *frame; /* of exactly FREQC_FRAME_BYTES */
    uint32_t now;
    uint32_t wait; /* the lesser of what the last polls asked for */
    bool lost[2];  /* whether that node's frames are */
    uint64_t frame_count;
    GPtrArray *log; /* of node 0's frames, as GBytes; or NULL */
} LinkPair;

/* Boots both, with the clock a second short of wrapping. */
LinkPair *link_pair_new(const Machine *machine, freqc_link_timing timing, uint32_t first_input,
                        uint32_t second_input);
void link_pair_free(LinkPair *pair);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LinkPair, link_pair_free)

void link_pair_boot(LinkPair *pair, uint32_t node, uint32_t input);

/* Polls both nodes at once, and then only when they have asked for it or have a frame. */
void link_pair_run(LinkPair *pair, uint32_t duration_ms);

/* Gives a frame of `length` bytes a sound check in its last ones. */
void link_pair_seal(const LinkPair *pair, uint8_t *frame, size_t length);

#endif
