// The work that this tab shows, and the browser's store of all work.
//
// Each piece of work has a key of its own, and is stored at every edit. An example or a link gets
// a new key at its first edit, so it never replaces anything.

import { notify } from "../dom.ts";
import { VERSION, parse, serialise, type Work } from "./work.ts";

const WORK_PREFIX = "atomc.work.";
const TAB_KEY = "atomc.tab";

export interface Stored {
  key: string;
  /** Undefined if this page cannot read it. */
  work?: Work;
  changed: number;
}

/** A browser may refuse every use of its storage. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The newest first. */
export function allStored(): Stored[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const read = (key: string) => {
    const text = localStorage.getItem(key) ?? "";
    return { key, work: attempt(() => parse(text)), changed: attempt(() => Number(JSON.parse(text).changed)) || 0 };
  };
  return keys.filter((key) => key.startsWith(WORK_PREFIX)).map(read).sort((a, b) => b.changed - a.changed);
}

export class Session {
  work: Work;
  /** Counts edits and openings, so that an answer about an older text can be told. */
  revision = 0;
  /** After another piece of work has taken the place of this one. */
  onOpen = () => {};
  onEdit = () => {};
  /** After another tab has edited it. */
  onSync = () => {};

  #key?: string;
  /** What this tab last read or wrote under the key. */
  #seen?: string | null;
  #isAtRisk = false;

  /** Starts with what this tab showed before a reload, or else the newest work, or else `example`. */
  constructor(example: Work) {
    const before = attempt(() => JSON.parse(sessionStorage.getItem(TAB_KEY) ?? ""));
    const tab = before?.version === VERSION ? before : undefined;
    const unstored = attempt(() => parse(tab.work));
    const readable = allStored().filter((it) => it.work);
    const stored = unstored ? undefined : (readable.find((it) => it.key === tab?.key) ?? readable[0]);
    this.work = unstored ?? stored?.work ?? structuredClone(example);
    if (stored && stored.key === tab?.key) this.work.view = { ...tab.view };
    this.#follow(stored?.key);
    if (unstored && tab.isAtRisk) this.#store();
    addEventListener("storage", (event) => event.key === this.#key && this.#sync());
    addEventListener("beforeunload", (event) => this.#isAtRisk && event.preventDefault());
  }

  get key(): string | undefined {
    return this.#key;
  }

  /** `key` is given for work that comes from the store. */
  open(work: Work, key?: string): boolean {
    if (this.#isAtRisk && !confirm("Your last changes could not be stored. Leave them all the same?")) return false;
    [this.work, this.#isAtRisk] = [structuredClone(work), false];
    this.revision++;
    this.#follow(key);
    this.onOpen();
    return true;
  }

  edit(change: (work: Work) => void = () => {}): void {
    change(this.work);
    this.revision++;
    this.#store();
    this.onEdit();
  }

  setField(name: string, value: string): void {
    this.edit((work) => (work.fields[name] = value));
  }

  setView(name: string, value: string): void {
    this.work.view[name] = value;
    this.#remember();
  }

  remove(key: string): void {
    localStorage.removeItem(key);
    if (key === this.#key) this.#follow(undefined);
  }

  #follow(key: string | undefined): void {
    [this.#key, this.#seen] = [key, key && localStorage.getItem(key)];
    this.#remember();
  }

  #remember(): void {
    // The tab's own storage has room of its own, so a reload keeps what a full store has refused.
    const isAtRisk = this.#isAtRisk;
    const state = this.#key && !isAtRisk ? { key: this.#key, view: this.work.view } : { work: serialise(this.work), isAtRisk };
    attempt(() => sessionStorage.setItem(TAB_KEY, JSON.stringify({ version: VERSION, ...state })));
  }

  #store(): void {
    try {
      let key = this.#key;
      if (key && localStorage.getItem(key) !== this.#seen) {
        notify("Another tab has changed this work too. Both versions are kept, under “My work”.");
        key = undefined;
      }
      key ??= WORK_PREFIX + crypto.getRandomValues(new BigUint64Array(1)).join();
      localStorage.setItem(key, serialise(this.work, { changed: Date.now() }));
      this.#isAtRisk = false;
      this.#follow(key);
    } catch {
      this.#isAtRisk = true;
      this.#remember();
      notify("This browser cannot store your work: its storage is full or switched off. Use “Save” to keep your files.");
    }
  }

  #sync(): void {
    const text = this.#key && localStorage.getItem(this.#key);
    if (text === this.#seen) return;
    const work = attempt(() => parse(text ?? ""));
    if (!work || this.#isAtRisk) return this.#follow(undefined);
    [this.work, this.#seen] = [{ ...work, view: this.work.view }, text];
    this.revision++;
    this.onSync();
  }
}
