#!/usr/bin/env bash
# What approximations cost: table bytes, lanes and freqc's CPU time, with the two targets first.
. tests/harness/tap.sh
export LC_ALL=C
status=0

# measure NAME [MOST_BYTES MOST_LANES], with the spec on standard input.
measure() {
    local TIMEFORMAT='%3U %3S' user system bytes rows lanes verdict=
    cat >"$SCRATCH/spec.freq"
    read -r user system < <({
        time "$FREQC" explain "$SCRATCH/spec.freq" >"$SCRATCH/printed" 2>"$SCRATCH/warnings"
    } 2>&1)
    read -r lanes bytes rows < <(awk '$1 == "lanes" { lanes = $2 }
        $1 == "table" { print lanes, $2, $5 }' "$SCRATCH/printed")
    if [[ -z $rows ]] || ((bytes > ${2:-bytes} || lanes > ${3:-lanes})); then
        verdict=MISSED
        status=1
    elif (($# > 1)); then
        verdict=met
    fi
    printf '  %-36s %6d %7d %6d %7d  %s\n' "$1" "$rows" "$bytes" "$lanes" \
        $((10#${user/./} + 10#${system/./})) "${2:+target $2 bytes, $3 lanes: }$verdict"
}

# rule INPUTS SHARE CONDITION
rule() {
    measure "$3, $2" <<<"input $1 output { y, n } approximate $2 y when $3 n otherwise"
}

echo "Approximations"
printf '  %-36s %6s %7s %6s %7s\n' spec rows bytes lanes 'CPU ms'
measure 'p(a)*p(b) <= 1/8, 1%' 8192 16 <specs/product_of_three.freq
measure 'stddev of 0..15 within 0.25' 16384 16 <specs/stddev.freq
measure 'stddev of 0..15 within 0.05' <<<'input 0..15 output = stddev(x) within 0.05'
rule '{ a, b }' 1% 'p(a) <= pi/4'
rule '{ a, b, c }' 0.01% 'p(a)*p(b) <= 1/8'
rule 0..15 1% 'stddev(x) > 4'
rule '{ a, b, c, d }' 1% 'p(a)*p(b)*p(c) <= 1/100'
rule '{ a, b, c, d, e }' 5% 'p(a)*p(b) > p(c)*p(d)'
exit $status
