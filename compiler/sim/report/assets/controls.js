
// Ties the page together.

const PLAY_SECONDS = 15;
const FEWEST_FRAMES_A_SECOND = 4;

class Player {
    /** @param {Run} run */
    constructor(run) {
        this.run = run;
        this.map = new NetworkMap(element("map", HTMLCanvasElement), run);
        this.chart = new ShareChart(element("chart", SVGSVGElement), run);
        this.palettes = [
            new Palette(run, TRACK.output, run.history.outputs),
            new Palette(run, TRACK.input, run.history.inputs)
        ];
        this.slider = element("slider", HTMLInputElement);
        this.slider.max = String(run.lastFrame);
        this.slider.value = "0";
        this.hovered = -1;
        this.found = -1;
        /** The animation frame that playing waits for; 0 when paused. */
        this.playing = 0;
        this.drawDue = false;
    }

    /** Many changes before the browser next paints cost one drawing. */
    refresh() {
        if (!this.drawDue) {
            this.drawDue = true;
            requestAnimationFrame(() => this.draw());
        }
    }

    draw() {
        const {run} = this;
        const [labels, charges, pointers] =
            ["labels", "charges", "pointers"].map((id) => element(id, HTMLInputElement).checked);
        const palette = this.palettes[element("colour", HTMLSelectElement).selectedIndex];
        const lane = element("lane", HTMLSelectElement).selectedIndex;
        const chosen = this.hovered >= 0 ? this.hovered : this.found;
        this.drawDue = false;
        run.seek(this.slider.valueAsNumber);
        this.map.draw({palette, labels, charges, pointers, lane, chosen});
        this.chart.moveCursor();
        showLegend(run, palette);
        showMoment(run);
        this.showTip(chosen, lane);
    }

    /** @param {number} node @param {number} lane */
    showTip(node, lane) {
        const {x, y, radius, canvas} = this.map;
        const tip = element("tip", HTMLElement);
        tip.hidden = node < 0;
        if (node >= 0) {
            tip.textContent = describeNode(this.run, node, this.palettes, lane);
            const gap = radius + 12;
            const fits = x[node] + gap + tip.offsetWidth < canvas.clientWidth;
            const top = Math.min(y[node] - 12, canvas.clientHeight - tip.offsetHeight - 4);
            tip.style.left =
                `${Math.max(4, fits ? x[node] + gap : x[node] - gap - tip.offsetWidth)}px`;
            tip.style.top = `${Math.max(4, top)}px`;
        }
    }

    /** @param {number} frame */
    goTo(frame) {
        this.pause();
        this.slider.valueAsNumber = frame;
        this.refresh();
    }

    pause() {
        cancelAnimationFrame(this.playing);
        this.playing = 0;
        setText("play", "Play");
    }

    togglePlay() {
        if (this.playing) {
            this.pause();
            return;
        }
        const {lastFrame} = this.run;
        const first = this.slider.valueAsNumber < lastFrame ? this.slider.valueAsNumber : 0;
        const rate = Math.max(FEWEST_FRAMES_A_SECOND, lastFrame / PLAY_SECONDS) / 1000;
        const started = performance.now();
        const step = () => {
            const frame =
                Math.min(first + Math.floor((performance.now() - started) * rate), lastFrame);
            this.playing = requestAnimationFrame(step);
            if (frame !== this.run.frame) {
                this.slider.valueAsNumber = frame;
                this.draw();
            }
            if (frame === lastFrame) {
                this.pause();
            }
        };
        setText("play", "Pause");
        step();
    }

