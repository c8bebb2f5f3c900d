#!/usr/bin/env bash
# Usage, exit codes, and what eval, explain, sim and verify print.
. tests/harness/tap.sh

VOTE=specs/abstention.freq

help_everywhere() {
    local commands
    commands=$("$FREQC" --help | awk '/^  [a-z]/ { print $1 }')
    equals "build check explain eval verify sim sweep" "${commands//$'\n'/ }"
    for command in $commands; do
        fails 0 "freqc $command [OPTION...]" env LC_ALL=C "$FREQC" "$command" --help
        fails 2 "--nonsense" "$FREQC" "$command" "$VOTE" --nonsense
    done
    [[ $("$FREQC" --version) =~ ^freqc\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
}
check "--help on every command, and --version" help_everywhere

wrong_usage() {
    fails 2 "Usage" "$FREQC"
    fails 2 "is not a command" "$FREQC" bild
    fails 2 "needs a spec" "$FREQC" check
    fails 2 "takes one spec" "$FREQC" check "$VOTE" "$VOTE"
    fails 2 "cancel, paper or census" "$FREQC" check "$VOTE" --engine fast
    fails 2 "8, 16 or 32" "$FREQC" check "$VOTE" --charge-bits 12
    fails 2 "whole number" "$FREQC" check "$VOTE" --max-nodes 0
    fails 2 "-Wno-such" "$FREQC" check "$VOTE" -Wno-such
    fails 2 "from 1 to 7" "$FREQC" verify "$VOTE" --nodes 8
    fails 1 "missing.freq" "$FREQC" check missing.freq
    fails 1 "standard output" sh -c "'$FREQC' explain $VOTE >/dev/full"
}
check "wrong usage exits with 2, and a missing file or full disk with 1" wrong_usage

evaluates() {
    equals accepted "$("$FREQC" eval "$VOTE" favour=3 against=2)"
    equals tied "$("$FREQC" eval - abstain=1 favour=0 <"$VOTE")"
    equals watch "$("$FREQC" eval specs/heat.freq -5=9 60=1)"
    equals "(7,8)" "$("$FREQC" eval specs/average.freq 7=999999999999 8=1)"
    fails 2 "not one of the spec's input values" "$FREQC" eval "$VOTE" yes=1
    fails 2 "whole number" "$FREQC" eval "$VOTE" favour=-1
    fails 2 "VALUE=COUNT" "$FREQC" eval "$VOTE" favour=0
    fails 2 "VALUE=COUNT" "$FREQC" eval "$VOTE" favour
}
check "eval prints the output alone" evaluates

colours() {
    local command="$FREQC check missing.freq"
    fails 1 $'\033[1;31m' env -u NO_COLOR TERM=xterm script -qec "$command" /dev/null
    fails 1 "freqc: error:" env NO_COLOR=1 TERM=xterm script -qec "$command" /dev/null
}
check "colour on a terminal, unless NO_COLOR is set" colours

draws() {
    for spec in specs/*.freq; do
        "$FREQC" explain "$spec" --dot | gc -n | grep -E '^ *[1-9]'
    done
    echo 'input { node, graph } output { edge, digraph } edge when p(node) > 1/2 digraph otherwise' |
        "$FREQC" explain - --dot | dot -Tsvg >"$SCRATCH/picture.svg"
    grep -q '>digraph</text>' "$SCRATCH/picture.svg"
}
check "Graphviz reads the diagrams, with names that are its keywords" draws

simulates() {
    local json
    json=$("$FREQC" sim "$VOTE" --graph links:0-1,1-2,3-4 --values favour,abstain,favour,against,against --json)
    equals '[5,3,2,"accepted","accepted",true,true]' \
        "$(jq -c '[.nodes, .links, .components, .output, .expected, .correct, .bytes == 3 * .messages]' <<<"$json")"
    # A tracker on a line of 3: two rounds a hop; four first messages, then a restart and the new
    # estimate on each of three ports, of which the middle node's two had said 0.
    json=$("$FREQC" sim specs/detection.freq --graph line:3 --values something,nothing,nothing --json)
    equals '[4,5,10,10]' "$(jq -c '[.rounds, .quiet, .messages, .bytes]' <<<"$json")"
    fails 0 "on every node, which is right" "$FREQC" sim "$VOTE" --graph line:1 --random
    fails 3 "not yet at rest" "$FREQC" sim "$VOTE" --graph line:99 --counts favour=50,against=49 --max-rounds 5
    fails 1 "limit on a node's degree is 16000" "$FREQC" sim "$VOTE" --graph star:16002 --random
    fails 2 "once at each end" "$FREQC" sim "$VOTE" --graph ports:1,2/0/1 --random
}
check "sim reports each part, its rounds and its messages" simulates

verifies() {
    fails 0 "The table is proved" "$FREQC" verify "$VOTE" --nodes 3
    fails 0 "270  all             all" "$FREQC" verify "$VOTE" --nodes 3 --engine paper
    fails 0 "sampled" "$FREQC" verify specs/median.freq --runs 10
}
check "verify says what it covered" verifies

readme_runs() {
    local commands
    commands=$(grep '^build/freqc ' README.md | sed 's/ verify .*\.freq/& --nodes 2/')
    mkdir "$SCRATCH/readme"
    ln -s "$PWD/build" "$PWD/specs" "$SCRATCH/readme"
    cd "$SCRATCH/readme"
    bash -ec "$commands"
    [[ -s run.html && -s out/heat.c ]]
}
check "the README's commands run" readme_runs
