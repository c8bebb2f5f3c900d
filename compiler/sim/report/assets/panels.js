
// The page's words. Names come from users' files, so text only ever goes in as text.

const MOST_LEGEND_ROWS = 8;

/**
 * What a lane holds, by engine.
 * @type {Record<string, {all: string, one: string}>}
 */
const CHARGE_NAMES = {
    cancel: {all: "Charges", one: "charge"},
    paper: {all: "Pebbles", one: "pebbles"},
    census: {all: "Bags", one: "nodes in its bag"},
};

/** The keys of the outcome that head the page, where it has them. */
const COSTS = [
    ["rounds", "rounds until right"],
    ["quiet", "until quiet"],
    ["time_ms", "ms until right"],
    ["quiet_ms", "until quiet"],
    ["messages", "messages"],
    ["frames", "frames"],
    ["bytes", "bytes"],
];

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 */
function element(id, kind) {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) {
        throw new Error(`the page has no ${kind.name} #${id}`);
    }
    return found;
}

/** @param {string} id @param {string} text */
function setText(id, text) {
    element(id, HTMLElement).textContent = text;
}

/** @param {string} tag @param {...(Node | string)} children */
function make(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
}

/** @param {PageData["outcome"]} outcome */
function verdictOf({correct, settled, fault, components, output, expected, true_value}) {
    const several = Number(components) > 1;
    if (!correct) {
        const rest = settled ? "came to rest with wrong outputs" : "was cut short";
        const ending = fault ? `stopped: ${fault}` : rest;
        const where = several ? " in the largest part" : "";
        return `The run ${ending}. The right output is “${expected}”${where}.`;
    }
    const ended = several
        ? `Each of the ${components} connected parts has its own output. The largest settled`
        : "Every node settled";
    const judged = true_value === undefined
        ? "which is right"
        : `as the approximation should. The true value is ${true_value}`;
    return `${ended} on “${output}”, ${judged}.`;
}

/** @param {Run} run */
function notesOn({data, history, nodeCount}) {
    const {guessed, folded} = data.network;
    const stride =
        history.timed ? `${grouped(history.stride)} ms` : counted(history.stride, "round");
    const strays = counted(guessed, "node");
    const notes = [
        history.stride > 1 && `Frames are thinned to one in ${stride}.`,
        history.stride > 1 && "The chart's band spans the shares between them.",
        history.lanes < data.lanes &&
            `Only the first ${history.lanes} of ${data.lanes} lanes are kept.`,
        guessed === nodeCount && "The network has no positions, so it is laid out by its links.",
        guessed > 0 && guessed < nodeCount &&
            `With no position given, ${strays} had to be placed beside a neighbour or underneath.`,
        folded && "The line is folded into rows.",
        nodeCount > MOST_LABELS &&
            `Values and charges are written out where at most ${MOST_LABELS} are in view.`,
    ];
    return notes.filter(Boolean).join(" ");
}

/**
 * Fills in all that does not change with time.
 * @param {Run} run
 */
function describeRun(run) {
    const {data} = run;
    const {outcome} = data;
    setText("verdict", verdictOf(outcome));
    element("verdict", HTMLElement).classList.toggle("wrong", !outcome.correct);
    setText("setting", [
        counted(run.nodeCount, "node"), counted(run.links.length / 2, "link"),
        `${data.engine} engine`, counted(data.lanes, "lane"), `seed ${data.seed}`
    ].join(" · "));
    const rested = outcome.settled && !("averagings" in outcome); // those go on for ever
    for (const [key, caption] of COSTS.filter(([key]) => key in outcome)) {
        const missed =
            caption.endsWith("right") ? !outcome.correct : caption.endsWith("quiet") && !rested;
        const figure = missed ? "–" : grouped(Number(outcome[key]));
        element("costs", HTMLElement).append(make("div", make("dt", caption), make("dd", figure)));
    }
    setText("charge-name", CHARGE_NAMES[data.engine].all);
    setText("notes", notesOn(run));
    setText("spec", data.spec);
    setText("summary", data.summary);
}

