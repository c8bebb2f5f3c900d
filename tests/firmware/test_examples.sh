#!/usr/bin/env bash
# The example node, built by its own Makefile, runs on emulated boards that are wired together.
source tests/harness/tap.sh
source tests/firmware/targets.sh

OUT=$SCRATCH/out
NETWORK=build/release/tests/firmware/avr_network
YES=1 NO=2 TIE=3

check "the examples build with no warning" make -s -C "$PORTS" FREQC="$FREQC" OUT="$OUT" \
    CFLAGS="-Os ${STRICT[*]}" CPPFLAGS=-DBOARD_TIMER_HZ=10000000

# A tie shows any vote that is lost or counted twice.
check "ATmega328Ps in a ring agree, also after a reset, a new vote, a cut and on bad wires" \
    "$NETWORK" "$OUT/atmega328p.elf" 4 <<END
wire 0 1 1 0
wire 1 1 2 0
wire 2 1 3 0
wire 3 1 0 0
switches 0 $YES
switches 1 $YES
switches 2 $NO
switches 3 $NO
expect $TIE 3000
reset 1
expect $TIE 3000
switches 2 0
expect $YES 500
damage 3
switches 0 $NO
expect $NO 3000
reset 3
switches 2 $YES
expect $TIE 5000
damage 0
cut 0 1
switches 1 0
expect $NO 7000
END

check "in a line, the vote at one end lights the other" "$NETWORK" "$OUT/atmega328p.elf" 3 <<END
wire 0 0 1 0
wire 1 1 2 1
switches 0 $NO
expect $NO 3000
END

check "with no wire they do not agree" fails 1 "the lamps show 2 3" \
    "$NETWORK" "$OUT/atmega328p.elf" 2 <<<"switches 0 $NO"$'\n'"expect $NO 2000"

# last_write LOG OFFSET: the last value that a board wrote to that GPIO register.
last_write() {
    grep -E "offset $2 value 0x[0-9a-f]+$" "$SCRATCH/$1.log" | tail -n 1 | awk '{ print $NF }'
}

# await LAMPS: until the host, the HiFive1 and the micro:bit all show them.
await() {
    local deadline=$((SECONDS + 60)) hifive microbit shown
    while ((SECONDS < deadline)); do
        sleep 0.2
        hifive=$(last_write hifive1 0xc || true) microbit=$(last_write microbit 0x504 || true)
        shown="$(tail -n 1 "$SCRATCH/host.log") $((hifive >> 19 & 1 | hifive >> 21 & 2))"
        shown+=" $((microbit >> 13 & 3))"
        [[ $shown != "$1 $1 $1" ]] || return 0
    done
    equals "$1 $1 $1" "$shown"
}

# emulate BOARD QEMU_COMMAND...
emulate() {
    timeout 150 "${@:2}" -nic none -display none -monitor none -kernel "$OUT/$1.elf" \
        -D "$SCRATCH/$1.log" &
    STARTED+=($!)
}

# The boards abstain, so what they show has come from the host, through two instruction sets.
mixed_line() {
    STARTED=()
    trap 'kill "${STARTED[@]}"' EXIT
    compile host -D_DEFAULT_SOURCE -I"$OUT/vote" "$PORTS/serial_node.c" "$RIG/host_board.c" \
        "$OUT"/vote/*.c -o "$SCRATCH/host"
    mkfifo "$SCRATCH"/{near,far}.{in,out}
    ln -s far.in "$SCRATCH/end.out"
    ln -s far.out "$SCRATCH/end.in"
    echo $YES >"$SCRATCH/switches"
    SWITCHES=$SCRATCH/switches timeout 150 "$SCRATCH/host" 0<>"$SCRATCH/near.out" \
        1<>"$SCRATCH/near.in" 2>"$SCRATCH/host.log" &
    STARTED+=($!)
    emulate hifive1 qemu-system-riscv32 -M sifive_e,revb=true -d trace:sifive_gpio_write \
        -serial "pipe:$SCRATCH/near" -serial "pipe:$SCRATCH/far"
    emulate microbit qemu-system-arm -M microbit -d trace:nrf51_gpio_write \
        -serial "pipe:$SCRATCH/end"
    await $YES
    echo $NO >"$SCRATCH/switches"
    await $NO
}
check "a line of the host, an RV32 board and a Cortex-M0 board agrees" mixed_line

# same_bytes SPEC
same_bytes() {
    local expected digest
    "$FREQC" build "$1" --name vote -o "$SCRATCH/vote"
    for target in host avr cortex-m0 rv32; do
        link_image "$target" "$SCRATCH/workload" -DLINK -I"$SCRATCH/vote" "$RIG/workload.c" \
            "$SCRATCH/vote/vote.c"
        run_image "$target" "$SCRATCH/workload" >"$SCRATCH/report"
        digest=$(reported digest "$(<"$SCRATCH/report")")
        equals "${expected:=$digest}" "$digest"
    done
}
check "the link layer sends the same frames on every target" same_bytes specs/abstention.freq
check "also with the longer check" same_bytes specs/heat.freq

check "the vote is within its limits of flash, RAM and cycles" "$RIG/size.sh" specs/abstention.freq
