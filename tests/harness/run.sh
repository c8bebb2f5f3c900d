#!/usr/bin/env bash
# Runs test programs that print TAP, JOBS at a time, and ends with the totals.
set -euo pipefail

logs=build/test-logs
export CMOCKA_MESSAGE_OUTPUT=TAP G_SLICE=always-malloc

run_one() {
    local log=$logs/${1//\//_}.log status=0 started=$SECONDS
    timeout 600 "$1" >"$log" 2>&1 </dev/null || status=$?
    # cmocka prints a skipped test as "not ok".
    sed -i -E 's/^not (ok [0-9]+ # SKIP )/\1/' "$log"
    if ! grep -q '^not ok' "$log"; then
        if ((status != 0)); then
            echo "not ok - exit status $status" >>"$log"
        elif ! grep -q '^ok' "$log"; then
            echo "not ok - ran no test" >>"$log"
        fi
    fi
    if grep -q '^not ok' "$log"; then
        printf 'FAIL %s\n%s\n' "$1" "$(grep -v '^ok' "$log" | tail -n 60)"
    else
        printf 'pass %s (%d s)\n' "$1" $((SECONDS - started))
        grep '^ok.*# SKIP' "$log" || true
    fi
}

if [[ ${1:-} == --one ]]; then
    run_one "$2"
    exit
fi

rm -rf "$logs" build/test-totals
mkdir -p "$logs"
printf '%s\n' "$@" | xargs -P "${JOBS:-1}" -n 1 "$0" --one
awk '/^not ok/ { failed++ }
     /^ok/ { if (/# SKIP/) skipped++; else passed++ }
     END {
         printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""
         exit failed > 0
     }' "$logs"/*.log | tee build/test-totals
