// The viewer of a trace: its controls, and the panes that follow them. Start reading here.
//
// `atomc trace` joins these modules into one script by leaving out the lines that start with
// `import`. So each import stays on one line, and no two modules use one name for different things.

import { CallsPane } from "./calls.js";
import { ConsolePane } from "./console.js";
import { counted, legible, make, reportLines } from "./dom.js";
import { VERSION, at } from "./format.js";
import { History } from "./history.js";
import { MemoryPane } from "./memory.js";
import { SourcePane } from "./source.js";

/** @import { Trace } from "./format.js" */

const LINKS = "[data-step], [data-fold], [data-line]";

const HINT = "Click a value or the output to go to the step that wrote it. Keys: ← →, and Tab, ↓, Enter.";

/** @typedef {(history: History, step: number) => number} Move */

/** @type {(direction: number, levels: number) => Move} */
const outBy = (direction, levels) => (history, from) => {
  const depth = history.depthAt(from) - levels;
  return history.seek(from, direction, (step) => history.depthAt(step) <= depth);
};

/** @type {{name: string, label: string, key: string, shown: string, move: Move}[]} */
const MOVES = [
  { name: "First step", label: "First", key: "Home", shown: "Home", move: () => 0 },
  { name: "Back out of this call", label: "↖ Out", key: "PageUp", shown: "Page Up", move: outBy(-1, 1) },
  { name: "Back, over calls", label: "↶ Over", key: "Shift+ArrowLeft", shown: "Shift ←", move: outBy(-1, 0) },
  { name: "Back", label: "← Back", key: "ArrowLeft", shown: "←", move: (_, step) => step - 1 },
  { name: "Next", label: "Next →", key: "ArrowRight", shown: "→", move: (_, step) => step + 1 },
  { name: "Next, over calls", label: "Over ↷", key: "Shift+ArrowRight", shown: "Shift →", move: outBy(1, 0) },
  { name: "Out of this call", label: "Out ↗", key: "PageDown", shown: "Page Down", move: outBy(1, 1) },
  { name: "Last step", label: "Last", key: "End", shown: "End", move: (history) => history.last },
];

/**
 * Shows a trace inside `element`, which needs a height. Steps count from 0.
 * @param {HTMLElement} element
 * @param {Trace} trace
 * @returns {{goTo(step: number): void, focus(): void, dispose(): void}}
 */
export function mount(element, trace) {
  if (trace.format !== "atomc-trace" || trace.version !== VERSION) {
    throw new Error(`This viewer shows traces of version ${VERSION}, and this is not one.`);
  }
  return new Viewer(element, new History(trace));
}

class Viewer {
  /**
   * @param {HTMLElement} element
   * @param {History} history
   */
  constructor(element, history) {
    this.history = history;
    this.step = history.trace.ending.report === null ? 0 : history.last;
    this.memory = new MemoryPane(history);
    const [source, calls] = [new SourcePane(history), new CallsPane(history)];
    const [input, output] = [new ConsolePane(history, "Input"), new ConsolePane(history, "Output")];
    this.panes = [source, input, output, this.memory, calls];

    this.buttons = MOVES.map(({ name, label, key, shown, move }) => {
      const onclick = () => this.goTo(move(history, this.step));
      return Object.assign(make("button", "", label), {
        onclick,
        ariaLabel: name,
        ariaKeyShortcuts: key,
        title: `${name} (${shown})`,
      });
    });
    this.slider = Object.assign(make("input", ""), {
      type: "range",
      min: "0",
      max: String(history.last),
      ariaLabel: "Step",
    });
    this.slider.oninput = () => this.goTo(this.slider.valueAsNumber);
    this.counter = make("span", "counter");
    this.status = Object.assign(make("p", "status"), { role: "status" });
    this.report = make("pre", "report", ...reportLines(legible(history.trace.ending.report ?? "")));
    this.report.tabIndex = 0;
    const controls = make("div", "controls", make("div", "buttons", ...this.buttons), this.slider, this.counter);
    const code = make("div", "code", source.pane.element, input.pane.element, output.pane.element);
    const pictures = make("div", "pictures", this.memory.pane.element);
    // The tree of calls gets the room that no heap needs.
    (history.blocks.length > 0 ? code : pictures).append(calls.pane.element);
    this.root = make(
      "div",
      "atomc-trace",
      controls,
      ...this.notice(),
      make("div", "remarks", this.status, make("p", "hint", HINT)),
      make("div", "panes", code, pictures, this.report),
    );
    this.root.tabIndex = -1;
    this.root.onclick = (event) => this.follow(event.target, event.shiftKey);
    this.root.onkeydown = (event) => this.press(event);
    element.append(this.root);
    this.goTo(this.step);

    // A list wraps at the edge of its pane, and a hidden element cannot be measured at all.
    let width = this.root.clientWidth;
    this.observer = new ResizeObserver(() => {
      if (width !== (width = this.root.clientWidth)) this.goTo(this.step);
    });
    this.observer.observe(this.root);
  }

