#!/usr/bin/env bash
# Redraws the paper's three experiments in docs/images, and prints the fitted exponents. The runs
# are kept in build/figures.
set -euo pipefail

# figure FAMILY TITLE FLAG...
figure() {
    local family=$1 title=$2
    shift 2
    build/freqc sweep specs/average.freq --families "$family" --engines paper,cancel "$@" \
        -o "build/figures/$family.csv" --plot "docs/images/$family.svg" --title "$title"
}

mkdir -p build/figures docs/images
figure complete 'Random inputs in 1..30, 200 runs of each size' --sizes 10..80x2,15..60x2 --seeds 200
figure line 'Random inputs in 1..30, 200 runs of each size' --sizes 10..160x2,15..120x2 --seeds 200
# Nothing here is random, so one run of each size is enough.
figure dumbbell 'Inputs of 1 in one half and 30 in the other' --sizes 12..192x2,18..144x2 --seeds 1 \
    --shares 1=1,30=1 --place ordered
