
// The picture of the network.

/**
 * @typedef {object} MapOptions
 * @property {Palette} palette
 * @property {boolean} labels
 * @property {boolean} charges
 * @property {boolean} pointers
 * @property {number} lane
 * @property {number} chosen the node to ring, or -1
 */

const MAP_MARGIN = 28;
/** The side of the squares in which labels take up room. */
const LABEL_TILE = 7;
const MOST_LABELS = 500;
const MOST_ZOOM = 200;

/**
 * The tiles that a text covers, given its middle.
 * @param {number} x
 * @param {number} y
 * @param {number} width
 */
function tilesUnder(x, y, width) {
    const tiles = [];
    const row = Math.floor(y / LABEL_TILE);
    for (let column = Math.floor((x - width / 2) / LABEL_TILE); column * LABEL_TILE < x + width / 2;
         column++) {
        tiles.push(row * 0x10000 + column, (row + 1) * 0x10000 + column);
    }
    return tiles;
}

class NetworkMap {
    /** @param {HTMLCanvasElement} canvas @param {Run} run */
    constructor(canvas, run) {
        this.canvas = canvas;
        this.pen = penOf(canvas);
        this.run = run;
        this.span = {x: 1, y: 1};
        for (let node = 0; node < run.nodeCount; node++) {
            this.span.x = Math.max(this.span.x, run.spots[2 * node]);
            this.span.y = Math.max(this.span.y, run.spots[2 * node + 1]);
        }
        this.spacing = this.measureSpacing();
        this.zoom = 1;
        this.pan = {x: 0, y: 0};
        this.x = new Float32Array(run.nodeCount);
        this.y = new Float32Array(run.nodeCount);
        /**
         * The nodes in view.
         * @type {number[]}
         */
        this.visible = [];
        this.radius = 1;
        /** @type {Map<string, HTMLCanvasElement>} */
        this.sprites = new Map();
        /** The links that never fail, drawn once for each view. */
        this.backdrop = document.createElement("canvas");
        this.stale = true;
    }

    /** The usual distance from a node to the nearest other, from a sample. */
    measureSpacing() {
        const {spots, nodeCount} = this.run;
        const gaps = [];
        for (let sample = 0; sample < 101; sample++) {
            const node = Math.floor((sample * nodeCount) / 101);
            let least = Infinity;
            for (let other = 0; other < nodeCount; other++) {
                const across = spots[2 * other] - spots[2 * node];
                const up = spots[2 * other + 1] - spots[2 * node + 1];
                least = Math.min(least, across * across + up * up || Infinity);
            }
            gaps.push(Math.sqrt(least));
        }
        return gaps.sort((a, b) => a - b)[50];
    }

