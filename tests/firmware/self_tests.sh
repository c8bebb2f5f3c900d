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
    link_image "$1" "$SCRATCH/$1.elf" "${@:2}" -I"$OUT" "$OUT"/*.c "$RIG/self_test_main.c" &&
        run_image "$1" "$SCRATCH/$1.elf"
}

# passes_on "TARGET..." SPEC FLAG...
passes_on() {
    local target report
    generate "${@:2}"
    for target in $1; do
        echo "on $target:"
        report=$(run_self_test "$target") || { echo "$report" && return 1; }
        (($(reported equal_bytes "$report") > 100))
    done
}
