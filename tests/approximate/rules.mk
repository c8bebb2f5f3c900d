build/tidy/tests/approximate/pair.c.ok: TIDY_FLAGS += -isystem generated
