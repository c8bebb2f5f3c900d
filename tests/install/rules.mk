# The consumer's headers exist only in its own build.
build/tidy/tests/install/consumer/main.c.ok: TIDY_FLAGS += -isystem build/made/consumer
build/tidy/tests/install/consumer/main.c.ok: build/made/consumer/ballot.h

build/made/consumer/ballot.h: $(wildcard tests/install/consumer/*.freq) build/freqc
	@for spec in $(filter %.freq,$^); do build/freqc build $$spec -o $(@D); done
