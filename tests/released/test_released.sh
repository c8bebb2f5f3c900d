#!/usr/bin/env bash
# Each format-N folder holds what `freqc build --self-test` wrote when that format was released.
# Those files are never rewritten: users have their like in their projects and on their nodes.
. tests/harness/tap.sh

# Old tables on today's runtime send the very bytes that they always did.
still_runs() {
    cc -std=c99 -Wall -Wextra -Werror -Iruntime "$1/$2.c" "$1/$2_self_test.c" runtime/*.c -o "$SCRATCH/$2"
    "$SCRATCH/$2"
}

# A node built today connects to a deployed one.
same_fingerprint() {
    "$FREQC" build "$1/$2.freq" --engine "$3" -o "$SCRATCH"
    local released
    released=$(grep 'define.*_FINGERPRINT' "$1/$2.h")
    equals "$released" "$(grep 'define.*_FINGERPRINT' "$SCRATCH/$2.h")"
}

for folder in tests/released/format-*; do
    while read -r name engine; do
        check "$folder/$name runs on today's runtime" still_runs "$folder" "$name"
        check "$folder/$name keeps its fingerprint" same_fingerprint "$folder" "$name" "$engine"
    done <"$folder/engines"
done
