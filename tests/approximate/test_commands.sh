#!/usr/bin/env bash
# What the commands say of approximated specs, and which specs they refuse.
# shellcheck disable=SC2016 # the backquotes are in freqc's messages
. tests/harness/tap.sh

EXAMPLES=(square quarter_pi product_of_two product_of_three stddev)

checks() {
    "$FREQC" check - "${@:2}" <<<"$1"
}

rule() {
    echo "input { a, b, c, d, e, f } output { y, n } $1 y when $2 n otherwise"
}

runs_on_both_engines() {
    for spec in "${EXAMPLES[@]}"; do
        for engine in cancel paper; do
            "$FREQC" sim "specs/$spec.freq" --engine $engine --graph geometric:30 --random --json |
                jq -e '.correct and .true_value != null'
            fails 0 "bound is proved" "$FREQC" verify "specs/$spec.freq" --engine $engine --nodes 2
        done
    done
}
check "both bounded engines run each example, and verify proves its bound" runs_on_both_engines

judges_by_the_table() {
    # 0.7855 is above pi/4, and below the table's 11/14.
    local json
    json=$("$FREQC" sim specs/quarter_pi.freq --graph grid:40x50 --counts a=1571,b=429 --json)
    equals '["below","below","above",true]' \
        "$(jq -c '[.output, .expected, .true_value, .correct]' <<<"$json")"
    equals above "$("$FREQC" eval specs/quarter_pi.freq a=1571 b=429)"
    equals 7.5 "$("$FREQC" eval specs/stddev.freq 0=1 15=1)"
    fails 0 "by the table; the true value is 7.5" \
        "$FREQC" sim specs/stddev.freq --graph line:2 --values 0,15
}
check "sim judges by the table and shows the true value, which eval gives" judges_by_the_table

states_the_bound() {
    fails 0 "wrong in at most 0.032% of cases" "$FREQC" explain specs/quarter_pi.freq
    fails 0 "off by less than 0.25 for every network" "$FREQC" explain specs/stddev.freq
    "$FREQC" build specs/quarter_pi.freq -o "$SCRATCH/pi"
    grep -F "wrong in at most 0.032% of cases" "$SCRATCH/pi/quarter_pi.h"
}
check "explain and the header state the bound" states_the_bound

scales_the_output() {
    "$FREQC" build specs/stddev.freq -o "$SCRATCH/spread" --with-runtime
    cc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -I"$SCRATCH/spread" \
        "$SCRATCH"/spread/*.c tests/approximate/pair.c -o "$SCRATCH/pair"
    "$SCRATCH/pair"
}
check "generated C gives a fixed-point number, with its scale" scales_the_output

asks_for_approximate() {
    fails 1 'add `approximate 1%`' checks "$(rule '' 'p(a) * p(b) <= 1/8')"
    fails 1 '--engine census' checks "$(rule '' 'p(a) * p(b) <= 1/8')" --engine paper
}
check "a nonlinear rule without approximate is refused, with the ways out" asks_for_approximate

refuses_term() {
    fails 1 "$2" checks "input { a, b, c } output = $1 within 0.1"
}

gives_witnesses() {
    refuses_term 'p(a) / p(a, b)' 'undefined for the counts c=1, where this is a division by zero'
    refuses_term 'log(p(a, b))' 'undefined for the counts c=1, where this is the logarithm'
    refuses_term 'sqrt(p(a, b) - 1/3)' 'undefined for the counts c=1, where this is the root'
    refuses_term '1 / (p(a, b) - 2/7)' '=2 c=5, where this is a division by zero'
    refuses_term '1 / (p(a)^2 - 1/2)' 'unbounded, or at least past the limit of 1073741824: for the counts a='
    refuses_term 'log(abs(p(a)^2 - 1/2))' 'may be undefined or unbounded near the counts a=29'
    refuses_term 'exp(exp(1000 * p(a)))' 'for the counts a=1'
    refuses_term 'sqrt(p(a) - p(a)^3)' 'write `sqrt(abs(...))`'
    checks 'input { a, b } output = sqrt(abs(p(a) - p(a)^3)) + sqrt(p(a) - p(a)^2) within 0.1'
    local hole='input { a, b, c } output = sqrt((p(a) - 0.31)^2 + (p(b) - 0.27)^2 - 0.0001) within 1'
    local witness
    read -ra witness < <(checks "$hole" 2>&1 | sed -n 's/.*for the counts \(.*\), where.*/\1/p')
    equals undefined "$("$FREQC" eval - "${witness[@]}" <<<"$hole")"
}
check "undefined and unbounded terms are refused with a witness" gives_witnesses

