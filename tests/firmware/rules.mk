# make size [SPECS=PATTERN]   flash, RAM, stack and cycles on each target; fails above a limit

.PHONY: size run-size

SPECS ?= .
AVR_TOOLS := $(addprefix build/release/tests/firmware/,run_avr avr_network)

$(AVR_TOOLS): %: %.o build/release/tests/firmware/chip.o build/release/compiler/support/random.o
	@$(LINK_release) -lsimavr

run-tests: $(if $(filter tests/firmware/%,$(TEST_SCRIPTS)),$(AVR_TOOLS))

size:
	@$(call install_packages,$(PACKAGE_LISTS))
	@+$(SUBMAKE) run-size

run-size: build/freqc $(AVR_TOOLS)
	@tests/firmware/size.sh $(call matching,$(SPECS),$(sort $(wildcard specs/*.freq)))

# Code for a target is linted as that target's, with a generated vote.h.
TARGET_FILES := $(wildcard runtime/ports/*.c runtime/ports/avr/*.c runtime/ports/cortex-m0/*.c \
    runtime/ports/rv32/*.c) $(addprefix tests/firmware/,host_board.c workload.c)
$(TARGET_FILES:%=build/tidy/%.ok): build/made/firmware/vote.h
$(TARGET_FILES:%=build/tidy/%.ok): TIDY_FLAGS = -std=c99 -D_DEFAULT_SOURCE -Iruntime -Iruntime/ports \
    -isystem build/made/firmware $(TIDY_TARGET)
build/tidy/runtime/ports/avr/%.ok: TIDY_TARGET = --target=avr -mmcu=atmega328p -isystem /usr/lib/avr/include
build/tidy/runtime/ports/cortex-m0/%.ok: TIDY_TARGET = --target=thumbv6m-none-eabi -ffreestanding
build/tidy/runtime/ports/rv32/%.ok: TIDY_TARGET = --target=riscv32 -ffreestanding

build/made/firmware/vote.h: specs/abstention.freq build/freqc
	@build/freqc build $< --name vote -o $(@D)
