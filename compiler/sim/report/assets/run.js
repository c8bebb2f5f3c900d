"use strict";
// The recorded run, as page_data.c writes it.

/**
 * A list of whole numbers in base 64: seven bits a byte, the lowest first, the sign in the lowest.
 * @typedef {string} Packed
 *
 * @typedef {object} NetworkData
 * @property {string[]} names empty where nodes are numbered
 * @property {Packed} spots x and y by node
 * @property {Packed} links by node: how far above it each higher neighbour is, then 0
 * @property {Packed} faultyLinks both ends of each link that is ever down
 * @property {number} guessed how many nodes have no position of their own
 * @property {boolean} folded
 *
 * @typedef {object} HistoryData
 * @property {boolean} timed in milliseconds, not rounds
 * @property {number} stride the time between frames
 * @property {number} end
 * @property {number} lanes how many were recorded
 * @property {string[]} inputs a cell counts these from 1; 0 is for one that is not listed
 * @property {string[]} outputs likewise
 * @property {Packed} changes by frame: the step to each changed cell and its value, then 0
 * @property {number[][]} shares by frame: the share right, and its least and most since the last
 *
 * @typedef {object} PageData
 * @property {string} spec
 * @property {string} engine
 * @property {string} seed
 * @property {number} lanes
 * @property {string} summary
 * @property {Record<string, number | string | boolean>} outcome as `freqc sim --json` prints it
 * @property {NetworkData} network
 * @property {HistoryData} history
 */

const TRACK = {
    status: 0,
    input: 1,
    output: 2,
    lanes: 3
};
const STATUS = {
    down: 0,
    wrong: 1,
    right: 2
};

/** @param {Packed} packed */
function unpack(packed) {
    const bytes = atob(packed);
    const numbers = new Float64Array(bytes.length);
    let count = 0;
    for (let at = 0; at < bytes.length;) {
        const negative = bytes.charCodeAt(at) & 1;
        let size = (bytes.charCodeAt(at) & 0x7f) >> 1;
        for (let weight = 64; bytes.charCodeAt(at++) & 0x80; weight *= 128) {
            size += (bytes.charCodeAt(at) & 0x7f) * weight;
        }
        numbers[count++] = negative ? -size - 1 : size;
    }
    return numbers.slice(0, count);
}

/** @param {number} number */
function grouped(number) {
    return number.toLocaleString("en-US");
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
    return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

class Run {
    /** @param {PageData} data */
    constructor(data) {
        this.data = data;
        this.history = data.history;
        this.spots = unpack(data.network.spots);
        this.nodeCount = this.spots.length / 2;
        this.faultyLinks = unpack(data.network.faultyLinks);
        /**
         * Both ends of each link.
         * @type {number[]}
         */
        this.links = [];
        let node = 0;
        for (const gap of unpack(data.network.links)) {
            if (gap === 0) {
                node++;
            } else {
                this.links.push(node, node + gap);
            }
        }
        this.changes = unpack(this.history.changes);
        this.lastFrame = this.history.shares.length - 1;
        const nodeCells = (TRACK.lanes + 2 * this.history.lanes) * this.nodeCount;
        this.cells = new Float64Array(nodeCells + this.faultyLinks.length / 2);
        this.linksDown = this.cells.subarray(nodeCells);
        this.frame = -1;
        this.nextChange = 0;
    }

    /** @param {number} frame */
    seek(frame) {
        if (frame < this.frame) {
            this.cells.fill(0);
            this.frame = -1;
            this.nextChange = 0;
        }
        const {cells, changes} = this;
        let at = this.nextChange;
        for (; this.frame < frame; this.frame++, at++) {
            for (let cell = -1; changes[at] !== 0; at += 2) {
                cell += changes[at];
                cells[cell] = changes[at + 1];
            }
        }
        this.nextChange = at;
    }

    /**
     * By value: how often a node takes it.
     * @param {number} track
     * @param {number} valueCount
     */
    tally(track, valueCount) {
        const {changes, nodeCount} = this;
        const counts = new Float64Array(valueCount);
        for (let at = 0; at < changes.length; at++) {
            for (let cell = -1; changes[at] !== 0; at += 2) {
                cell += changes[at];
                if (Math.floor(cell / nodeCount) === track) {
                    counts[changes[at + 1]]++;
                }
            }
        }
        return counts;
    }

    /** @param {number} frame */
    timeOf(frame) {
        return Math.min(frame * this.history.stride, this.history.end);
    }

    /** @param {number} track */
    track(track) {
        return this.cells.subarray(track * this.nodeCount, (track + 1) * this.nodeCount);
    }

    /** @param {number} lane */
    charges(lane) {
        return this.track(TRACK.lanes + 2 * lane);
    }

    /**
     * By node: the node that it points to, less its own number.
     * @param {number} lane
     */
    pointers(lane) {
        return this.track(TRACK.lanes + 2 * lane + 1);
    }

    /** @param {number} node */
    nameOf(node) {
        return this.data.network.names[node] ?? String(node);
    }

    /**
     * -1 if there is none.
     * @param {string} name
     */
    nodeNamed(name) {
        const names = Array.from({length: this.nodeCount}, (_, node) => this.nameOf(node));
        const start = name.toLowerCase();
        return names.includes(name)
            ? names.indexOf(name)
            : names.findIndex((other) => other.toLowerCase().startsWith(start));
    }
}
