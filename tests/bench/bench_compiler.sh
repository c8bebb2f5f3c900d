#!/usr/bin/env bash
# Table sizes, freqc's time beside the C compiler's, and how both grow.
. tests/harness/tap.sh
export LC_ALL=C
status=0

# judge MET TEXT
judge() {
    if (($1)); then
        echo "  $2  met"
    else
        echo "  $2  MISSED"
        status=1
    fi
}

# The least CPU time of three runs, in milliseconds.
milliseconds() {
    local TIMEFORMAT='%3U %3S'
    for _ in 1 2 3; do
        { time "$@" >/dev/null 2>&1; } 2>&1
    done | awk '{ t = ($1 + $2) * 1000; if (NR == 1 || t < least) least = t } END { printf "%d", least }'
}

# figure SPEC NAME: a number that `explain` prints.
figure() {
    "$FREQC" explain "$1" | awk -v name="$2" '$1 == name && !done++ { print $2 }'
}

echo 'input 0..1023 output = median' >"$SCRATCH/median_1024.freq"
echo 'input 0..4095 output { no, yes } yes when p(x >= 2000) > 1/4 no otherwise' >"$SCRATCH/threshold_4096.freq"
echo 'input 1..12 output = plurality' >"$SCRATCH/plurality_12.freq"

# fits NAME MOST_LANES MOST_BYTES
fits() {
    local lanes bytes
    lanes=$(figure "$SCRATCH/$1.freq" lanes)
    bytes=$(figure "$SCRATCH/$1.freq" table)
    judge $((lanes <= $2 && bytes <= ${3:-$bytes})) \
        "$(printf '%-18s %3d lanes (target %2d) %6d bytes (target %4s)' "$1" "$lanes" "$2" "$bytes" "${3:-none}")"
}

echo "Table sizes"
fits median_1024 11 8192
fits threshold_4096 1 63
fits plurality_12 11

compile_folder() (
    cd "$1" && cc -O2 -c ./*.c
)

echo "Compile time: CPU ms of freqc build, and of cc -O2 on what it writes"
for spec in specs/*.freq "$SCRATCH"/*.freq; do
    name=$(basename "$spec" .freq)
    ours=$(milliseconds "$FREQC" build "$spec" -o "$SCRATCH/$name" --with-runtime)
    theirs=$(milliseconds compile_folder "$SCRATCH/$name")
    compile_folder "$SCRATCH/$name"
    judge $(($? == 0 && ours < theirs)) "$(printf '%-22s %6d %6d' "$name" "$ours" "$theirs")"
done

# spec_of KIND SIZE
spec_of() {
    case $1 in
    median) echo "input 1..$2 output = median" ;;
    interval) echo "input 1..$2 output = interval(mean(x))" ;;
    squares) echo "input 1..$2 output { f, t } t when mean(x^2) > 100 f otherwise" ;;
    thresholds) alternating_rules "$2" 'mean(x) < %d' ;;
    majorities) alternating_rules "$2" 'p(%d) > 1/2' ;;
    esac
}

# alternating_rules COUNT FORMAT
alternating_rules() {
    echo "input 0..$1 output { even, odd }"
    seq "$1" | awk -v test="$2" '{ printf "%s when " test "\n", $1 % 2 ? "odd" : "even", $1 }'
    echo "even otherwise"
}

# grows KIND SIZE: ten times the size may cost twenty times the time.
grows() {
    local small large
    spec_of "$1" "$2" >"$SCRATCH/small.spec"
    spec_of "$1" $((10 * $2)) >"$SCRATCH/large.spec"
    small=$(milliseconds "$FREQC" build "$SCRATCH/small.spec" -o "$SCRATCH/grown")
    large=$(milliseconds "$FREQC" build "$SCRATCH/large.spec" -o "$SCRATCH/grown")
    "$FREQC" check "$SCRATCH/large.spec" 2>/dev/null
    judge $(($? == 0 && large <= 20 * small)) "$(printf '%-12s %6d: %6d   %6d: %6d' "$1" "$2" "$small" $((10 * $2)) "$large")"
}

echo "Growth: CPU ms at a number of values or rules, and at ten times that"
grows median 6500
grows interval 6500
grows squares 4000
grows thresholds 200
grows majorities 200
exit $status
