// The input that has been read, or the output that has been written. Each piece leads to its step.

import { leadTo, legible, make, makePane } from "./dom.js";
import { at, partition } from "./format.js";

/** @import { History } from "./history.js" */

/** Only the end of a long text is in the page. */
const [MOST_PIECES, MOST_CHARACTERS] = [400, 8000];

export class ConsolePane {
  /**
   * @param {History} history
   * @param {"Input" | "Output"} title
   */
  constructor(history, title) {
    const { stream } = history.trace.console;
    this.history = history;
    this.isInput = title === "Input";
    /** @type {number[]} */
    this.chunks = [];
    stream.forEach((it, chunk) => (it === 0) === this.isInput && this.chunks.push(chunk));
    this.pane = makePane(title.toLowerCase(), this.isInput ? "Input read" : title);
    this.pane.element.hidden = this.chunks.length === 0;
  }

  /** @param {number} step */
  show(step) {
    const { history, chunks } = this;
    const { console, gap } = history.trace;
    const stepOf = (/** @type {number} */ index) => at(console.step, at(chunks, index));
    let index = partition(0, chunks.length, (it) => stepOf(it) <= step);
    const pieces = [];
    let [room, later] = [MOST_CHARACTERS, step + 1];
    for (; index > 0 && pieces.length < MOST_PIECES && room > 0; index--) {
      const [text, written] = [at(console.text, at(chunks, index - 1)), stepOf(index - 1)];
      if (gap && written <= gap.before && gap.before < later) pieces.push(make("span", "note", "⋯ steps left out ⋯"));
      const shown = text.length > MOST_CHARACTERS ? `⋯${text.slice(-MOST_CHARACTERS)}` : text;
      const piece = leadTo(
        make("span", written === step ? "changed" : "", legible(shown.replaceAll("\r\n", "\n"))),
        written - 1,
      );
      piece.classList.toggle("errors", console.stream[at(chunks, index - 1)] === 2);
      piece.title = `Go to step ${history.number(written - 1)}, which ${this.isInput ? "read" : "printed"} this`;
      pieces.push(piece);
      [room, later] = [room - text.length, written];
    }
    if (index > 0) pieces.push(leadTo(make("span", "note", "⋯ go back for earlier text ⋯"), stepOf(index - 1)));
    this.pane.body.replaceChildren(make("pre", "", ...pieces.reverse()));
    this.pane.body.scrollTop = this.pane.body.scrollHeight;
  }
}
