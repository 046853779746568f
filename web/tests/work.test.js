// What makes the page safe to work in: the store, links, files, and doing without a network.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { target } from "./support/browser.js";
import { User, eventually, fragment, serve } from "./support/site.js";

let site;
before(async () => (site = await serve()));
after(() => site.close());

/** Gives `use` a user who has written something. */
function withOwnWork(name, use) {
  test(name, async () => {
    const user = await site.visit();
    await user.load({ "mine.c": "int main() {}\n" });
    await user.append("// mine");
    await user.settle();
    await use(user, "int main() {}\n// mine");
    await user.page.context().close();
  });
}

async function stored(user) {
  await user.press("My work");
  const names = await user.texts(".stored b");
  await user.press("Close");
  return names;
}

async function open(user, files) {
  const chooser = user.page.waitForEvent("filechooser");
  await user.press("Open");
  await (await chooser).setFiles(Object.entries(files).map(([name, it]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(it) })));
}

test("the page is under 2 MB compressed", () => {
  assert.ok(gzipSync(readFileSync(`${target}/site/index.html`)).length < 2_000_000);
});

withOwnWork("work survives a reload, and a second tab follows it", async (user, text) => {
  await user.page.reload();
  assert.equal(await user.source(), text);
  const second = await User.open(user.page.context(), site.url);
  await second.append(" and more");
  await eventually(() => user.source(), `${text} and more`);
  await second.example("hello.c");
  await second.append("// other");
  await user.page.reload();
  assert.equal(await user.source(), `${text} and more`);
  assert.deepEqual(await stored(user), ["hello.c", "mine.c"]);
});

withOwnWork("a change that a tab has not heard of is not overwritten", async (user) => {
  await user.page.evaluate(() => {
    const [key] = Object.keys(localStorage);
    localStorage[key] = localStorage[key].replace("mine.c", "theirs.c");
  });
  await user.append("!");
  await user.sees(".notices", /Both versions are kept/);
  assert.deepEqual(await stored(user), ["mine.c", "theirs.c"]);
});

withOwnWork("a link carries the work and the view, replaces nothing, and runs nothing", async (user, text) => {
  const sender = await site.visit();
  await sender.load({ "mine.c": 'int main() { put_s("ran"); }', "b.h": "// ă😀" }, { fields: { input: "7" }, view: { tab: "step", file: "b.h" } });
  await sender.press("Share");
  const link = await sender.field("Link").inputValue();
  await sender.page.context().close();
  await user.page.goto("about:blank");
  await user.page.goto(link);
  await eventually(() => user.source(), "// ă😀");
  await user.settle();
  assert.deepEqual(await user.texts("[aria-selected=true]"), ["b.h", "Step"]);
  assert.equal(await user.text(".status, .printed"), "");
  await user.tab("Run");
  assert.equal(await user.field("Input").inputValue(), "7");
  await user.append("!");
  await user.page.reload();
  assert.equal(await user.source(), "// ă😀!");
  assert.deepEqual(await stored(user), ["mine.c, b.h", "mine.c"]);
  await user.press("My work");
  await user.page.locator(".stored .quiet").last().click();
  await eventually(() => user.source(), text);
});

withOwnWork("a bad link says why, and loses nothing", async (user, text) => {
  const work = { version: 1, kind: "program", files: [{ name: "a.c", text: "int a;" }] };
  const links = [
    [fragment(work).slice(0, -8), /damaged/],
    ["#nonsense%", /damaged/],
    [fragment({ ...work, files: [7] }), /damaged/],
    [fragment({ ...work, version: 2 }), /newer version/],
    [fragment({ ...work, files: [...work.files, ...work.files] }), /already a file/],
    [fragment({ ...work, fields: { input: "x".repeat(1_000_001) } }), /at most 1,000,000/],
    [fragment({ ...work, more: "x".repeat(8_000_000) }), /too large/],
  ];
  for (const [hash, message] of links) {
    await user.page.evaluate((it) => (location.hash = it), hash);
    await user.sees(".notices", message);
    await user.press("Dismiss");
    assert.equal(await user.source(), text);
  }
});

