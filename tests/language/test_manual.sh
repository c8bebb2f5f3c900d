#!/usr/bin/env bash
# Runs the examples of docs/language.md. A `freq` block is example.freq, and the `console` block
# after it holds a command and all that it prints.
# shellcheck source=tests/harness/tap.sh
source tests/harness/tap.sh

awk -v folder="$SCRATCH" '
    /^```freq$/ { file = folder "/" ++examples ".freq"; next }
    /^```console$/ { file = folder "/" examples ".console"; next }
    /^```/ { file = ""; next }
    file != "" { print > file }' docs/language.md

prints_what_the_manual_shows() {
    local words status=0
    cd "$SCRATCH"
    cp "$1.freq" example.freq
    read -ra words <"$1.console"
    equals '$ freqc' "${words[*]:0:2}"
    "$FREQC" "${words[@]:2}" >printed 2>&1 || status=$?
    tail -n +2 "$1.console" | diff -u - printed
    equals "$(grep -c -m 1 'error:' printed)" "$status"
}

states_every_limit() {
    local expression
    while read -r expression; do
        tr -d , <docs/language.md | grep "^|.*| $((expression))\b"
    done < <(sed -nE 's/^ *(LIMIT_[A-Z_]+|DIAGRAM_MAX_ROWS) = ([0-9 *]+).*/\2/p' \
        compiler/front/spec_limits.h compiler/lower/diagram.h)
}

for spec in "$SCRATCH"/*.freq; do
    number=$(basename "$spec" .freq)
    check "example $number of the language manual" prints_what_the_manual_shows "$number"
done
check "the manual states the limits that the compiler has" states_every_limit
