# A test is tests/AREA/test_NAME.c (cmocka) or tests/AREA/test_NAME.sh (see tap.sh), and a benchmark
# is tests/bench/bench_NAME.c or .sh. C tests under tests/unit run both optimized and under the
# sanitizers; the others, which are long, only optimized. All link with tests/support.

.PHONY: test run-tests lint run-lint strict format bench run-bench regen

TESTS ?= .
BENCHES ?= .
PACKAGE_LISTS := compiler/packages.txt $(wildcard tests/*/packages.txt)
matching = $(shell printf '%s\n' $(2) | grep -E -- '$(1)')

TEST_PROGRAMS := $(call matching,$(TESTS),\
    $(patsubst %.c,build/release/%,$(wildcard tests/*/test_*.c)) \
    $(patsubst %.c,build/sanitize/%,$(wildcard tests/unit/test_*.c)))
TEST_SCRIPTS := $(call matching,$(TESTS),$(wildcard tests/*/test_*.sh))
BENCH_PROGRAMS := $(call matching,$(BENCHES),$(sort $(wildcard tests/bench/bench_*.sh) \
    $(patsubst %.c,build/release/%,$(wildcard tests/bench/bench_*.c))))
SUPPORT_SOURCES := $(wildcard tests/support/*.c)

define test_variant
build/$(1)/libsupport.a: $$(SUPPORT_SOURCES:%.c=build/$(1)/%.o)
	@rm -f $$@
	@$$(AR) qcs $$@ $$^

build/$(1)/tests/%: build/$(1)/tests/%.o build/$(1)/libsupport.a build/$(1)/libcompiler.a
	@$$(LINK_$(1)) -lcmocka $$(PROGRAM_LIBS)
endef
$(foreach name,release sanitize,$(eval $(call test_variant,$(name))))

test lint bench:
	@$(call install_packages,$(PACKAGE_LISTS))
	@+$(SUBMAKE) run-$(@:test=tests)

run-tests: $(TEST_PROGRAMS) $(if $(TEST_SCRIPTS),build/freqc)
	@JOBS=$(JOBS) tests/harness/run.sh $(TEST_SCRIPTS) $(TEST_PROGRAMS)

run-bench: build/freqc $(BENCH_PROGRAMS)
	@status=0; for bench in $(BENCH_PROGRAMS); do echo; $$bench || status=1; done; exit $$status

# Golden tests rewrite their files, in place of comparing them, when REGEN is set.
regen: build/freqc
	@REGEN=1 JOBS=$(JOBS) tests/harness/run.sh $(wildcard tests/golden/test_*.sh)

# A rules.mk gives a file the flags that it needs with `build/tidy/PATH.ok: TIDY_FLAGS += ...`.
FILES ?= $(sort $(shell find .ci compiler runtime tests -type f -not -path "tests/released/format-*"))
C_FILES = $(filter %.c %.h %.cpp %.ino,$(FILES))
SHELL_FILES = $(filter %.sh .ci/run,$(FILES))
STRICT_FILES = $(filter $(COMPILER_SOURCES) $(RUNTIME_SOURCES),$(FILES))
TIDY_FLAGS = $(HOST_FLAGS) -Itests
HEADERS := $(shell find compiler runtime tests -name '*.h')

run-lint: strict $(patsubst %,build/tidy/%.ok,$(filter %.c,$(FILES)))
	@$(if $(C_FILES),clang-format --dry-run -Werror $(C_FILES))
	@$(if $(SHELL_FILES),shellcheck -x $(SHELL_FILES))
	@echo "lint: clean"

strict: $(patsubst %,build/strict/%.ok,$(STRICT_FILES))

build/strict/%.ok: % $(HEADERS) | $(MADE_SOURCES)
	@mkdir -p $(@D)
	@gcc -O1 $(HOST_FLAGS) $(WARNINGS) -Werror -S -o /dev/null $<
	@clang $(HOST_FLAGS) $(WARNINGS) -Werror -fsyntax-only $<
	@touch $@

build/tidy/%.ok: % .clang-tidy $(HEADERS) | $(MADE_SOURCES)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format:
	@clang-format -i $(C_FILES)
