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
SOURCES=("$OUT"/*.c runtime/*.c)

for compiler in gcc clang "avr-gcc -mmcu=atmega328p"; do
    for sign in signed unsigned; do
        # shellcheck disable=SC2086 # a compiler and its flag
        check "$compiler has no warning as C99, with $sign char" $compiler "${STRICT[@]}" -Wvla \
            "-f$sign-char" -fsyntax-only -Iruntime -I"$OUT" "${SOURCES[@]}" "$SCRATCH/headers.c"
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

# The compilers' own routines for integers: multiplication, division, shifts and switches.
INTEGER_HELPERS='^__(aeabi_(u?idiv(mod)?|u?ldivmod|lmul|llsl|llsr|lasr|u?lcmp)|gnu_thumb1_case_.*'
INTEGER_HELPERS+='|[a-z]+(qi|hi|si|di)[0-9](_s8)?|tablejump2__|prologue_saves__|epilogue_restores__)$'

# needs_nothing TARGET OPTIMIZATION SOURCE...
needs_nothing() {
    local folder=$SCRATCH/$1$2 source
    mkdir "$folder"
    for source in "${@:3}"; do
        compile "$1" "$2" -DFREQC_SELF_TEST_NO_MAIN -fstack-usage -c "$source" \
            -o "$folder/$(basename "$source" .c).o"
    done
    equals "" "$(comm -23 <(llvm-nm -ju "$folder"/*.o | sort -u) <(llvm-nm -jgU "$folder"/*.o | sort -u) |
        grep -Ev "$INTEGER_HELPERS|:$|^$")"
    # On AVR, constants that are not in flash are copied to RAM.
    local in_ram='s?data|s?bss'
    [[ $1 != avr ]] || in_ram+='|rodata'
    equals "" "$(llvm-size -A "$folder"/*.o | grep -E "^\.($in_ram)" | awk '$2 != 0')"
    equals "" "$(grep -hv 'static$' "$folder"/*.su)"
}
for target in avr cortex-m0 rv32; do
    check "on $target there is no C library, float, variable or growing frame" \
        needs_nothing "$target" -Os "${SOURCES[@]}"
done
check "nor with -O2" needs_nothing cortex-m0 -O2 "$OUT"/{abstention,heat_paper}.c runtime/*.c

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
    fails 0 port_of llvm-nm "$SCRATCH/manual.o"
}
check "the C in docs/firmware.md compiles" manual_compiles
