#!/usr/bin/env bash
# The fault flags of `freqc sim`, and its event files.
. tests/harness/tap.sh

cat >"$SCRATCH/vote.freq" <<'END'
input { no, blank, yes } output { lost, tie, won }
won when p(yes) > p(no); lost when p(yes) < p(no); tie otherwise
END

sim() {
    "$FREQC" sim "$SCRATCH/vote.freq" --graph ring:6 --values yes,yes,no,no,no,no "$@"
}

# ends EXPECTED EVENTS: the nodes, links, parts and output after a lossy run with those lines.
ends() {
    printf '%b' "$2" >"$SCRATCH/events"
    equals "$1" "$(sim --loss 0.2 --events "$SCRATCH/events" --json |
        jq -j 'select(.correct) | "\(.nodes) \(.links) \(.components) \(.output)"')"
}

refuses() {
    printf '%b' "$2" >"$SCRATCH/events"
    fails 1 "$1" sim --events "$SCRATCH/events"
}

events_change_the_network() {
    ends "6 6 1 tie" "3000 input 2 yes"
    ends "4 3 1 tie" "900 kill 2\n900 kill 3"
    ends "6 6 1 tie" "900 kill 2\n950 input 2 yes\n30000 reboot 2"
    ends "6 4 2 lost" "900 cut 1 2\n900 mute 0 5"
    ends "6 6 1 lost" "900 cut 1 2\n900 mute 0 5\n30000 link 5 0\n30000 link 0 3"
    ends "5 3 2 won" "$(cat tests/link/stormy.events)"
}

event_files_may_come_from_a_spreadsheet() {
    ends "5 4 1 tie" '\xef\xbb\xbfms,event,node,value\r\n2000.0,Kill,3,\r\n1000,"input",4,blank\r\n'
}

bad_event_files_are_explained() {
    refuses "events:2:1: error: an event starts with its time" "5 kill 1\n1.5s kill 2"
    refuses "an event starts with its time" "1.000 kill 2"
    refuses "did you mean \`reboot\`" "5 rebot 1"
    refuses "written \`MS cut A B\`" "5 cut 1"
    refuses "no node \`6\`" "5 kill 6"
    refuses "lists no events" ""
    refuses "lists no events" "ms,event,node,value\n"
    refuses "maybe" "5 input 1 maybe"
    refuses "a link joins two nodes" "5 link 1 1"
    refuses "no link between these nodes at that time" "9 link 0 3\n5 cut 3 0"
    refuses "no node alive" "$(printf '1 kill %s\n' 0 1 2 3 4 5)"
    fails 1 "nowhere" sim --events "$SCRATCH/nowhere"
}

bad_flags_are_explained() {
    fails 2 "--loss takes a share" sim --loss 1
    fails 2 "--loss takes a share" sim --loss 30
    fails 2 "--corrupt takes a share" sim --corrupt nan
    fails 2 "--duplicate takes a share" sim --duplicate ''
    fails 2 "--delay takes" sim --delay 20..5
    fails 2 "--delay takes" sim --delay ''
    fails 2 "--max-time" sim --loss 0 --max-rounds 5
    fails 3 "not yet at rest" sim --loss 99% --max-time 2000
}

a_seed_names_one_run() {
    local flags=(--loss 30% --duplicate 0.1 --corrupt 0.1 --refresh 60 --delay 1..30 --json)
    equals "$(sim "${flags[@]}" --seed 7)" "$(sim "${flags[@]}" --seed 7)"
    [[ $(sim "${flags[@]}" --seed 7) != "$(sim "${flags[@]}" --seed 8)" ]]
    sim "${flags[@]}" | jq -e '.correct and .rejected.check > 0 and .time_ms <= .quiet_ms and
        .bytes > 5 * .frames and .bytes < 8 * .frames and .messages == .frames and
        .rounds > 0 and .rounds <= .quiet and .quiet < .quiet_ms'
}

every_engine_runs() {
    local engine
    for engine in cancel paper census; do
        sim --engine "$engine" --heartbeat 0 --delay 0 --events tests/link/stormy.events |
            grep -F "4 nodes, with 0: won on every node"
    done
}

check "events change the network and the answer" events_change_the_network
check "event files may come from a spreadsheet" event_files_may_come_from_a_spreadsheet
check "bad event files are explained" bad_event_files_are_explained
check "bad flags are explained" bad_flags_are_explained
check "a seed names one run" a_seed_names_one_run
check "every engine runs under the link layer" every_engine_runs
