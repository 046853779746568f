// A recursion as a tree of calls, with their arguments and results.

import { SMALLEST_SCALE, Zoom, counted, leadTo, make, makePane, reveal } from "./dom.js";
import { at, partition } from "./format.js";
import { briefText } from "./values.js";

/** @import { History } from "./history.js" */

/** A tree of so many calls is drawn whole. A larger one shows the way to the running call. */
const WHOLE_TREE = 70;
const [MOST_LEVELS, MOST_SIBLINGS] = [8, 6];

export class CallsPane {
  /** @param {History} history */
  constructor(history) {
    const { calls, functions } = history.trace;
    const count = calls.parent.length;
    this.history = history;
    this.pane = makePane("calls", "Calls");
    this.zoom = new Zoom(this.pane.body);
    /** @type {Set<number>} */
    this.outlines = new Set();

    // Calls are in the order of their starts, so those below a call come just after it.
    this.sizes = new Int32Array(count).fill(1);
    for (let call = count - 1; call > 0; call--) {
      const parent = calls.parent[call] ?? null;
      if (parent !== null) this.sizes[parent] = (this.sizes[parent] ?? 0) + (this.sizes[call] ?? 0);
    }
    const [busyUntil, isRecursive] = [new Int32Array(functions.length), new Uint8Array(functions.length)];
    calls.function.forEach((callee, call) => {
      if (call < (busyUntil[callee] ?? 0)) isRecursive[callee] = 1;
      else busyUntil[callee] = call + (this.sizes[call] ?? 0);
    });
    /** The outermost calls of recursive functions. @type {number[]} */
    this.roots = [];
    for (let call = 0; call < count; call++) {
      if (!isRecursive[calls.function[call] ?? 0]) continue;
      this.roots.push(call);
      call += at(this.sizes, call) - 1;
    }
    this.pane.element.hidden = this.roots.length === 0;
  }

  /** @param {number} step */
  show(step) {
    const { history, roots, pane } = this;
    const { start, parent } = history.trace.calls;
    let root = roots[partition(0, roots.length, (it) => at(start, at(roots, it)) <= step) - 1];
    if (root === undefined) return pane.body.replaceChildren(make("p", "note", "No recursive call yet"));
    const [running, outermost] = [history.callAt(step), root];
    let above = 0;
    if (this.holds(root, running) && at(this.sizes, root) > WHOLE_TREE) {
      above = Math.max(0, at(history.depths, running) - at(history.depths, root) - MOST_LEVELS);
      if (above > 0)
        root = Array.from({ length: MOST_LEVELS }).reduce(
          (/** @type {number} */ call) => parent[call] ?? call,
          running,
        );
    }
    const tree = make("ul", "tree", this.branch(root, step, at(this.sizes, root) <= WHOLE_TREE));
    pane.body.replaceChildren(
      ...(above > 0 ? [make("p", "note", `${counted(above, "call")} above`)] : []),
      make("div", "zoomed", tree),
    );
    // A tree that is too wide becomes an outline, and stays one.
    if (tree.offsetWidth * SMALLEST_SCALE > pane.body.clientWidth) this.outlines.add(outermost);
    if (this.outlines.has(outermost)) tree.className = "outline";
    else this.zoom.fit(tree);
    reveal(pane.body, tree.querySelector(".current"));
  }

  /**
   * @param {number} call
   * @param {number} other
   */
  holds(call, other) {
    return call <= other && other < call + at(this.sizes, call);
  }

  /**
   * The calls that are yet to come are drawn faintly, so that the tree keeps its shape.
   * @param {number} call
   * @param {number} step
   * @param {boolean} isWhole
   * @returns {HTMLElement}
   */
  branch(call, step, isWhole) {
    const { history } = this;
    const { start, end } = history.trace.calls;
    const [running, result] = [history.callAt(step), at(history.results, call)];
    const hasReturned = (end[call] ?? Infinity) <= step;
    const state =
      call === running ? "current" : at(start, call) > step ? "future" : this.holds(call, running) ? "waiting" : "done";
    const values = history.parameters(call).map((it) => briefText(history, it));
    const name = leadTo(make("span", "", `${history.functionName(call)}(${values.join(", ")})`), at(start, call));
    const outcome = make(
      "span",
      "outcome",
      hasReturned ? (result < 0 ? "✓" : `= ${briefText(history, result)}`) : "\u00a0",
    );
    if (hasReturned) leadTo(outcome, end[call] ?? 0);
    const item = make("li", "", make("div", `call ${state}`, name, outcome));

    const size = at(this.sizes, call);
    if (size === 1) return item;
    if (!isWhole && !this.holds(call, running)) {
      item.append(make("span", "note", `+ ${counted(size - 1, "call")}`));
      return item;
    }
    /** @type {number[]} */
    const children = [];
    for (let child = call + 1; child < call + size; child += at(this.sizes, child)) children.push(child);
    const begun = partition(0, children.length, (it) => at(start, at(children, it)) <= step);
    const from = isWhole ? 0 : Math.max(0, begun - MOST_SIBLINGS + 1);
    const shown = isWhole ? children : children.slice(from, from + MOST_SIBLINGS);
    const rest = (/** @type {number} */ count) =>
      count > 0 ? [make("li", "", make("span", "note", `${count.toLocaleString("en")} more`))] : [];
    const branches = shown.map((child) => this.branch(child, step, isWhole));
    item.append(make("ul", "", ...rest(from), ...branches, ...rest(children.length - from - shown.length)));
    return item;
  }
}
