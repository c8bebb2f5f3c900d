/* Any bytes as a file of inputs: a value of the spec at each node, or an error. */
#include "fuzz/fuzz.h"
#include "support/loading.h"

#define LABELLED "--graph tests/load/networks/site.gml "
#define NUMBERED "--graph ring:6 "

/* The last byte picks one of these. */
static const struct {
    const Domain *domain;
    const char *flags;
} SETTINGS[] = {
    {&VOTES, LABELLED},
    {&VOTES, LABELLED "--drop-missing --column vote"},
    {&VOTES, NUMBERED "--drop-missing"},
    {&READINGS, NUMBERED "--drop-missing"},
    {&READINGS, NUMBERED "--column 2 --scale 1/3"},
    {&READINGS, LABELLED "--column temperature --scale 10"},
    {&READINGS, LABELLED "--drop-missing --scale 0.1"},
    {&VOTES, "--graph line:1"},
    {&READINGS, NUMBERED "--column 1 --drop-missing"},
    {&VOTES, LABELLED "--drop-missing"},
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    const size_t choice = data[size - 1] % G_N_ELEMENTS(SETTINGS);
    g_autoptr(GBytes) bytes = g_bytes_new(data, size - 1);
    g_auto(Loaded) loaded =
        load_bytes(SETTINGS[choice].domain, SETTINGS[choice].flags, NULL, bytes);
    g_assert(loaded.status != SCENARIO_BAD_USAGE);
    g_assert(loaded_is_sound(&loaded, SETTINGS[choice].domain));
    return 0;
}
