// The command that a view names at its foot, ready to be pasted into a shell.

import { shownFile, type Work } from "./work/work.ts";

export function commandLine(words: string[]): string {
  return ["atomc", ...words.filter(Boolean)].map(quoted).join(" ");
}

/** The file in the editor, spelt so that it is no flag. */
export function path(work: Work): string {
  return shownFile(work).name.replace(/^-/, "./-");
}

function quoted(word: string): string {
  const [, name = "", value = ""] = /^(--[a-z-]+=)?(.*)$/s.exec(word) ?? [];
  return /^[\w./-]+$/.test(value) ? word : `${name}'${value.replaceAll("'", "'\\''")}'`;
}
