"use strict";
// Uses reports as a reader would, and prints TAP. Functions given to `ask` run in the page.

const {deepEqual, equal, match, notEqual, ok} = require("node:assert/strict");
const {spawnSync} = require("node:child_process");
const {readFileSync, writeFileSync} = require("node:fs");
const {Browser} = require("./browser.js");

const {FREQC, SCRATCH} = process.env;
const PAGE = `${SCRATCH}/report.html`;
const TRACE = `${SCRATCH}/trace.csv`;
const VOTE = "specs/majority.freq --graph grid:8x5 --counts yes=21,no=19".split(" ");
const browser = new Browser();

/** @param {string} name @param {string} text */
function scratchFile(name, text) {
    writeFileSync(`${SCRATCH}/${name}`, text);
    return `${SCRATCH}/${name}`;
}

/**
 * Opens a run's report, and returns its JSON.
 * @param {string[]} words
 */
async function simulate(words, status = 0) {
    const run = spawnSync(FREQC, ["sim", ...words, "--json", "--report", PAGE], {encoding: "utf8"});
    ok(run.status === status, `exit code ${run.status}: ${run.stderr}`);
    await browser.open(PAGE);
    return JSON.parse(run.stdout);
}

function picture() {
    return browser.ask(() => player.map.canvas.toDataURL());
}

/** @param {string} id */
async function wordsOf(id) {
    return (await browser.textOf(id)).replace(/\s+/g, " ").trim();
}

/** @param {number} node */
function pointOf(node) {
    return browser.ask((node) => {
        const box = player.map.canvas.getBoundingClientRect();
        return {x: box.x + player.map.x[node], y: box.y + player.map.y[node]};
    }, node);
}

/**
 * The red, green and blue at a node's centre.
 * @param {number} node
 */
function colourOf(node) {
    return browser.ask((node) => {
        const {pen, x, y} = player.map;
        return [...pen.getImageData(x[node], y[node], 1, 1).data.slice(0, 3)];
    }, node);
}

/** Every frame, taken backwards, shows what the trace says of that time. Outputs have no commas. */
async function checkFramesAgainstTrace() {
    const rows =
        readFileSync(TRACE, "utf8").trim().split("\n").slice(1).map((row) => row.split(","));
    const frames = await browser.ask(() => {
        const {run, palettes} = player;
        return run.history.shares
            .map((_, back) => {
                run.seek(run.lastFrame - back);
                const nodes = [...run.track(TRACK.status)].map(
                    (status, node) => status === STATUS.down ? ",," : [
                        palettes[1].labels[run.track(TRACK.input)[node]],
                        palettes[0].labels[run.track(TRACK.output)[node]], status === STATUS.right
                    ].join());
                return {
                    time: run.timeOf(run.frame),
                    nodes,
                    share: run.history.shares[run.frame][0]
                };
            })
            .reverse();
    });
    /** @type {string[]} */
    const nodes = [];
    let next = 0;
    for (const frame of frames) {
        for (; next < rows.length && Number(rows[next][0]) <= frame.time; next++) {
            if (!rows[next][1].startsWith("link")) {
                nodes[Number(rows[next][2])] = rows[next].slice(3, 6).join();
            }
        }
        deepEqual(frame.nodes, nodes);
        const right = nodes.filter((node) => node.endsWith("true")).length;
        ok(Math.abs(frame.share - right / nodes.filter((node) => node !== ",,").length) < 1e-5);
    }
    equal(next, rows.length);
}

