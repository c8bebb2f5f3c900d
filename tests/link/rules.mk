# make soak: the link layer's fault campaign at full length, and the long exhaustive checks.

.PHONY: soak run-soak

SOAK_SCHEDULES ?= 100000

soak:
	@$(call install_packages,$(PACKAGE_LISTS))
	@+$(SUBMAKE) run-soak

run-soak: build/release/tests/link/test_campaign build/release/tests/link/test_exhaustive
	@LINK_SCHEDULES=$(SOAK_SCHEDULES) $<
	@LINK_DEEP=1 build/release/tests/link/test_exhaustive

build/release/tests/link/test_exhaustive: \
    $(patsubst %,build/release/tests/link/%.o,explorer protocol state_graph)

UDP_NODE_TIDY := build/tidy/runtime/ports/posix/udp_node.c.ok
$(UDP_NODE_TIDY): build/made/firmware/vote.h
$(UDP_NODE_TIDY): TIDY_FLAGS += -isystem build/made/firmware
