# shellcheck shell=bash
# Compiles for a target, and runs programs that use rig.h on it. A target is host, avr (an
# ATmega328P), avr-roomy (an ATmega1284P: that core with more memory), avr-large (an ATmega2560),
# cortex-m0 or rv32.

STRICT=(-std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror)
PORTS=runtime/ports
RIG=tests/firmware

# compile TARGET ARGUMENT...: what is linked gets no C library, except on the host and on AVR.
compile() {
    local compiler
    case $1 in
    host) compiler=(gcc) ;;
    avr) compiler=(avr-gcc -mmcu=atmega328p) ;;
    avr-roomy) compiler=(avr-gcc -mmcu=atmega1284p) ;;
    avr-large) compiler=(avr-gcc -mmcu=atmega2560) ;;
    cortex-m0) compiler=(arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -ffreestanding -nostdlib) ;;
    rv32)
        compiler=(clang --target=riscv32 -march=rv32imac -mno-relax -ffreestanding -nostdlib
            -fuse-ld=lld -Wno-unused-command-line-argument)
        ;;
    esac
    "${compiler[@]}" -Os -ffunction-sections -fdata-sections -Wl,--gc-sections "${STRICT[@]}" \
        -Iruntime -I"$PORTS" -I"$RIG" "${@:2}"
}

# support_library TARGET: the flag that links the compiler's own helper routines.
support_library() {
    [[ $1 == rv32 ]] || echo -lgcc
}

# common_objects TARGET: prints the folder that holds the rig and the runtime, compiled once.
common_objects() {
    local folder=$SCRATCH/common-$1 source sources=("$RIG/rig.c" runtime/*.c)
    if [[ ! -d $folder ]]; then
        mkdir -p "$folder.new"
        case $1 in
        cortex-m0) sources+=("$PORTS/start.c") ;;
        rv32) sources+=("$PORTS/start.c" "$PORTS/rv32/reset.s") ;;
        esac
        for source in "${sources[@]}"; do
            [[ -e $source ]] || continue
            compile "$1" -fstack-usage -c "$source" -o "$folder.new/$(basename "${source%.*}").o" ||
                return
        done
        mv "$folder.new" "$folder"
    fi
    echo "$folder"
}

# link_image TARGET IMAGE ARGUMENT...
link_image() {
    local common layout=()
    common=$(common_objects "$1") || return
    case $1 in
    # As on the other targets, the linker must leave room for the stack.
    avr) layout=("-Wl,--defsym=__DATA_REGION_LENGTH__=2048-256") ;;
    cortex-m0) layout=(-T "$PORTS/cortex-m0/microbit.ld" -T "$PORTS/sections.ld") ;;
    rv32) layout=(-T "$PORTS/rv32/hifive1.ld" -T "$PORTS/sections.ld") ;;
    esac
    # shellcheck disable=SC2046 # one flag or none
    compile "$1" -o "$2" "${layout[@]}" "${@:3}" "$common"/*.o $(support_library "$1")
}

# run_image TARGET IMAGE
run_image() {
    local qemu=(-nic none -display none -monitor none -serial none -kernel "$2"
        -chardev "stdio,id=out" -semihosting-config "enable=on,target=native,chardev=out")
    case $1 in
    host) "$2" ;;
    avr) build/release/tests/firmware/run_avr atmega328p "$2" ;;
    avr-roomy) build/release/tests/firmware/run_avr atmega1284p "$2" ;;
    avr-large) build/release/tests/firmware/run_avr atmega2560 "$2" ;;
    cortex-m0) timeout 120 qemu-system-arm -M microbit -icount shift=10 "${qemu[@]}" </dev/null ;;
    rv32) timeout 120 qemu-system-riscv32 -M sifive_e,revb=true -icount shift=0 "${qemu[@]}" </dev/null ;;
    esac
}

# reported NAME TEXT: the number that rig_report printed under this name.
reported() {
    awk -v name="$1" '$1 == name { print $2; found = 1 } END { exit !found }' <<<"$2"
}

# The compilers' own routines for integers: multiplication, division, shifts and switches.
INTEGER_HELPERS='^__(aeabi_(u?idiv(mod)?|u?ldivmod|lmul|llsl|llsr|lasr|u?lcmp)|gnu_thumb1_case_.*'
INTEGER_HELPERS+='|[a-z]+(qi|hi|si|di)[0-9](_s8)?|tablejump2__|prologue_saves__|epilogue_restores__)$'

# needs_nothing TARGET OPTIMIZATION SOURCE...: compiles them into $SCRATCH/objects, and checks that
# they call no library, have no variable, and use no stack frame of variable size.
needs_nothing() {
    local folder=$SCRATCH/objects source in_ram='s?data|s?bss'
    rm -rf "$folder"
    mkdir "$folder"
    for source in "${@:3}"; do
        compile "$1" "$2" -DFREQC_SELF_TEST_NO_MAIN -fstack-usage -c "$source" \
            -o "$folder/$(basename "$source" .c).o"
    done
    equals "" "$(nm -ju "$folder"/*.o | grep -Fvxf <(nm -jg --defined-only "$folder"/*.o) |
        grep -Ev "$INTEGER_HELPERS")"
    # On AVR, constants that are not in flash are copied to RAM.
    [[ $1 != avr* ]] || in_ram+='|rodata'
    equals "" "$(size -A "$folder"/*.o | grep -E "^\.($in_ram)" | awk '$2 != 0')"
    equals "" "$(grep -hv 'static$' "$folder"/*.su)"
}