# names_one_that_fits SPEC TOLERANCE REASON, with @ in the spec for its tolerance.
names_one_that_fits() {
    local message named
    message=$(checks "${1/@/$2}" 2>&1) && return 1
    [[ $message == *"$3"* ]]
    named=$(sed -n 's/.*`[a-z]* \(.*\)` fits, .*/\1/p' <<<"$message")
    checks "${1/@/$named}"
    checks "${1/@/$named}" --engine paper
}
check "too many rows for a value" \
    names_one_that_fits 'input 0..15 output = stddev(x) within @' 0.001 'more than 65536 rows'
check "too many bits for a value" \
    names_one_that_fits 'input 0..15 output = stddev(x) within @' 1/10^30 'limit of 31 bits'
check "too many rows for a rule" \
    names_one_that_fits "$(rule 'approximate @' 'p(a) * p(b) <= 1/8')" 1/10^12 'more than 65536 rows'
check "too many bits for a rule" \
    names_one_that_fits "$(rule 'approximate @' 'p(a) <= pi/4')" 1/10^400 'limit of 31 bits'

states_its_limits() {
    local five='p(a) * p(b) + p(c) * p(d) + p(e)^2 > 0.1'
    fails 1 'more than 4 independent shares and means' checks "$(rule 'approximate 9%' "$five")"
    checks "$(rule 'approximate 9%' 'p(a) * p(b) + p(a, b) * p(c) + p(a, c) * p(b, c) > 0.2')"
    fails 1 'more than 12 nonlinear comparisons' \
        checks "$(rule 'approximate 9%' "$(printf 'p(a)^2 < 1/%d or ' {2..14}) any(b)")"
    fails 1 'more than 500 operands' \
        checks "input { a, b } output = $(printf 'sqrt(p(a) + %d) + ' {1..200}) 0 within 1"
    fails 1 'more than 4096 faces' checks 'input 0..4096 output = stddev(x) within 500'
    fails 1 'limit of 31 bits' checks 'input 0..9 output = mean(x^12)^2 / 10^24 within 1'
    fails 1 'no looser one' checks "$(rule 'approximate 1%' 'abs(p(a) - p(b)) == p(a) - p(b)')"
}
check "each limit is stated when it is passed" states_its_limits

echo 'input 0..3 output { same, spread } approximate 1% spread when stddev(x) > 0; same otherwise' \
    >"$SCRATCH/thin.freq"
check "an output that the approximation loses draws a warning" \
    fails 0 "the approximated table never gives \`same\`" "$FREQC" check "$SCRATCH/thin.freq"

warns_of_unanimity() {
    local spec='input 0..1023 output { y, no } approximate @ y when stddev(x) > 20; no otherwise'
    fails 0 "[-Wwrong-when-unanimous]" "$FREQC" check - <<<"${spec/@/1%}"
    equals "" "$("$FREQC" check - -Wno-wrong-when-unanimous <<<"${spec/@/1%}" 2>&1)"
    equals "" "$("$FREQC" check - <<<"${spec/@/0.1%}" 2>&1)"
}
check "a table that is wrong where all nodes agree draws a warning" warns_of_unanimity

zero_divisors_are_exact() {
    local comparison
    for comparison in 'p(a) / (p(b) * p(c)) > 1' 'p(a) / p(c)^2 > 1' 'p(c)^-2 > 9'; do
        echo "input { a, b, c } output { y, no } approximate 1% y when $comparison; no otherwise" \
            >"$SCRATCH/divisor.freq"
        fails 0 '"output": "no"' "$FREQC" sim "$SCRATCH/divisor.freq" --graph line:4 --counts a=3,b=1 --json
        "$FREQC" verify "$SCRATCH/divisor.freq" --nodes 1
    done
}
check "a product or power in a divisor is guarded exactly" zero_divisors_are_exact
