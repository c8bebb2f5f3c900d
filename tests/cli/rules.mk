build/tidy/tests/cli/two_specs.c.ok: TIDY_FLAGS += -isystem build/tidy/two_specs
build/tidy/tests/cli/two_specs.c.ok: build/tidy/two_specs

build/tidy/two_specs: build/freqc
	@build/freqc build specs/heat.freq -o $@
	@build/freqc build specs/average.freq -o $@ --engine paper
