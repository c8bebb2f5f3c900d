#!/usr/bin/env bash
# Generated censuses build with no warning, and on chips with a 16-bit int they send the host's bytes.
source tests/firmware/self_tests.sh

SPREAD=tests/census/spread.freq

# holds SPEC_TEXT FLAG...
holds() {
    echo "$1" >"$SCRATCH/case.freq"
    passes_on avr "$SCRATCH/case.freq" --engine census "${@:2}"
}

check "frequencies" passes_on "avr cortex-m0" specs/frequencies.freq
check "polynomial rules" passes_on "avr rv32" "$SPREAD" --engine census
for most in 255 65536 4294967295; do
    check "counters for $most nodes" passes_on avr "$SPREAD" --engine census --max-nodes $most
done
check "sums that fill their bytes" holds "input 0..21845 output = floor(mean(x) / 9000)" \
    --max-nodes 3 --stamp-bits 8
check "weights of 32 bits" holds \
    "input { a, b, c } output { f, t } t when (4294967295*p(a) + p(b))^2 > 10^18; f otherwise" \
    --stamp-bits 32

builds_cleanly() {
    local spec compiler
    for spec in "$SPREAD" specs/runner_up.freq specs/average.freq; do
        "$FREQC" build "$spec" --engine census -o "$SCRATCH/clean"
    done
    echo 'input 0..9 output = max' | "$FREQC" build - --engine census -o "$SCRATCH/clean"
    for compiler in gcc clang "avr-gcc -mmcu=atmega328p"; do
        $compiler "${STRICT[@]}" -Wvla -fsyntax-only -Iruntime "$SCRATCH"/clean/*.c
    done
    printf '#include "%s"\n' "$SCRATCH"/clean/*.h >"$SCRATCH/headers.cpp"
    for compiler in g++ clang++; do
        $compiler -std=c++11 "${STRICT[@]:1}" -fsyntax-only -Iruntime "$SCRATCH/headers.cpp"
    done
}
check "every kind of output builds as C99, and its header as C++" builds_cleanly
