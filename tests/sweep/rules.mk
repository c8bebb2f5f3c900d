# make figures    redraw the paper's experiments in docs/images

.PHONY: figures

figures: build/freqc
	@tests/sweep/figures.sh
