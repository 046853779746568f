// The view of what each phase makes of the file. A row and its source light each other up.

import type { Place, Row } from "../compiler/protocol.ts";
import type { Context, Tab, View } from "../context.ts";
import { checkbox, fill, h, report, reveal, tabs } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import { isC } from "../editor/languages.ts";
import { commandLine, path } from "../shell.ts";
import { project, shownFile } from "../work/work.ts";

const PHASES = [
  ["tokens", "Tokens"],
  ["ast", "Syntax tree"],
  ["symbols", "Symbols"],
  ["typed", "Typed tree"],
  ["tac", "Three-address"],
  ["vm", "Stack code"],
  ["ir", "IR"],
] as const;

const MOST_ROWS = 20_000;

export const phases: Tab = { id: "phases", label: "Phases", open };

function open({ session, editor, follower }: Context): View {
  const listing = new Listing(editor);
  const phase = () => PHASES.find(([id]) => id === session.work.view.phase)?.[0] ?? "tokens";
  const isOn = (option: string) => session.work.view[option] === "yes";
  const choose = (name: string, value: string) => {
    session.setView(name, value);
    void refresh();
  };
  const option = (name: string, label: string) => checkbox(label, isOn(name), (on) => choose(name, on ? "yes" : ""));
  const options = h("div.controls", {}, option("checked", "With run-time checks"), option("optimised", "Optimised"));
  const command = h("code.command");

  async function refresh(): Promise<void> {
    const { work } = session;
    const [file, is_checked, is_optimised] = [shownFile(work).name, isOn("checked"), isOn("optimised")];
    options.hidden = phase() !== "ir";
    listing.forgetPlaces();
    const flags = [work.fields.edition ? `--std=${work.fields.edition}` : ""];
    if (phase() === "ir") flags.push(is_optimised ? "" : "-O0", is_checked ? "" : "--unchecked");
    fill(command, commandLine([...flags, `--emit=${phase()}`, path(work)]));
    if (!isC(file)) {
      follower.forget();
      return listing.say(h("p.note", {}, `${file} is not a file of C.`));
    }
    const answer = await follower.ask("phase", { project: project(work), file, phase: phase(), is_checked, is_optimised });
    if (!answer) return;
    if (answer.rows) return listing.show(answer.rows);
    const error = report(answer.problems[0]?.text ?? "");
    listing.say(h("p.note", {}, "The compiler stops before the end of this phase:"), error);
  }

  editor.onPoint = (file, offset) => listing.lightUp(file, offset);
  const choice = h("div.controls.pills", {}, tabs("Phases", PHASES, phase(), (id) => choose("phase", id)));
  const element = h("div.column", {}, choice, options, listing.element, command);
  return { element, refresh, close: () => (editor.onPoint = undefined) };
}

class Listing {
  readonly element = h("div.listing.scroll", { tabIndex: 0, role: "region", ariaLabel: "The result of the phase" });
  #places: (Place | null)[] = [];
  #lines: HTMLElement[] = [];
  #lit: number[] = [];

  constructor(private readonly editor: Editor) {
    this.element.onpointerover = this.element.onclick = ({ target }) => {
      const index = this.#lines.indexOf(target as HTMLElement);
      if (index >= 0) this.#point(index);
    };
    this.element.onkeydown = (event) => {
      const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!move) return;
      event.preventDefault();
      const index = Math.max(0, Math.min((this.#lit[0] ?? -1) + move, this.#lines.length - 1));
      this.#point(index);
      reveal(this.#lines[index]);
    };
  }

  show(rows: Row[]): void {
    const shown = rows.slice(0, MOST_ROWS);
    this.say();
    this.#places = shown.map(([, place]) => place);
    this.#lines = shown.map(([text]) => h("div", {}, `${text}\n`));
    const rest = rows.length > MOST_ROWS && h("p.note", {}, `${rows.length - MOST_ROWS} more rows are not shown.`);
    fill(this.element, h("pre", {}, ...this.#lines), rest);
  }

  say(...message: HTMLElement[]): void {
    [this.#places, this.#lines, this.#lit] = [[], [], []];
    this.element.ariaBusy = "false";
    fill(this.element, ...message);
  }

  /** They are about a text that has changed. */
  forgetPlaces(): void {
    this.#places = [];
    this.element.ariaBusy = "true";
  }

  /** The rows from the smallest piece of source around `offset`, or else from the nearest on its line. */
  lightUp(file: string, offset: number): void {
    const line = this.editor.view.state.doc.lineAt(offset);
    const distance = ({ from, to }: Place) => Math.max(0, from - offset, offset + 1 - to);
    const isNear = (it: Place) => distance(it) === 0 || (line.from <= it.from && it.from <= line.to);
    const candidates = this.#places.filter((it): it is Place => it?.file === file && isNear(it));
    const [best] = candidates.sort((a, b) => distance(a) - distance(b) || a.to - a.from - (b.to - b.from));
    const isWithin = (it: Place | null) => best && it?.file === file && best.from <= it.from && it.to <= best.to;
    this.#light(this.#places.flatMap((place, index) => (isWithin(place) ? [index] : [])));
    reveal(this.#lines[this.#lit[0] ?? -1]);
    // The editor may be in the middle of an update.
    queueMicrotask(() => this.editor.setMark(best ? { kind: "pointed", place: best } : null, false));
  }

  #point(index: number): void {
    const place = this.#places[index];
    this.#light([index]);
    this.editor.setMark(place ? { kind: "pointed", place } : null);
  }

  #light(indices: number[]): void {
    this.#lit.forEach((index) => this.#lines[index]?.classList.remove("pointed"));
    indices.forEach((index) => this.#lines[index]?.classList.add("pointed"));
    this.#lit = indices;
  }
}
