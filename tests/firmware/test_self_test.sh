#!/usr/bin/env bash
# Every example runs on each instruction set as it does in the simulator, and the self-test notices
# when it does not.
source tests/firmware/self_tests.sh

ALL="avr cortex-m0 rv32"

# fits_small_parts SPEC FLAG...
fits_small_parts() {
    passes_on "avr cortex-m0" "$@"
    (($(size "$SCRATCH/cortex-m0.elf" | awk 'NR == 2 { print $1 + $2 }') <= 16384))
}

for spec in specs/*.freq; do
    check "$spec passes its self-test on AVR and Cortex-M0" fits_small_parts "$spec"
done
check "the paper engine passes" passes_on "$ALL" specs/heat.freq --engine paper
check "so do its packed messages" fits_small_parts specs/abstention.freq --engine paper
check "the census engine passes" passes_on "$ALL" specs/heat.freq --engine census
check "its networks keep within --max-nodes" \
    passes_on avr specs/median.freq --engine census --max-nodes 3
check "the cancel engine passes on RV32" passes_on rv32 specs/heat.freq

builds_alone() {
    generate specs/majority.freq --with-runtime
    cc "$OUT"/*.c -o "$SCRATCH/alone"
    fails 0 "the self-test passed" "$SCRATCH/alone"

    printf '#include "vote.h"\nint main(void) { return VOTE_MESSAGE_BYTES + 40; }\n' >"$SCRATCH/main.c"
    cc "$OUT"/*.c "$SCRATCH/main.c" -I"$OUT" -o "$SCRATCH/own"
    fails 43 "" "$SCRATCH/own"
}
check "it is a program by itself, and gives way to the user's main" builds_alone

# notices FILE SED_SCRIPT: the fault is planted in a copy of the generated code or the runtime.
notices() {
    generate specs/abstention.freq --with-runtime
    cp "$OUT/$1" "$SCRATCH/sound"
    sed -i -E "$2" "$OUT/$1"
    fails 1 "" cmp -s "$OUT/$1" "$SCRATCH/sound"
    cc "$OUT"/*.c -o "$SCRATCH/broken"
    fails 1 "the self-test FAILED in network" "$SCRATCH/broken"
}
check "it notices a wrong output" notices vote.c 's/OUT\(VOTE_OUT_TIED\)/OUT(VOTE_OUT_REJECTED)/'
check "it notices doubled weights, which leave every output right" \
    notices vote.c 's/(\.scale = \{\.base = )1/\12/; s/(\.bias = \{\.base = \(uint32_t\)-)1/\12/'
check "it notices an ignored change of input" \
    notices vote.c 's/return freqc_node_set_input.*/return (void)node, (void)input, FREQC_OK;/'

notices_on_targets() {
    generate specs/abstention.freq
    sed -i 's/OUT(VOTE_OUT_TIED)/OUT(VOTE_OUT_REJECTED)/' "$OUT/vote.c"
    for target in $ALL; do
        link_image "$target" "$SCRATCH/broken" -Dmain=rig_main "$OUT"/*.c
        fails 1 "" run_image "$target" "$SCRATCH/broken"
    done
}
check "a failure shows on each target" notices_on_targets

refuses_stale_record() {
    generate specs/abstention.freq
    "$FREQC" build specs/majority.freq --name vote -o "$OUT"
    fails 1 "run freqc build --self-test again" compile host -c "$OUT/vote_self_test.c" -o /dev/null
}
check "a self-test of another spec does not build" refuses_stale_record
