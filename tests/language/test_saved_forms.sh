#!/usr/bin/env bash
# Specs as people save them give the same C, and the same positions in messages.
# shellcheck source=tests/harness/tap.sh
source tests/harness/tap.sh

spec=tests/language/everything.freq
faulty=tests/golden/diagnostics/misspelt.freq

with_mark() { printf '\xef\xbb\xbf' && cat; }
as_utf16() { iconv -f UTF-8 -t UTF-16; }
as_utf16_big_endian_unmarked() { iconv -f UTF-8 -t UTF-16BE; }
with_crlf() { sed 's/$/\r/'; }
with_cr() { tr '\n' '\r'; }
with_tabs() { tr ' ' '\t'; }
without_last_newline() { head -c -1; }
with_latin1_comment() { cat && printf '# 20 \xb0C, caf\xe9\n'; }
with_no_break_spaces() { LC_ALL=C sed 's/ /\xc2\xa0/g'; }
as_pasted() { sed 's/<=/≤/g; s/>=/≥/g; s/-/−/g; s/\*/×/g'; }
as_pasted_into_notepad() { as_pasted | with_no_break_spaces | with_crlf | as_utf16; }

builds_the_same() {
    "$1" <$spec >"$SCRATCH/saved.freq"
    "$FREQC" build $spec -o "$SCRATCH/plain"
    "$FREQC" build "$SCRATCH/saved.freq" -o "$SCRATCH/$1"
    diff -r "$SCRATCH/plain" "$SCRATCH/$1"
}

messages() {
    { "$FREQC" check - 2>&1 || true; } | grep '^<stdin>:'
}

reports_the_same() {
    messages <$faulty >"$SCRATCH/expected"
    "$1" <$faulty | messages | diff -u "$SCRATCH/expected" -
}

for form in with_mark as_utf16 as_utf16_big_endian_unmarked with_crlf with_cr with_tabs \
    without_last_newline with_latin1_comment with_no_break_spaces as_pasted as_pasted_into_notepad; do
    check "a spec saved ${form//_/ } builds the same" builds_the_same $form
    check "a spec saved ${form//_/ } has its errors in the same places" reports_the_same $form
done

reads_a_pasted_inequality() {
    local text='input {a, b} output {same, other} other when p(a) ≠ p(b) same otherwise'
    equals same "$("$FREQC" eval - a=2 b=2 <<<"$text")"
    equals other "$("$FREQC" eval - a=2 b=1 <<<"$text")"
}
check "a pasted unequal sign is read" reads_a_pasted_inequality

takes_awkward_names() {
    local awkward=tests/language/awkward_names.freq
    equals min "$("$FREQC" eval $awkward n=2 x=1)"
    equals count "$("$FREQC" eval $awkward p=2 max=1)"
    equals NULL "$("$FREQC" eval $awkward NULL=1 class=1 node=1)"
    equals main "$("$FREQC" eval $awkward int=1 a=1)"
    "$FREQC" build $awkward -o "$SCRATCH/awkward" --with-runtime -Werror
    cc -std=c99 -Wall -Werror -fsyntax-only "$SCRATCH/awkward/awkward_names.c"
}
check "words of C and of the language can name values" takes_awkward_names

warnings_obey_their_flags() {
    local warned=tests/golden/diagnostics/warnings.freq
    fails 1 'error: this rule can never fire' "$FREQC" check -Werror $warned
    equals '' "$("$FREQC" check -Werror -Wno-dead-rule -Wno-unused-output \
        -Wno-constant-comparison $warned 2>&1)"
}
check "-Werror and -Wno-NAME work" warnings_obey_their_flags
