"use strict";
// node screenshot.js PAGE.html PICTURE.png: pictures a report in mid-run, with its charges shown.

const { Browser } = require("./browser.js");

/** @param {string[]} paths */
async function main([page, picture]) {
    const browser = new Browser();
    try {
        await browser.open(page, 1000, 720);
        await browser.ask(() => (document.documentElement.style.overflow = "hidden"));
        await browser.click("chart", 0.3);
        await browser.click("charges");
        await browser.screenshot(picture);
    } finally {
        await browser.close();
    }
}

main(process.argv.slice(2));
