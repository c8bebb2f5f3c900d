#!/usr/bin/env bash
# `freqc build --arduino`, with Debian's Arduino tools.
source tests/harness/tap.sh

LIBRARIES="$SCRATCH/my libraries"
LED=32

# build_sketch BOARD SKETCH: the result is in $SCRATCH/BOARD. Debian 12's Arduino core uses
# DECIMAL_DIG, which its avr-g++ does not define, so no sketch at all builds without that flag.
build_sketch() {
    mkdir -p "$SCRATCH/$1" "$SCRATCH/cache"
    arduino-builder -compile -warnings all -fqbn "arduino:avr:$1" -libraries "$LIBRARIES" \
        -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin \
        -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ \
        -build-path "$SCRATCH/$1" -build-cache "$SCRATCH/cache" "$2" >"$SCRATCH/log" 2>&1 || { cat "$SCRATCH/log" && return 1; }
    equals "" "$(grep -E "(my libraries|\.ino).*warning" "$SCRATCH/log")"
}

has_manifests() {
    "$FREQC" build specs/majority.freq --arduino --self-test -o "$LIBRARIES"
    local version
    version=$("$FREQC" --version)
    equals "majority ${version#freqc }" "$(jq -r '"\(.name) \(.version)"' "$LIBRARIES/majority/library.json")"
    grep -qx "version=${version#freqc }" "$LIBRARIES/majority/library.properties"
}
check "the library has both manifests" has_manifests

unos_agree() {
    build_sketch uno "$LIBRARIES/majority/examples/majority_node/majority_node.ino"
    build/release/tests/firmware/avr_network "$SCRATCH/uno/majority_node.ino.elf" 2 <<END
wire 0 0 1 0
switches 0 1
expect 0 2500
switches 1 1
expect $LED 500
END
}
check "two Unos that run the sketch agree" unos_agree

self_test_sketch() {
    build_sketch uno "$LIBRARIES/majority/examples/majority_check/majority_check.ino"
    # With any main but the core's, the linker would drop the sketch.
    grep -qa "self-test passed" "$SCRATCH/uno/majority_check.ino.elf"
}
check "the self-test has a sketch" self_test_sketch

two_libraries() {
    "$FREQC" build specs/average.freq --arduino -o "$LIBRARIES"
    mkdir "$SCRATCH/both"
    {
        echo '#include <majority.h>'
        echo 'majority_link other;'
        sed 's/^void setup() {/&\n majority_link_init(\&other, NULL, 0, NULL, MAJORITY_IN_NO, 0);/' \
            "$LIBRARIES/average/examples/average_node/average_node.ino"
    } >"$SCRATCH/both/both.ino"
    build_sketch mega:cpu=atmega2560 "$SCRATCH/both/both.ino"
}
check "a sketch for a Mega uses two specs' libraries" two_libraries

keeps_users_sketch() {
    local sketch=$LIBRARIES/majority/examples/majority_node/majority_node.ino
    echo "// mine" >"$sketch"
    fails 1 "freqc did not write the file" "$FREQC" build specs/majority.freq --arduino -o "$LIBRARIES"
    equals "// mine" "$(<"$sketch")"
}
check "a sketch that the user has made their own is not replaced" keeps_users_sketch
