// Chooses what to draw at a step: the frames, and the blocks that their pointers lead to.

import { at, partition } from "./format.js";
import { isLiteral, partAt } from "./values.js";

/** @import { Type } from "./format.js" */
/** @import { History } from "./history.js" */

/** A heap of so many blocks is drawn whole. Of a larger one, only the nearest are. */
const [MOST_BLOCKS, NEAREST_BLOCKS] = [80, 31];
const MOST_LOST_BLOCKS = 12;
/** Of a deep stack, the outermost and the innermost frames are drawn. */
const [OUTER_FRAMES, INNER_FRAMES] = [2, 10];
/** The search for lost blocks gives up with more than these. */
const [MOST_POINTERS, MOST_SEARCHED_BLOCKS, MOST_HIDDEN_FRAMES] = [8000, 1000, 1000];

/** @typedef {{cell: number, name: string, type: Type & {kind: "pointer"}}} PointerCell */
/** @typedef {PointerCell & {target: [number, number]}} Link */

/**
 * @typedef {object} Scene
 * @property {{call: number, variables: number[], hiddenBefore: number}[]} frames Outermost first.
 * @property {number[]} blocks What is drawn beside the frames, nearest to a variable first.
 * @property {number} hiddenBlocks
 * @property {Set<number>} lost
 * @property {Map<number, Link[]>} links The pointers of each object that is drawn.
 * @property {Map<number, number[]>} interest The cells of each object that must not be folded away.
 * @property {Map<number, number[]>} cursors The characters of each object that a pointer is working on.
 */

/** @type {WeakMap<Type, PointerCell[]>} */
const knownPointerCells = new WeakMap();

/**
 * @param {History} history
 * @param {Type} type
 * @returns {PointerCell[]}
 */
export function pointerCells(history, type) {
  let found = knownPointerCells.get(type);
  if (found) return found;
  found = type.kind === "pointer" ? [{ cell: 0, name: "", type }] : [];
  if (type.kind === "array") {
    const element = history.type(type.element);
    const inner = pointerCells(history, element);
    for (let index = 0; index < type.length && inner.length > 0 && found.length <= MOST_POINTERS; index++) {
      for (const it of inner) found.push({ ...it, cell: it.cell + index * element.cells });
    }
  }
  for (const field of "fields" in type ? type.fields : []) {
    for (const it of pointerCells(history, history.type(field.type))) {
      found.push({ ...it, cell: it.cell + field.cell, name: it.name || field.name });
    }
  }
  knownPointerCells.set(type, found);
  return found;
}

/**
 * @param {History} history
 * @param {number} step
 * @returns {Scene}
 */
export function sceneAt(history, step) {
  const { calls, objects } = history.trace;
  const depth = history.depthAt(step);
  /** @type {[number[], number[]]} */
  const [stack, hidden] = [[], []];
  const isDeep = depth > OUTER_FRAMES + INNER_FRAMES;
  for (
    let call = /** @type {number | null} */ (history.callAt(step));
    call !== null;
    call = calls.parent[call] ?? null
  ) {
    if (!isDeep || stack.length < INNER_FRAMES || (calls.depth[call] ?? 0) < OUTER_FRAMES) stack.push(call);
    else if (depth < MOST_HIDDEN_FRAMES) hidden.push(call);
  }
  const hiddenCount = depth + 1 - stack.length;
  const frames = stack.map((call, index) => ({
    call,
    variables: history.variables(call, step),
    hiddenBefore: index === INNER_FRAMES - 1 ? hiddenCount : 0,
  }));
  const variables = [...frames.flatMap((frame) => frame.variables), ...history.globals];

  const alive = history.alive(history.blocks, step, MOST_SEARCHED_BLOCKS + 1);
  const isSmall = alive.length <= MOST_SEARCHED_BLOCKS;
  const search = new Search(history, step, isSmall ? MOST_POINTERS : 4 * MOST_BLOCKS);
  search.from(variables);
  // A block that is used again is not lost, even if only a register or an integer leads to it now.
  search.from(alive.filter((it) => at(history.lastPointed, it) > step || objects.died[it] !== null));
  search.from(hidden.flatMap((call) => history.variables(call, step)));
  const isComplete = isSmall && search.budget > 0 && hidden.length === hiddenCount;
  const unreached = isComplete ? alive.filter((it) => !search.links.has(it)) : [];
  const reached = [...search.links.keys()].filter((it) => isApart(history, it, step));
  const lost = new Set(unreached.slice(-MOST_LOST_BLOCKS));

  const blocks = [...reached.slice(0, reached.length > MOST_BLOCKS ? NEAREST_BLOCKS : undefined), ...lost];
  const links = new Map([...variables, ...blocks].map((it) => [it, search.links.get(it) ?? search.linksOf(it)]));
  const drawn = blocks.filter((it) => history.declaration(it).role === "heap" && !history.isDead(it, step));
  const hiddenBlocks = isSmall ? alive.length - drawn.length : Infinity;
  return { frames: frames.reverse(), blocks, hiddenBlocks, lost, links, ...interest(history, step, links) };
}

