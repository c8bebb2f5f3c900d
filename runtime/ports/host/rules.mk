.PHONY: demo run-demo

demo:
	@$(call install_packages,compiler/packages.txt)
	@+$(SUBMAKE) run-demo

run-demo: build/freqc
	@rm -rf build/demo
	build/freqc build specs/abstention.freq -o build/demo --with-runtime
	$(CC) -O2 -Ibuild/demo build/demo/*.c runtime/ports/host/ring.c -o build/demo/ring
	build/demo/ring

build/tidy/runtime/ports/host/ring.c.ok: TIDY_FLAGS += -Igenerated
