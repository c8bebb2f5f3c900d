#!/usr/bin/env bash
# Ranges, weights and tables at the sizes where a byte or a 16-bit int overflows. All run on
# AVR. On Cortex-M0, whose int is the host's, only those on either side of a table's widths do.
source tests/firmware/self_tests.sh

SPEC=$SCRATCH/case.freq

# holds SPEC_TEXT FLAG...
holds() {
    echo "$1" >"$SPEC"
    passes_on "${TARGETS:-avr}" "$SPEC" "${@:2}"
}

weighted() {
    echo "input { a, b, c } output { no, yes } yes when $1 * p(c) > $2 * p(a) + p(b) no otherwise"
}

for top in 254 255 256 65534 65535 65536; do
    check "the maximum of 0..$top" holds "input 0..$top output = max"
done
for top in 255 256 65535 65536; do
    TARGETS="avr cortex-m0" check "a mean over 0..$top" holds \
        "input 0..$top output { low, high } high when mean(x) > 100 and p(x >= $top) < 1/2 low otherwise"
done
for weight in 127 128 255 256 32767 32768 65535 65536; do
    check "weights of $weight" holds "$(weighted "$weight" $((weight - 1)))"
done
check "16-bit charges that fill up" holds "$(weighted 32767 32766)" --charge-bits 16
check "8-bit charges that fill up" holds "$(weighted 256 255)" --charge-bits 8
TARGETS="avr cortex-m0" check "weights of 31 bits" holds "$(weighted 2147483647 2147483646)"
check "the least of a range below zero" holds "input -65536..-32768 output = min"
for top in 252 253 65532 65533; do
    check "piles of up to $top pebbles" holds \
        "input 0..$top output { low, high } high when mean(x) > 9 low otherwise" --engine paper
done

has_rows() {
    holds "input 0..$1 output = median"
    grep -q "\.row_count = $1,$" "$OUT/vote.c"
}
for rows in 255 256; do
    TARGETS="avr cortex-m0" check "a table of $rows rows" has_rows "$rows"
done
check "a list of 257 weights, past 16 bits" holds \
    "input 0..256 output { low, high } high when mean(x^2) > 9000 low otherwise"

far_flash() {
    generate specs/subsets.freq
    for part in 1 2 3; do
        echo "const char filler${part}[30000] __attribute__((progmem)) = {1};"
    done >"$SCRATCH/filler.c"
    run_self_test avr-large "$SCRATCH/filler.c" -Wl,-u,filler1,-u,filler2,-u,filler3
}
check "tables are found behind 90 KB of other constants" far_flash

too_large() {
    echo "input 0..16383 output { low, high } high when mean(x^2) > 9000 low otherwise" >"$SPEC"
    passes_on cortex-m0 "$SPEC"
    fails 1 "too many for this processor" compile avr-large -c "$OUT/vote.c" -o /dev/null
}
check "tables that 16 bits cannot address are refused there" too_large
