FREQC_SPECS = vote.freq top-reading.freq
include $(shell pkg-config --variable=makefile freqc)

CPPFLAGS += $(FREQC_CPPFLAGS)

node: main.o $(FREQC_SOURCES:.c=.o)
	$(CC) $(CFLAGS) -o $@ $^

main.o: $(FREQC_HEADERS)
