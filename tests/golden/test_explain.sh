#!/usr/bin/env bash
# What `freqc explain` prints.
. tests/harness/tap.sh

explains() {
    local golden=$1
    shift
    "$FREQC" explain "$@" >"$SCRATCH/printed"
    golden "tests/golden/explain/$golden" "$SCRATCH/printed"
}

check "rules, trackers and an overlap" explains heat.txt specs/heat.freq
check "a diagram" explains heat.dot specs/heat.freq --dot
check "shared lanes" explains runner_up.txt specs/runner_up.freq
check "the paper engine, and a stored form" explains subsets.txt specs/subsets.freq --engine paper
check "a census's sums, widths and formulas" explains spread.txt tests/census/spread.freq \
    --engine census
