#!/usr/bin/env bash
# Installs from the archive and from a clone, removes each source tree, and uses what is left.
source tests/harness/tap.sh

unset MAKEFLAGS MAKELEVEL MFLAGS PREFIX DESTDIR
TOP=$PWD
VERSION=$("$FREQC" --version | cut -d ' ' -f 2)
ARCHIVE=build/freqc-$VERSION.tar.gz
FROM_ARCHIVE=$SCRATCH/from-archive
FROM_CLONE=$SCRATCH/from-clone
STAGE="$SCRATCH/a stage"

# The two trees are compiled without optimization, and share the objects of equal sources.
export CCACHE_DIR=$SCRATCH/ccache CCACHE_DEPEND=1 CCACHE_NOCOMPRESS=1
build() {
    make -s CC='ccache gcc' CFLAGS=-O0 "$@"
}

from_archive() {
    make -s dist
    mkdir "$SCRATCH/unpacked"
    tar -xf "$ARCHIVE" -C "$SCRATCH/unpacked"
    cd "$SCRATCH/unpacked/freqc-$VERSION"
    equals "" "$(find . -name build -o -name .git)"
    build install PREFIX="$FROM_ARCHIVE"
    build dist
    cmp "$ARCHIVE" "$TOP/$ARCHIVE"
}
check "the archive builds, installs, and makes the same archive again" from_archive

staged() {
    cd "$SCRATCH/unpacked/freqc-$VERSION"
    (umask 077 && build install DESTDIR="$STAGE" PREFIX=/opt/freqc)
    equals "" "$(find "$STAGE/opt/freqc" ! -perm -044)"
    equals "" "$(grep -rlF "$STAGE" "$STAGE")"
    equals /opt/freqc \
        "$(PKG_CONFIG_PATH="$STAGE/opt/freqc/lib/pkgconfig" pkg-config --variable=prefix freqc)"
    touch "$STAGE/opt/freqc/share/freqc/specs/mine.freq"
    build uninstall DESTDIR="$STAGE" PREFIX=/opt/freqc
    equals "$STAGE/opt/freqc/share/freqc/specs/mine.freq" "$(find "$STAGE" -type f)"
    [[ ! -e $STAGE/opt/freqc/include/freqc ]]
}
check "install and uninstall honour DESTDIR, and leave the user's files" staged

# An unpacked archive has no history, so there a repository is made of it.
from_clone() {
    local origin=$TOP
    if [[ ! -e .git ]]; then
        origin=$SCRATCH/unpacked/freqc-$VERSION
        git -C "$origin" init -q
        git -C "$origin" add .
        git -C "$origin" -c user.name=test -c user.email=test@example.org commit -qm Start
    fi
    git clone -q --depth 1 "file://$origin" "$SCRATCH/clone"
    build -C "$SCRATCH/clone" install PREFIX=../from-clone
    equals "" "$(git -C "$SCRATCH/clone" status --porcelain)"
}
check "a clone builds and installs, with a relative PREFIX" from_clone
rm -rf "$SCRATCH/unpacked" "$SCRATCH/clone"

# enter PREFIX: a fresh copy of the user's project, which sees only that installation.
enter() {
    cd "$(mktemp -d -p "$SCRATCH")"
    cp "$TOP"/tests/install/consumer/* .
    export PATH=$1/bin:$PATH PKG_CONFIG_PATH=$1/lib/pkgconfig
}

with_runtime() {
    enter "$1"
    freqc build vote.freq --with-runtime -o out
    freqc build top-reading.freq -o out
    cc out/*.c main.c -Iout -o node
    ./node
}

# Makes the lone node lose, so that the program exits with 2.
edit_spec() {
    sed -i 's|p(yes) > 1/2|p(yes) < 1/2|' vote.freq
}

with_make() {
    enter "$1"
    make -j2
    ./node
    equals "" "$(make --no-print-directory | grep -E 'freqc build|-o ' || true)"
    edit_spec
    make
    fails 2 "" ./node
}

with_cmake() {
    enter "$1"
    cmake -S . -B "my build" -DCMAKE_PREFIX_PATH="$1"
    cmake --build "my build"
    "my build/node"
    grep -q "BALLOT_MESSAGE_BYTES 2" "my build/freqc/node/ballot.h"
    edit_spec
    cmake --build "my build"
    fails 2 "" "my build/node"
}

for prefix in "$FROM_ARCHIVE" "$FROM_CLONE"; do
    check "${prefix##*/}: --with-runtime works with no checkout" with_runtime "$prefix"
    check "${prefix##*/}: a Make project builds, and follows its spec" with_make "$prefix"
    check "${prefix##*/}: a CMake project builds, and follows its spec" with_cmake "$prefix"
