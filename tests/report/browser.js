"use strict";
// Drives headless Chromium over its debugging pipe, with a real mouse and keyboard.

const {spawn} = require("node:child_process");
const {mkdtempSync, rmSync, writeFileSync} = require("node:fs");
const {tmpdir} = require("node:os");
const {pathToFileURL} = require("node:url");

const FLAGS = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--remote-debugging-pipe"
];

/** @type {Record<string, number | undefined>} */
const KEY_CODES = {
    Tab: 9,
    " ": 32,
    End: 35,
    Home: 36,
    ArrowLeft: 37,
    ArrowRight: 39,
    ArrowDown: 40
};

class Browser {
    constructor() {
        this.profile = mkdtempSync(`${tmpdir()}/freqc-browser-`);
        const flags = [...FLAGS, `--user-data-dir=${this.profile}`];
        this.child = spawn("chromium", process.getuid() === 0 ? [...flags, "--no-sandbox"] : flags,
                           {stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"]});
        this.closing = false;
        this.exited = new Promise((resolve, reject) => this.child.on(
                                      "exit",
                                      (code) => this.closing
                                          ? resolve(code)
                                          : reject(new Error(`Chromium quit with code ${code}`))));
        /** @type {Map<number, (reply: any) => void>} */
        this.waiting = new Map();
        this.sent = 0;
        this.session = "";
        this.onLoad = () => {};
        /**
         * The page's errors, and whatever else it asked for.
         * @type {string[]}
         */
        this.complaints = [];
        this.url = "";
        let rest = "";
        this.child.stdio[4].setEncoding("utf8").on("data", (text) => {
            const messages = (rest + text).split("\0");
            rest = messages.pop() ?? "";
            messages.forEach((message) => this.receive(JSON.parse(message)));
        });
    }

    /** @param {{id?: number, method?: string, params?: any}} message */
    receive(message) {
        const {id, method, params} = message;
        if (id !== undefined) {
            this.waiting.get(id)?.(message);
        } else if (method === "Page.loadEventFired") {
            this.onLoad();
        } else if (method === "Runtime.exceptionThrown" ||
                   (method === "Log.entryAdded" && params.entry.level === "error") ||
                   (method === "Network.requestWillBeSent" && params.request.url !== this.url)) {
            this.complaints.push(JSON.stringify(params));
        }
    }

    /**
     * @param {string} method
     * @param {object} params
     * @returns {Promise<any>}
     */
    async send(method, params = {}) {
        const id = ++this.sent;
        const sessionId = method === "Browser.close" ? undefined : this.session || undefined;
        this.child.stdio[3].write(`${JSON.stringify({id, method, params, sessionId})}\0`);
        const reply = await new Promise((resolve) => this.waiting.set(id, resolve));
        if (reply.error) {
            throw new Error(`${method}: ${reply.error.message}`);
        }
        return reply.result;
    }

    /** @param {string} path */
    async open(path, width = 1200, height = 800) {
        if (!this.session) {
            const {targetId} = await this.send("Target.createTarget", {url: "about:blank"});
            this.session =
                (await this.send("Target.attachToTarget", {targetId, flatten: true})).sessionId;
            await Promise.all(
                ["Page", "Runtime", "Log", "Network"].map((name) => this.send(`${name}.enable`)));
        }
        await this.send("Emulation.setDeviceMetricsOverride",
                        {width, height, deviceScaleFactor: 1, mobile: false});
        this.url = pathToFileURL(path).href;
        const loaded = new Promise((resolve) => (this.onLoad = () => resolve(null)));
        await this.send("Page.navigate", {url: this.url});
        await loaded;
    }

    /**
     * Runs a function in the page, once that has drawn.
     * @template T, A
     * @param {(argument: A) => T} code
     * @param {A} [argument]
     * @returns {Promise<Awaited<T>>}
     */
    async ask(code, argument) {
        const expression =
            `new Promise(requestAnimationFrame).then(() => new Promise((done) => setTimeout(done)))
                                .then(() => (${code})(${JSON.stringify(argument)}))`;
        const reply = await this.send("Runtime.evaluate",
                                      {expression, awaitPromise: true, returnByValue: true});
        if (reply.exceptionDetails) {
            throw new Error(reply.exceptionDetails.exception.description);
        }
        return reply.result.value;
    }

    /** @param {string} id */
    textOf(id) {
        return this.ask((id) => document.getElementById(id)?.innerText ?? "", id);
    }

    /** @param {string} type @param {{x: number, y: number}} point */
    mouse(type, point, held = type !== "mouseMoved") {
        return this.send("Input.dispatchMouseEvent",
                         {type, ...point, button: held ? "left" : "none", clickCount: 1});
    }

    /**
     * @param {string} id
     * @param {number} along the share of the element's width
     */
    async click(id, along = 0.5) {
        const box = await this.ask(
            (id) => document.getElementById(id)?.getBoundingClientRect().toJSON(), id);
        const point = {x: box.x + along * box.width, y: box.y + box.height / 2};
        await this.mouse("mousePressed", point);
        await this.mouse("mouseReleased", point);
    }

    /** @param {string[]} keys */
    async press(...keys) {
        for (const key of keys) {
            const event =
                {key, windowsVirtualKeyCode: KEY_CODES[key], text: key.length === 1 ? key : ""};
            await this.send("Input.dispatchKeyEvent", {type: "keyDown", ...event});
            await this.send("Input.dispatchKeyEvent", {type: "keyUp", ...event});
        }
    }

    /**
     * @param {string} path
     * @param {object} [clip]
     */
    async screenshot(path, clip) {
        await this.ask(() => null);
        writeFileSync(path, (await this.send("Page.captureScreenshot", {clip})).data, "base64");
    }

    async close() {
        this.closing = true;
        this.send("Browser.close");
        await this.exited;
        rmSync(this.profile, {recursive: true, force: true, maxRetries: 5});
    }
}

module.exports = {Browser};
