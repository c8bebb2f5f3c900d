# shellcheck shell=bash
# Sourced by test scripts, which run from the top of the tree. It gives them $FREQC, $SHARED (the
# optional reference data), an empty $SCRATCH folder, and these functions.

FREQC=$PWD/build/freqc
SHARED=${SHARED:-$PWD/../shared}
SCRATCH=$(mktemp -d)
export FREQC SHARED SCRATCH
trap 'rm -rf "$SCRATCH"' EXIT

# check NAME COMMAND...: one test. In a function, any command that fails fails the test; but
# bash exempts `! command`, so use `fails`.
check() {
    local name=$1 status
    shift
    (
        set -eo pipefail
        "$@"
    ) >"$SCRATCH/.output" 2>&1
    status=$?
    if ((status == 0)); then
        echo "ok - $name"
    else
        echo "not ok - $name"
        sed 's/^/# /' "$SCRATCH/.output" | tail -n 30
    fi
}

# skip NAME REASON
skip() {
    echo "ok - $1 # SKIP $2"
}

# equals EXPECTED ACTUAL
equals() {
    [[ $1 == "$2" ]] || { printf 'expected: %s\n     got: %s\n' "$1" "$2" && return 1; }
}

# fails STATUS TEXT COMMAND...: the command exits with STATUS, and its output holds TEXT.
fails() {
    local expected=$1 text=$2 status=0 output
    shift 2
    output=$("$@" 2>&1) || status=$?
    [[ $status == "$expected" && $output == *"$text"* ]] || {
        printf 'expected status %s and "%s"; got %s:\n%s\n' "$expected" "$text" "$status" "$output"
        return 1
    }
}

# golden EXPECTED ACTUAL: the files are equal. Under `make regen`, makes them so.
golden() {
    if [[ -n ${REGEN:-} ]]; then
        cp "$2" "$1"
    fi
    diff -u "$1" "$2"
}
