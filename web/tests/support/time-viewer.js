// For the benchmark: `node time-viewer.js PAGE ROUNDS` prints the seconds that a page of
// `atomc trace` takes to open, and the milliseconds of its median and its slowest step.

import { pathToFileURL } from "node:url";
import { launch } from "./browser.js";

const [path, rounds] = process.argv.slice(2);
const browser = await launch();
let opening = Infinity;
let steps = [];
for (let round = 0; round < Number(rounds); round++) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(pathToFileURL(path).href);
  const times = await page.evaluate(async () => {
    const slider = document.querySelector(".atomc-trace input");
    const frame = () => new Promise((done) => requestAnimationFrame(done));
    const painted = () => new Promise((done) => setTimeout(done));
    await frame().then(painted);
    const times = [performance.now()];
    /** From the start of a frame, so that no wait for the screen counts, to the end of its painting. */
    const time = async (event) => {
      await frame();
      const start = performance.now();
      slider.dispatchEvent(event);
      await painted();
      times.push(performance.now() - start);
    };
    // At 21 places of the run: a jump by the slider, and then steps of each kind.
    for (let place = 0; place <= 20; place++) {
      slider.valueAsNumber = Math.round((slider.max * place) / 20);
      await time(new Event("input"));
      for (const [key, shiftKey] of [["ArrowLeft"], ["ArrowRight"], ["ArrowRight", true], ["PageUp"]]) {
        await time(new KeyboardEvent("keydown", { key, shiftKey, bubbles: true }));
      }
    }
    return times;
  });
  await page.close();
  opening = Math.min(opening, times.shift() / 1000);
  steps = times.map((time, index) => Math.min(time, steps[index] ?? Infinity));
}
await browser.close();
steps.sort((a, b) => a - b);
console.log(JSON.stringify([opening, steps[steps.length >> 1], steps.at(-1)]));
