build/release/tests/bench/bench_rounds build/release/tests/rivals/test_rivals: \
    build/release/tests/rivals/gossip.o build/release/tests/rivals/mass.o