  /** @param {number} wanted */
  goTo(wanted) {
    const { history } = this;
    const step = (this.step = Math.max(0, Math.min(history.last, wanted)));
    const focused = document.activeElement?.closest(".body");
    const [number, total] = [step, history.last].map((it) => history.number(it).toLocaleString("en"));
    this.slider.valueAsNumber = step;
    this.slider.ariaValueText = this.counter.textContent = `Step ${number} of ${total}`;
    this.counter.style.minWidth = `${2 * String(total).length + 8}ch`;
    this.buttons.forEach(
      (button, index) => (button.ariaDisabled = String(step === (index < MOVES.length / 2 ? 0 : history.last))),
    );
    this.status.textContent = this.describe(step);
    this.report.hidden = step < history.last || history.trace.ending.report === null;
    for (const pane of this.panes) if (!pane.pane.element.hidden) pane.show(step);
    // The element that had the focus has been drawn anew.
    if (focused instanceof HTMLElement && this.root.contains(focused)) focused.focus({ preventScroll: true });
  }

  focus() {
    this.root.focus({ preventScroll: true });
  }

  dispose() {
    this.observer.disconnect();
    this.root.remove();
  }

  /** Says so if the trace is not the whole run. */
  notice() {
    const { gap, ending } = this.history.trace;
    const sentences = [];
    if (ending.status === null)
      sentences.push(
        `The program had not ended after ${counted(this.history.number(this.history.last), "step")}, and was stopped.`,
      );
    if (gap)
      sentences.push(
        `The start and the end of this run are here. The ${counted(gap.steps, "step")} after step ${gap.before.toLocaleString("en")} are left out.`,
      );
    return sentences.length > 0 ? [make("p", "notice", sentences.join(" "))] : [];
  }

  /** @param {number} step */
  describe(step) {
    const { history } = this;
    const { steps, calls, ending, gap } = history.trace;
    const call = history.callAt(step);
    const [name, line] = [`${history.functionName(call)}()`, at(steps.line, step)];
    const jump = step === gap?.before ? `${counted(gap.steps, "step")} later. ` : "";
    if (step === history.last && ending.report !== null) return `The program stopped at line ${line}, in ${name}.`;
    if (step === history.last && ending.status !== null) return `The program ended with status ${ending.status}.`;
    if (history.returnsAt(call, step)) return `${jump}${name} returns.`;
    return calls.start[call] === step ? `${jump}${name} starts.` : `${jump}Line ${line} is next, in ${name}.`;
  }

  /**
   * Does what a value, a piece of text, a call, a fold or the number of a line stands for.
   * @param {EventTarget | null} target
   * @param {boolean} isBackwards
   */
  follow(target, isBackwards) {
    const link = target instanceof Element && target.closest(LINKS);
    // A click that ends a selection of text is no request.
    if (!(link instanceof HTMLElement) || (getSelection()?.toString() && link.closest("pre"))) return;
    const { step, fold, line } = link.dataset;
    const { steps } = this.history.trace;
    const isThere = (/** @type {number} */ it) =>
      steps.line[it] === Number(line) && steps.file[it] === steps.file[this.step];
    if (fold) this.memory.unfold(fold);
    if (!line) return this.goTo(step ? Number(step) : this.step);
    const found = this.history.seek(this.step, isBackwards ? -1 : 1, isThere);
    if (isThere(found)) this.goTo(found);
    else this.status.textContent = `Line ${line} does not run ${isBackwards ? "before" : "after"} this step.`;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey || !(event.target instanceof HTMLElement)) return;
    const key = (event.shiftKey ? "Shift+" : "") + event.key;
    const move = MOVES.find((it) => it.key === key)?.move;
    const links = [...(event.target.closest(".body")?.querySelectorAll(LINKS) ?? [])];
    const position = links.indexOf(event.target);
    if (move) {
      this.goTo(move(this.history, this.step));
    } else if ((key === "ArrowDown" || key === "ArrowUp") && links.length > 0) {
      const from = position < 0 ? links.findIndex((it) => it.matches(".next > *")) : position;
      const next = key === "ArrowDown" ? links[(from + 1) % links.length] : links.at(Math.max(from, 0) - 1);
      if (next instanceof HTMLElement) next.focus();
    } else if (event.key === "Enter" && position >= 0) {
      this.follow(event.target, event.shiftKey);
    } else {
      return;
    }
    event.preventDefault();
  }
}
