#!/usr/bin/env bash
# Each limit takes a spec at its edge and names itself just past it, within 1 GB of memory.
# shellcheck source=tests/harness/tap.sh
source tests/harness/tap.sh
ulimit -v 1000000

spec=$SCRATCH/large.freq

# repeat COUNT TEXT: in the text, @ is the repeat's number from 1, and ~ the number before it.
repeat() {
    awk -v count="$1" -v text="$2" 'BEGIN {
        parts = split(text, part, /[@~]/)
        for (i = 1; i <= count; i++) {
            at = 0
            for (j = 1; j <= parts; j++) {
                at += length(part[j]) + 1
                printf "%s%s", part[j], j == parts ? "" : i - (substr(text, at, 1) == "~")
            }
        }
    }'
}

# rule CONDITION [INPUT [STATEMENTS]]
rule() {
    printf 'input %s output { yes, no }\n%s\nyes when %s\nno otherwise\n' "${2:-0..1}" "${3:-}" "$1"
}

name_of() { rule 'any(1)' 0..1 "let $(repeat "$1" a) = 1"; }
brackets_of() { rule "$(repeat "$1" '(') 1 > 0 $(repeat "$1" ')')"; }
negations_of() { rule "$(repeat "$1" 'not ') any(1)"; }
lets_of() { rule "c$1" 0..1 "let c0 = any(1) $(repeat "$1" 'let c@ = c~ ')"; }
digits_of() { rule "p(1) < $(repeat "$1" 9)"; }
power_of_ten() { rule "p(1) < 10^$1"; }
weights_of() { rule "mean(x^$1) > 1" 0..10; }
exponent_of() { rule "p(1)^$1 > 0"; }
squarings_of() { rule "t$1 > 0" 0..1 "let t0 = p(1) $(repeat "$1" 'let t@ = t~ * t~ ')"; }
range_of() { rule 'any(1)' "0..$1 - 1"; }
range_to() { echo "input $1..$1 output = max"; }
output_to() { echo "input 0..1 output = interval($1 * p(1))"; }
squares_of() { rule "$(repeat "$1" 'mean(x^2) > @ or ') any(1)" 0..65535; }

# bounded MAKER LARGEST TOO_LARGE MESSAGE
bounded() {
    "$1" "$2" >"$spec"
    if [[ $1 == range_to ]]; then
        "$FREQC" eval "$spec" "$2=1"
    else
        "$FREQC" eval "$spec" 1=1
    fi
    "$1" "$3" >"$spec"
    fails 1 "$4" "$FREQC" eval "$spec" 1=1
}

padded_to() {
    rule 'any(1)'
    printf '%*s' $(($1 - $(rule 'any(1)' | wc -c))) ''
}

check "file size" bounded padded_to 2097152 2097153 'file size limit of 2097152'
check "length of a name" bounded name_of 255 256 'length limit of 255'
check "nested brackets" bounded brackets_of 500 501 'nesting limit of 500'
check "nested operators" bounded negations_of 499 100000 'nesting limit of 500'
check "nested lets" bounded lets_of 499 20000 'nesting limit of 500'
check "written digits" bounded digits_of 1000 1001 'limit of 1000 digits'
check "computed digits" bounded power_of_ten 999 1000 'limit of 1000 digits'
check "digits of a weight" bounded weights_of 999 1001 'limit of 1000 digits'
check "exponents" bounded exponent_of 1024 1025 'exponent limit of 1024'
check "degree through let" bounded squarings_of 10 200 'exponent limit of 1024'
check "input values" bounded range_of 131072 131073 'limit of 131072 input values'
check "size of an input value" bounded range_to 2147483647 2147483648 'limit of 32 signed bits'
check "size of an output" bounded output_to 1073741823 1073741824 'fits 32 bits'
check "analysis of weights" bounded squares_of 2 1000 'analysis limit of 2000000'

shares_lets() {
    rule 'c100 and t100 > 0 and mean(e100) > 0' 0..1 "let c0 = any(1) let t0 = p(1) let e0 = x
        $(repeat 100 'let c@ = c~ and (c~ or all(0)) let t@ = t~ + t~ let e@ = e~ + e~ ')" >"$spec"
    equals yes "$("$FREQC" eval "$spec" 0=1 1=1)"
}
check "a let that is used twice is worked out once" shares_lets

checks_thousands_of_rules() {
    echo "input { a, b } output { yes } $(repeat 8000 'yes when ~/8000 <= p(a) <= @/8000 ')" >"$spec"
    equals yes "$("$FREQC" eval -Werror -Wno-constant-comparison "$spec" a=1)"
    echo "input 0..5000 output { yes } $(repeat 5000 'yes when any(~) ')" >"$spec"
    fails 1 'no rule covers 5000=1' "$FREQC" eval "$spec" 1=1
}
check "thousands of rules are checked in full" checks_thousands_of_rules

gives_up_on_coverage() {
    {
        echo 'input 1..16 output { yes }'
        for value in {1..16}; do
            echo "yes when $(repeat 16 "p($value) >= p(@) and ") 1 > 0"
        done
    } >"$spec"
    fails 1 'analysis limit of 40000000' "$FREQC" eval -Wno-constant-comparison "$spec" 1=1
}
check "a proof of coverage that would blow up is refused" gives_up_on_coverage
