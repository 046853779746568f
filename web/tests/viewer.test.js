// The page of `atomc trace`, in Chromium. Its programs are in tests/trace.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { atomc, launch, repository } from "./support/browser.js";

const browser = await launch();
const folder = mkdtempSync(join(tmpdir(), "atomc-viewer-"));
const problems = [];
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
  assert.deepEqual(problems, []);
});

/** `program` is the name of a file, or the text of one. */
async function open(program, { flags = [], input = "", width = 1400 } = {}) {
  const isText = program.includes("main");
  const source = isText ? join(folder, "program.c") : join(repository, "tests/trace", program);
  if (isText) writeFileSync(source, program);
  const url = pathToFileURL(join(folder, "trace.html")).href;
  const { status, stderr } = atomc(["trace", source, "-o", join(folder, "trace.html"), ...flags], { input });
  assert.equal(status, 0, stderr);
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("request", (request) => request.url() === url || problems.push(request.url()));
  await page.goto(url);
  return page;
}

const line = async (page) => Number(await page.textContent(".next .number"));
const cell = (page, path) => page.locator(`[data-path="${path}"]`).last();
const frames = (page) => page.$$eval(".frame h4", (all) => all.map((it) => it.firstChild.data));
const runTo = (page, number) => page.click(`[data-line="${number}"]`);

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The left and the top of each block, by its name. */
function places(page) {
  return page.$$eval(".block", (all) =>
    Object.fromEntries(all.map((it) => [it.dataset.name, [it.offsetLeft, it.offsetTop]])),
  );
}

/** Whether the head of an arrow touches the element. */
function isPointedAt(locator) {
  return locator.evaluate((element) => {
    const box = element.getBoundingClientRect();
    return [...document.querySelectorAll("path.head")].some((head) => {
      const { x, y } = head.getPointAtLength(0).matrixTransform(head.getScreenCTM());
      return x > box.left - 2 && x < box.right + 2 && y > box.top - 2 && y < box.bottom + 2;
    });
  });
}

test("the keys step by line, over calls and out of them, in both directions", async () => {
  const page = await open("list.c");
  const lines = [await line(page)];
  const keys =
    "ArrowRight ArrowRight ArrowRight ArrowRight PageDown Shift+ArrowRight Shift+ArrowRight Shift+ArrowRight ArrowLeft PageUp Shift+ArrowLeft End Home";
  for (const key of keys.split(" ")) {
    await press(page, key);
    lines.push(await line(page));
  }
  assert.deepEqual(lines, [27, 28, 29, 30, 9, 30, 29, 30, 30, 13, 30, 29, 35, 27]);
  await page.getByRole("slider").fill("5");
  assert.deepEqual(await frames(page), ["main", "push"]);
});

test("every step looks the same from behind, and no two blocks overlap", async () => {
  for (const name of ["list.c", "tree.c", "freed.c", "kinds.c", "two_ways.c", "words.c"]) {
    const page = await open(name);
    const faults = await page.evaluate(() => {
      const slider = document.querySelector("input");
      const faults = [];
      const look = (step) => {
        slider.value = step;
        slider.dispatchEvent(new Event("input"));
        const boxes = [...document.querySelectorAll(".block")].map((it) => it.getBoundingClientRect());
        const overlap = (a, b) =>
          a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        if (boxes.some((a) => boxes.some((b) => overlap(a, b)))) faults.push(`blocks overlap at ${step}`);
        if (document.querySelector("svg").innerHTML.includes("NaN")) faults.push(`an arrow is broken at ${step}`);
        return document.querySelector(".stack").innerHTML + document.querySelector(".heap").textContent;
      };
      const forwards = Array.from({ length: Number(slider.max) + 1 }, (_, step) => look(step));
      forwards.findLast((seen, step) => void (look(step) === seen || faults.push(`step ${step} differs`)));
      return faults;
    });
    assert.deepEqual(faults, [], name);
  }
});

