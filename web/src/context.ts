// What each view is given, and what it must be.

import type { Compiler, Follower } from "./compiler/compiler.ts";
import { VERBATIM, h, notify } from "./dom.ts";
import type { Editor } from "./editor/editor.ts";
import type { Problems } from "./editor/problems.ts";
import type { Session } from "./work/session.ts";
import { MOST_CHARACTERS, TOO_LARGE, size } from "./work/work.ts";

/** What makes a run do the same again. */
export interface Replay {
  input: string;
  /** The time at its start, from which `srand(time(NULL))` takes its seed. */
  began: number;
}

export interface Context {
  session: Session;
  editor: Editor;
  problems: Problems;
  /** For questions that are answered at once. */
  compiler: Compiler;
  /** For the view's own question, which may take long. */
  follower: Follower;
  /** Brings up a view and starts it. */
  start(tab: string, replay?: Replay): void;
}

export interface View {
  element: HTMLElement;
  /** When the view is opened, and after each edit. It must not run the program. */
  refresh?(): unknown;
  /** The user wants the program to run, perhaps as in an earlier run. */
  start?(replay?: Replay): unknown;
  close?(): void;
}

export interface Tab {
  id: string;
  label: string;
  open(context: Context): View;
}

/** A box for one of the work's fields. */
export function fieldBox(session: Session, tag: "input" | "textarea", name: string, placeholder = ""): HTMLElement {
  const box = h(tag, { ...VERBATIM, placeholder, value: session.work.fields[name] ?? "" });
  box.oninput = () => {
    const old = session.work.fields[name] ?? "";
    if (size(session.work) + box.value.length - old.length <= MOST_CHARACTERS) return session.setField(name, box.value);
    box.value = old;
    notify(`That text was not added: ${TOO_LARGE}.`);
  };
  return box;
}
