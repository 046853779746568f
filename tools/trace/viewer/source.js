// The source, with the line that runs next and the one that has just run.

import { legible, make, makePane, reveal } from "./dom.js";
import { at } from "./format.js";

/** @import { History } from "./history.js" */

/** Of a longer file, only the part around the line is in the page. */
const MOST_LINES = 1500;

const KEYWORDS =
  "auto|bool|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|int|long|" +
  "register|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while";
const TOKEN = new RegExp(
  String.raw`(?<comment>//.*|/\*[^]*?(?:\*/|$))|(?<literal>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|(?<keyword>#\s?\w+|\b(?:${KEYWORDS})\b)|\w+|[^]`,
  "g",
);

/**
 * @param {string[]} lines
 * @returns {HTMLElement[]}
 */
function highlighted(lines) {
  const elements = lines.map(() => make("code", ""));
  let line = 0;
  for (const { 0: token, groups } of legible(lines.join("\n")).matchAll(TOKEN)) {
    const kind = ["comment", "literal", "keyword"].find((name) => groups?.[name]);
    token.split("\n").forEach((piece, index) => {
      const code = at(elements, index > 0 ? ++line : line);
      if (kind) code.append(make("span", kind, piece));
      else if (code.lastChild instanceof Text) code.lastChild.appendData(piece);
      else code.append(piece);
    });
  }
  return elements;
}

export class SourcePane {
  /** @param {History} history */
  constructor(history) {
    this.history = history;
    this.pane = makePane("source", "Source");
    /** The parts of files that have been drawn. @type {Map<string, HTMLElement>} */
    this.parts = new Map();
    /** @type {Element[]} */
    this.marked = [];
  }

  /** @param {number} step */
  show(step) {
    const { steps, files, ending, gap } = this.history.trace;
    const [file, line] = [at(steps.file, step), at(steps.line, step)];
    const first = Math.max(0, Math.floor((line - 1) / MOST_LINES) * MOST_LINES - 50);
    const part = this.part(file, first);
    if (part.parentNode !== this.pane.body) this.pane.body.replaceChildren(part);
    this.pane.heading.textContent = legible(at(files, file).name);

    this.marked.forEach((row) => Object.assign(row, { className: "", ariaCurrent: null }));
    const current = part.children[line - 1 - first];
    const hasPrevious = steps.file[step - 1] === file && step !== gap?.before;
    const previous = hasPrevious ? part.children[at(steps.line, step - 1) - 1 - first] : undefined;
    if (previous) previous.className = "previous";
    const isFault = step === this.history.last && ending.report !== null;
    if (current) Object.assign(current, { className: isFault ? "next fault" : "next", ariaCurrent: "step" });
    this.marked = [previous, current].filter((row) => row !== undefined);
    reveal(this.pane.body, current?.firstElementChild, 60);
  }

  /**
   * @param {number} file
   * @param {number} first
   */
  part(file, first) {
    let part = this.parts.get(`${file} ${first}`);
    if (part) return part;
    const lines = at(this.history.trace.files, file).lines.slice(first, first + MOST_LINES + 100);
    const rows = highlighted(lines).map((code, index) => {
      const number = make("span", "number", String(first + index + 1));
      Object.assign(number, { tabIndex: -1, role: "link" }).dataset.line = String(first + index + 1);
      number.title = "Go to the next time that this line runs; with Shift, to the time before";
      return make("div", "", number, code);
    });
    part = make("div", "lines", ...rows);
    this.parts.set(`${file} ${first}`, part);
    return part;
  }
}