test("a list is a row, and stays in its place while it is reversed", async () => {
  const page = await open("list.c");
  await runTo(page, 17);
  const before = await places(page);
  const row = ["#4", "#3", "#2", "#1"].map((name) => before[name]);
  assert.ok(row.every(([x, y], index) => y === row[0][1] && (index === 0 || x > row[index - 1][0])));
  for (let step = 0; step < 18; step++) {
    await press(page, "ArrowRight");
    assert.deepEqual(await places(page), before);
    assert.equal(await page.locator(".lost").count(), 0);
  }
  await runTo(page, 35);
  assert.equal(await page.textContent(".lost[data-name='#1'] .badge"), "just lost");
  await press(page, "End");
  assert.equal(await page.textContent(".lost .badge"), "lost");
});

test("a search tree reads in order, with a row for each level", async () => {
  const page = await open("tree.c");
  await press(page, "End");
  const found = Object.entries(await places(page)).sort((a, b) => a[1][0] - b[1][0]);
  const keys = await Promise.all(found.map(([name]) => cell(page, `${name}.key`).textContent()));
  assert.deepEqual(keys, ["20", "30", "35", "40", "50", "70", "80"]);
  const tops = [...new Set(found.map(([, [, y]]) => y))].sort((a, b) => a - b);
  assert.deepEqual(
    found.map(([, [, y]]) => tops.indexOf(y)),
    [2, 1, 3, 2, 0, 1, 2],
  );
});

test("a ring stays in its place while a pointer walks round it", async () => {
  const page = await open(`#include <stdlib.h>
    struct ring { struct ring *next; };
    struct ring *link(struct ring *next) { struct ring *r = malloc(sizeof *r); r->next = next; return r; }
    int main(void) {
      struct ring *p = link(link(link(0)));
      p->next->next->next = p;
      for (int i = 0; i < 9; i++)
        p = p->next;
    }`);
  await runTo(page, 8);
  const before = await places(page);
  for (let turn = 0; turn < 8; turn++) {
    await runTo(page, 8);
    assert.deepEqual(await places(page), before);
  }
});

test("links that lead back are found by what they do", async () => {
  const page = await open("two_ways.c");
  await press(page, "End");
  const found = await places(page);
  const list = ["#1", "#2", "#3"].map((name) => found[name]);
  assert.ok(list.every(([x, y], index) => y === list[0][1] && (index === 0 || x > list[index - 1][0])));
  assert.deepEqual(await page.locator("[data-name='#2'] .label").allTextContents(), ["l", "value", "r"]);
  // By their keys.
  const [one, two, three, four] = ["#4", "#7", "#6", "#5"].map((name) => found[name]);
  assert.ok(one[0] < two[0] && two[0] < three[0] && three[0] < four[0]);
  assert.ok(two[1] < one[1] && one[1] === three[1] && three[1] < four[1]);
  assert.equal(await page.locator(".line.parent").count(), 3);
});

test("chains stand in the order of their array, and a string is one box until it is worked on", async () => {
  const page = await open("words.c");
  await runTo(page, 21);
  const found = await places(page);
  const tops = ["#7", "#5", "#9"].map((name) => found[name][1]);
  assert.ok(tops[0] < tops[1] && tops[1] < tops[2]);
  const texts = await Promise.all(["words[1]", "#2", "class[1].name"].map((it) => cell(page, it).textContent()));
  assert.deepEqual(texts, ['→"of"', '"three"⋯', '"Ștefan"⋯']);
  await cell(page, "class[1].name").locator(".fold").click();
  assert.equal(await cell(page, "class[1].name[2]").textContent(), "'t'");
  for (const number of [10, 10]) await runTo(page, number);
  assert.ok(await isPointedAt(cell(page, "class[0].name[1]")));
  assert.equal(await page.textContent("h4 i"), " waits at line 21");
});

