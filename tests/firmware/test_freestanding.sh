#!/usr/bin/env bash
# Generated code and the runtime build cleanly everywhere, and need no library and no RAM.
source tests/harness/tap.sh
source tests/firmware/targets.sh

OUT=$SCRATCH/out
for spec in specs/*.freq; do
    "$FREQC" build "$spec" -o "$OUT"
done
"$FREQC" build specs/heat.freq --engine paper --name heat_paper -o "$OUT"
"$FREQC" build specs/average.freq --charge-bits 32 --name average_wide --self-test -o "$OUT"
for header in runtime/*.h "$OUT"/*.h; do
    echo "#include \"${header##*/}\""
done >"$SCRATCH/headers.c"
for source in "$OUT"/*.c; do
    echo "#include \"${source##*/}\""
done | cat "$SCRATCH/headers.c" - >"$SCRATCH/everything.c"

for compiler in gcc clang "avr-gcc -mmcu=atmega328p"; do
    for sign in signed unsigned; do
        # shellcheck disable=SC2086 # a compiler and its flag
        check "$compiler has no warning as C99, with $sign char" $compiler "${STRICT[@]}" -Wvla \
            "-f$sign-char" -fsyntax-only -Iruntime -I"$OUT" runtime/*.c "$SCRATCH/everything.c"
    done
done

for compiler in g++ clang++ "avr-g++ -mmcu=atmega328p"; do
    # shellcheck disable=SC2086
    check "$compiler takes the headers as C++" $compiler -std=c++11 "${STRICT[@]:1}" \
        -fsyntax-only -Iruntime -I"$OUT" -x c++ "$SCRATCH/headers.c"
done

each_header_stands_alone() {
    for header in runtime/*.h; do
        echo "#include \"${header##*/}\"" | gcc "${STRICT[@]}" -fsyntax-only -Iruntime -x c -
    done
}
check "each header stands alone" each_header_stands_alone

only_freestanding_headers() {
    equals "stdbool.h stddef.h stdint.h" \
        "$(sed -n 's/^#include <\(.*\)>/\1/p' runtime/*.[ch] | sort -u | xargs)"
}
check "the runtime includes only freestanding headers" only_freestanding_headers

# Each example's own code is checked so on AVR and Cortex-M0, with its self-test.
for target in avr cortex-m0 rv32; do
    check "on $target the runtime needs no C library, float, variable or growing frame" \
        needs_nothing "$target" -Os "$OUT"/{average_wide*,frequencies}.c runtime/*.c
done
check "nor with -O2" needs_nothing cortex-m0 -O2 "$OUT/heat_paper.c" runtime/*.c

unoptimized() {
    rm -rf "$SCRATCH/debug"
    "$FREQC" build specs/heat.freq --name vote --self-test -o "$SCRATCH/debug"
    for target in avr cortex-m0; do
        link_image "$target" "$SCRATCH/debug.elf" -O0 -funsigned-char -Dmain=rig_main \
            "$SCRATCH"/debug/*.c
        run_image "$target" "$SCRATCH/debug.elf"
    done
}
check "an unoptimized build links and passes its self-test" unoptimized

refuses_other_format() {
    "$FREQC" build specs/majority.freq --with-runtime -o "$SCRATCH/format"
    sed -i -E "s/(define FREQC_$1) .*/\1 $2/" "$SCRATCH/format/freqc_base.h"
    fails 1 "which this freqc runtime cannot read" cc -fsyntax-only "$SCRATCH/format/majority.c"
}
check "generated code refuses a runtime that is too old" refuses_other_format TABLE_FORMAT 0
check "and one that has dropped its format" refuses_other_format OLDEST_TABLE_FORMAT 99

manual_compiles() {
    "$FREQC" build specs/abstention.freq --name vote --self-test -o "$SCRATCH/manual"
    awk '/^```/ { inside = $0 == "```c"; next } inside' docs/firmware.md >"$SCRATCH/manual.c"
    compile avr -c -I"$SCRATCH/manual" "$SCRATCH/manual.c" -o "$SCRATCH/manual.o"
    fails 0 port_of nm "$SCRATCH/manual.o"
}
check "the C in docs/firmware.md compiles" manual_compiles
