#!/usr/bin/env bash
# size.sh SPEC...: prints what each costs on each target, and fails where the vote is over a limit.
# docs/firmware.md states the method.
set -euo pipefail
source tests/harness/tap.sh
source tests/firmware/targets.sh

declare -A LIMITS=(
    [abstention rounds avr flash]=1536 [abstention rounds cortex-m0 flash]=1024
    [abstention rounds avr ram]=24 [abstention rounds cortex-m0 ram]=24
    [abstention rounds avr worst]=1000
    [abstention link avr flash]=5120 [abstention link cortex-m0 flash]=3584
    [abstention link avr ram]=160 [abstention link cortex-m0 ram]=160
)
declare -A OBJDUMP=([avr]=avr-objdump [cortex-m0]=arm-none-eabi-objdump [rv32]=llvm-objdump)
FORMAT='%-18s %-7s %-10s %6s %5s %6s %7s %7s\n'
status=0

# roots LAYER COMMON: the symbols that a user of this layer may need.
roots() {
    if [[ $1 == rounds ]]; then
        nm -jg --defined-only "$SCRATCH/avr.o" | grep -v '^vote_link_'
    else
        nm -jg --defined-only "$2"/freqc_link*.o && echo vote_link_engine
    fi
}

# measure NAME LAYER TARGET
measure() {
    local target=$3 image=$SCRATCH/image.elf common keep report used figure limit defines=()
    local -A figures
    common=$(common_objects "$target")
    mapfile -t keep < <(roots "$2" "$common")
    # shellcheck disable=SC2046 # one flag or none
    compile "$target" -nostdlib -o "$image" "-Wl,--emit-relocs,-e,${keep[0]}" "${keep[@]/#/-Wl,-u,}" \
        "$SCRATCH/$target.o" "$common"/freqc_*.o $(support_library "$target")
    figures[flash]=$(size -A "$image" | awk '/^\.(text|s?rodata|s?data)/ { n += $2 } END { print n }')
    nm -nS "$image" >"$SCRATCH/symbols"
    figures[stack]=$("${OBJDUMP[$target]}" -dr --no-show-raw-insn "$image" |
        awk -v return_bytes="$([[ $target == avr ]] && echo 2)" -f "$RIG/stack.awk" \
            "$SCRATCH/$target.su" "$common"/freqc_*.su "$SCRATCH/symbols" -)

    [[ $2 == rounds ]] || defines=(-DLINK)
    link_image "${target/avr/avr-roomy}" "$image" "${defines[@]}" -I"$SCRATCH/vote" \
        "$RIG/workload.c" "$SCRATCH/${target/avr/avr-roomy}.o"
    report=$(run_image "${target/avr/avr-roomy}" "$image")
    for figure in ram mean worst; do
        figures[$figure]=$(reported "$figure" "$report")
    done
    # shellcheck disable=SC2059 # the format is a constant
    printf "$FORMAT" "$@" "${figures[flash]}" "${figures[ram]}" "${figures[stack]}" \
        "${figures[mean]}" "${figures[worst]}"

    used=$(reported stack "$report")
    if ((used > figures[stack])); then
        echo "FAIL: the run used $used bytes of stack, so that bound is wrong"
        status=1
    fi
    for figure in "${!figures[@]}"; do
        limit=${LIMITS[$* $figure]:-}
        if [[ -n $limit ]] && ((figures[$figure] > limit)); then
            echo "FAIL: $figure is ${figures[$figure]}, and the limit is $limit"
            status=1
        fi
    done
}

echo "Bytes for a node with 4 ports; cycles on AVR, and instructions elsewhere, for one round or"
echo "one pass of the link layer's loop."
echo
# shellcheck disable=SC2059
printf "$FORMAT" spec layer target flash RAM stack mean worst
for spec in "$@"; do
    "$FREQC" build "$spec" --name vote -o "$SCRATCH/vote"
    for target in avr avr-roomy cortex-m0 rv32; do
        compile "$target" -fstack-usage -c "$SCRATCH/vote/vote.c" -o "$SCRATCH/$target.o"
    done
    for target in avr cortex-m0 rv32; do
        measure "$(basename "$spec" .freq)" rounds "$target"
        measure "$(basename "$spec" .freq)" link "$target"
    done
done
exit "$status"