done

make_notices() {
    enter "$FROM_ARCHIVE"
    make CC=avr-gcc CFLAGS='-mmcu=atmega328p -Os'
    fails 0 "Atmel AVR" readelf -h node
    make FREQC_FLAGS='--charge-bits 8' freqc-generated/ballot.c
    grep -q "BALLOT_MESSAGE_BYTES 2" freqc-generated/ballot.h
    rm freqc-generated/ballot.c
    make FREQC_FLAGS='--charge-bits 8' freqc-generated/ballot.c
    [[ -s freqc-generated/ballot.c ]]
    echo "spec ballot" >>top-reading.freq
    fails 2 "Two specs would write" make
    echo "oops" >>top-reading.freq
    fails 2 "top-reading.freq:4:" make
}
check "Make cross-compiles, and notices new flags, lost files, clashes and faults" make_notices

cmake_crosses() {
    enter "$FROM_ARCHIVE"
    cmake -S . -B avr -DCMAKE_TOOLCHAIN_FILE=avr.cmake -Dfreqc_DIR="$FROM_ARCHIVE/share/cmake/freqc"
    cmake --build avr
    fails 0 "Atmel AVR" readelf -h avr/node
    echo "input 1..2" >>top-reading.freq
    fails 2 "top-reading.freq:3:" cmake --build avr
}
check "CMake cross-compiles, and shows a spec's faults" cmake_crosses

with_library() {
    enter "$FROM_ARCHIVE"
    equals "$VERSION" "$(pkg-config --modversion freqc)"
    freqc build vote.freq
    freqc build top-reading.freq
    # shellcheck disable=SC2046 # several flags
    cc ./*.c $(pkg-config --cflags --libs freqc) -o node
    ./node
}
check "pkg-config finds the headers and the library" with_library

ports_build() {
    enter "$FROM_ARCHIVE"
    cp -r "$FROM_ARCHIVE/share/freqc" copy
    make -C copy/runtime/ports atmega328p
    [[ -s copy/runtime/ports/build/atmega328p.hex ]]
}
check "the installed example builds" ports_build

mapfile -t COMMANDS < <("$FREQC" --help | awk '/^  [a-z]/ { print $1 }')

manual_is_whole() {
    local page=$FROM_ARCHIVE/share/man/man1/freqc.1 command flag
    equals "" "$(groff -man -ww -z "$page" 2>&1)"
    groff -man -Tascii -P-cbou "$page" >"$SCRATCH/manual"
    for command in "${COMMANDS[@]}"; do
        grep -q "^ *freqc $command " "$SCRATCH/manual"
        for flag in $("$FREQC" "$command" --help | grep -oE -- '--[a-z-]+'); do
            grep -qe "$flag" "$SCRATCH/manual"
        done
    done
}
check "the man page has every command and flag" manual_is_whole

# completes EXPECTED WORD...
completes() {
    COMP_WORDS=(freqc "${@:2}")
    COMP_CWORD=$(($# - 1))
    _freqc freqc "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    equals "$1" "${COMPREPLY[*]}"
}

completion() {
    enter "$FROM_ARCHIVE"
    mkdir "a folder"
    # shellcheck source=compiler/install/completion.bash
    source "$FROM_ARCHIVE/share/bash-completion/completions/freqc"
    completes "${COMMANDS[*]} --help --version" ""
    completes "--self-test" build --se
    completes "a folder top-reading.freq vote.freq" check ""
    completes "a folder" build -o ""
    completes "cancel census" sim --engine c
    completes "8 16 32" build --charge-bits = ""
    completes "main.c" sim --inputs m
    completes "yes no" sim --header =
    completes "-Werror" check -We
    completes "-Wno-dead-rule" check -Wno-d
    completes "" nonsense ""
}
check "bash completes commands, flags, values and specs" completion
