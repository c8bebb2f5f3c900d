# Prints the most stack that any call into a program can use. Reads the compiler's .su files, and
# then the disassembly. A frame is what the compiler reported, or for its own helper routines what
# they push. The link layer's indirect calls may reach any function of its engine. Fails on
# recursion and on frames of variable size.

function plain(name) {
    sub(/\.[0-9]+$/, "", name)
    return name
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
    return known[name] = most + (plain(name) in frame ? frame[plain(name)] : return_bytes + pushed[name])
}

function fail(reason) {
    print "stack.awk: " reason >"/dev/stderr"
    exit failed = 1
}

FILENAME ~ /\.su$/ {
    if ($NF != "static") fail("a frame of variable size: " $0)
    name = $1
    sub(/.*:/, "", name)
    if (FILENAME ~ /freqc_link/) of_link[plain(name)] = 1
    if ($2 >= frame[plain(name)]) frame[plain(name)] = $2
    next
}

/^[0-9a-f]+ <[^.$].*>:$/ {
    current = substr($2, 2, length($2) - 3)
    functions[current] = 1
    if (current ~ /_linked_/) engine = engine " " current
    next
}

$2 == "push" { pushed[current] += /\{/ ? 4 * split($0, registers, ",") : 1 }
$2 ~ /^(e?icall|e?ijmp|blx)$/ || ($2 ~ /^(jalr|jr|bx)$/ && $3 != "lr" && !/</) {
    if (plain(current) in of_link) indirect[current] = 1
}
$2 ~ /^(r?call|r?jmp|bl?|b\.n|jal|jalr|j|jr)$/ && match($0, /<[^.>+][^>+]*/) {
    callee = substr($0, RSTART + 1, RLENGTH - 1)
    if (callee != current) calls[current] = calls[current] " " callee
    else if ($2 ~ /call|jal/ && !/\+0x/) fail("recursion in " current)
}

END {
    if (failed) exit 1
    for (name in functions) if (depth(name) > deepest) deepest = depth(name)
    print deepest + 0
}
