/* graph6, as nauty and networkx write it: a size and then the upper triangle of the adjacency
 * matrix, six bits to a character. */
#include "sim/load/network_file.h"
#include "sim/load/size_limits.h"

#include <string.h>

enum {
    ZERO = '?',
    WIDER_SIZE = '~',
    BITS = 6,
};

static const char BANNER[] = ">>graph6<<";

/* The size takes 1, 4 or 8 characters. Returns how many, or 0 if the text is shorter. */
static uint32_t read_size(const char *text, uint32_t length, uint64_t *size) {
    const uint32_t marks = text[0] != WIDER_SIZE ? 0 : text[1] != WIDER_SIZE ? 1 : 2;
    const uint32_t end = marks == 0 ? 1 : 4 * marks;
    *size = 0;
    for (uint32_t i = marks; i < MIN(end, length); i++) {
        *size = *size << BITS | (uint64_t)(text[i] - ZERO);
    }
    return end <= length ? end : 0;
}

static uint32_t word_length(const char *text) {
    uint32_t length = 0;
    while (text[length] >= ZERO && text[length] <= WIDER_SIZE) {
        length++;
    }
    return length;
}

bool starts_with_graph6(const char *text) {
    const uint32_t length = word_length(text);
    uint64_t size = 0;
    const uint32_t used = read_size(text, length, &size);
    return used > 0 && size <= MOST_NODES &&
           length - used == (size * (size - 1) / 2 + BITS - 1) / BITS;
}

static bool read_triangle(const NetworkFile *file, const char *bits) {
    uint64_t bit = 0;
    for (Link link = {0, 1}; link.b < file->draft->node_count; link.b++) {
        for (link.a = 0; link.a < link.b; link.a++, bit++) {
            if (((bits[bit / BITS] - ZERO) >> (BITS - 1 - bit % BITS)) & 1) {
                g_array_append_val(file->draft->links, link);
            }
        }
        if (file->draft->links->len > MOST_LINKS) {
            return file_too_large(file, NO_SPAN);
        }
    }
    return true;
}

bool read_graph6(const NetworkFile *file) {
    const char *const start = file->source->text;
    const char *text = start + strspn(start, " \t\n");
    text += g_str_has_prefix(text, BANNER) ? strlen(BANNER) : 0;
    text += strspn(text, " \t\n");
    const uint32_t length = word_length(text);
    const Span span = {(uint32_t)(text - start), (uint32_t)(text - start) + length};
    if (text[0] == ':' || text[0] == '&' || text[0] == '>') {
        return file_fault(
            file, NO_SPAN,
            "this is sparse6 or digraph6; convert it to graph6 with nauty's copyg -g");
    }
    if (!starts_with_graph6(text)) {
        return file_fault(file, span,
                          "this is neither a link with two ends nor a whole graph6 string");
    }
    const uint32_t rest = span.end + (uint32_t)strspn(start + span.end, " \t\n");
    if (start[rest] != '\0') {
        return file_fault(file, (Span){rest, rest + 1},
                          "more follows the first graph6 string; keep one graph in a file");
    }
    uint64_t size = 0;
    const uint32_t used = read_size(text, length, &size);
    file->draft->node_count = (uint32_t)size;
    return read_triangle(file, text + used);
}