/** @type {Record<string, () => Promise<void>>} */
const TESTS = {
    async "the page gives the verdict, the costs and the spec"() {
        const {rounds, quiet, messages, bytes} = await simulate([...VOTE, "--trace", TRACE]);
        match(await wordsOf("verdict"), /Every node settled on “accepted”/);
        deepEqual((await wordsOf("costs")).replace(/,/g, "").match(/\d+/g)?.map(Number),
                  [rounds, quiet, messages, bytes]);
        equal(await browser.textOf("spec"), readFileSync(VOTE[0], "utf8"));
        equal(await wordsOf("legend"), "rejected 19 accepted 21");
        await checkFramesAgainstTrace();
    },

    async "the keys, the slider and the chart move through time"() {
        const {rounds} = await simulate(VOTE);
        await browser.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft");
        equal(await wordsOf("time"), "Round 2");
        await browser.press("End");
        equal(await wordsOf("share"), "40 of 40 right");
        await browser.press("Home", "ArrowLeft");
        equal(await wordsOf("share"), "21 of 40 right");
        for (const id of ["slider", "chart"]) {
            await browser.press("Home");
            await browser.click(id);
            ok(Math.abs(Number((await wordsOf("time")).slice(6)) - rounds / 2) <= 2, id);
        }
    },

    async "it plays, pauses and stops at the end"() {
        await simulate(VOTE);
        await browser.click("play");
        while ((await wordsOf("time")) === "Round 0") {
            equal(await wordsOf("play"), "Pause");
        }
        await browser.press(" ");
        const paused = await wordsOf("time");
        await browser.ask(() => new Promise((done) => setTimeout(done, 400)));
        deepEqual([await wordsOf("play"), await wordsOf("time")], ["Play", paused]);
        await browser.click("slider");
        await browser.press("End");
        const end = await wordsOf("time");
        await browser.press("ArrowLeft", " ");
        while ((await wordsOf("play")) === "Pause") {
        }
        equal(await wordsOf("time"), end);
    },

    async "nodes lie at their positions, and wrong ones are hollow"() {
        const places = scratchFile("places.csv", "node,x,y\na,0,0\nb,4,0\nc,4,2\n");
        await simulate([VOTE[0], "--graph", places, "--range", "4", "--values", "yes,no,yes"]);
        const [a, b, c] = [await pointOf(0), await pointOf(1), await pointOf(2)];
        ok(a.y === b.y && b.x === c.x && Math.abs((b.x - a.x) / (b.y - c.y) - 2) < 0.01);
        deepEqual([await colourOf(0), await colourOf(1)], [[0, 114, 178], [255, 255, 255]]);
        await browser.press("End");
        deepEqual(await colourOf(1), [0, 114, 178]);
    },

    async "hovering, searching, zooming and dragging find a node"() {
        await simulate([...VOTE, "--place", "ordered"]);
        const start = await pointOf(3);
        await browser.mouse("mouseMoved", start);
        match(await wordsOf("tip"), /^Node 3 input: yes output: accepted \(right\)/);
        await browser.mouse("mousePressed", start);
        await browser.mouse("mouseMoved", {x: start.x + 30, y: start.y - 20}, true);
        await browser.mouse("mouseReleased", {x: start.x + 30, y: start.y - 20});
        equal(Math.round((await pointOf(3)).x - start.x), 30);
        await browser.click("zoom-in");
        ok((await browser.ask(() => player.map.visible.length)) < 40);
        await browser.press("0");
        deepEqual(await pointOf(3), start);
        await browser.click("find");
        await browser.press("3", "0");
        match(await wordsOf("tip"), /^Node 30 input: no output: rejected \(wrong\)/);
    },

    async "charges, pointers, values and lanes come on demand"() {
        await simulate("specs/median.freq --graph grid:6x4 --random".split(" "));
        await browser.click("chart", 0.3);
        const pictures = new Set([await picture()]);
        for (const id of ["labels", "charges", "pointers"]) {
            await browser.click(id);
            pictures.add(await picture());
        }
        await browser.press("Tab", "ArrowDown");
        pictures.add(await picture());
        await browser.ask(() => document.getElementById("colour")?.focus());
        await browser.press("ArrowDown");
        equal(pictures.add(await picture()).size, 6);
        const marks = await browser.ask(() => player.palettes[1].marks.slice(1));
        equal(new Set(marks.map((mark) => mark.colour)).size, marks.length);
        marks.slice(1).forEach((mark, before) => notEqual(mark.shape, marks[before].shape));
    },

    async "at rest the pebbles add up, and pointers follow links"() {
        await simulate(
            "specs/average.freq --graph line:4 --values 1,1,1,30 --engine paper".split(" "));
        await browser.press("End");
        const lane =
            await browser.ask(() => [[...player.run.charges(0)], [...player.run.pointers(0)]]);
        deepEqual([...lane[0]].sort(), [7, 7, 7, 8]);
        deepEqual(lane[1], [0, 1, 2, 3].map((node) => Math.sign(lane[0].indexOf(8) - node)));
    },

    async "names stay text"() {
        const attack = "</script><img src=x onerror=document.title=1><!--{{script}}'&amp;";
        const spec = scratchFile("<i>&amp;.freq", `# ${attack}\n${readFileSync(VOTE[0], "utf8")}`);
        const graph = scratchFile("<b>.csv", `source,target\n"${attack}",b\nb,"é ""c"""\n`);
        await simulate([spec, "--graph", graph, "--counts", "yes=3"]);
        equal(await browser.ask(() => document.title), "<i>&amp;.freq on <b>.csv");
        ok((await browser.textOf("spec")).includes(attack));
        for (const [node, name] of /** @type {const} */ ([[0, attack], [2, 'é "c"']])) {
            await browser.mouse("mouseMoved", await pointOf(node));
            equal((await browser.textOf("tip")).split("\n")[0], `Node ${name}`);
        }
        equal(await browser.ask(() => document.querySelectorAll("img, b, i").length), 0);
    },

    async "faults show as nodes and links that are down"() {
        const events = scratchFile("events",
                                   "700 kill 5\n700 kill 17\n900 cut 20 21\n1500 link 0 39\n" +
                                       "1600 input 3 no\n2500 reboot 5\n");
        const outcome =
            await simulate([...VOTE, "--loss", "0.1", "--events", events, "--trace", TRACE]);
        equal(await wordsOf("states"), "right 21 wrong 19 down 0 links down 1");
        await browser.press("End");
        equal(await wordsOf("states"), "right 39 wrong 0 down 1 links down 1");
        match(await wordsOf("time"), /^[\d,]+ ms$/);
        ok((await wordsOf("costs"))
               .includes(`ms until right ${outcome.time_ms.toLocaleString("en-US")}`));
        await browser.mouse("mouseMoved", await pointOf(17));
        equal(await wordsOf("tip"), "Node 17 down");
        await checkFramesAgainstTrace();
    },

    async "a run that is cut short says so"() {
        await simulate([...VOTE, "--max-rounds", "2"], 3);
        match(await wordsOf("verdict"), /cut short/);
        match(await wordsOf("costs"), /^rounds until right – until quiet –/);
    },

    async "an approximation is shown beside the true value"() {
        const {output, true_value} =
            await simulate("specs/stddev.freq --graph ring:9 --random".split(" "));
        const verdict = await wordsOf("verdict");
        ok(verdict.includes(`“${output}”`) && verdict.endsWith(`true value is ${true_value}.`),
           verdict);
    },

    async "exact frequencies are shown, on either engine that finds them"() {
        for (const engine of ["census", "paper"]) {
            await simulate([
                "specs/frequencies.freq", "--graph", "ring:3", "--values", "red,blue,blue",
                "--engine", engine, "--trace", TRACE
            ]);
            await browser.press("End");
            await browser.mouse("mouseMoved", await pointOf(0));
            match(await wordsOf("tip"), /^Node 0 input: red output: 1.3 0 2.3 \(right\)/);
            equal((await wordsOf("costs")).includes("quiet –"), engine === "paper");
            await checkFramesAgainstTrace();
        }
    },

    async "a lone node, and separate parts, are drawn apart"() {
        await simulate([VOTE[0], "--graph", "line:1", "--values", "no"]);
        deepEqual(await colourOf(0), [230, 159, 0]);
        await simulate([VOTE[0], "--graph", "links:0-1,1-2,2-0,3-4,6-7", "--counts", "yes=8"]);
        match(await wordsOf("verdict"), /4 connected parts/);
        for (let node = 0; node < 8; node++) {
            await browser.mouse("mouseMoved", await pointOf(node));
            ok((await wordsOf("tip")).startsWith(`Node ${node} `));
        }
    },

    async "a run of 100,000 rounds is thinned, and says so"() {
        const {rounds} = await simulate([
            VOTE[0], ..."--graph line:401 --counts yes=201,no=200".split(" "), "--place", "ordered",
            "--engine", "paper"
        ]);
        ok(rounds >= 100000, `${rounds} rounds`);
        ok(readFileSync(PAGE, "utf8").length < 3e6);
        match(await wordsOf("notes"), /thinned to one in \d+ rounds.*folded/);
        await browser.press("End");
        equal(await wordsOf("share"), "401 of 401 right");
    },

    async "5,000 nodes with no positions are laid out with short links"() {
        await simulate("specs/median.freq --graph tree:5000 --random".split(" "));
        ok(readFileSync(PAGE, "utf8").length < 10e6);
        await browser.click("pointers");
        await browser.press("End");
        equal(await wordsOf("share"), "5,000 of 5,000 right");
        const {meanLink, cellsUsed} = await browser.ask(() => {
            const {run: {links}, map: {x, y}} = player;
            const lengths =
                links.map((a, i) => Math.hypot(x[a] - x[links[i ^ 1]], y[a] - y[links[i ^ 1]]));
            return {
                meanLink: lengths.reduce((a, b) => a + b) / lengths.length,
                cellsUsed: new Set([...x].map((_, node) => `${x[node] >> 1} ${y[node] >> 1}`)).size
            };
        });
        ok(meanLink < 12 && cellsUsed > 4000, `links of ${meanLink} pixels, ${cellsUsed} places`);
    },
};

async function main() {
    for (const [name, test] of Object.entries(TESTS)) {
        try {
            await test();
            deepEqual(browser.complaints.splice(0), []);
            console.log(`ok - ${name}`);
        } catch (error) {
            const reason = error instanceof Error ? error.stack : error;
            console.log(`not ok - ${name}\n${String(reason).replace(/^/gm, "# ")}`);
        }
    }
    await browser.close();
}

main();
