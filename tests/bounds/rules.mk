# make slow-inputs    search for networks and weights on which the cancel engine is slow

.PHONY: slow-inputs
slow-inputs: build/release/tests/bounds/slow_inputs
	@$<
