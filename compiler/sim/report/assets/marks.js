
// How nodes look. Colour is never the only cue: a value also has a shape, and a wrong node is
// hollow.

/** @typedef {{colour: string, shape: number}} Mark */

const INK = "#1c2430";
const GREY = "#8a94a1";

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const NAME_COLOURS = ["#e69f00", "#0072b2", "#cc79a7", "#009e73", "#56b4e9", "#d55e00", INK];

/** Stops along viridis, whose lightness rises steadily; without its palest end. */
const RAMP = [[68, 1, 84], [62, 74, 137], [38, 130, 142], [53, 183, 121], [189, 223, 38]];
const RAMP_STEPS = 48;

/**
 * Corners, and the first one's angle in turns, of a circle, square, triangle, diamond and so on.
 */
const SHAPES = [
    {corners: 24, turn: 0, size: 1},
    {corners: 4, turn: 1 / 8, size: 1.25},
    {corners: 3, turn: -1 / 4, size: 1.35},
    {corners: 4, turn: 0, size: 1.25},
    {corners: 3, turn: 1 / 4, size: 1.35},
];

/** @param {number} share from 0 to 1 */
function rampColour(share) {
    const along = (Math.round(share * RAMP_STEPS) / RAMP_STEPS) * (RAMP.length - 1);
    const low = Math.min(Math.floor(along), RAMP.length - 2);
    const mixed = RAMP[low].map((part, i) => part + (RAMP[low + 1][i] - part) * (along - low));
    return `rgb(${mixed.map(Math.round).join()})`;
}

/**
 * The size of `7`, `(7,8)` or the first of `1/3 2/3`; NaN for a name.
 * @param {string} label
 */
function magnitude(label) {
    const [, open, top, bottom] = /^(\()?(-?[\d.]+)(?:\/(\d+))?/.exec(label) ?? [];
    return Number(top) / Number(bottom ?? 1) + (open ? 0.5 : 0);
}

/**
 * Where each value lies along the ramp. Common values get more of it, or those that nodes hesitate
 * between for most of a run would all look alike.
 * @param {number[]} counts by rising value
 */
function rampPlaces(counts) {
    const floor = counts.reduce((a, b) => a + b) / counts.length / 2;
    const places = [0];
    for (let rank = 1; rank < counts.length; rank++) {
        places.push(places[rank - 1] + floor + (counts[rank - 1] + counts[rank]) / 2);
    }
    return places.map((place) => place / places[counts.length - 1]);
}

/** The marks of one track's values. */
class Palette {
    /** @param {Run} run @param {number} track @param {string[]} labels */
    constructor(run, track, labels) {
        this.track = track;
        this.labels = ["(not kept)", ...labels];
        const sizes = this.labels.map(magnitude);
        const numeric = sizes.slice(1).every(Number.isFinite);
        /** The cells' values, in the legend's order. */
        this.order = labels.map((_, index) => index + 1);
        if (numeric) {
            this.order.sort((a, b) => sizes[a] - sizes[b]);
        }
        /** @type {Mark[]} */
        this.marks = this.labels.map(() => ({colour: GREY, shape: 0}));
        const counts = run.tally(track, this.labels.length);
        const ramp =
            numeric && labels.length > 3 && rampPlaces(this.order.map((value) => counts[value]));
        this.order.forEach((value, rank) => {
            this.marks[value] = {
                colour: ramp ? rampColour(ramp[rank]) : NAME_COLOURS[rank % NAME_COLOURS.length],
                shape: rank % SHAPES.length,
            };
        });
        this.order.push(0);
    }
}

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas) {
    return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * A small picture of a node, at the screen's resolution.
 * @param {Mark} mark
 * @param {number} status
 * @param {number} radius
 */
function drawMark(mark, status, radius) {
    const canvas = document.createElement("canvas");
    canvas.width = canvas.height = 2 * Math.ceil((1.4 * radius + 1) * devicePixelRatio);
    const pen = penOf(canvas);
    pen.translate(canvas.width / 2, canvas.height / 2);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.lineJoin = "round";
    pen.lineWidth = Math.max(1, radius / 3);
    if (status === STATUS.down) {
        const arm = 0.8 * radius;
        pen.strokeStyle = INK;
        pen.stroke(new Path2D(`M${- arm} ${- arm}L${arm} ${arm}M${arm} ${- arm}L${- arm} ${arm}`));
        return canvas;
    }
    const {corners, turn, size} = SHAPES[mark.shape];
    const reach = size * radius - pen.lineWidth / 2;
    for (let corner = 0; corner < corners; corner++) {
        const angle = 2 * Math.PI * (turn + corner / corners);
        pen.lineTo(reach * Math.cos(angle), reach * Math.sin(angle));
    }
    pen.closePath();
    pen.fillStyle = status === STATUS.right ? mark.colour : "#fff";
    pen.strokeStyle = mark.colour;
    pen.fill();
    pen.stroke();
    return canvas;
}
