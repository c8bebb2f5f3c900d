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
