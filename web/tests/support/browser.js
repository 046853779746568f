// Chromium and the `atomc` command, for the tests. CHROMIUM and ATOMC name other programs.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { chromium } from "playwright-core";

export const repository = resolve(import.meta.dirname, "../../..");
export const target = resolve(repository, process.env.CARGO_TARGET_DIR ?? "target");

export function launch() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!executablePath) throw new Error("Chromium is not installed; CHROMIUM can name it");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Gives `stdout`, `stderr` and `status`. The options are those of `spawnSync`, such as `cwd` and `input`. */
export function atomc(words, options = {}) {
  const program = resolve(process.env.ATOMC ?? join(target, "debug/atomc"));
  const result = spawnSync(program, words, { encoding: "utf8", maxBuffer: 1 << 28, input: "", ...options });
  if (result.error) throw result.error;
  return result;
}