    /** @param {KeyboardEvent} event */
    pressKey(event) {
        const {target, key} = event;
        const typing =
            target instanceof HTMLSelectElement || target === element("find", HTMLElement);
        const presses = target instanceof HTMLButtonElement ||
            (target instanceof HTMLInputElement && target.type === "checkbox");
        const frame = this.slider.valueAsNumber;
        const step = event.shiftKey ? 10 : 1;
        /** @type {Record<string, (() => void) | undefined>} */
        const actions = {
            " ": presses ? undefined : () => this.togglePlay(),
            ArrowLeft: () => this.goTo(frame - step),
            ArrowRight: () => this.goTo(frame + step),
            Home: () => this.goTo(0),
            End: () => this.goTo(this.run.lastFrame),
            "+": () => this.map.zoomBy(1.5),
            "=": () => this.map.zoomBy(1.5),
            "-": () => this.map.zoomBy(1 / 1.5),
            0: () => this.map.fit(),
        };
        const action = actions[key];
        if (action && !typing && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            action();
            this.refresh();
        }
    }

    /**
     * Handles an event, and then draws.
     * @template {keyof HTMLElementEventMap} K
     * @param {string} id
     * @param {K} type
     * @param {(event: HTMLElementEventMap[K]) => void} handle
     */
    on(id, type, handle) {
        element(id, Element).addEventListener(type, (event) => {
            handle(/** @type {HTMLElementEventMap[K]} */ (event));
            this.refresh();
        });
    }

    listenToMap() {
        const {map} = this;
        this.on("map", "pointerdown", (event) => {
            map.canvas.setPointerCapture(event.pointerId);
            this.hovered = map.nodeAt(event.offsetX, event.offsetY);
        });
        this.on("map", "pointermove", (event) => {
            if (event.buttons === 1) {
                map.panBy(event.movementX, event.movementY);
            } else {
                this.hovered = map.nodeAt(event.offsetX, event.offsetY);
            }
        });
        this.on("map", "mouseleave", () => (this.hovered = -1));
        this.on("map", "dblclick", (event) => map.zoomBy(2, event.offsetX, event.offsetY));
        this.on("map", "wheel", (event) => {
            if (event.ctrlKey || event.metaKey) {
                event.preventDefault();
                map.zoomBy(Math.exp(-event.deltaY / 300), event.offsetX, event.offsetY);
            }
        });
        this.on("zoom-in", "click", () => map.zoomBy(1.5));
        this.on("zoom-out", "click", () => map.zoomBy(1 / 1.5));
        this.on("zoom-fit", "click", () => map.fit());
    }

    listenToTimeline() {
        this.on("play", "click", () => this.togglePlay());
        this.on("slider", "input", () => this.pause());
        for (const type of /** @type {const} */ (["pointerdown", "pointermove"])) {
            this.on("chart", type, (event) => {
                if (event.buttons === 1) {
                    this.goTo(this.chart.frameAt(event.clientX));
                }
            });
        }
        document.addEventListener("keydown", (event) => this.pressKey(event));
    }

    listenToOptions() {
        const {lanes} = this.run.history;
        for (let lane = 0; lane < lanes; lane++) {
            element("lane", HTMLSelectElement).add(new Option(String(lane)));
        }
        element("lane-chooser", HTMLElement).hidden = lanes < 2;
        element("charges", HTMLInputElement).disabled = lanes === 0;
        element("pointers", HTMLInputElement).disabled = lanes === 0;
        for (const id of ["colour", "labels", "charges", "pointers", "lane"]) {
            element(id, Element).addEventListener("change", () => this.refresh());
        }
        const find = element("find", HTMLInputElement);
        this.on("find", "input", () => {
            const name = find.value.trim();
            this.found = name === "" ? -1 : this.run.nodeNamed(name);
            find.setAttribute("aria-invalid", String(name !== "" && this.found < 0));
            if (this.found >= 0) {
                this.map.bringIntoView(this.found);
            }
        });
    }

    start() {
        describeRun(this.run);
        this.listenToMap();
        this.listenToTimeline();
        this.listenToOptions();
        new ResizeObserver(() => {
            this.map.stale = true;
            this.chart.redraw();
            this.draw();
        }).observe(this.map.canvas);
    }
}

const player = new Player(new Run(JSON.parse(element("data", HTMLScriptElement).text)));
player.start();
