#!/usr/bin/env bash
# freqc sweep: its rows, its fits, its plot, and its parts.
# shellcheck source=tests/harness/tap.sh
source tests/harness/tap.sh

cp specs/{average,frequencies,majority}.freq "$SCRATCH"
cd "$SCRATCH" || exit
PLAN=(average.freq --families 'line,grid,tree,geometric' --sizes '5..20x2,7' --engines 'paper,cancel'
    --seeds 3)
"$FREQC" sweep "${PLAN[@]}" --jobs 1 -o whole.csv --plot whole.svg >whole.txt
for part in 1 2 3; do
    "$FREQC" sweep "${PLAN[@]}" --shard $part/3 -o "part$part.csv"
done

sweep() {
    "$FREQC" sweep "$@"
}

rows_are_what_sim_gives() {
    local graph nodes links engine seed correct settled rounds quiet messages bytes
    equals 97 "$(wc -l <whole.csv)"
    equals 'grid:3x2 grid:2x3 grid:3x3 grid:5x4' \
        "$(grep '^grid.*cancel,1,' whole.csv | cut -d, -f2 | xargs)"
    while IFS=, read -r _ graph nodes links engine seed correct settled rounds quiet messages bytes _; do
        equals "[$nodes,$links,$correct,$settled,$rounds,$quiet,$messages,$bytes]" \
            "$("$FREQC" sim average.freq --graph "$graph" --engine "$engine" --seed "$seed" --random \
                --json | jq -c '[.nodes, .links, .correct, .settled, .rounds, .quiet, .messages, .bytes]')"
    done < <(sed -n '2~7p' whole.csv)
}

jobs_do_not_matter() {
    local jobs
    for jobs in 2 7 200; do
        sweep "${PLAN[@]}" --jobs $jobs --plot jobs.svg 2>jobs.txt | cmp - whole.csv
        cmp jobs.svg whole.svg
        cmp jobs.txt whole.txt
    done
    # The census engine numbers its outputs as it meets them.
    local exact=(frequencies.freq --engine census --families 'ring,tree' --sizes 3..12)
    equals "$(sweep "${exact[@]}" --jobs 1)" "$(sweep "${exact[@]}" --jobs 5)"
}

shares_scale_with_the_size() {
    equals '3,accepted 4,rejected 10,rejected 100,accepted' \
        "$(sweep majority.freq --families ring --sizes 3,4,10,100 --seeds 1 --shares yes=51,no=49 |
            tail -n +2 | cut -d, -f3,13 | xargs)"
    equals "$("$FREQC" sim majority.freq --graph line:30 --counts no=10,yes=20 --place ordered --json |
        jq .messages)" "$(sweep majority.freq --families line --sizes 30 --seeds 1 --shares no=1,yes=2 \
        --place ordered | tail -n 1 | cut -d, -f11)"
}

# made_up NODES:ROUNDS[:CORRECT]...: a sweep's CSV with those runs.
made_up() {
    local run nodes rounds correct
    head -n 1 whole.csv
    for run in "$@"; do
        IFS=: read -r nodes rounds correct <<<"$run"
        echo "line,line:$nodes,$nodes,0,paper,1,${correct:-true},true,$rounds,0,0,$((nodes * 7)),a,a,"
    done
}

fit_of() {
    sweep --merge - -o fit.csv --plot fit.svg "$@" | tail -n 1 | xargs
}

exponents_are_fitted() {
    equals 'line paper 2..8 12.0..192.0 2.00 +- 0.00' "$(made_up 1:0 2:10 2:14 4:48 8:192 | fit_of)"
    grep -F '>2.00</tspan>' fit.svg
    # In base 10 the points are (0, 0), (1, 2) and (2, 2): slope 1, with an error of 1 / sqrt(3).
    equals 'line paper 1..100 1.0..100.0 1.00 +- 0.58' "$(made_up 1:1 10:100 100:100 | fit_of)"
    equals 'line paper 2..8 14.0..56.0 1.00' "$(made_up 2:1 8:1 | fit_of --measure bytes)"
    equals 'line paper 2..4 2.0..4.0 1.00 (without 1 size where a run did not end right)' \
        "$(made_up 2:2 4:4 8:9 8:9:false | fit_of)"
}

plots_are_well_formed() {
    local runs title='</text><script>"a" & b'
    for runs in '5:0' '5:3' '5:3 6:3' '1:1 1:0 9999999:9000000000000'; do
        # shellcheck disable=SC2086 # one word for each run
        made_up $runs | fit_of --title "$title"
        equals "$title" "$(xmllint --xpath 'string(/*/*[local-name() = "text"][1])' fit.svg)"
        fails 1 '' grep -i -w -e nan -e inf fit.svg
    done
    # A mark for each family, engine and size; two of the grids have 6 nodes.
    equals 30 "$(xmllint --xpath 'count(//*[local-name() = "title"])' whole.svg)"
}

parts_merge_to_the_same_files() {
    sweep --merge part3.csv part1.csv part2.csv -o merged.csv --plot merged.svg | cmp - whole.txt
    cmp merged.csv whole.csv
    cmp merged.svg whole.svg
    { printf '\xef\xbb\xbf' && sed 's/$/\r/' part2.csv; } >windows.csv
    sweep --merge part1.csv windows.csv part3.csv | cmp - whole.csv
    local part tiny=(majority.freq --families line --sizes 4 --seeds 1)
    for part in 1 2; do
        sweep "${tiny[@]}" --shard $part/2 >"tiny$part.csv"
    done
    equals "$(sweep "${tiny[@]}")" "$(sweep --merge tiny2.csv tiny1.csv)"
}