test("the keyboard reaches the lines of the source", async () => {
  const page = await open("list.c");
  await page.focus(".source .body");
  await press(page, "ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "Enter");
  assert.equal(await line(page), 31);
  await press(page, "ArrowUp", "Shift+Enter");
  assert.deepEqual([await line(page), await cell(page, "i").textContent()], [30, "4"]);
});

test("a matrix fills, an arrow leads into it, and values and text lead to their steps", async () => {
  const page = await open("matrix.c", { input: "1 2 3 4\n5 6 7 8\n9 10 11 12\n" });
  for (const number of [18, 6, 6, 6]) await runTo(page, number);
  assert.deepEqual([await cell(page, "m[1][2]").textContent(), await cell(page, "m[2][0]").textContent()], ["7", "?"]);
  assert.deepEqual([await isPointedAt(cell(page, "m[1][2]")), await isPointedAt(cell(page, "m[1][3]"))], [true, false]);
  assert.deepEqual(await page.$$eval(".cell.changed", (all) => all.map((it) => it.dataset.path)), ["p"]);
  assert.equal(await page.textContent(".input pre"), "1 2 3 4\n5 6 7 8");
  assert.equal(await page.textContent(".output pre"), "sums[0] = 10\n");

  await cell(page, "m[1][2]").click();
  assert.deepEqual([await line(page), await cell(page, "j").textContent()], [16, "2"]);
  await press(page, "End");
  await page.focus(".output .body");
  await press(page, "ArrowDown", "ArrowDown", "Enter");
  assert.deepEqual([await line(page), await cell(page, "i").textContent()], [18, "1"]);
});

test("a recursion is a tree of calls", async () => {
  const page = await open("fibonacci.c");
  await press(page, "End");
  assert.equal(await page.locator(".call").count(), 15);
  const children = await page.locator(".tree > li > ul > li > .call").allTextContents();
  assert.deepEqual(children, ["fib(4)= 3", "fib(3)= 2"]);
  await page.getByText("fib(4)").click();
  assert.deepEqual(await frames(page), ["main", "fib", "fib"]);

  const narrow = await open("fibonacci.c", { width: 300 });
  await press(narrow, "End");
  assert.equal(await narrow.locator(".outline .call").count(), 15);
});

test("a use after free opens at the fault, also on a phone", async () => {
  const page = await open("freed.c", { width: 390 });
  assert.equal(await page.textContent(".fault .number"), "18");
  assert.match(await page.textContent(".report"), /freed/);
  const heights = await page.$$eval(".report > div", (all) => all.filter((it) => it.textContent.includes("│")).map((it) => it.offsetHeight));
  assert.ok(heights.length >= 2 && heights.every((it) => it < 20), "the caret stays under its place");
  assert.deepEqual(await page.$$eval(".cell.dangling", (all) => all.map((it) => it.dataset.path)), [
    "second",
    "#3.next",
  ]);
  assert.equal(await page.textContent(".lost[data-name='#1'] .badge"), "just lost");
  assert.ok(await page.$eval(".atomc-trace", (it) => it.scrollWidth <= it.clientWidth));
  await page.click(".freed .badge");
  assert.deepEqual([await line(page), await page.locator(".freed").count()], [17, 0]);
});

test("a large array folds, but shows what is pointed at", async () => {
  const page = await open("kinds.c");
  await press(page, "End");
  const drawn = () => page.locator("[data-path^='counts']").count();
  const before = await drawn();
  assert.ok(before < 12);
  assert.equal(await cell(page, "counts[54321]").textContent(), "9");
  assert.ok(await isPointedAt(cell(page, "counts[54321]")));
  await page.locator(".fold").first().click();
  assert.ok((await drawn()) > before);
  assert.equal(await page.textContent(".freed .badge"), "out of scope");
});

test("an endless recursion and an endless loop keep their ends, and say so", async () => {
  const deep = await open("int down(int n) { return down(n + 1) + 1; }\nint main() { return down(0); }", {
    flags: ["--keep=200", "--stop-after=5000"],
  });
  assert.match(
    await deep.textContent(".notice"),
    /had not ended after 5,000 steps.*4,800 steps after step 100 are left out/,
  );
  await press(deep, "End");
  assert.equal((await frames(deep)).length, 12);
  assert.equal(await cell(deep, "n").textContent(), "2498");
  assert.match(await deep.textContent(".counter"), /5,000 of 5,000/);
});

test("the source and the output stay text", async () => {
  const text = "</script><img src=x onerror=alert(1)><!-- $& &amp;";
  const page = await open(`// ${text}\nint main() { char s[] = "<b>"; put_s("${text}"); put_s(s); }`);
  await press(page, "End");
  assert.equal(await page.textContent(".lines code"), `// ${text}`);
  assert.equal(await page.textContent(".output pre"), `${text}<b>`);
  assert.equal(await page.locator("img, b").count(), 0);
});
