# shellcheck shell=bash
# Sourced by the tests that run `freqc build --self-test`.
source tests/harness/tap.sh
source tests/firmware/targets.sh

OUT=$SCRATCH/out

# generate SPEC FLAG...
generate() {
    rm -rf "$OUT"
    "$FREQC" build "$@" --name vote --self-test -o "$OUT"
}

# run_self_test TARGET FLAG...: builds what is in $OUT, and runs it.
run_self_test() {
    needs_nothing "$1" -Os "$OUT/vote.c"
    link_image "$1" "$SCRATCH/$1.elf" "${@:2}" -Dmain=rig_main "$OUT/vote_self_test.c" \
        "$SCRATCH/objects/vote.o"
    run_image "$1" "$SCRATCH/$1.elf"
}

# passes_on "TARGET..." SPEC FLAG...
passes_on() {
    local target
    generate "${@:2}"
    grep -Eq 'Whether all [0-9]{3,} bytes' "$OUT/vote_self_test.h"
    for target in $1; do
        echo "on $target:"
        run_self_test "$target"
    done
}
