# make install, uninstall and dist. The installed files find each other by relative paths, so the
# layout below PREFIX is fixed.

.PHONY: install uninstall dist

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^.define FREQC_VERSION "\(.*\)"/\1/p' runtime/freqc_base.h)

# PREFIX may be relative, hold spaces, or start with a ~ that the shell has left alone.
HOME_PREFIX := $(PREFIX:~/%=$(HOME)/%)
FULL_PREFIX := $(strip $(abspath $(firstword $(HOME_PREFIX))) $(wordlist 2,999,$(HOME_PREFIX)))

# Each is SOURCE:PATH, the second below PREFIX.
PORT_FILES := $(shell find runtime/ports -name build -prune -o -type f -not -name rules.mk -print)
into = $(foreach file,$(2),$(file):$(1)/$(notdir $(file)))
INSTALLED := build/freqc:bin/freqc \
    $(call into,include/freqc,$(wildcard runtime/*.h)) \
    $(call into,lib,build/install/libfreqc.a) \
    $(call into,lib/pkgconfig,build/install/freqc.pc) \
    $(call into,share/man/man1,build/install/freqc.1) \
    compiler/install/completion.bash:share/bash-completion/completions/freqc \
    $(call into,share/cmake/freqc,compiler/install/freqc-config.cmake build/install/freqc-config-version.cmake) \
    $(call into,share/freqc,compiler/install/freqc.mk) \
    $(foreach file,$(RUNTIME_SOURCES) $(PORT_FILES) $(wildcard specs/*.freq),$(file):share/freqc/$(file)) \
    $(foreach file,LICENSE $(wildcard README.md docs/*.*),$(file):share/doc/freqc/$(file))
OWN_FOLDERS := include/freqc share/freqc share/cmake/freqc share/doc/freqc

build/install/%.o: runtime/%.c $(wildcard runtime/*.h)
	@mkdir -p $(@D)
	$(CC) -std=c99 -fPIC $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

build/install/libfreqc.a: $(RUNTIME_SOURCES:runtime/%.c=build/install/%.o)
	@rm -f $@
	$(AR) qcs $@ $^

build/install/%: compiler/install/%.in runtime/freqc_base.h
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< >$@

build/install/freqc.1: compiler/install/manual.sh build/freqc
	@mkdir -p $(@D)
	$^ >$@

# So that `sudo make install` has nothing left to build.
all: $(foreach pair,$(INSTALLED),$(firstword $(subst :, ,$(pair))))

install uninstall: export ROOT := $(DESTDIR)$(FULL_PREFIX)
install: export FULL_PREFIX := $(FULL_PREFIX)
install: all
	@set -e; for pair in $(INSTALLED); do \
	    to="$$ROOT/$${pair#*:}"; \
	    install -d "$${to%/*}"; \
	    case $$pair in *:bin/*) mode=755 ;; *) mode=644 ;; esac; \
	    install -m $$mode "$${pair%:*}" "$$to"; \
	done
	@{ printf 'prefix=%s\n' "$$FULL_PREFIX" | sed 's/[ #]/\\&/g'; cat build/install/freqc.pc; } \
	    >"$$ROOT/lib/pkgconfig/freqc.pc"
	@echo "Installed freqc $(VERSION) in $$ROOT"

uninstall:
	@set -e; for pair in $(INSTALLED); do rm -f "$$ROOT/$${pair#*:}"; done
	@set -e; for folder in $(OWN_FOLDERS); do \
	    [ ! -d "$$ROOT/$$folder" ] || find "$$ROOT/$$folder" -depth -type d -empty -delete; \
	done
	@echo "Removed freqc from $$ROOT"

# The same files give the same archive. In a checkout they are the ones that git tracks.
dist:
	@mkdir -p build
	@if [ -e .git ]; then git ls-files -z; \
	else find . -name build -prune -o -not -type d -printf '%P\0'; fi >build/dist-files
	@LC_ALL=C sort -z build/dist-files | tar --null --files-from=- --create --format=gnu \
	    --transform='s|^|freqc-$(VERSION)/|S' --owner=0 --group=0 --numeric-owner \
	    --mode=go=rX,u+rw --mtime=@$${SOURCE_DATE_EPOCH:-946684800} \
	    --use-compress-program='gzip -9n' --file=build/freqc-$(VERSION).tar.gz
	@echo build/freqc-$(VERSION).tar.gz
