#!/usr/bin/env bash
# Usage: run.sh SECONDS FUZZER...  Runs each in turn, and goes on from its earlier runs' corpus.
set -euo pipefail
shopt -s nullglob

seconds=$1
shift
status=0
for fuzzer in "$@"; do
    name=${fuzzer##*/fuzz_}
    corpus=build/fuzz/corpus/$name
    findings=tests/fuzz/corpus/$name
    log=build/fuzz/$name.log
    mkdir -p "$corpus" "$findings"
    if [[ -f tests/fuzz/$name.seeds ]]; then
        while read -r pattern; do
            for seed in $pattern; do
                cp "$seed" "$corpus/${seed//\//_}"
            done
        done <"tests/fuzz/$name.seeds"
    fi
    options=(-max_total_time="$seconds" -max_len=4096 -timeout=60 -report_slow_units=60
        -artifact_prefix="$findings/")
    if [[ -f tests/fuzz/$name.dict ]]; then
        options+=(-dict="tests/fuzz/$name.dict")
    fi
    echo "fuzzing $name for $seconds s; the log is $log"
    if G_SLICE=always-malloc "$fuzzer" "${options[@]}" "$corpus" "$findings" >"$log" 2>&1; then
        grep '^Done' "$log"
    else
        tail -n 60 "$log"
        status=1
    fi
done
exit $status
