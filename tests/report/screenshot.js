"use strict";
// node screenshot.js PAGE.html PICTURE.png: pictures a report in mid-run, with its charges shown.

const {Browser} = require("./browser.js");

/** @param {string[]} paths */
async function main([page, picture]) {
    const browser = new Browser();
    try {
        await browser.open(page, 1000, 800);
        await browser.ask(() => {
            document.documentElement.style.overflow = "hidden";
            document.querySelectorAll("body > p, footer").forEach((part) => part.remove());
        });
        await browser.click("chart", 0.3);
        await browser.click("charges");
        await browser.screenshot(picture, {x: 0, y: 0, width: 1000, height: 764, scale: 1});
    } finally {
        await browser.close();
    }
}

main(process.argv.slice(2));
