# The census's arithmetic works on raw bytes, so these also run under the sanitizers.
CENSUS_SANITIZED := $(call matching,$(TESTS),\
    build/sanitize/tests/census/test_node build/sanitize/tests/census/test_formulas)
TEST_PROGRAMS += $(CENSUS_SANITIZED)
run-tests: $(CENSUS_SANITIZED)
