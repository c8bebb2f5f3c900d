# Builds the tool. A variant is one way of compiling it, under build/VARIANT.

LIBRARIES := glib-2.0 gmp mpfr isl igraph jansson
LIBRARY_CFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null))
LIBRARY_LIBS := -lmpfi $(shell pkg-config --libs $(LIBRARIES) 2>/dev/null) -lm -pthread

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wwrite-strings -Wformat=2 -Wvla
# Fused multiply-adds would let approximations differ from one machine to another.
HOST_FLAGS := -std=c11 -ffp-contract=off -D_DEFAULT_SOURCE -Icompiler -Iruntime \
              -isystem build/made $(LIBRARY_CFLAGS)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

GRAMMARS := $(wildcard compiler/front/*.y)
SCANNERS := $(wildcard compiler/front/*.l)
MADE_SOURCES := $(GRAMMARS:compiler/%.y=build/made/%.c) $(SCANNERS:compiler/%.l=build/made/%.c)
EMBEDDED := $(sort $(shell find runtime compiler -type f \( -path 'runtime/*' -o -path '*/assets/*' \)))
COMPILER_SOURCES := $(sort $(shell find compiler -name '*.c' -not -path '*/assets/*'))
RUNTIME_SOURCES := $(wildcard runtime/*.c)
LIBRARY_SOURCES := $(filter-out compiler/cli/main.c,$(COMPILER_SOURCES)) $(RUNTIME_SOURCES) \
                   $(MADE_SOURCES) build/made/embedded.c

build/made/%.c: compiler/%.y
	@mkdir -p $(@D)
	bison -Wall -Werror --header=$(@:.c=.h) -o $@ $<

build/made/%.c: compiler/%.l
	@mkdir -p $(@D)
	flex --header-file=$(@:.c=.h) -o $@ $<

build/made/embedded.c: compiler/support/embed.sh $(EMBEDDED)
	@mkdir -p $(@D)
	@$< $(EMBEDDED) >$@

# $(call variant,NAME,COMPILER AND FLAGS)
# What flex and bison write, and the tests, are not held to the strict warnings.
define variant
COMPILE_$(1) = $(2) $$(CPPFLAGS) $$(HOST_FLAGS)
LINK_$(1) = $(2) $$(LDFLAGS) -o $$@ $$(filter %.o,$$^) $$(filter %.a,$$^) $$(LIBRARY_LIBS)

build/$(1)/%.o: %.c | $$(MADE_SOURCES)
	@mkdir -p $$(@D)
	@echo "cc $(1) $$<"
	@$$(COMPILE_$(1)) $$(if $$(filter build/% tests/%,$$<),-Itests -Wall,$$(WARNINGS)) \
	    $$(OBJECT_FLAGS) -MD -MP -c -o $$@ $$<

build/$(1)/libcompiler.a: $$(LIBRARY_SOURCES:%.c=build/$(1)/%.o)
	@rm -f $$@
	@$$(AR) qcs $$@ $$^

build/$(1)/freqc: build/$(1)/compiler/cli/main.o build/$(1)/libcompiler.a
	@$$(LINK_$(1))

-include $$(shell find build/$(1) -name '*.d' 2>/dev/null)
endef

$(eval $(call variant,release,$$(CC) $$(CFLAGS)))
$(eval $(call variant,sanitize,$$(CC) -O1 -g $$(SANITIZERS)))

build/freqc: build/release/freqc
	@cp -f $< $@