/**
 * Whether an object is drawn outside the frames. A dead variable is, while something points to it.
 * @param {History} history
 * @param {number} object
 * @param {number} step
 */
function isApart(history, object, step) {
  const { role } = history.declaration(object);
  return role === "heap" || role === "given" || history.isDead(object, step);
}

/** A search in breadth through the pointers, which ends when its budget is spent. */
class Search {
  /**
   * @param {History} history
   * @param {number} step
   * @param {number} budget
   */
  constructor(history, step, budget) {
    this.history = history;
    this.step = step;
    this.budget = budget;
    /** @type {Map<number, Link[]>} */
    this.links = new Map();
  }

  /** @param {number[]} roots */
  from(roots) {
    const queue = [...roots];
    for (const object of queue) {
      if (this.links.has(object)) continue;
      // What is drawn is always searched.
      if (this.budget <= 0 && this.links.size > 4 * MOST_BLOCKS) break;
      const links = this.linksOf(object);
      this.links.set(object, links);
      if (!this.history.isDead(object, this.step)) queue.push(...links.map((link) => link.target[0]));
    }
  }

  /** @param {number} object */
  linksOf(object) {
    const cells = pointerCells(this.history, this.history.typeOf(object));
    const share = cells.slice(0, Math.max(Math.min(this.budget, MOST_POINTERS / 2), 32));
    this.budget = share.length < cells.length ? 0 : this.budget - share.length;
    return share.flatMap((it) => {
      const target = this.history.value(object, it.cell, this.step);
      return Array.isArray(target) && !isLiteral(this.history, object, target) ? [{ ...it, target }] : [];
    });
  }
}

/**
 * The cells that have just changed, and those at either end of an arrow.
 * @param {History} history
 * @param {number} step
 * @param {Map<number, Link[]>} links
 */
function interest(history, step, links) {
  const { changes } = history.trace;
  /** @type {Map<number, number[]>} */
  const cells = new Map([...links.keys()].map((object) => [object, []]));
  /** @type {(object: number, cell: number, most: number) => void} */
  const add = (object, cell, most) => {
    const list = cells.get(object);
    if (list && list.length < most) list.push(cell);
  };
  // The latest few writes stay in sight, so that a loop over an array does not make it flicker.
  const end = partition(0, changes.step.length, (it) => at(changes.step, it) <= step);
  const recent = new Set();
  for (let change = end - 1; change >= Math.max(0, end - 200); change--) {
    const object = at(changes.object, change);
    if (recent.has(object) || at(changes.step, change) <= at(history.trace.objects.born, object)) continue;
    add(object, at(changes.cell, change), 4);
    if (changes.step[change] !== changes.step[change - 1]) recent.add(object);
  }
  /** @type {Map<number, number[]>} */
  const cursors = new Map([...links.keys()].map((object) => [object, []]));
  for (const [object, list] of links) {
    for (const { target, type } of list.filter((it) => cells.has(it.target[0]))) {
      const { cell, path } = partAt(history, target, type.reach);
      add(target[0], cell, 12);
      const isCursor = history.typeOf(object).kind === "pointer" || !path.endsWith("[0]");
      if (type.reach === 1 && isCursor) cursors.get(target[0])?.push(cell);
    }
  }
  for (const [object, list] of links) list.forEach((link) => links.has(link.target[0]) && add(object, link.cell, 20));
  return { interest: cells, cursors };
}
