#!/usr/bin/env bash
# Each diagnostics/NAME.freq against NAME.txt: what `freqc check` says of it, and its exit status.
# shellcheck source=tests/harness/tap.sh
source tests/harness/tap.sh

says_what_is_expected() {
    local status=0
    cd tests/golden/diagnostics
    "$FREQC" check "$1.freq" >/dev/null 2>"$SCRATCH/said" || status=$?
    echo "exit status $status" >>"$SCRATCH/said"
    golden "$1.txt" "$SCRATCH/said"
}

for spec in tests/golden/diagnostics/*.freq; do
    name=$(basename "$spec" .freq)
    check "diagnostics of $name" says_what_is_expected "$name"
done
