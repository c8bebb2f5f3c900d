# Prints the most stack that any call into a program can use. Reads the compiler's .su files, then
# the output of `nm -nS`, then a disassembly with relocations.
#
# A frame is what the compiler reported, or for its own helper routines what they push. The link
# layer's indirect calls may reach any function of its engine. Fails on recursion and on frames of
# variable size.

function fail(reason) {
    print "stack.awk: " reason >"/dev/stderr"
    exit failed = 1
}

function hex(text,    value, i) {
    gsub(/^0x|[^0-9a-f]/, "", text)
    for (i = 1; i <= length(text); i++) {
        value = 16 * value + index("123456789abcdef", substr(text, i, 1))
    }
    return value + 0
}

# Without the number that tells a function's clones apart.
function plain(name) {
    sub(/\.[0-9]+$/, "", name)
    return name
}

function function_at(address,    i) {
    for (i = function_count; i > 0; i--) {
        if (starts[i] <= address) return names[i]
    }
}

function depth(name,    callees, count, i, below, most) {
    if (name in known) return known[name]
    if (name in open) fail("recursion through " name)
    open[name] = 1
    count = split(calls[name] (name in indirect ? engine : ""), callees, " ")
    for (i = 1; i <= count; i++) {
        below = depth(callees[i])
        if (below > most) most = below
    }
    known[name] = most + (plain(name) in frame ? frame[plain(name)] : return_bytes + pushed[name])
    return known[name]
}

FILENAME ~ /\.su$/ {
    if ($NF != "static") fail("a frame of variable size: " $0)
    name = $(NF - 2)
    sub(/.*:/, "", name)
    name = plain(name)
    if (FILENAME ~ /freqc_link/) of_link[name] = 1
    if ($(NF - 1) >= frame[name]) frame[name] = $(NF - 1)
    next
}

FILENAME ~ /symbols$/ {
    if (NF == 4 && $3 ~ /^[tTW]$/ && hex($2) > 0) {
        starts[++function_count] = hex($1) - hex($1) % 2 # Thumb code is marked by an odd address
        names[function_count] = $4
        if ($4 ~ /_linked_/) engine = engine " " $4
    }
    next
}

$1 !~ /^[0-9a-f]+:$/ { next }
{ current = function_at(hex($1)) }

# On RV32 a call takes two instructions, and only its relocation names the callee.
$2 ~ /^R_RISCV_CALL/ {
    calls[current] = calls[current] " " $3
    direct = 1
}

$2 == "push" { pushed[current] += /\{/ ? 4 * split($0, registers, ",") : 1 }

$2 ~ /^(e?icall|e?ijmp|blx|bx|jalr|jr)$/ && $3 != "lr" {
    if (!direct && plain(current) in of_link) indirect[current] = 1
    direct = 0
}

$2 ~ /^(r?call|r?jmp|bl|b\.n)$/ && match($0, /[0-9a-f]+ </) {
    address = hex(substr($0, RSTART, RLENGTH))
    callee = function_at(address)
    if (callee != current) calls[current] = calls[current] " " callee
    else if ($2 ~ /call|bl/ && function_at(address - 1) != current) fail("recursion in " current)
}

END {
    if (failed) exit 1
    for (i = 1; i <= function_count; i++) {
        if (depth(names[i]) > deepest) deepest = depth(names[i])
    }
    print deepest + 0
}
