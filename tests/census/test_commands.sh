#!/usr/bin/env bash
# The census, and the paper's exact frequencies, from the command line.
source tests/harness/tap.sh

SHARES=specs/frequencies.freq
VOTES=(--counts "red=2,green=0,blue=4")

# field KEY SIM_ARGUMENT...
field() {
    "$FREQC" sim "${@:2}" --json | jq -r "$1"
}

# refused TEXT SPEC_TEXT FLAG...
refused() {
    echo "$2" >"$SCRATCH/case.freq"
    fails 1 "$1" "$FREQC" build "$SCRATCH/case.freq" -o "$SCRATCH/refused" "${@:3}"
    [[ ! -e $SCRATCH/refused ]]
}

frequencies_pick_their_engine() {
    equals "1/3 0 2/3" "$(field .output "$SHARES" --graph ring:6 "${VOTES[@]}")"
    fails 0 "engine   census" "$FREQC" explain "$SHARES"
    fails 1 "memory does not grow" "$FREQC" check "$SHARES" --engine cancel
    fails 1 "only \`freqc sim\` can run it" "$FREQC" build "$SHARES" --engine paper -o "$SCRATCH/no"
    fails 1 "not under the link layer" \
        "$FREQC" sim "$SHARES" --engine paper --graph ring:6 --random --loss 0.1
}
check "frequencies run on the census, and other engines say why not" frequencies_pick_their_engine

says_what_it_cannot_run() {
    local rules='input 0..9 output { f, t } t when'
    refused "cannot give \`pi\`" "$rules p(1) < pi/4; f otherwise" --engine census
    refused "cannot give \`exp\`" "$rules exp(p(1)) < 2; f otherwise" --engine census
    refused "cannot give \`log\`" "$rules log(1 + p(1)) < 1/2; f otherwise" --engine census
    refused "is an approximation" "input 0..9 output = stddev(x) within 1" --engine census
    refused "more than 255 bytes" "$rules p(1)^200 < 1/2; f otherwise" --engine census
    "$FREQC" check "$SCRATCH/case.freq" --engine census --max-nodes 255
    refused "too many terms" "$rules (p(1)*p(2) + p(3)*p(4) + p(5)*p(6) + p(7))^99 < 1; f otherwise" \
        --engine census
    refused "more than 32 bits" "input 0..9999 output { f, t } t when mean(x^3)^2 < 9; f otherwise" \
        --engine census
    refused "more than 4096 sums" "input 0..4097 output = frequencies"
    refused "more than 4096 sums" "input 0..4097 output = median" --engine census
    fails 2 "--stamp-bits takes 8, 16 or 32" "$FREQC" check "$SHARES" --stamp-bits 12
}
check "what the census cannot run is refused with the reason" says_what_it_cannot_run

overflows() {
    local line=(--graph line:7 --counts "red=6,blue=1")
    equals true "$(field .correct "$SHARES" "${line[@]}" --max-nodes 7)"
    fails 3 "every node reports too many nodes" "$FREQC" sim "$SHARES" "${line[@]}" --max-nodes 6
    fails 3 "for --max-nodes 6" "$FREQC" sim "$SHARES" "${line[@]}" --max-nodes 6 --loss 0.2
    fails 3 '"output": "too many nodes"' "$FREQC" sim specs/median.freq --engine census \
        --graph line:9 --random --max-nodes 4 --json
}
check "too many nodes are reported, with exit code 3" overflows

interleaves() {
    local graph
    for graph in line:6 star:6 complete:6; do
        equals "1/3 0 2/3" "$(field .output "$SHARES" --engine paper --graph $graph "${VOTES[@]}")"
    done
    for graph in line:1 line:2 ring:11 tree:13 grid:4x4 line:17; do
        equals true "$(field '.correct and .averagings >= .nodes and
            .node_bytes % (3 * .averagings) == 0 and .averagings_run == ([.averagings, 128] | min) and
            .quiet > .averagings * (.averagings - 1) / 2 and
            .quiet <= .averagings * (.averagings + 3) / 2' \
            "$SHARES" --engine paper --graph $graph --random)"
    done
    fails 0 "bytes a node and growing" "$FREQC" sim "$SHARES" --engine paper --graph ring:5 --random
    fails 3 "not yet at rest, after 9" \
        "$FREQC" sim "$SHARES" --engine paper --graph ring:9 --random --max-rounds 9
}
check "the paper's construction finds the frequencies, and reports its memory" interleaves

apart() {
    printf '0 1\n1 2\n3 4\n' >"$SCRATCH/two.edges"
    local engine
    for engine in paper census; do
        "$FREQC" sim "$SHARES" --engine $engine --graph "$SCRATCH/two.edges" \
            --values red,red,blue,green,blue >"$SCRATCH/parts"
        grep -q '2/3 0 1/3 on every node' "$SCRATCH/parts"
        grep -q '0 1/2 1/2 on every node' "$SCRATCH/parts"
    done
}
check "each connected part finds its own frequencies" apart

verifies() {
    fails 0 "is proved" "$FREQC" verify "$SHARES" --nodes 4 --runs 100 --max-nodes 3
    fails 0 "is proved" "$FREQC" verify specs/heat.freq --engine census --nodes 3 --runs 100
    fails 0 "tested, and NOT PROVED" \
        "$FREQC" verify tests/census/spread.freq --engine census --nodes 3 --runs 100
}
check "verify says what it has proved of a census" verifies

draws() {
    "$FREQC" explain tests/census/spread.freq --engine census --dot | dot -Tsvg >"$SCRATCH/spread.svg"
    grep -q 's1, 3 bytes' "$SCRATCH/spread.svg"
}
check "the diagram shows the sums and their widths" draws

runs_generated_frequencies() {
    "$FREQC" build "$SHARES" --max-nodes 3 --with-runtime -o "$SCRATCH/api"
    cc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -fsanitize=address,undefined \
        -fno-sanitize-recover=all -I"$SCRATCH/api" "$SCRATCH"/api/*.c tests/census/line.c \
        -o "$SCRATCH/line"
    equals "1/3 0/1 2/3" "$("$SCRATCH/line" 2 0 2)"
    equals "0/1 1/1 0/1" "$("$SCRATCH/line" 1)"
    equals "too many nodes" "$("$SCRATCH/line" 0 1 2 2)"
}
check "generated C gives reduced fractions, or reports too many nodes" runs_generated_frequencies

spread_of_large_readings() {
    echo 'input 1000000000..1000000015 output { y, no } y when stddev(x) > 7; no otherwise' |
        fails 0 '"output": "y"' "$FREQC" sim - --engine census --graph line:2 --json \
            --values 1000000000,1000000015
}
check "a variance costs what the range's width does, not its place" spread_of_large_readings

too_many_pairs() {
    ulimit -v 1000000
    fails 1 "more than 33000 different forms" \
        "$FREQC" check - --engine census <<<'input 0..700 output = plurality'
}
check "a plurality of too many values is refused before it fills the memory" too_many_pairs
