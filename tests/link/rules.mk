# make soak: the link layer's fault campaign at full length, and the long exhaustive checks.

.PHONY: soak run-soak

SOAK_SCHEDULES ?= 100000

soak:
	@$(call install_packages,$(PACKAGE_LISTS))
	@+$(SUBMAKE) run-soak

run-soak: build/release/tests/link/test_campaign
	@LINK_SCHEDULES=$(SOAK_SCHEDULES) $<
