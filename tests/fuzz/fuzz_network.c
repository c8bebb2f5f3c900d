/* Any bytes as a network file: a simple network with an input at each node, or an error. */
#include "fuzz/fuzz.h"
#include "support/loading.h"

/* The last byte picks the flags; a line end picks none. */
static const char *const FLAGS[] = {
    "",
    "--range 2.5",
    "--attribute vote",
    "--attribute vote --drop-missing",
    "--range 2.5 --attribute vote --drop-missing",
    "--min-quality 0.5",
    "--quality weight",
    "--quality none --header no",
    "--ends 2,1 --header yes",
    "--graph-format links",
    "",
    "--graph-format positions --range 2.5",
    "--graph-format graphml",
    "--graph-format gml",
    "--graph-format pajek",
    "--graph-format graph6",
    "--graph-format matrix-market",
};

/* One line of Pajek or Matrix Market can ask for millions of nodes, which is slow but no fault. */
static bool asks_for_many_nodes(const uint8_t *data, size_t size) {
    g_autoptr(Source) source = source_from_bytes("input", data, size, NULL);
    return source != NULL &&
           g_regex_match_simple("(?s)(\\*vertices|array|coordinate).*\\b[1-9]\\d{4,7}\\b",
                                source->text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || asks_for_many_nodes(data, size - 1)) {
        return 0;
    }
    g_autoptr(GBytes) bytes = g_bytes_new(data, size - 1);
    g_auto(Loaded) loaded =
        load_bytes(&VOTES, FLAGS[data[size - 1] % G_N_ELEMENTS(FLAGS)], bytes, NULL);
    g_assert(loaded_is_sound(&loaded, &VOTES));
    return 0;
}
