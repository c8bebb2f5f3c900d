#include "sim/load/headings.h"

#include <string.h>

enum {
    LONGEST_HEADING = 64
};

char *fold_name(const char *name) {
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *lower = g_utf8_casefold(valid, -1);
    GString *folded = g_string_new(NULL);
    for (const char *at = lower; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        const bool gap = g_unichar_isspace(character) || g_unichar_ispunct(character);
        g_string_append_unichar(folded, gap ? '_' : character);
    }
    return g_string_free(folded, FALSE);
}

bool same_folded(const char *one, const char *other) {
    g_autofree char *folded_one = fold_name(one);
    g_autofree char *folded_other = fold_name(other);
    return strcmp(folded_one, folded_other) == 0;
}

bool names_total(const char *name) {
    return g_ascii_strcasecmp(name, "total") == 0 || g_ascii_strcasecmp(name, "sum") == 0;
}

uint32_t find_heading(const Row *header, const char *name, uint32_t *column) {
    uint32_t matches = 0;
    for (int exact = 1; exact >= 0 && matches == 0; exact--) {
        for (uint32_t i = header->count; i-- > 0;) {
            const char *text = header->fields[i].text;
            if (exact ? strcmp(text, name) == 0 : same_folded(text, name)) {
                *column = i;
                matches++;
            }
        }
    }
    return matches;
}

/* A heading's letters and digits in lower case, without a unit in brackets. */
typedef struct {
    char text[LONGEST_HEADING];
} Word;

static Word word_of(const char *name) {
    Word word = {{0}};
    size_t length = 0;
    for (; *name != '\0' && *name != '(' && *name != '[' && length + 1 < LONGEST_HEADING; name++) {
        if (g_ascii_isalnum(*name) || (uint8_t)*name >= 0x80) {
            word.text[length++] = g_ascii_tolower(*name);
        }
    }
    return word;
}

/* Lists of words are written with a space on each side of every word. */
static bool listed(const char *list, const char *word, size_t length) {
    for (const char *at = list; length > 0 && (at = strchr(at, ' ')) != NULL; at++) {
        if (strncmp(at + 1, word, length) == 0 && at[1 + length] == ' ') {
            return true;
        }
    }
    return false;
}

/* Whether the word is one of `cores`, with at most one of `affixes` before it and two after. */
static bool built_on(const char *word, const char *cores, const char *affixes) {
    const size_t length = strlen(word);
    for (size_t begin = 0; begin < length; begin++) {
        if (begin > 0 && !listed(affixes, word, begin)) {
            continue;
        }
        for (size_t end = begin + 1; end <= length; end++) {
            if (!listed(cores, word + begin, end - begin)) {
                continue;
            }
            for (size_t middle = end; middle <= length; middle++) {
                if ((middle == end || listed(affixes, word + end, middle - end)) &&
                    (middle == length || listed(affixes, word + middle, length - middle))) {
                    return true;
                }
            }
        }
    }
    return false;
}

static const char NODE_AFFIXES[] = " node id name index mac addr address mote sensor vertex no ";
static const char PLACE_AFFIXES[] =
    " pos position coord coordinate loc location graphics gps utm m cm mm km ft deg ";
static const char QUALITY_AFFIXES[] =
    " link edge packet mean avg average median rate ratio pct percent db dbm ";

static const struct {
    Heading heading;
    const char *cores;
    const char *affixes;
} VOCABULARY[] = {
    {HEADING_LABEL, " label name ", " node "},
    {HEADING_NODE, " node id mote sensor device mac vertex address addr host station uid eui64 ",
     NODE_AFFIXES},
    {HEADING_X, " x easting ", PLACE_AFFIXES},
    {HEADING_Y, " y northing ", PLACE_AFFIXES},
    {HEADING_Z, " z ", PLACE_AFFIXES},
    {HEADING_LONGITUDE, " longitude lon lng long ", PLACE_AFFIXES},
    {HEADING_LATITUDE, " latitude lat ", PLACE_AFFIXES},
    {HEADING_HEIGHT, " height altitude alt elevation ", PLACE_AFFIXES},
    {HEADING_QUALITY,
     " quality weight prr pdr lqi rssi probability prob p success delivery reception reliability "
     "strength ",
     QUALITY_AFFIXES},
};

Heading heading_of(const char *name) {
    const Word word = word_of(name);
    for (size_t i = 0; i < G_N_ELEMENTS(VOCABULARY); i++) {
        if (built_on(word.text, VOCABULARY[i].cores, VOCABULARY[i].affixes)) {
            return VOCABULARY[i].heading;
        }
    }
    return HEADING_OTHER;
}

uint32_t column_headed(const Row *header, Heading heading) {
    for (uint32_t column = 0; column < header->count; column++) {
        if (heading_of(header->fields[column].text) == heading) {
            return column;
        }
    }
    return UINT32_MAX;
}

static bool find_end(const Row *header, const char *cores, uint32_t *column) {
    for (*column = 0; *column < header->count; ++*column) {
        const Word word = word_of(header->fields[*column].text);
        if (built_on(word.text, cores, NODE_AFFIXES)) {
            return true;
        }
    }
    return false;
}

/* Such as `node1,node2` or `Router A,Router B`, unless the row below goes on with `node3`. */
static bool are_twins(const Row *header, const Row *below, uint32_t one, uint32_t other) {
    const Word first = word_of(header->fields[one].text);
    const Word second = word_of(header->fields[other].text);
    const size_t length = strlen(first.text);
    if (length < 2 || !g_ascii_isalpha(first.text[length - 2]) || strlen(second.text) != length ||
        strncmp(first.text, second.text, length - 1) != 0) {
        return false;
    }
    const char suffixes[] = {first.text[length - 1], second.text[length - 1], '\0'};
    const Word under = word_of(below != NULL ? row_field(below, one).text : first.text);
    return (strcmp(suffixes, "12") == 0 || strcmp(suffixes, "ab") == 0) &&
           strncmp(under.text, first.text, length - 1) != 0;
}

bool find_end_columns(const Row *header, const Row *below, uint32_t ends[2]) {
    static const char *const PAIRS[][2] = {
        {" source src origin ", " target tgt dst dest destination "},
        {" from ", " to "},
        {" sender transmitter tx ", " receiver recipient rx "},
        {" parent ", " child "},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(PAIRS); i++) {
        if (find_end(header, PAIRS[i][0], &ends[0]) && find_end(header, PAIRS[i][1], &ends[1])) {
            return true;
        }
    }
    for (uint32_t left = 0; left + 1 < header->count; left++) {
        for (uint32_t swapped = 0; swapped < 2; swapped++) {
            ends[0] = left + swapped;
            ends[1] = left + 1 - swapped;
            if (are_twins(header, below, ends[0], ends[1])) {
                return true;
            }
        }
    }
    return false;
}
