# Builds serial_node.c for a board. Copy this folder, and then:
#
#   make atmega328p    also microbit or hifive1; gives build/BOARD.elf and build/BOARD.hex
#
# It needs freqc on the path, or FREQC=PATH, and the board's compiler.

FREQC ?= freqc
SPEC ?= ../../specs/abstention.freq
OUT ?= build
CFLAGS ?= -Os -Wall -Wextra

BOARDS := atmega328p microbit hifive1
.PHONY: all $(BOARDS)
.DELETE_ON_ERROR:
all: $(BOARDS)
$(BOARDS): %: $(OUT)/%.hex

# The link fails unless 512 bytes are left for the stack.
$(OUT)/atmega328p.%: COMPILER = avr-gcc -mmcu=atmega328p -Wl,--defsym=__DATA_REGION_LENGTH__=1536
$(OUT)/atmega328p.%: OBJCOPY = avr-objcopy
$(OUT)/atmega328p.elf: avr/atmega328p.c

$(OUT)/microbit.%: COMPILER = arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -ffreestanding -nostdlib
$(OUT)/microbit.%: OBJCOPY = arm-none-eabi-objcopy
$(OUT)/microbit.%: LIBRARIES = -lgcc
$(OUT)/microbit.elf: cortex-m0/microbit.c start.c cortex-m0/microbit.ld sections.ld

$(OUT)/hifive1.%: COMPILER = clang --target=riscv32 -march=rv32imac -mno-relax -ffreestanding \
                             -nostdlib -fuse-ld=lld
$(OUT)/hifive1.%: OBJCOPY = llvm-objcopy
$(OUT)/hifive1.elf: rv32/hifive1.c rv32/reset.s start.c rv32/hifive1.ld sections.ld

$(OUT)/vote/vote.c: $(SPEC)
	$(FREQC) build $< --name vote --with-runtime -o $(@D)

$(BOARDS:%=$(OUT)/%.elf): serial_node.c board.h $(OUT)/vote/vote.c
	$(COMPILER) -std=c99 $(CPPFLAGS) $(CFLAGS) -ffunction-sections -fdata-sections -Wl,--gc-sections \
	    -I. -I$(OUT)/vote $(addprefix -T,$(filter %.ld,$^)) -o $@ \
	    $(filter-out $(OUT)/%,$(filter %.c %.s,$^)) $(OUT)/vote/*.c $(LIBRARIES)

$(OUT)/%.hex: $(OUT)/%.elf
	$(OBJCOPY) -O ihex $< $@
