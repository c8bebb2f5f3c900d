# make          the tool, as build/freqc; never installs anything
# make demo     compile a spec and run a network on the generated C
# make test     every test; TESTS=PATTERN picks some
# make lint     formatting, clang-tidy and strict warnings; FILES=... picks some files
# make bench    every benchmark; BENCHES=PATTERN picks some
# make regen    rewrite generated/ and the other golden files
# make size     flash, RAM, stack and cycles on small parts; SPECS=PATTERN picks some
# make install  below PREFIX (/usr/local) and DESTDIR; also uninstall, and dist for an archive
#
# Each folder under tests/ adds its own targets in a rules.mk.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
.PHONY: all clean

CFLAGS ?= -O2 -g
INSTALL_PACKAGES ?= yes
JOBS ?= $(shell nproc 2>/dev/null || echo 1)
SUBMAKE = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

# $(call install_packages,LISTS)
install_packages = $(if $(filter yes,$(INSTALL_PACKAGES)),compiler/install-packages.sh $(1),:)

all: build/freqc

clean:
	rm -rf build

include compiler/rules.mk
include compiler/install/rules.mk
include tests/harness/rules.mk
include $(filter-out tests/harness/%,$(wildcard runtime/rules.mk runtime/*/rules.mk \
    runtime/ports/*/rules.mk tests/*/rules.mk))
