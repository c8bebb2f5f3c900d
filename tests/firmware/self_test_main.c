#include "rig.h"
#include "vote_self_test.h"

uint8_t rig_main(void) {
    static vote_self_test_state state;
    const bool passed = vote_self_test(&state);
    rig_report("equal_bytes", state.equal_bytes);
    rig_report("network", state.network);
    rig_report("round", state.round);
    return passed ? 0 : 1;
}
