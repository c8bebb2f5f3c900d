#include "sim/load/attributes.h"

#include "sim/load/headings.h"
#include "sim/load/layout.h"
#include "sim/load/quality.h"

#include <math.h>
#include <string.h>

/* The length of the character reference here, such as &#233; or &amp;, or 0. */
static size_t read_reference(const char *at, gunichar *character) {
    static const struct {
        const char *reference;
        gunichar character;
    } NAMED[] = {{"&amp;", '&'}, {"&quot;", '"'}, {"&apos;", '\''}, {"&lt;", '<'}, {"&gt;", '>'}};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMED); i++) {
        if (strncmp(at, NAMED[i].reference, strlen(NAMED[i].reference)) == 0) {
            *character = NAMED[i].character;
            return strlen(NAMED[i].reference);
        }
    }
    if (at[1] != '#') {
        return 0;
    }
    char *end = NULL;
    const bool hexadecimal = at[2] == 'x';
    const guint64 code = g_ascii_strtoull(at + 2 + hexadecimal, &end, hexadecimal ? 16 : 10);
    *character = (gunichar)MIN(code, UINT32_MAX);
    return *end == ';' && code > 0 && g_unichar_validate(*character) ? (size_t)(end + 1 - at) : 0;
}

static void expand_references(GString *text) {
    g_autofree char *raw = g_strdup(text->str);
    g_string_truncate(text, 0);
    for (const char *at = raw; *at != '\0';) {
        gunichar character = 0;
        const size_t length = *at == '&' ? read_reference(at, &character) : 0;
        if (length > 0) {
            g_string_append_unichar(text, character);
            at += length;
        } else {
            g_string_append_c(text, *at++);
        }
    }
}

static const char *value_of(const Attributes *attributes, uint32_t index, uint32_t element,
                            GString *text) {
    attributes->fetch(attributes->data, attributes->names->pdata[index], element, text);
    if (!g_utf8_validate(text->str, -1, NULL)) {
        g_autofree char *valid = g_utf8_make_valid(text->str, -1);
        g_string_assign(text, valid);
    }
    if (strchr(text->str, '&') != NULL) {
        expand_references(text);
    }
    tidy_text(text, 0);
    return text->str;
}

/* The names as a header, to be freed with g_free. */
static Row *header_of(const Attributes *attributes) {
    const uint32_t count = attributes->names->len;
    g_autofree Field *fields = g_new0(Field, count);
    for (uint32_t i = 0; i < count; i++) {
        fields[i].text = attributes->names->pdata[i];
    }
    return row_copy(&(Row){.fields = fields, .count = count});
}

static bool find_attribute(const NetworkFile *file, const Row *header, const char *flag,
                           const char *name, uint32_t *index) {
    const uint32_t matches = find_heading(header, name, index);
    if (matches == 1) {
        return true;
    }
    g_autoptr(GString) list = g_string_new(header->count == 0 ? "none" : "");
    for (uint32_t i = 0; i < MIN(header->count, 40); i++) {
        if (!g_str_has_suffix(header->fields[i].text, "id_")) { /* not the GML reader's own */
            g_string_append_printf(list, "%s%.60s", list->len > 0 ? ", " : "",
                                   header->fields[i].text);
        }
    }
    return file_fault(file, NO_SPAN, "%s: %s attribute is named '%s'; the file has %s", flag,
                      matches == 0 ? "no" : "more than one", name, list->str);
}

static void take_positions(Draft *draft, const Attributes *attributes, const Axes *axes) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t node = 0; node < draft->node_count; node++) {
        Decimal x;
        Decimal y;
        if (decimal_parse(value_of(attributes, axes->along[0], node, text), &x) &&
            decimal_parse(value_of(attributes, axes->along[1], node, text), &y)) {
            draft_place(draft, node, decimal_value(&x), decimal_value(&y));
        }
    }
    draft->geographic = axes->geographic;
}

static void take_texts(const Draft *draft, const Attributes *attributes, uint32_t index,
                       GPtrArray **texts) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t node = 0; node < draft->node_count; node++) {
        add_text(texts, value_of(attributes, index, node, text));
    }
}

static bool take_names(const NetworkFile *file, const Attributes *attributes, uint32_t index) {
    g_autoptr(GString) text = g_string_new(NULL);
    Draft *draft = file->draft;
    const uint32_t count = draft->node_count;
    draft->node_count = 0;
    for (uint32_t node = 0; node < count; node++) {
        if (value_of(attributes, index, node, text)[0] == '\0') {
            return file_fault(file, NO_SPAN, "a node has an empty name");
        }
        if (draft_node(draft, text->str) != node) {
            return file_fault(file, NO_SPAN, "two nodes are named '%.80s'", text->str);
        }
    }
    return true;
}

bool take_node_attributes(const NetworkFile *file, const Attributes *attributes, const char *key) {
    Draft *draft = file->draft;
    g_autofree Row *header = header_of(attributes);
    uint32_t index = 0;
    if (find_heading(header, key, &index) > 0 && !take_names(file, attributes, index)) {
        return false;
    }
    const uint32_t key_index = index;
    if (find_heading(header, "label", &index) > 0 ||
        (find_heading(header, "name", &index) > 0 && index != key_index)) {
        take_texts(draft, attributes, index, &draft->labels);
    }
    Axes axes;
    if (find_axes(header, &axes)) {
        take_positions(draft, attributes, &axes);
    }
    const char *wanted = file->options->attribute;
    if (wanted != NULL && draft->node_count > 0) {
        if (!find_attribute(file, header, "--attribute", wanted, &index)) {
            return false;
        }
        take_texts(draft, attributes, index, &draft->attribute);
    }
    return true;
}

bool take_link_attributes(const NetworkFile *file, const Attributes *attributes) {
    if (!wants_quality(file->options)) {
        return true;
    }
    g_autofree Row *header = header_of(attributes);
    uint32_t index = column_headed(header, HEADING_QUALITY);
    const char *wanted = file->options->quality;
    if (wanted != NULL && !find_attribute(file, header, "--quality", wanted, &index)) {
        return false;
    }
    for (uint32_t other = index + 1; wanted == NULL && other > 0 && other < header->count;
         other++) {
        if (heading_of(header->fields[other].text) == HEADING_QUALITY) {
            return file_fault(file, NO_SPAN,
                              "both '%s' and '%s' could be the links' quality; pick one with "
                              "--quality NAME",
                              header->fields[index].text, header->fields[other].text);
        }
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t link = 0; index != NO_COLUMN && link < file->draft->links->len; link++) {
        double quality = NAN;
        if (!is_missing(value_of(attributes, index, link, text)) &&
            !parse_quality(text->str, &quality)) {
            return file_fault(file, NO_SPAN, "the '%s' of link %u is '%.80s', not a number",
                              header->fields[index].text, link + 1, text->str);
        }
        draft_add_quality(file->draft, quality);
    }
    return true;
}