/** @param {Node} picture @param {string} name @param {number} count */
function keyRow(picture, name, count) {
    const label = Object.assign(make("span", name), {className: "name", title: name});
    return make("li", picture, label, make("span", grouped(count)));
}

/**
 * Lists the commonest values of this frame.
 * @param {Run} run
 * @param {Palette} palette
 */
function showLegend(run, palette) {
    const statuses = run.track(TRACK.status);
    const counts = new Uint32Array(palette.labels.length);
    run.track(palette.track)
        .forEach((value, node) => { counts[value] += Number(statuses[node] !== STATUS.down); });
    const few = palette.order.length - 1 <= MOST_LEGEND_ROWS;
    const held = palette.order.filter((value) => counts[value] > 0 || (few && value !== 0));
    const ranked = [...held].sort((a, b) => counts[b] - counts[a]);
    const rest = ranked.length > MOST_LEGEND_ROWS ? ranked.splice(MOST_LEGEND_ROWS - 1) : [];
    const rows = held.filter((value) => ranked.includes(value))
                     .map((value) => keyRow(drawMark(palette.marks[value], STATUS.right, 7),
                                            palette.labels[value], counts[value]));
    if (rest.length > 0) {
        rows.push(keyRow(make("canvas"), `${grouped(rest.length)} other values`,
                         rest.reduce((sum, value) => sum + counts[value], 0)));
    }
    element("legend", HTMLElement).replaceChildren(...rows);
}

function dottedLine() {
    const canvas = Object.assign(document.createElement("canvas"), {width: 32, height: 32});
    [0, 9, 18, 27].forEach((x) => penOf(canvas).fillRect(x, 15, 4, 3));
    return canvas;
}

/** @param {Run} run */
function showMoment(run) {
    const counts = [0, 0, 0];
    run.track(TRACK.status).forEach((status) => counts[status]++);
    const [down, wrong, right] = counts;
    const plain = {colour: GREY, shape: 0};
    const rows = [
        keyRow(drawMark(plain, STATUS.right, 7), "right", right),
        keyRow(drawMark(plain, STATUS.wrong, 7), "wrong", wrong)
    ];
    if (run.history.timed) {
        rows.push(keyRow(drawMark(plain, STATUS.down, 7), "down", down),
                  keyRow(dottedLine(), "links down", run.linksDown.reduce((a, b) => a + b, 0)));
    }
    element("states", HTMLElement).replaceChildren(...rows);
    const time = grouped(run.timeOf(run.frame));
    const when = run.history.timed ? `${time} ms` : `Round ${time}`;
    setText("time", when);
    setText("share", `${grouped(right)} of ${grouped(right + wrong)} right`);
    element("slider", HTMLElement).setAttribute("aria-valuetext", when);
}

/** @param {Run} run @param {number} node @param {Palette[]} palettes @param {number} lane */
function describeNode(run, node, [outputs, inputs], lane) {
    const status = run.track(TRACK.status)[node];
    const lines = [`Node ${run.nameOf(node)}`];
    if (status === STATUS.down) {
        return `${lines[0]}\ndown`;
    }
    const output = outputs.labels[run.track(TRACK.output)[node]];
    lines.push(`input: ${inputs.labels[run.track(TRACK.input)[node]]}`,
               `output: ${output} (${status === STATUS.right ? "right" : "wrong"})`);
    if (run.history.lanes > 0) {
        const pointer = run.pointers(lane)[node];
        lines.push(`${CHARGE_NAMES[run.data.engine].one}: ${grouped(run.charges(lane)[node])}`,
                   `points to: ${pointer === 0 ? "itself" : run.nameOf(node + pointer)}`);
    }
    return lines.join("\n");
}