# refuses TEXT PART: the part does not merge with the first two.
refuses() {
    fails 1 "$1" sweep --merge part1.csv part2.csv "${@:2}" -o kept.csv
    equals old "$(cat kept.csv)"
}

bad_parts_are_named() {
    echo old >kept.csv
    refuses 'these are missing: 3'
    refuses 'part2.csv and part2.csv are both part 2' part2.csv
    refuses 'whole.csv is a whole sweep' whole.csv
    refuses 'average.freq:1:1: error: this is not the header' average.freq
    head -n -1 part3.csv >bad.csv
    refuses 'bad.csv holds 31 runs, and should hold 32' bad.csv
    sed '5s/true/false/' part3.csv >bad.csv
    refuses 'bad.csv has been altered' bad.csv
    sed '1s|2/3|3/3|' part2.csv >bad.csv
    refuses 'bad.csv has been altered' bad.csv
    sed '5s/paper/rock/' part3.csv >bad.csv
    refuses 'bad.csv:5:1: error: this is not a row' bad.csv
    sweep "${PLAN[@]}" --shard 3/4 >bad.csv
    refuses 'one of 3 parts, but bad.csv is one of 4' bad.csv
    local change
    for change in --seed=2 --max-rounds=99999 --charge-bits=8 --shares=1=1; do
        sweep "${PLAN[@]}" $change --shard 3/3 >bad.csv
        refuses 'are parts of different sweeps' bad.csv
    done
}

mpirun_spreads_a_sweep() {
    local as_user=()
    mkdir mpi
    cp "$FREQC" average.freq mpi
    if ((EUID == 0)); then # mpirun is not for root
        chmod a+x .
        chown -R nobody mpi
        as_user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
    fi
    cd mpi
    HOME=$PWD TMPDIR=$PWD "${as_user[@]}" mpirun -n 2 --oversubscribe --mca plm isolated \
        --mca oob_tcp_if_include lo ./freqc sweep "${PLAN[@]}" -o runs.csv
    sweep --merge runs.1-of-2.csv runs.2-of-2.csv | cmp - ../whole.csv
}

slurm_gives_the_rank() {
    SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3 sweep "${PLAN[@]}" -o slurm.csv
    cmp slurm.2-of-3.csv part2.csv
    # A batch script is one process, whatever it was allotted.
    SLURM_PROCID=0 SLURM_NTASKS=3 sweep "${PLAN[@]}" | cmp - whole.csv
    PMI_RANK=0 PMI_SIZE=2 fails 2 'give -o FILE.csv' sweep "${PLAN[@]}"
    PMI_RANK=0 PMI_SIZE=2 sweep "${PLAN[@]}" --shard 3/3 | cmp - part3.csv
}

wrong_runs_exit_with_3() {
    local rank short=(average.freq --families line --sizes '2,40' --seeds 2 --max-rounds 50)
    local message='2 of 4 runs did not reach the right output; the first is on a line of 40 nodes'
    fails 3 "$message" sweep "${short[@]}" -o short.csv
    equals 'true true false false' "$(tail -n +2 short.csv | cut -d, -f7 | xargs)"
    fails 3 '1 of 2 runs' sweep "${short[@]}" --shard 1/2
    for rank in 0 1; do
        PMI_RANK=$rank PMI_SIZE=2 fails 0 '1 of 2 runs' sweep "${short[@]}" -o short.csv
    done
    fails 3 "$message" sweep --merge short.?-of-2.csv
}

wrong_usage_is_explained() {
    local flags message
    while IFS='|' read -r flags message; do
        # shellcheck disable=SC2086 # one word for each flag
        fails 2 "$message" sweep majority.freq --families line --sizes 4 $flags
    done <<'END'
--families line:4|is not one of line, ring
--families line,line|twice
--families=|is not one of
--sizes 0|is not a number of nodes
--sizes 9..3|rising series
--sizes 2..8x1|rising series
--sizes 4,|is not a number of nodes
--sizes 99999999999999999999|is not a number of nodes
--sizes 1..9999999|limit of 1000000 runs
--sizes 1..2000 --seeds 2000|4000000 runs
--families complete --sizes 4,9000|past the limit
--families star --sizes 70000|links, and the limit is
--engines cancel,census --max-nodes 3|more nodes than the census
--engines cancel,quick|is not cancel, paper or census
--engines paper --engine cancel|not both
--shares yes|whole weight
--shares yes=0|above 0
--shares maybe=1|--shares:
--place ordered|goes with --shares
--shard 0/2|I from 1 to N
--shard 3/2|I from 1 to N
--shard 1/2 --plot a.svg|has no plot
--jobs 0|--jobs takes
--measure speed|--measure takes
--merge|runs nothing
END
    fails 2 'name the networks' sweep majority.freq
    fails 1 'cannot write no/a.svg' sweep "${PLAN[@]}" --plot no/a.svg
    fails 1 'this command reads that file' sweep --merge part?.csv -o part1.csv
}

check 'rows are what sim gives' rows_are_what_sim_gives
check 'the number of jobs does not matter' jobs_do_not_matter
check 'shares scale with the size' shares_scale_with_the_size
check 'exponents are fitted' exponents_are_fitted
check 'plots are well formed, and titles stay text' plots_are_well_formed
check 'parts merge to the same files' parts_merge_to_the_same_files
check 'bad parts are named' bad_parts_are_named
check 'mpirun spreads a sweep' mpirun_spreads_a_sweep
check 'Slurm gives the rank' slurm_gives_the_rank
check 'wrong runs exit with 3' wrong_runs_exit_with_3
check 'wrong usage is explained' wrong_usage_is_explained
