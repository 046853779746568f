// `node bundle.js FOLDER` writes the site: one page that holds everything, and its service worker.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { build } from "esbuild";
import { samples } from "./samples.js";

/** The compiler is a fifth smaller than with gzip, which is all that many hosts have. */
const BROTLI = { [constants.BROTLI_PARAM_QUALITY]: 10, [constants.BROTLI_PARAM_LGWIN]: 24 };

const site = resolve(process.argv[2] ?? "site");
process.chdir(import.meta.dirname);

/**
 * @param {string} entry
 * @param {Record<string, unknown>} [made] The value of each module `bundled:NAME`.
 */
async function bundled(entry, made = {}) {
  /** @type {import("esbuild").Plugin} */
  const plugin = {
    name: "bundled",
    setup(hooks) {
      hooks.onResolve({ filter: /^bundled:/ }, ({ path }) => ({ path: path.slice("bundled:".length), namespace: "made" }));
      hooks.onLoad({ filter: /./, namespace: "made" }, ({ path }) => ({ contents: JSON.stringify(made[path]), loader: "json" }));
    },
  };
  const options = { absWorkingDir: import.meta.dirname, bundle: true, minify: true, write: false, target: "es2023", plugins: [plugin] };
  const { outputFiles } = await build({ entryPoints: [entry], ...options });
  // In a page, this would change where a script ends.
  return (outputFiles?.[0]?.text ?? "").replaceAll("<!--", "\\x3c!--");
}

/** Our licence, and those of the crates and packages that the page holds. */
function licences() {
  const tree = "tree --locked -p atomc-web --target wasm32-unknown-unknown --edges normal,no-proc-macro --prefix none";
  const crates = execFileSync("cargo", [...tree.split(" "), "--format", "{p}: {l}"], { encoding: "utf8" }).split("\n");
  const packages = Object.entries(JSON.parse(readFileSync("package-lock.json", "utf8")).packages);
  const parts = [
    ...crates.filter((line) => line && !line.startsWith("atomc")).map((line) => line.replace(" (*)", "")),
    ...packages.filter(([path, it]) => path && !it.dev).map(([path, it]) => `${path.replace("node_modules/", "")} v${it.version}: ${it.license}`),
  ];
  return [
    readFileSync("../LICENSE-MIT", "utf8"),
    "You may choose the Apache License 2.0 instead. These are built in, under their own licences:\n",
    ...new Set(parts.sort()),
    `\nThe editor is CodeMirror:\n\n${readFileSync("node_modules/@codemirror/view/LICENSE", "utf8")}`,
  ].join("\n");
}

const script = await bundled("src/main.ts", { samples, worker: await bundled("src/compiler/worker.ts") });
/** @type {Record<string, string>} */
const parts = {
  script,
  hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  style: await bundled("src/style/index.css"),
  compiler: brotliCompressSync(readFileSync("generated/atomc_bg.wasm"), { params: BROTLI }).toString("base64"),
  licences: licences(),
};
const page = readFileSync("src/index.html", "utf8").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name] ?? "");
mkdirSync(site, { recursive: true });
writeFileSync(join(site, "index.html"), page);
writeFileSync(join(site, "offline.js"), await bundled("src/offline.ts"));
console.log(`The site is in ${site}.`);
