// Errors and warnings: marked in the editor and listed below it, with their fixes and lessons.

import type { Diagnostic } from "@codemirror/lint";
import type { Compiler } from "../compiler/compiler.ts";
import type { Fix, Place, Problem } from "../compiler/protocol.ts";
import { button, dialog, fill, h, report, type Child } from "../dom.ts";
import type { Session } from "../work/session.ts";
import { shownFile } from "../work/work.ts";
import type { Editor } from "./editor.ts";

export class Problems {
  readonly #summary = h("p.summary", { role: "status" }, "Loading the compiler…");
  readonly #list = h("ul.scroll");
  readonly element = h("section.problems", { ariaLabel: "Problems" }, this.#summary, this.#list);

  #problems: Problem[] = [];
  /** That of the text which the problems are about. */
  #revision = -1;

  constructor(
    private readonly session: Session,
    private readonly editor: Editor,
    private readonly compiler: Compiler,
  ) {}

  show(problems: Problem[]): void {
    [this.#problems, this.#revision] = [problems, this.session.revision];
    this.element.ariaBusy = "false";
    const errors = problems.filter((it) => it.is_error).length;
    const counts = [counted(errors, "error"), counted(problems.length - errors, "warning")].filter(Boolean);
    fill(this.#summary, counts.join(", ") || "✓ No problems");
    this.#summary.dataset.level = errors > 0 ? "error" : problems.length > 0 ? "warning" : "none";
    this.#list.replaceChildren(...problems.map((problem) => this.#item(problem)));
    this.mark();
  }

  /** Marks those of the file that the editor shows. */
  mark(): void {
    if (this.#revision !== this.session.revision) return;
    const diagnostic = (problem: Problem): Diagnostic[] => {
      const { place, message, is_error } = problem;
      if (place?.file !== shownFile(this.session.work).name) return [];
      const severity = is_error ? "error" : "warning";
      const renderMessage = () => h("div", {}, h("p", {}, ...prose(message)), this.#actions(problem));
      return [{ from: place.from, to: place.to, severity, message, renderMessage }];
    };
    this.editor.setDiagnostics(this.#problems.flatMap(diagnostic));
  }

  #item(problem: Problem): HTMLElement {
    const kind = problem.is_error ? "error" : "warning";
    const summary = h("summary", {}, h("b", {}, `${kind}: `), ...prose(problem.message));
    const details = h("details", {}, summary, report(problem.text, "pre"));
    return h(`li.${kind}`, {}, details, this.#actions(problem, problem.place && this.link(problem.place)));
  }

  /** Names the line, and goes there. */
  link(place: Place): Child {
    const file = this.session.work.files.find((it) => it.name === place.file);
    const line = file?.text.slice(0, place.from).split("\n").length;
    return file && button(`${file.name}:${line}`, () => this.editor.goTo(place), { className: "link" });
  }

  #actions({ fixes, code }: Problem, first?: Child): HTMLElement {
    const revision = this.#revision;
    const isOurs = ([{ file }]: Fix["edits"][0]) => this.session.work.files.some((it) => it.name === file);
    const fix = (it: Fix) => {
      const onclick = () => revision === this.session.revision && this.editor.apply(it);
      return it.edits.every(isOurs) && h("button.fix", { onclick }, "Fix: ", ...prose(it.message));
    };
    const lesson = code && button(`Lesson ${code}`, () => this.#teach(code), { className: "link" });
    return h("div.actions", {}, first, ...fixes.map(fix), lesson);
  }

  async #teach(code: string): Promise<void> {
    const lesson = await this.compiler.ask("lesson", code);
    if (!lesson) return;
    const example = (title: string, text: string) => text && h("div", {}, h("h3", {}, title), h("pre", {}, text));
    dialog(
      `${code}: ${lesson.name.replaceAll("-", " ")}`,
      h("p", {}, ...prose(lesson.text)),
      example(lesson.flags ? `Wrong, for atomc ${lesson.flags}` : "Wrong", lesson.wrong),
      example("Corrected", lesson.corrected),
    );
  }
}

function counted(count: number, noun: string): string {
  return count === 0 ? "" : `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The compiler's sentences have code between backticks. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? h("code", {}, part) : part));
}
