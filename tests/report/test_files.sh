#!/usr/bin/env bash
# The trace, progress, and what --report and --trace do to the files around them.
# shellcheck source=tests/harness/tap.sh
source tests/harness/tap.sh

SPEC=$PWD/specs/majority.freq
AVERAGE=$PWD/specs/average.freq
# Minutes of work, for tests that must not wait for it.
ENDLESS=("$SPEC" --graph line:20001 --counts 'yes=10001,no=10000' --place ordered --engine paper)

vote() {
    "$FREQC" sim "$SPEC" --graph line:3 --values yes,no,yes "$@"
}

in_new_folder() {
    cd "$(mktemp -d -p "$SCRATCH")" && "$@"
}

trace_follows_the_run() {
    local rounds
    rounds=$(vote --trace t.csv --json | jq .rounds)
    equals 'time,event,node,input,output,right,peer
0,start,0,yes,accepted,true,
0,start,1,no,rejected,false,
0,start,2,yes,accepted,true,' "$(head -n 4 t.csv)"
    equals "$rounds" "$(tail -n 1 t.csv | cut -d, -f1)"
    equals '0 3' "$(awk -F, 'NR > 1 { repeats += last[$3] == $5; last[$3] = $5 }
        END { for (node in last) right += last[node] == "accepted"; print repeats, right }' t.csv)"
}

trace_shows_faults() {
    printf '%s\n' '900 cut 0 1' '1000 kill 2' '2000 link 0 1' '3000 reboot 2' >events
    vote --events events --trace t.csv
    equals '900,link_down,0,,,,1
1000,down,2,,,,
2000,link_up,0,,,,1
3000,up,2,yes,accepted,true,' "$(grep -v -e start -e change -e time t.csv)"
}

trace_cells_stay_text() {
    printf '%s\n' source,target '=1+1,@sum' '@sum,"a,""b"""' '=1+1,-2+3' "-2+3,-5" "-5,+x" >g.csv
    "$FREQC" sim "$AVERAGE" --graph g.csv --values 1,1,1,1,1,1 --trace t.csv
    equals "'=1+1
'@sum
\"a,\"\"b\"\"\"
'-2+3
-5
'+x" "$(sed -n 's/^0,start,\(.*\),1,.*,[a-z]*,$/\1/p' t.csv | sed 's/,1$//')"
    "$FREQC" sim "$AVERAGE" --graph line:2 --values 1,2 --trace t.csv
    grep -F ',"(1,2)",true,' t.csv
}

watching_changes_nothing() {
    local words=(sim "$AVERAGE" --graph tree:400 --random --json)
    equals "$("$FREQC" "${words[@]}")" "$("$FREQC" "${words[@]}" --report a.html --trace t.csv)"
    "$FREQC" "${words[@]}" --report b.html
    cmp a.html b.html
}

bad_paths_fail_first() {
    local flag
    mkdir folder
    for flag in --report --trace; do
        fails 1 'cannot write no/a: No such file' timeout 20 "$FREQC" sim "${ENDLESS[@]}" $flag no/a
        fails 1 'cannot write folder: Is a directory' vote $flag folder
        fails 1 'cannot write new/: Is a directory' vote $flag new/
        fails 1 'its name is empty' vote $flag ''
        fails 1 'cannot write /dev/full' vote $flag /dev/full
    done
    fails 1 'two outputs have that name' vote --report a --trace ./a
    fails 1 'two outputs have that name' vote --report - --trace -
    equals folder "$(ls -A)"
}

inputs_are_never_replaced() {
    cp "$SPEC" s.freq
    echo '0 1' >g.txt
    ln -s g.txt link
    fails 1 'this command reads that file' "$FREQC" sim s.freq --graph g.txt --random --trace link
    fails 1 'this command reads that file' "$FREQC" sim s.freq --graph g.txt --random --report s.freq
    cmp "$SPEC" s.freq
    equals '0 1' "$(cat g.txt)"
}

failed_runs_leave_files() {
    echo old | tee r.html >t.csv
    local files=(--report r.html --trace t.csv)
    fails 1 missing "$FREQC" sim "$SPEC" --graph missing.txt --random "${files[@]}"
    fails 2 'up to 100000 nodes' "$FREQC" sim "$SPEC" --graph line:100001 --random "${files[@]}"
    fails 1 /dev/full vote --report r.html --trace /dev/full
    fails 124 '' timeout 0.3 "$FREQC" sim "${ENDLESS[@]}" "${files[@]}"
    equals 'r.html t.csv old old' "$({ ls -A && cat r.html t.csv; } | xargs)"
}

links_modes_and_pipes_are_kept() {
    echo old >t.csv
    chmod 640 t.csv
    ln -s t.csv link
    vote --trace link >summary
    equals '640 t.csv' "$(stat -c %a t.csv) $(readlink link)"
    equals "$(cat t.csv summary)" "$(vote --trace -)"
    vote --trace /dev/stdout >both
    equals "$(cat t.csv summary)" "$(cat both)"
}

on_terminal() {
    TERM=xterm script -qec "$(printf '%q ' "$@")" /dev/null </dev/null || true
}

progress_is_for_terminals() {
    local seconds line='round [0-9]+: [0-9]+ of 20001 right'
    for seconds in 1 4 16; do # a busy machine may be slow to start
        on_terminal timeout --foreground $seconds "$FREQC" sim "${ENDLESS[@]}" >shown
        if grep -q -E "$line" shown; then
            break
        fi
    done
    grep -q -E "$line" shown
    timeout $seconds "$FREQC" sim "${ENDLESS[@]}" 2>piped || true
    equals '' "$(cat piped)"
}

check 'the trace follows the run' in_new_folder trace_follows_the_run
check 'the trace shows faults' in_new_folder trace_shows_faults
check "the trace's cells stay text" in_new_folder trace_cells_stay_text
check 'watching changes nothing, and a report repeats exactly' in_new_folder watching_changes_nothing
check 'bad paths fail before the run' in_new_folder bad_paths_fail_first
check 'inputs are never replaced' in_new_folder inputs_are_never_replaced
check 'failed runs leave earlier files' in_new_folder failed_runs_leave_files
check 'links, modes and pipes are kept' in_new_folder links_modes_and_pipes_are_kept
check 'progress is for terminals' in_new_folder progress_is_for_terminals
