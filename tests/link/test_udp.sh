#!/usr/bin/env bash
# Twenty processes on loopback, in a ring with a few chords, agree on a mean while some are killed,
# restarted, frozen and given new inputs.
. tests/harness/tap.sh

NODES=20
NODE=$SCRATCH/udp_node
# Addresses of this run's own, so that two runs on one machine cannot meet.
SUBNET=127.$((1 + RANDOM % 254)).$((RANDOM % 256))
UDP_PORT=$((20000 + RANDOM % 10000))
declare -a pids inputs

stop_all() {
    ((${#pids[@]} == 0)) || kill -KILL "${pids[@]}"
    wait
}

address() {
    echo "$SUBNET.$(($1 % NODES + 1)):$UDP_PORT"
}

build() {
    echo 'input -1000..1000 output = floor(mean(x))' >"$SCRATCH/mean.freq"
    "$FREQC" build "$SCRATCH/mean.freq" --name vote --with-runtime -o "$SCRATCH/out"
    cc -O1 -Wall -Wextra -Wconversion -Werror -I"$SCRATCH/out" "$SCRATCH"/out/*.c \
        runtime/ports/posix/*.c -o "$NODE"
}

# start NODE INPUT
start() {
    local neighbours=("$(address $(($1 + 1)))" "$(address $(($1 + NODES - 1)))")
    (($1 % 5 != 0)) || neighbours+=("$(address $(($1 + NODES / 2)))")
    [[ -p $SCRATCH/in$1 ]] || mkfifo "$SCRATCH/in$1"
    "$NODE" -r 20 -l 200 -b 100 -m 8 "$(address "$1")" "$2" "${neighbours[@]}" \
        <>"$SCRATCH/in$1" >"$SCRATCH/out$1" &
    pids[$1]=$!
    inputs[$1]=$2
}

stop() {
    kill -KILL "${pids[$1]}"
    wait "${pids[$1]}" || true
    unset "pids[$1]" "inputs[$1]"
}

set_input() {
    echo "$2" >"$SCRATCH/in$1"
    inputs[$1]=$2
}

# The nodes that run must all show their mean, five times in a row.
agree() {
    local sum=0 node streak=0 logs=() shown deadline=$((SECONDS + 60))
    for node in "${!inputs[@]}"; do
        sum=$((sum + inputs[node] + 1000))
        logs+=("$SCRATCH/out$node")
    done
    while ((streak < 5)); do
        sleep 0.1
        shown=$(tail -qn 1 "${logs[@]}" | uniq -c | xargs)
        streak=$((streak + 1))
        [[ $shown == "${#logs[@]} $((sum / ${#logs[@]} - 1000))" ]] || streak=0
        ((SECONDS < deadline)) || { echo "$1: the counts and outputs are $shown" && return 1; }
    done
}

network() {
    local node
    trap stop_all EXIT
    for ((node = 0; node < NODES; node++)); do
        start "$node" $((node * 97 - 900))
    done
    agree "at first"
    set_input 3 1000
    set_input 17 -1000
    agree "after new inputs"
    stop 2
    stop 13
    agree "after two deaths"
    start 2 777
    stop 10
    start 10 -999
    set_input 0 555
    agree "after a return and a quick restart"
    local frozen=${inputs[19]}
    kill -STOP "${pids[19]}"
    unset 'inputs[19]'
    agree "while one is frozen"
    kill -CONT "${pids[19]}"
    inputs[19]=$frozen
    agree "after it thaws"
}

refuses_bad_arguments() {
    fails 2 "HOST:PORT" "$NODE" nowhere 1
    fails 2 "from 1 to 65535" "$NODE" "$SUBNET.1:65536" 1
    fails 2 "not an input of this spec" "$NODE" "$(address 0)" 1001
    fails 2 "given twice" "$NODE" "$(address 0)" -5 "$(address 1)" "$(address 1)"
    fails 2 "given twice" "$NODE" "$(address 0)" 1 "$(address 0)"
    fails 2 "above 0" "$NODE" -l 0 "$(address 0)" 1
}

check "the UDP node builds from generated code" build
check "it refuses bad arguments" refuses_bad_arguments
check "twenty UDP nodes agree through deaths, restarts and new inputs" network
