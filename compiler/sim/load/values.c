#include "sim/load/values.h"

#include "sim/load/decimal.h"
#include "sim/load/headings.h"
#include "support/rational.h"

#include <inttypes.h>
#include <string.h>

enum {
    LISTED_NAMES = 12
};

/* Ever looser ways to match a label; the first that finds a name counts. */
typedef enum {
    SPELLING_EXACT,
    SPELLING_FOLDED,
    SPELLING_SQUEEZED, /* a run of underscores is one, so that `St. Louis` finds st_louis */
    SPELLING_COUNT,
} Spelling;

static const uint32_t SEVERAL = UINT32_MAX;

struct ValueReader {
    const Domain *domain;
    GHashTable *by_spelling[SPELLING_COUNT]; /* to the index plus 1, or SEVERAL */
    bool scaled;
    mpq_t scale;
};

static char *spell(const char *name, Spelling spelling) {
    char *spelled = spelling == SPELLING_EXACT ? g_strdup(name) : fold_name(name);
    if (spelling == SPELLING_SQUEEZED) {
        char *to = spelled;
        for (const char *from = spelled; *from != '\0'; from++) {
            *to = *from;
            to += from[0] != '_' || from[1] != '_';
        }
        *to = '\0';
    }
    return spelled;
}

static GHashTable *index_names(const Domain *domain, Spelling spelling) {
    GHashTable *table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t i = 0; domain->names != NULL && i < domain->size; i++) {
        char *spelled = spell(domain->names[i], spelling);
        const uint32_t entry = g_hash_table_contains(table, spelled) ? SEVERAL : i + 1;
        g_hash_table_insert(table, spelled, GUINT_TO_POINTER(entry));
    }
    return table;
}

/* A decimal, or one over another. */
static bool parse_scale(const char *text, mpq_ptr scale) {
    g_auto(GStrv) parts = g_strsplit(text, "/", 2);
    SCOPED_RATIONAL(part);
    mpq_set_ui(scale, 1, 1);
    for (uint32_t i = 0; parts[i] != NULL; i++) {
        Decimal number;
        if (!decimal_parse(parts[i], &number) || (number.maybe_grouped && number.mark == ',')) {
            return false;
        }
        decimal_exact(&number, part);
        if (mpq_sgn(part) <= 0) {
            return false;
        }
        (i == 0 ? mpq_mul : mpq_div)(scale, scale, part);
    }
    return parts[0] != NULL;
}

ValueReader *value_reader_new(const Domain *domain, const char *scale) {
    g_autoptr(ValueReader) reader = g_new0(ValueReader, 1);
    reader->domain = domain;
    reader->scaled = scale != NULL;
    mpq_init(reader->scale);
    for (Spelling spelling = 0; spelling < SPELLING_COUNT; spelling++) {
        reader->by_spelling[spelling] = index_names(domain, spelling);
    }
    return parse_scale(scale != NULL ? scale : "1", reader->scale) ? g_steal_pointer(&reader)
                                                                   : NULL;
}

void value_reader_free(ValueReader *reader) {
    for (Spelling spelling = 0; spelling < SPELLING_COUNT; spelling++) {
        g_hash_table_unref(reader->by_spelling[spelling]);
    }
    mpq_clear(reader->scale);
    g_free(reader);
}

bool value_reader_takes_numbers(const ValueReader *reader) {
    return reader->domain->names == NULL;
}

static char *read_label(const ValueReader *reader, const char *text, uint32_t *index) {
    uint32_t entry =
        GPOINTER_TO_UINT(g_hash_table_lookup(reader->by_spelling[SPELLING_EXACT], text));
    for (Spelling spelling = SPELLING_FOLDED; spelling < SPELLING_COUNT && entry == 0; spelling++) {
        g_autofree char *spelled = spell(text, spelling);
        entry = GPOINTER_TO_UINT(g_hash_table_lookup(reader->by_spelling[spelling], spelled));
    }
    if (entry == SEVERAL) {
        return g_strdup_printf("'%.80s' fits several of the spec's inputs; spell it exactly", text);
    }
    if (entry > 0 || is_missing(text)) {
        *index = entry > 0 ? entry - 1 : NO_INPUT;
        return NULL;
    }
    GString *fault = g_string_new(NULL);
    g_string_printf(fault, "'%.80s' is not one of the spec's inputs: ", text);
    for (uint32_t i = 0; i < MIN(reader->domain->size, LISTED_NAMES); i++) {
        g_string_append_printf(fault, "%s%s", i > 0 ? ", " : "", reader->domain->names[i]);
    }
    g_string_append(fault, reader->domain->size > LISTED_NAMES ? ", ..." : "");
    return g_string_free(fault, FALSE);
}

static char *read_number(const ValueReader *reader, const char *text, uint32_t *index) {
    const int64_t first = reader->domain->first;
    const int64_t last = first + reader->domain->size - 1;
    const char *digits = g_ascii_strcasecmp(text, "true") == 0    ? "1"
                         : g_ascii_strcasecmp(text, "false") == 0 ? "0"
                                                                  : text;
    Decimal number;
    if (!decimal_parse(digits, &number)) {
        *index = NO_INPUT;
        return is_missing(text)
                   ? NULL
                   : g_strdup_printf("'%.80s' is not a plain number, and the spec's input is "
                                     "%" PRId64 "..%" PRId64,
                                     text, first, last);
    }
    SCOPED_RATIONAL(exact);
    decimal_exact(&number, exact);
    mpq_mul(exact, exact, reader->scale);
    if (!reader->scaled && mpz_cmp_ui(mpq_denref(exact), 1) != 0) {
        return g_strdup_printf("%s is not a whole number; --scale 1 rounds readings down, and "
                               "--scale 10 keeps their tenths",
                               text);
    }
    mpz_ptr value = mpq_numref(exact);
    mpz_fdiv_q(value, value, mpq_denref(exact));
    if (mpz_cmp_si(value, first) < 0 || mpz_cmp_si(value, last) > 0) {
        return g_strdup_printf("%s%s is outside the spec's input range, %" PRId64 "..%" PRId64,
                               text, reader->scaled ? ", times --scale," : "", first, last);
    }
    *index = (uint32_t)(mpz_get_si(value) - first);
    return NULL;
}

char *value_read(const ValueReader *reader, const char *text, uint32_t *index) {
    return value_reader_takes_numbers(reader) ? read_number(reader, text, index)
                                              : read_label(reader, text, index);
}
