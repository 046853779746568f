// The built site, served under a path of its own, and a user who visits it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { atomc, launch, repository, target } from "./browser.js";

/** In milliseconds. Only a test that fails waits so long. */
const PATIENCE = 90_000;
const PATH = "/any/path/";
const TYPES = { "index.html": "text/html", "offline.js": "text/javascript" };

export async function serve() {
  const site = { requests: [], isDown: false };
  const server = createServer((request, response) => {
    site.requests.push(request.url);
    const name = request.url.replace(PATH, "") || "index.html";
    if (site.isDown) request.destroy();
    else if (!TYPES[name]) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": TYPES[name] }).end(readFileSync(join(target, "site", name)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await launch();
  site.url = `http://127.0.0.1:${server.address().port}${PATH}`;
  /** A user with an empty browser. */
  site.visit = async (options = {}) => User.open(await browser.newContext({ serviceWorkers: "block", ...options }), site.url);
  site.close = async () => {
    await browser.close();
    server.close();
    server.closeAllConnections();
  };
  return site;
}

export function sample(path) {
  return readFileSync(join(repository, path), "utf8");
}

/** Runs the command in a folder that holds `files`. */
export function command(files, words, input = "") {
  const cwd = mkdtempSync(join(tmpdir(), "atomc-"));
  try {
    Object.entries(files).forEach(([name, text]) => writeFileSync(join(cwd, name), text));
    return atomc(words, { cwd, input });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The fragment of a link, as docs/browser.md describes it. */
export function fragment(work) {
  return `#work=${deflateSync(JSON.stringify(work)).toString("base64url")}`;
}

/** Waits until `read` gives `expected`, or a text that this pattern matches. */
export async function eventually(read, expected) {
  for (const end = Date.now() + PATIENCE; ; await new Promise((resolve) => setTimeout(resolve, 25))) {
    const found = await read();
    try {
      return expected instanceof RegExp ? assert.match(found, expected) : assert.deepEqual(found, expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export class User {
  static async open(context, url) {
    const user = new User();
    user.page = await context.newPage();
    user.page.setDefaultTimeout(PATIENCE);
    await user.page.goto(url);
    await user.settle();
    return user;
  }

  async settle() {
    await this.page.waitForFunction(() => document.querySelector("[data-level]") && !document.querySelector("[aria-busy=true]"));
  }

  /** Opens new work, by way of a link. */
  async load(files, { kind = "program", fields = {}, view = {} } = {}) {
    const list = Object.entries(files).map(([name, text]) => ({ name, text }));
    const old = await this.page.$(".view > *");
    await this.page.evaluate((hash) => (location.hash = hash), fragment({ version: 1, kind, files: list, fields, view }));
    await this.page.waitForFunction((it) => !it.isConnected, old);
    await this.settle();
  }

  async example(name) {
    await this.page.getByLabel("Examples").selectOption(name);
    await this.settle();
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).first().click();
  }

  async tab(name) {
    await this.page.getByRole("tab", { name, exact: true }).click();
    await this.settle();
  }

  field(name) {
    return this.page.getByLabel(name, { exact: true });
  }

  /** Adds to the end of the file. */
  async append(text) {
    await this.page.locator(".cm-content").press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector) {
    return (await this.texts(selector)).join("");
  }

  sees(selector, expected) {
    return eventually(() => (Array.isArray(expected) ? this.texts(selector) : this.text(selector)), expected);
  }

  /** The editor draws only the lines near those that are seen, so this is for short files. */
  async source() {
    return (await this.texts(".cm-line")).join("\n");
  }

  async run() {
    await this.press("Run");
    await this.sees(".status", /Ended|not run/);
  }
}