withOwnWork("files are opened as people save them, and saved", async (user, text) => {
  await open(user, { "big.c": "x".repeat(1_000_001) });
  await user.sees(".notices", /Nothing was opened: .*at most/);
  await open(user, { "a.out": "\x7fELF\0\0" });
  await user.sees(".notices", /a\.out: it is not text/);
  assert.equal(await user.source(), text);
  const source = '// ă\nint main() { put_i(get_i() + 1); }\n';
  await open(user, { "sum.in": "1\r\n", "sum.c": Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le"), "sum.out": "2" });
  await eventually(() => user.source(), source);
  await user.run();
  await user.sees(".verdict", /as expected/);
  await user.press("Save");
  for (const [name, saved] of Object.entries({ "sum.c": source, "sum.in": "1\n", "sum.out": "2" })) {
    const [download] = await Promise.all([user.page.waitForEvent("download"), user.press(`Save ${name}`)]);
    assert.equal(download.suggestedFilename(), name);
    assert.equal(readFileSync(await download.path(), "utf8"), saved);
  }
  await user.press("Close");
  assert.deepEqual(await stored(user), ["sum.c", "mine.c"]);
});

withOwnWork("files are added, renamed and removed", async (user, text) => {
  const name = async (how, typed) => {
    await user.press(how);
    await user.field("Name").fill(typed);
    await user.page.keyboard.press("Enter");
  };
  await name("Add a file", "mine.c");
  await user.sees("dialog", /already a file/);
  await user.press("Close");
  await name("Add a file", "b.h");
  await user.append("int b;");
  await name("Rename or remove", "c.h");
  await user.sees(".files [role=tab]", ["mine.c", "c.h"]);
  assert.equal(await user.source(), "int b;");
  user.page.once("dialog", (it) => it.accept());
  await user.press("Rename or remove");
  await user.press("Remove this file");
  await user.sees(".files [role=tab]", ["mine.c"]);
  assert.equal(await user.source(), text);
});

withOwnWork("a full store and a fault in atomc are said, and the work stays", async (user, text) => {
  await user.page.evaluate(() => {
    const send = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function () {
      Worker.prototype.postMessage = send;
      send.call(this, "no request");
    };
  });
  await user.append("\n@");
  await user.sees(".notices", /a fault in atomc, not in your work.*panicked/s);
  await user.append("@");
  await user.sees(".summary", /error/);
  await user.page.evaluate(() => (Storage.prototype.setItem = () => JSON.parse("")));
  await user.append("!");
  await user.sees(".notices", /cannot store your work/);
  assert.equal(await user.source(), `${text}\n@@!`);
});

withOwnWork("what a full store has refused survives a reload", async (user, text) => {
  await user.page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(size, "x".repeat(size));
      } catch {
        continue;
      }
    }
  });
  const more = ", and more".repeat(5);
  await user.append(more);
  user.page.on("dialog", (it) => it.accept());
  await user.page.reload();
  await user.sees(".notices", /cannot store your work/);
  assert.equal(await user.source(), text + more);
});

withOwnWork("stored work that has grown past a limit still opens", async (user, text) => {
  await user.page.evaluate(() => {
    const [key] = Object.keys(localStorage);
    localStorage[key] = JSON.stringify({ ...JSON.parse(localStorage[key]), fields: { answer: "x".repeat(1_000_001) } });
  });
  await user.page.reload();
  assert.equal(await user.source(), text);
});

withOwnWork("a link opens after a mail program has escaped its signs", async (user) => {
  const hash = fragment({ version: 1, kind: "program", files: [{ name: "a.c", text: "int a;" }] });
  await user.page.evaluate((it) => (location.hash = it), `${hash.replace("=", "%3D")}.`);
  await eventually(() => user.source(), "int a;");
});

test("it makes no request after loading, and a second visit needs no network", async () => {
  const user = await site.visit({ serviceWorkers: "allow" });
  await user.page.evaluate(() => navigator.serviceWorker.ready);
  const count = site.requests.length;
  await user.run();
  await user.example("expr.y");
  assert.deepEqual(site.requests.slice(count), []);
  site.isDown = true;
  const again = await User.open(user.page.context(), site.url).finally(() => (site.isDown = false));
  await again.run();
  await again.sees(".printed", /0 1 1 4 9/);
  await user.page.context().close();
});

test("it works from a file, on a phone, by keyboard alone", async () => {
  const user = await site.visit({ viewport: { width: 360, height: 700 } });
  await user.page.goto(`file://${target}/site/index.html`);
  await user.settle();
  const focused = () => user.page.evaluate(() => document.activeElement.ariaLabel ?? "");
  for (let presses = 0; (await focused()) !== "Run"; presses++) {
    assert.ok(presses < 30);
    if (/leave the editor/.test(await focused())) await user.page.keyboard.press("Escape");
    await user.page.keyboard.press("Tab");
  }
  await user.page.keyboard.press("Enter");
  await user.sees(".printed", /0 1 1 4 9/);
  assert.equal(await user.page.evaluate(() => document.documentElement.scrollWidth), 360);
});
