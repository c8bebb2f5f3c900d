# The census's arithmetic works on raw bytes, so these also run under the sanitizers.
CENSUS_SANITIZED := $(call matching,$(TESTS),\
    build/sanitize/tests/census/test_node build/sanitize/tests/census/test_formulas)
TEST_PROGRAMS += $(CENSUS_SANITIZED)
run-tests: $(CENSUS_SANITIZED)

run-tests: $(if $(filter tests/census/test_targets.sh,$(TEST_SCRIPTS)),build/release/tests/firmware/run_avr)

build/tidy/tests/census/line.c.ok: TIDY_FLAGS += -isystem generated
