# Compiles specs in a GNU Makefile, for the host or with a cross compiler:
#
#     FREQC_SPECS = vote.freq
#     include $(shell pkg-config --variable=makefile freqc)
#
#     node: main.c $(FREQC_SOURCES) $(FREQC_HEADERS)
#         $(CC) $(FREQC_CPPFLAGS) -o $@ main.c $(FREQC_SOURCES)
#
# Before the include, FREQC_DIR may name the folder for generated files, and FREQC_FLAGS may give
# flags of `freqc build`. The runtime is copied there too, so your objects may lie beside it.

FREQC_DIR ?= freqc-generated
FREQC_FLAGS ?=
ifndef FREQC
FREQC := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))../../bin/freqc)
endif

freqc_goal := $(.DEFAULT_GOAL)
freqc_command = $(FREQC) build $(1) -o $(FREQC_DIR) $(FREQC_FLAGS)
freqc_share := $(dir $(lastword $(MAKEFILE_LIST)))
freqc_runtime := $(wildcard $(freqc_share)runtime/*.c $(freqc_share)../../include/freqc/*.h)
freqc_files := $(addprefix $(FREQC_DIR)/,$(notdir $(freqc_runtime)))

$(FREQC_DIR)/freqc_%.c: $(freqc_share)runtime/freqc_%.c | $(FREQC_DIR)/flags
	cp $< $@

$(FREQC_DIR)/freqc_%.h: $(freqc_share)../../include/freqc/freqc_%.h | $(FREQC_DIR)/flags
	cp $< $@

# This file changes when the flags do.
.PHONY: freqc-always
$(FREQC_DIR)/flags: freqc-always
	@mkdir -p $(@D)
	@echo '$(FREQC_FLAGS)' | cmp -s - $@ || echo '$(FREQC_FLAGS)' >$@

# $(call freqc_rule,SPEC,FILES). One run writes all the files, and the first stands for them.
define freqc_rule
$(if $(filter $(2),$(freqc_files)),$(error Two specs would write $(firstword $(2)); give $(1) another name with a `spec` statement))
freqc_files += $(2)
$(firstword $(2)): $(1) $(wildcard $(FREQC)) $(FREQC_DIR)/flags $(if $(filter-out $(wildcard $(2)),$(2)),freqc-always)
	$(call freqc_command,$(1))
$(wordlist 2,$(words $(2)),$(2)): $(firstword $(2))
	@touch -c $$@
endef

# A faulty spec lists no files. It gets one here, so that making that shows its errors.
freqc_list = $(or $(shell $(call freqc_command,$(1)) --list-files 2>/dev/null),$(FREQC_DIR)/$(notdir $(1)).h $(FREQC_DIR)/$(notdir $(1)).c)
$(foreach spec,$(FREQC_SPECS),$(eval $(call freqc_rule,$(spec),$(call freqc_list,$(spec)))))

FREQC_SOURCES := $(filter %.c,$(freqc_files))
FREQC_HEADERS := $(filter %.h,$(freqc_files))
FREQC_CPPFLAGS := -I$(FREQC_DIR)

$(FREQC_SOURCES:.c=.o): $(FREQC_HEADERS)

.DEFAULT_GOAL := $(freqc_goal)
