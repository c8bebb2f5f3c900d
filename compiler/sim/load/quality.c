#include "sim/load/quality.h"

#include "sim/load/decimal.h"

#include <math.h>
#include <string.h>

bool parse_quality(const char *text, double *quality) {
    Decimal number;
    const bool percent = g_str_has_suffix(text, "%");
    g_autofree char *digits = percent ? g_strchomp(g_strndup(text, strlen(text) - 1)) : NULL;
    /* Shifted as text, so that 7% and 0.07 are one double. */
    g_autofree char *shifted = percent ? g_strconcat(digits, "e-2", NULL) : NULL;
    if (!decimal_parse(percent ? shifted : text, &number)) {
        return false;
    }
    *quality = decimal_value(&number);
    return true;
}

/* What the rows for one pair of nodes say. */
enum {
    LISTED_UP = 1,
    LISTED_DOWN = 2,
    LISTED_BOTH_WAYS = LISTED_UP | LISTED_DOWN,
    BELOW_FLOOR = 4,
};

/* Returns whether the file lists directions. If it does, one that is not listed was not heard. */
static bool judge_pairs(const Draft *draft, const uint32_t *first, double floor, uint8_t *pairs) {
    bool directed = draft->directed;
    for (uint32_t i = 0; i < draft->links->len; i++) {
        const Link link = g_array_index(draft->links, Link, i);
        const double quality = g_array_index(draft->qualities, double, i);
        pairs[first[i]] |= link.a < link.b ? LISTED_UP : LISTED_DOWN;
        pairs[first[i]] |= quality >= floor && quality != 0 ? 0 : BELOW_FLOOR;
        directed = directed || (pairs[first[i]] & LISTED_BOTH_WAYS) == LISTED_BOTH_WAYS;
    }
    return directed;
}

static void apply_floor(Draft *draft, double floor) {
    g_autofree uint32_t *first = draft_first_listings(draft);
    g_autofree uint8_t *pairs = g_new0(uint8_t, draft->links->len);
    const bool directed = judge_pairs(draft, first, floor, pairs);
    Link *links = (Link *)draft->links->data;
    uint32_t kept = 0;
    uint32_t weak = 0;
    uint32_t one_way = 0;
    for (uint32_t i = 0; i < draft->links->len; i++) {
        const bool loop = links[i].a == links[i].b;
        if (!loop && first[i] != i) {
            continue;
        }
        if (!loop && (pairs[i] & BELOW_FLOOR) != 0) {
            weak++;
        } else if (!loop && directed && pairs[i] != LISTED_BOTH_WAYS) {
            one_way++;
        } else {
            links[kept++] = links[i];
        }
    }
    g_array_set_size(draft->links, kept);
    draft_count_dropped(draft, weak, "link", " below --min-quality");
    draft_count_dropped(draft, one_way, "link", " listed in one direction only");
}

static void drop_zeros(Draft *draft) {
    Link *links = (Link *)draft->links->data;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < draft->links->len; i++) {
        if (g_array_index(draft->qualities, double, i) != 0) {
            links[kept++] = links[i];
        }
    }
    draft_count_dropped(draft, draft->links->len - kept, "link", " of quality 0");
    g_array_set_size(draft->links, kept);
}

bool apply_quality(const NetworkFile *file) {
    const FileOptions *options = file->options;
    Draft *draft = file->draft;
    uint32_t unknown = 0;
    for (uint32_t i = 0; draft->qualities != NULL && i < draft->qualities->len; i++) {
        unknown += isnan(g_array_index(draft->qualities, double, i)) != 0;
    }
    if (draft->qualities == NULL || unknown == draft->links->len) {
        if (options->quality != NULL) {
            return file_fault(file, NO_SPAN, "--quality: no link has a '%s'", options->quality);
        }
        return !options->has_floor ||
               file_fault(file, NO_SPAN,
                          "--min-quality finds no quality for the links; if they have one, name "
                          "it with --quality");
    }
    if (options->has_floor) {
        apply_floor(draft, options->floor);
    } else {
        drop_zeros(draft);
    }
    if (unknown > 0) {
        report_note(file->diagnostics, NULL, NO_SPAN,
                    "%s: %u link%s no quality, which counts as %s", draft->origin, unknown,
                    unknown == 1 ? " has" : "s have",
                    options->has_floor ? "below --min-quality" : "linked");
    }
    g_clear_pointer(&draft->qualities, g_array_unref);
    return true;
}
