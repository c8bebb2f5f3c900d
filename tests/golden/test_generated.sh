#!/usr/bin/env bash
# generated/ holds what freqc makes of specs/, and nothing else.
. tests/harness/tap.sh

matches() {
    "$FREQC" build -Werror "specs/$1.freq" -o "$SCRATCH/generated"
    golden "generated/$1.h" "$SCRATCH/generated/$1.h"
    golden "generated/$1.c" "$SCRATCH/generated/$1.c"
}

for spec in specs/*.freq; do
    check "generated C of $spec" matches "$(basename "$spec" .freq)"
done
check "generated/ has no other file" equals "$(ls "$SCRATCH/generated")" "$(ls generated)"
