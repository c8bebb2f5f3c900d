#!/usr/bin/env bash
# Prints the C source that defines embedded_files (see embedded.h) from the given files.
set -euo pipefail

echo '#include "support/embedded.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char file_$((index++))[] = {"
    od -An -v -tu1 "$file" | sed -E 's/ +([0-9]+)/\1,/g'
    echo '0};'
done
echo 'const EmbeddedFile embedded_files[] = {'
index=0
for file in "$@"; do
    echo "{\"$file\", (const char *)file_$((index++))},"
done
echo '{0, 0}};'
