# make fuzz [FUZZERS=PATTERN] [FUZZ_SECONDS=600]
#
# Each fuzz_NAME.c is a libFuzzer target. NAME.seeds lists the project's files that start it off, as
# a wildcard a line, and NAME.dict may list tokens. A finding lands in corpus/NAME/: fix it, give
# the file a telling name and commit it. `make test` replays the seeds and the findings.

.PHONY: fuzz run-fuzz

FUZZERS ?= .
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

FUZZ_REPLAYS := $(call matching,$(TESTS),$(FUZZ_NAMES:%=build/sanitize/tests/fuzz/replay_%))
TEST_PROGRAMS += $(FUZZ_REPLAYS)
run-tests: $(FUZZ_REPLAYS)

$(FUZZ_NAMES:%=build/sanitize/tests/fuzz/replay_%): build/sanitize/tests/fuzz/replay_%: \
    build/sanitize/tests/fuzz/fuzz_%.o build/sanitize/tests/fuzz/replay.o \
    build/sanitize/libsupport.a build/sanitize/libcompiler.a
	@$(LINK_sanitize) -lcmocka

$(eval $(call variant,fuzz,$$(FUZZ_CC) -O1 -g $$(SANITIZERS) -fsanitize=fuzzer-no-link))
$(eval $(call test_variant,fuzz))

$(FUZZ_NAMES:%=build/fuzz/fuzz_%): build/fuzz/fuzz_%: \
    build/fuzz/tests/fuzz/fuzz_%.o build/fuzz/libsupport.a build/fuzz/libcompiler.a
	@$(LINK_fuzz) -fsanitize=fuzzer -lcmocka

fuzz:
	@$(call install_packages,$(PACKAGE_LISTS))
	@+$(SUBMAKE) run-fuzz

run-fuzz: $(addprefix build/fuzz/fuzz_,$(call matching,$(FUZZERS),$(FUZZ_NAMES)))
	@tests/fuzz/run.sh $(FUZZ_SECONDS) $^
