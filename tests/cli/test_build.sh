#!/usr/bin/env bash
# freqc build: its files, their names, and what a failure leaves behind.
. tests/harness/tap.sh

ROOT=$PWD
STRICT=(-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror)
MAJORITY=$ROOT/specs/majority.freq

enter() {
    cd "$(mktemp -d -p "$SCRATCH")"
}

builds_as() {
    enter
    cp "$MAJORITY" "./$1"
    "$FREQC" build "./$1" --with-runtime
    echo "#include <limits.h>
          #include \"$2.h\"
          int main(void) { $2_node n; return $2_init(&n, ${2^^}_IN_YES, 0) || $2_output(&n) != ${2^^}_OUT_ACCEPTED; }" >user.txt
    cc "${STRICT[@]}" -I. "$2.c" freqc_*.c -x c user.txt
    ./a.out
}
check "a spec named freq" builds_as freq.freq freq
check "a spec named main" builds_as main.freq main
check "a spec named int" builds_as int.freq int
check "a file named my-vote.freq" builds_as my-vote.freq my_vote
check "a file named 2of3.freq" builds_as 2of3.freq spec_2of3
check "a file name with comment marks and quotes" builds_as 'a *"b\.freq' a___b_

values_that_are_keywords() {
    enter
    echo 'input { int, class, NULL, node, a } output = plurality' | "$FREQC" build - --name k --with-runtime
    echo '#include "k.h"
          int main() { k_node n; return k_init(&n, K_IN_NULL, 0) || k_output(&n) != K_OUT_NULL || K_IN_A != 4; }' >user.cpp
    cc "${STRICT[@]}" -funsigned-char -c ./*.c
    c++ -Wall -Wextra -Werror user.cpp ./*.o
    ./a.out
}
check "values named int, class, NULL, node and a, from C++" values_that_are_keywords

bad_names() {
    enter
    cp "$MAJORITY" température.freq
    fails 1 "C cannot spell it" "$FREQC" build température.freq
    fails 2 "C cannot spell it" "$FREQC" build "$MAJORITY" --name '../x'
    fails 2 "belong to the runtime" "$FREQC" build "$MAJORITY" --name Freqc_node
    fails 2 "would hide the system header" "$FREQC" build "$MAJORITY" --name stdint
    equals température.freq "$(ls)"
    "$FREQC" build température.freq --name warm
}
check "names that cannot work are refused with the reason" bad_names

same_bytes_anywhere() {
    enter
    sed 's/$/\r/' "$MAJORITY" | iconv -t UTF-16 >other.freq
    LC_ALL=C TZ=Asia/Tokyo "$FREQC" build other.freq --name majority -o deep/er
    cmp deep/er/majority.c "$ROOT/generated/majority.c"
    cmp deep/er/majority.h "$ROOT/generated/majority.h"
}
check "the same bytes from any folder, encoding and locale" same_bytes_anywhere

failures_keep_earlier_files() {
    enter
    "$FREQC" build "$MAJORITY" -o out
    cp -r out before
    echo 'input { a' >majority.freq
    fails 1 "majority.freq:1:" "$FREQC" build majority.freq -o out
    echo 'input { a, b } output { f, t } t when p(a) > 2; f otherwise' >majority.freq
    fails 1 "error" "$FREQC" build majority.freq -o out -Werror
    mkdir {out,before}/freqc_table.h
    fails 1 "cannot write out/freqc_table.h" "$FREQC" build majority.freq -o out --with-runtime
    diff -r before out
}
check "a failed run leaves earlier files as they were" failures_keep_earlier_files

own_files_are_safe() {
    enter
    echo 'int main(void) { return 0; }' >main.c
    fails 1 "freqc did not write the file" "$FREQC" build "$MAJORITY" --name main
    equals main.c "$(ls)"
    grep -q 'return 0' main.c
    fails 1 "cannot write main.c/" "$FREQC" build "$MAJORITY" -o main.c
}
check "a user's own file is never replaced" own_files_are_safe

two_specs_in_one_program() {
    enter
    "$FREQC" build "$ROOT/specs/heat.freq" --with-runtime
    "$FREQC" build "$ROOT/specs/average.freq" --with-runtime --engine paper
    cc "${STRICT[@]}" -fsanitize=address,undefined -fno-sanitize-recover=all -I. ./*.c \
        "$ROOT/tests/cli/two_specs.c"
    ./a.out
}
check "two specs and two nodes of each, with buffers of exactly the macro's size" \
    two_specs_in_one_program

demo() {
    make --no-print-directory run-demo -o build/freqc >"$SCRATCH/demo"
    equals 2 "$(grep -c '24 of 24 nodes are right' "$SCRATCH/demo")"
}
check "the demo reaches agreement" demo