    /**
     * Keeps one point of the canvas still.
     * @param {number} factor
     */
    zoomBy(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
        const change = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM) / this.zoom;
        this.zoom *= change;
        this.panBy((1 - change) * (x - this.canvas.clientWidth / 2 - this.pan.x),
                   (1 - change) * (y - this.canvas.clientHeight / 2 - this.pan.y));
    }

    /** @param {number} x @param {number} y */
    panBy(x, y) {
        this.pan = {x: this.pan.x + x, y: this.pan.y + y};
        this.stale = true;
    }

    fit() {
        this.zoom = 1;
        this.panBy(-this.pan.x, -this.pan.y);
    }

    /** @param {number} node */
    bringIntoView(node) {
        if (!this.visible.includes(node)) {
            this.panBy(this.canvas.clientWidth / 2 - this.x[node],
                       this.canvas.clientHeight / 2 - this.y[node]);
        }
    }

    /**
     * -1 if none is near.
     * @param {number} x
     * @param {number} y
     */
    nodeAt(x, y) {
        let nearest = -1;
        let least = this.radius + 6;
        for (const node of this.visible) {
            const distance = Math.hypot(this.x[node] - x, this.y[node] - y);
            if (distance < least) {
                [nearest, least] = [node, distance];
            }
        }
        return nearest;
    }

    project() {
        const {clientWidth: width, clientHeight: height} = this.canvas;
        const {spots, nodeCount} = this.run;
        const scale = this.zoom *
            Math.min((width - 2 * MAP_MARGIN) / this.span.x,
                     (height - 2 * MAP_MARGIN) / this.span.y);
        this.visible = [];
        for (let node = 0; node < nodeCount; node++) {
            const x = width / 2 + this.pan.x + scale * (spots[2 * node] - this.span.x / 2);
            const y = height / 2 + this.pan.y - scale * (spots[2 * node + 1] - this.span.y / 2);
            this.x[node] = x;
            this.y[node] = y;
            if (x >= 0 && x <= width && y >= 0 && y <= height) {
                this.visible.push(node);
            }
        }
        const smallest = Math.min(Math.max(160 / Math.sqrt(nodeCount), 1), 4);
        this.radius = Math.min(Math.max(0.36 * this.spacing * scale, smallest), 10);
        this.sprites.clear();
        for (const canvas of [this.canvas, this.backdrop]) {
            canvas.width = Math.max(1, Math.round(width * devicePixelRatio));
            canvas.height = Math.max(1, Math.round(height * devicePixelRatio));
            penOf(canvas).scale(devicePixelRatio, devicePixelRatio);
        }
        this.drawBackdrop();
        this.stale = false;
    }

    /** @param {CanvasRenderingContext2D} pen @param {number} a @param {number} b */
    strokeLink(pen, a, b) {
        pen.beginPath();
        pen.moveTo(this.x[a], this.y[a]);
        pen.lineTo(this.x[b], this.y[b]);
        pen.stroke();
    }

    drawBackdrop() {
        const {links, faultyLinks, nodeCount} = this.run;
        const faulty = new Set();
        for (let i = 0; i < faultyLinks.length; i += 2) {
            faulty.add(faultyLinks[i] * nodeCount + faultyLinks[i + 1]);
        }
        const pen = penOf(this.backdrop);
        pen.strokeStyle = "#bcc4cf";
        pen.lineWidth = Math.min(1, Math.max(0.25, (7 * this.zoom * nodeCount) / links.length));
        for (let i = 0; i < links.length; i += 2) {
            if (!faulty.has(links[i] * nodeCount + links[i + 1])) {
                this.strokeLink(pen, links[i], links[i + 1]);
            }
        }
    }

    drawFaultyLinks() {
        const {pen, run} = this;
        const steady = penOf(this.backdrop);
        run.linksDown.forEach((down, link) => {
            pen.strokeStyle = down ? INK : steady.strokeStyle;
            pen.lineWidth = down ? 1.2 : steady.lineWidth;
            pen.setLineDash(down ? [2, 3] : []);
            this.strokeLink(pen, run.faultyLinks[2 * link], run.faultyLinks[2 * link + 1]);
        });
        pen.setLineDash([]);
    }

    /** @param {number} lane */
    drawPointers(lane) {
        const {pen, x, y, radius} = this;
        const pointers = this.run.pointers(lane);
        pen.strokeStyle = pen.fillStyle = "#4a5565";
        pen.lineWidth = Math.min(1.1, radius / 4);
        for (const node of this.visible.filter((node) => pointers[node] !== 0)) {
            const target = node + pointers[node];
            this.strokeLink(pen, node, target);
            const length = Math.hypot(x[target] - x[node], y[target] - y[node]);
            const head = Math.min(7, 1.4 * radius, length / 3);
            const [across, down] = [(x[target] - x[node]) / length, (y[target] - y[node]) / length];
            const [tipX, tipY] = [x[target] - across * radius, y[target] - down * radius];
            pen.beginPath();
            pen.moveTo(tipX, tipY);
            pen.lineTo(tipX - head * (across + 0.4 * down), tipY - head * (down - 0.4 * across));
            pen.lineTo(tipX - head * (across - 0.4 * down), tipY - head * (down + 0.4 * across));
            pen.fill();
        }
    }

    /**
     * A halo whose area follows the charge; dashed if that is negative.
     * @param {number} lane
     */
    drawCharges(lane) {
        const {pen} = this;
        const charges = this.run.charges(lane);
        const charged = this.visible.filter((node) => charges[node] !== 0);
        const largest = charges.reduce((most, charge) => Math.max(most, Math.abs(charge)), 1);
        const room =
            Math.sqrt((this.canvas.clientHeight * this.canvas.clientWidth) / charged.length);
        const reach = Math.min(18, room / 8);
        pen.strokeStyle = INK;
        pen.fillStyle = "rgba(28, 36, 48, 0.1)";
        pen.lineWidth = 0.8;
        for (const node of charged) {
            const radius = 1.3 * this.radius + reach * Math.sqrt(Math.abs(charges[node]) / largest);
            pen.setLineDash(charges[node] < 0 ? [3, 3] : []);
            pen.beginPath();
            pen.arc(this.x[node], this.y[node], radius, 0, 2 * Math.PI);
            pen.fill();
            pen.stroke();
        }
        pen.setLineDash([]);
        return charged.sort((a, b) => Math.abs(charges[b]) - Math.abs(charges[a]));
    }

    /**
     * Wrong nodes come last, so that none is hidden.
     * @param {Palette} palette
     */
    drawNodes(palette) {
        const statuses = this.run.track(TRACK.status);
        const values = this.run.track(palette.track);
        for (const status of [STATUS.right, STATUS.down, STATUS.wrong]) {
            for (const node of this.visible.filter((node) => statuses[node] === status)) {
                const mark = palette.marks[values[node]];
                const key = `${mark.colour} ${mark.shape} ${status}`;
                const sprite = this.sprites.get(key) ?? drawMark(mark, status, this.radius);
                this.sprites.set(key, sprite);
                const side = sprite.width / devicePixelRatio;
                this.pen.drawImage(sprite, this.x[node] - side / 2, this.y[node] - side / 2, side,
                                   side);
            }
        }
    }

    /**
     * Leaves out a text that would cover an earlier one.
     * @param {number[]} nodes
     * @param {(node: number) => string} textOf
     * @param {number} side -1 for above the nodes, 1 for below
     * @param {Set<number>} taken the tiles that hold text
     */
    drawTexts(nodes, textOf, side, taken) {
        const {pen} = this;
        Object.assign(pen, {
            font: "11px system-ui, sans-serif",
            textAlign: "center",
            textBaseline: "middle",
            fillStyle: INK,
            strokeStyle: "#fff",
            lineWidth: 3,
            lineJoin: "round"
        });
        for (const node of nodes.length <= MOST_LABELS ? nodes : []) {
            const text = textOf(node);
            const [x, y] = [this.x[node], this.y[node] + side * (this.radius + 8)];
            const tiles = tilesUnder(x, y, pen.measureText(text).width);
            if (!tiles.some((tile) => taken.has(tile))) {
                tiles.forEach((tile) => taken.add(tile));
                pen.strokeText(text, x, y);
                pen.fillText(text, x, y);
            }
        }
    }

    /** @param {MapOptions} options */
    draw({palette, labels, charges, pointers, lane, chosen}) {
        if (this.stale) {
            this.project();
        }
        const {pen, run} = this;
        const [width, height] =
            [this.canvas.width, this.canvas.height].map((side) => side / devicePixelRatio);
        pen.clearRect(0, 0, width, height);
        pen.drawImage(this.backdrop, 0, 0, width, height);
        this.drawFaultyLinks();
        if (pointers) {
            this.drawPointers(lane);
        }
        const charged = charges ? this.drawCharges(lane) : [];
        this.drawNodes(palette);
        const taken = new Set();
        this.drawTexts(charged, (node) => grouped(run.charges(lane)[node]), -1, taken);
        if (labels) {
            const values = run.track(palette.track);
            const named = this.visible.filter((node) => values[node] !== 0);
            this.drawTexts(named, (node) => palette.labels[values[node]], 1, taken);
        }
        if (chosen >= 0) {
            Object.assign(pen, {strokeStyle: INK, lineWidth: 2});
            pen.beginPath();
            pen.arc(this.x[chosen], this.y[chosen], 1.3 * this.radius + 3, 0, 2 * Math.PI);
            pen.stroke();
        }
    }
}
