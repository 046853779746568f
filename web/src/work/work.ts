// A piece of work, and the one format in which it is stored and linked.

import type { Project, SourceFile } from "../compiler/protocol.ts";

/** Raised when an older page could no longer read the format. */
export const VERSION = 1;

export const MOST_CHARACTERS = 1_000_000;
export const MOST_FILES = 50;
export const TOO_LARGE = `one piece of work holds at most ${MOST_CHARACTERS.toLocaleString("en")} characters`;

export const KINDS = ["program", "grammar", "automaton"] as const;
export type Kind = (typeof KINDS)[number];

export interface Work {
  kind: Kind;
  files: [SourceFile, ...SourceFile[]];
  /** What was typed or chosen beside the files, such as `input`, `expected` and `edition`. */
  fields: Record<string, string>;
  /** What is being looked at, such as `file`, `tab` and `method`. To change it is no edit. */
  view: Record<string, string>;
}

/** Why something cannot be opened, as the end of a sentence. */
export class Refusal extends Error {}

export function serialise(work: Work, more: object = {}): string {
  return JSON.stringify({ version: VERSION, ...more, ...work });
}

/** Anyone may have written `text`. The limits are left to `checked`, so that no stored work is locked away. */
export function parse(text: string): Work {
  const { version, kind, files, fields, view } = JSON.parse(text);
  if (version > VERSION) throw new Refusal("it was made by a newer version of atomc");
  const isFile = (it: Partial<SourceFile>) => typeof it.name === "string" && typeof it.text === "string";
  const isSound = version === VERSION && KINDS.includes(kind) && files.length > 0 && files.every(isFile);
  if (!isSound) throw new TypeError("not a piece of work");
  const clean = files.map(({ name, text }: SourceFile) => ({ name, text: text.replace(/\r\n?/g, "\n") }));
  return { kind, files: clean, fields: strings(fields), view: strings(view) };
}

function strings(record: object = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => typeof value === "string"));
}

/** Refuses work that is past a limit, or whose files could not lie in one folder. */
export function checked(work: Work): Work {
  if (work.files.length > MOST_FILES) throw new Refusal(`one piece of work holds at most ${MOST_FILES} files`);
  if (size(work) > MOST_CHARACTERS) throw new Refusal(TOO_LARGE);
  work.files.forEach(({ name }, index) => {
    if (!/^(?!\.\.?$)[^/\\\p{C}]{1,100}$/u.test(name)) {
      throw new Refusal("the name of a file has 1 to 100 characters, and no slash");
    } else if (work.files.findIndex((other) => other.name === name) < index) {
      throw new Refusal(`there is already a file called ${name}`);
    }
  });
  return work;
}

export function size(work: Work): number {
  const texts = [...work.files.map((file) => file.text), ...Object.values(work.fields)];
  return texts.reduce((sum, text) => sum + text.length, 0);
}

export function shownFile(work: Work): SourceFile {
  return work.files.find((file) => file.name === work.view.file) ?? work.files[0];
}

export function project(work: Work): Project {
  return { files: work.files, edition: work.fields.edition || null, now: Math.floor(Date.now() / 1000) };
}

export function newWork(kind: Kind, name: string, text: string): Work {
  return { kind, files: [{ name, text }], fields: {}, view: {} };
}
