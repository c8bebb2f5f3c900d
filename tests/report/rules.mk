# `make lint` checks the format and the JSDoc types of the report's scripts and of their tests.
# `make screenshot` retakes docs/images/report.png.

.PHONY: screenshot

SCRIPT_FILES := $(wildcard compiler/sim/report/assets/*.js tests/report/*.js tests/report/*.ts)

run-lint: $(if $(filter $(SCRIPT_FILES),$(FILES)),build/tidy/scripts.ok)

build/tidy/scripts.ok: $(SCRIPT_FILES)
	@mkdir -p $(@D)
	@clang-format --dry-run -Werror $(filter %.js,$^)
	@tsc --allowJs --checkJs --noEmit --strict --noUnusedLocals --noUnusedParameters \
	    --noImplicitReturns --skipLibCheck --target es2020 --module commonjs --typeRoots tests/report $^
	@touch $@

screenshot: build/freqc
	@build/freqc sim specs/majority.freq --graph geometric:200 --counts yes=101,no=99 --seed 4 \
	    --report build/report.html
	@node tests/report/screenshot.js build/report.html docs/images/report.png
