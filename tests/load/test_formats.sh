#!/usr/bin/env bash
# One small site, saved in every format, gives one result through `freqc sim`.
source tests/harness/tap.sh

NETWORKS=tests/load/networks
INPUTS=tests/load/inputs
cat >"$SCRATCH/vote.freq" <<'END'
input { no, yes }
output { other, three_of_five }
three_of_five when p(yes) == 3/5
other otherwise
END
echo 'input -400..2200 output = interval(mean(x))' >"$SCRATCH/mean.freq"

summary() {
    "$FREQC" sim "$@" --json | jq -r '"\(.nodes) \(.links) \(.components) \(.output)"'
}

reads_site() {
    equals '5 5 1 three_of_five' "$(summary "$SCRATCH/vote.freq" --graph "$NETWORKS/$1" "${@:2}")"
}

for file in site.edges site.edgelist links.csv site.gml site.graphml site.net matrix.net site.dot \
    site.mtx; do
    check "$file" reads_site "$file" --inputs "$INPUTS/votes.csv"
done
for file in site.gml site.graphml site.net site.dot; do
    check "the attribute in $file" reads_site "$file" --attribute vote
done
for file in positions.csv positions.txt earth.csv; do
    check "$file" reads_site "$file" --range 2.5 --inputs "$INPUTS/votes.txt"
done
check heard.txt reads_site heard.txt --min-quality 0.5 --inputs "$INPUTS/votes.txt"
check site.g6 reads_site site.g6 --values yes,no,yes,yes,no
check "inputs by label" reads_site site.gml --inputs "$INPUTS/labelled.csv"

scales_readings() {
    equals '5 5 1 1123' "$(summary "$SCRATCH/mean.freq" --graph - --inputs "$INPUTS/readings.csv" \
        --column temperature --scale 100 <"$NETWORKS/site.edges")"
}
check "scaled readings, on a network from standard input" scales_readings

names_the_missing_program() {
    fails 1 'package graphviz' env PATH=/nonexistent "$FREQC" sim "$SCRATCH/vote.freq" \
        --graph "$NETWORKS/site.dot" --random
}
check "DOT without Graphviz" names_the_missing_program

igraph_stays_silent() {
    echo '<graphml><graph><node id="a"></graph>' >"$SCRATCH/cut.graphml"
    fails 1 error: "$FREQC" sim "$SCRATCH/vote.freq" --graph "$SCRATCH/cut.graphml" --random
    equals 1 "$("$FREQC" sim "$SCRATCH/vote.freq" --graph "$SCRATCH/cut.graphml" --random 2>&1 |
        grep -vc ' | ')"
}
check "a damaged file gets one message" igraph_stays_silent

refuses_a_huge_file_unread() {
    truncate -s 100G "$SCRATCH/huge.csv"
    fails 1 '512 MiB' "$FREQC" sim "$SCRATCH/vote.freq" --graph "$SCRATCH/huge.csv" --random
}
check "a file past the size limit" refuses_a_huge_file_unread
