// Prints the page's figures as a Markdown table, for the benchmark. The site must have been built.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { target } from "./support/browser.js";
import { sample, serve } from "./support/site.js";

const LINES = 500;
const KEYS = 40;

/** Copies of a sample's functions under new names. */
function program() {
  const marks = sample("samples/marks.c");
  let text = `#include <stdio.h>\n#include <stdlib.h>\n${marks}`;
  for (let copy = 0; text.split("\n").length < LINES; copy++) {
    text += marks.replace(/\b(marks|sort|mean|median|main)\b/g, `$1${copy}`);
  }
  return text;
}

const site = await serve();
const user = await site.visit();
await user.page.reload();
await user.settle();
const started = await user.page.evaluate(() => performance.now());
await user.load({ "long.c": program() });
await user.page.locator(".cm-content").press("Control+End");

// Each key makes an error or takes it away, and the time ends when the page says so.
await user.page.evaluate(() => {
  let pressed;
  window.delays = [];
  addEventListener("keydown", (event) => (pressed = event.timeStamp), true);
  const observer = new MutationObserver(() => window.delays.push(performance.now() - pressed));
  observer.observe(document.querySelector(".summary"), { childList: true });
});
for (let key = 0; key < KEYS; key++) {
  await user.page.keyboard.press(key % 2 ? "Backspace" : "@");
  await user.sees(".summary", key % 2 ? /No problems/ : /error/);
  await user.page.waitForTimeout(100);
}
const delays = (await user.page.evaluate(() => window.delays)).sort((a, b) => a - b);
await site.close();

const page = readFileSync(`${target}/site/index.html`);
const rows = [
  ["Size, MB", (page.length / 1e6).toFixed(2)],
  ["Size with gzip, MB", (gzipSync(page).length / 1e6).toFixed(2)],
  ["From a reload to the first diagnostics, ms", started.toFixed(0)],
  [`From a key to the diagnostics of ${LINES} lines, median ms`, delays[KEYS / 2].toFixed(0)],
  [`The same, the slowest of ${KEYS} keys`, delays.at(-1).toFixed(0)],
];
console.log(["| | The page |", "|---|--:|", ...rows.map((row) => `| ${row.join(" | ")} |`)].join("\n"));
