
// The chart of the share of nodes that are right.

const CHART_MARGIN = {
    left: 44,
    right: 20,
    top: 20,
    bottom: 18
};

class ShareChart {
    /** @param {SVGSVGElement} svg @param {Run} run */
    constructor(svg, run) {
        this.svg = svg;
        this.run = run;
        this.width = 0;
        this.height = 0;
        this.cursor = this.add("path", {});
    }

    /** @param {string} tag @param {Record<string, string | number>} attributes */
    add(tag, attributes, text = "") {
        const child = document.createElementNS(this.svg.namespaceURI, tag);
        for (const [name, value] of Object.entries(attributes)) {
            child.setAttribute(name, String(value));
        }
        child.textContent = text;
        return this.svg.appendChild(child);
    }

    /** @param {number} time */
    xOf(time) {
        return CHART_MARGIN.left + (this.width * time) / Math.max(this.run.history.end, 1);
    }

    /** @param {number} share */
    yOf(share) {
        return CHART_MARGIN.top + this.height * (1 - share);
    }

    /** @param {number} clientX */
    frameAt(clientX) {
        const x = clientX - this.svg.getBoundingClientRect().left - CHART_MARGIN.left;
        return Math.round(((x / this.width) * this.run.history.end) / this.run.history.stride);
    }

    drawAxes() {
        const {end, timed} = this.run.history;
        for (const share of [0, 0.5, 1]) {
            const y = this.yOf(share);
            this.add("path", {class: "rule", d: `M${this.xOf(0)} ${y}h${this.width}`});
            this.add("text", {x: this.xOf(0) - 8, y: y + 4, "text-anchor": "end"},
                     `${100 * share}%`);
        }
        this.add("text", {x: this.xOf(0), y: 11},
                 `Nodes that are right, by ${timed ? "millisecond" : "round"}`);
        const least = Math.max(1, (90 * end) / this.width);
        const power = 10 ** Math.floor(Math.log10(least));
        const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
        for (let time = 0; time <= end; time += step) {
            this.add("text", {x: this.xOf(time), y: this.yOf(0) + 14, "text-anchor": "middle"},
                     grouped(time));
        }
    }

    /** @param {number} column of the frames' shares */
    pointsOf(column) {
        return this.run.history.shares.map((shares, frame) => {
            const x = this.xOf(this.run.timeOf(frame));
            return `${x.toFixed(1)} ${this.yOf(shares[column]).toFixed(1)}`;
        });
    }

    redraw() {
        const {svg} = this;
        this.width = Math.max(1, svg.clientWidth - CHART_MARGIN.left - CHART_MARGIN.right);
        this.height = svg.clientHeight - CHART_MARGIN.top - CHART_MARGIN.bottom;
        svg.replaceChildren();
        this.drawAxes();
        const [curve, least, most] = [0, 1, 2].map((column) => this.pointsOf(column));
        this.add("path", {class: "area", d: `M${curve.join("L")}V${this.yOf(0)}H${this.xOf(0)}Z`});
        this.add("path", {class: "band", d: `M${[...most, ...least.reverse()].join("L")}Z`});
        this.add("path", {class: "curve", d: `M${curve.join("L")}`});
        this.cursor = this.add("path", {class: "cursor"});
    }

    moveCursor() {
        const x = this.xOf(this.run.timeOf(this.run.frame));
        this.cursor.setAttribute("d", `M${x} ${this.yOf(1) - 3}V${this.yOf(0) + 3}`);
    }
}
