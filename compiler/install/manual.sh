#!/usr/bin/env bash
# manual.sh TOOL: prints the man page, which is made of the tool's own help.
set -euo pipefail
export LC_ALL=C

# Indented rows become lists, and other lines paragraphs.
to_roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" \
        -e 's/\x60\([^\x60]*\)\x60/\\fB\1\\fR/g' | awk '
        /^Usage:$/ { getline; sub(/^ +/, ""); print ".B " $0; next }
        /^(Usage:|Options:$)/ { next }
        /^ *$/ { broken = 1; next }
        /^  [^ ]/ && match(substr($0, 3), /  +/) {
            print ".TP\n.B " substr($0, 3, RSTART - 1) "\n\\&" substr($0, 2 + RSTART + RLENGTH)
            broken = 0
            next
        }
        { sub(/^ +/, ""); print (broken ? ".PP\n" : "") "\\&" $0; broken = 0 }'
}

tool=$1
cat <<END
.TH FREQC 1 "" "$("$tool" --version)" "User Commands"
.ad l
.nh
.SH NAME
freqc \\- compile a test over a network's inputs into C for one node
.SH SYNOPSIS
.B $("$tool" --help | sed -n 's/^Usage: //p')
.SH DESCRIPTION
END
"$tool" --help | to_roff
echo ".SH COMMANDS"
for command in $("$tool" --help | sed -n 's/^  \([a-z][a-z-]*\)  .*/\1/p'); do
    echo ".SS $command"
    "$tool" "$command" --help | to_roff
done
cat <<'END'
.SH FILES
Below the prefix at which freqc is installed:
.TP
.I share/doc/freqc
The language, the generated code and the other topics in full.
.TP
.I share/freqc
Example specs and ports, the runtime's sources, and
.I freqc.mk
for GNU Make.
.TP
.I include/freqc
The runtime's headers.
END
